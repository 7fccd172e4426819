//! What people write around their rules: labels, remarks, and several rules on one line.
//! Read literally, each of these would change the language without a word of warning.

use crate::formats::keywords::{is_among, keyword};
use crate::formats::notation::scan::{enclosed, outside_quotes, split, split_at_arrow};
use crate::formats::reading::reader::{Reader, is_empty_word};
use crate::formats::reading::turing::shift;
use crate::formats::wording::code;
use crate::theory::alphabet::Alphabet;
use crate::theory::place::Line;

/// Labels of a line that is about the answer, and of one that is the answer.
const REMARKS: &str =
    "example examples eg test tests note explanation derivation check proof idea comment name";
const ANSWERS: &str =
    "answer solution grammar cfg rule rules productions transitions problem question exercise task";
const KINDS: &str = "dfa nfa pda cfg cnf gnf tm regex";

/// Whether the text has a word that is no word over the alphabet, and no part of the notation.
pub fn has_words(text: &str, alphabet: &Alphabet) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|run| {
        run.chars().filter(|c| c.is_lowercase()).count() > 2
            && alphabet.split(run).is_none()
            && !is_empty_word(run, alphabet)
            && shift(run).is_none()
    })
}

/// Where a remark at the end of a line starts: `# base case`, `(base case)` or `(1)`.
fn trailing_remark(text: &str, alphabet: &Alphabet) -> Option<usize> {
    let last = |sign: char| {
        let places =
            outside_quotes(text).filter(|&(at, c)| c == sign && text[..at].ends_with([' ', '\t']));
        places.last().map(|(at, _)| at).filter(|_| !alphabet.declares_char(sign))
    };
    let is_comment = |&at: &usize| {
        has_words(&text[at..], alphabet)
            && split_at_arrow(&text[at..]).is_none()
            && !text[at..].contains(['=', '|'])
            && !text[at + 1..].trim_start().starts_with([',', ')'])
    };
    let is_aside = |&at: &usize| {
        let before = text[..at].trim();
        let right =
            split_at_arrow(before).filter(|(left, _)| !left.is_empty()).map(|(_, right)| right);
        let follows_rule = right
            .or(before.strip_prefix('|'))
            .is_some_and(|right| !right.is_empty() && !right.ends_with(['|', ',']));
        let Some(inside) =
            enclosed(text[at..].trim_end(), '(', ')').filter(|_| alphabet.declared() > 0)
        else {
            return false;
        };
        let words = inside.split(' ').filter(|word| has_words(word, alphabet)).count();
        !inside.contains([',', '|'])
            && if follows_rule {
                words > 0 || inside.parse::<u8>().is_ok()
            } else {
                words > 1 && !before.is_empty()
            }
    };
    last('#').filter(is_comment).or_else(|| last('(').filter(is_aside))
}

/// The line without its label and remark. Each leaves a note.
pub fn without_remarks<'a>(mut text: &'a str, line: Line, reader: &mut Reader) -> &'a str {
    let skip = |skipped: &str, what: &str, reader: &mut Reader| {
        reader.assume(
            "skipped-title",
            line,
            format!("{} was taken as a {what}, and skipped.", code(skipped.trim())),
        );
    };
    if let Some(at) = trailing_remark(text, &reader.alphabet) {
        skip(&text[at..], "remark", reader);
        text = &text[..at];
    }
    if let Some((label, rest)) =
        text.split_once(": ").filter(|(label, _)| split_at_arrow(label).is_none())
    {
        let word = keyword(label);
        let word = word.trim_end_matches(|c: char| c.is_ascii_digit());
        if split_at_arrow(rest).is_some()
            && (is_among(REMARKS, word) || rest.contains(['×', 'Σ']) && is_among("δ delta", word))
        {
            skip(text, "remark", reader);
            return "";
        }
        if is_among(ANSWERS, word) && split_at_arrow(rest).is_some_and(|(left, _)| !left.is_empty())
        {
            skip(label, "label", reader);
            text = rest;
        }
    }
    // `NFA -> DFA` is a title, but `Regex -> Regex + Term` is a rule.
    let kind = |side: &'a str| side.split(' ').find(|word| is_among(KINDS, &word.to_lowercase()));
    let kinds = split_at_arrow(text).and_then(|(left, right)| kind(left).zip(kind(right)));
    if kinds.is_some_and(|(left, right)| left != right) {
        skip(text, "title", reader);
        return "";
    }
    text
}

/// Whether a second arrow, with something after it, follows the first.
pub fn has_second_arrow(text: &str) -> bool {
    let second = split_at_arrow(text).and_then(|(_, right)| split_at_arrow(right));
    second.is_some_and(|(_, after)| {
        after.starts_with(|c: char| !",)}|;".contains(c)) && after != "→" && after != "←"
    })
}

/// The rules or transitions of a line that lists several, perhaps as a set: `R = {S → aS, S → ε}`.
pub fn statements<'a>(text: &'a str, alphabet: &Alphabet) -> Vec<&'a str> {
    let in_braces = text.split_once('=').filter(|(name, _)| ["R", "P", "δ"].contains(&name.trim()));
    let in_braces = in_braces.and_then(|(_, set)| enclosed(set.trim(), '{', '}'));
    let list = in_braces.filter(|inside| split_at_arrow(inside).is_some()).unwrap_or(text);
    let is_whole = |piece: &&str| {
        piece.starts_with("δ(") && piece.contains('=')
            || split_at_arrow(piece).is_some_and(|(left, _)| !left.is_empty())
                && !has_second_arrow(piece)
    };
    let several =
        [';', ','].into_iter().filter(|&sign| !alphabet.declares_char(sign)).find_map(|sign| {
            let mut pieces = split(list, |c| c == sign, |c| !alphabet.declares_char(c));
            pieces.retain(|piece| !piece.is_empty());
            // In `p: a -> q, b -> r` the second piece has no state of its own.
            let shape = |piece: &str| split_at_arrow(piece).map(|(left, _)| left.contains(' '));
            let are_alike = pieces.windows(2).all(|pair| shape(pair[0]) == shape(pair[1]));
            (pieces.len() > 1 && are_alike && pieces.iter().all(is_whole)).then_some(pieces)
        });
    several.unwrap_or_else(|| vec![list])
}

/// A grammar that has `=` or `:` for all its arrows, with arrows. `None` if the text is not one.
pub fn with_arrows(text: &str) -> Option<String> {
    let rule = |line: &str| {
        let (left, right) = line.split_once([':', '='])?;
        let mut name = left.trim().chars();
        let is_variable =
            name.next()?.is_ascii_uppercase() && name.all(|c| c.is_ascii_digit() || c == '\'');
        is_variable.then(|| format!("{left} -> {}", right.trim_start_matches('=')))
    };
    let has_arrow = |line: &str| split_at_arrow(line).is_some() || line.contains(['⇒', '⟶', '\\']);
    let is_grammar = !text.lines().any(has_arrow)
        && text.lines().filter_map(rule).any(|rule| rule.matches(char::is_uppercase).count() > 1);
    is_grammar.then(|| {
        text.lines().map(|line| rule(line).unwrap_or_else(|| line.to_owned()) + "\n").collect()
    })
}
