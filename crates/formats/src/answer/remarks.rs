//! What stands on a line beside the answer: a comment, a label before it, a remark after it.

use crate::lexical::numeral::{Numbered, without_bullet};
use crate::lexical::prose::{has_words, words};
use crate::lexical::scan::{enclosed, outside_quotes, split_at_arrow, without_comment};
use crate::lexical::vocabulary::{self, Term};
use theory::alphabet::Alphabet;

/// What a label says about the text after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    #[default]
    None,
    /// Something new starts here, such as `Attempt 2:`.
    Named,
    Answer,
    FinalAnswer,
    /// It is about the answer.
    Remark,
}

/// A `#` starts a comment unless the line makes sense with `#` as a symbol.
fn is_hash_comment(line: &str, alphabet: &Alphabet, used_elsewhere: bool) -> bool {
    if !line.starts_with('#') {
        return false;
    }
    match split_at_arrow(line) {
        Some((left, _)) => {
            !(alphabet.declares("#") || used_elsewhere)
                || left.contains(' ')
                || has_words(&left[1..], alphabet)
        }
        None => {
            let known = |c: char| {
                !c.is_alphanumeric()
                    || "ελΣ".contains(c)
                    || alphabet.names().iter().any(|name| name.contains(c))
            };
            !alphabet.declares("#")
                || line.starts_with("##") && line.contains(' ')
                || !line.chars().all(known)
        }
    }
}

/// The line without what `//`, `#` or LaTeX's `%` make a comment. `uses_hash` says that another
/// line has a `#` in its middle.
pub fn uncommented<'a>(line: &'a str, alphabet: &Alphabet, uses_hash: bool) -> &'a str {
    let line = without_comment(line);
    let is_latex_comment = |&at: &usize| {
        !alphabet.declares("%")
            && (line[..at].trim().is_empty() || line[..at].ends_with(' ') && line.contains('\\'))
    };
    match line.find('%').filter(is_latex_comment) {
        Some(at) => &line[..at],
        None if is_hash_comment(line.trim(), alphabet, uses_hash) => "",
        None => line,
    }
}

/// The text after a list's bullet and number, and the number.
pub fn after_number<'a>(line: &'a str, alphabet: &Alphabet) -> (&'a str, Option<&'a str>) {
    let starts_with_sign = |text: &str| {
        text.starts_with(['|', '∪', '+', '*', '?', '→', '=', '.']) || text.starts_with("->")
    };
    let bulleted = without_bullet(line);
    let text = if starts_with_sign(bulleted) && !bulleted.starts_with(['|', '.']) {
        line.trim_start()
    } else {
        bulleted
    };
    let is_label = |numbered: &Numbered| {
        let label = text[..text.len() - numbered.rest.len()].trim();
        let name = label.trim_matches(['(', ')', '.', '[', ']']);
        let is_whole =
            split_at_arrow(numbered.rest).is_some() || has_words(numbered.rest, alphabet);
        // `(a) b*` and `a. b. c` may be expressions.
        let may_be_symbol =
            (alphabet.declared() == 0 || alphabet.split(name).is_some()) && !is_whole;
        let is_spelled = label
            .split(['(', ')', '.'])
            .all(|piece| alphabet.split(piece).is_some() || piece.is_empty());
        let is_word = is_spelled
            && numbered.numerals.len() > 1
            && (numbered.rest.is_empty() || label.contains('('));
        let is_operand = is_word && !is_whole
            || may_be_symbol
                && (label.starts_with(['(', '['])
                    || alphabet.declared() == 0
                    || numbered.rest.contains(". ")
                    || alphabet.declares("."));
        let is_closed = numbered.closer.is_some_and(|c| c != ':')
            || label.contains('.') && !numbered.rest.contains('.');
        numbered
            .word
            .is_none_or(|word| word != Term::Answer && name.len() > 3 && numbered.closer.is_some())
            && (is_closed && numbered.series.is_none() || numbered.word.is_some())
            && !is_operand
            && (!starts_with_sign(numbered.rest) || numbered.rest.starts_with(".*"))
    };
    match Numbered::at_start(text).filter(is_label) {
        Some(numbered) => (numbered.rest, Some(text[..text.len() - numbered.rest.len()].trim())),
        None => (text, None),
    }
}

/// What the words of a label say.
pub fn mark_of(label: &str) -> Mark {
    let words = vocabulary::words(label);
    let has = |term: Term| words.iter().any(|word| term.has(word));
    let first = words.iter().find(|word| !Term::Filler.has(word) && !Term::Last.has(word));
    let starts_with = |term: Term| first.is_some_and(|word| term.has(word));
    match () {
        () if has(Term::Last) && (has(Term::Answer) || has(Term::Subject)) => Mark::FinalAnswer,
        () if starts_with(Term::Answer) && words.len() <= 4 => Mark::Answer,
        () if starts_with(Term::Remark) || has(Term::Remark) && words.len() <= 3 => Mark::Remark,
        () if starts_with(Term::Rules) => Mark::None,
        () => Mark::Named,
    }
}

/// A label in words, and the text after it: `Answer: …`, `Solution. …`, `My second try: …`.
pub fn split_label<'a>(text: &'a str, alphabet: &Alphabet) -> Option<(&'a str, &'a str)> {
    let first = vocabulary::first_word(text);
    let (word, after) = text.split_at(first);
    if Term::Answer.has(word)
        && word.len() > 2
        && (after.is_empty() || after.starts_with(['.', '：']) && !after.starts_with(".*"))
    {
        return Some((word, after.trim_start_matches(['.', '：']).trim_start()));
    }
    let is_colon = |&(at, c): &(usize, char)| {
        c == ':' && !text[at + 1..].starts_with([':', '=']) && !text[..at].ends_with([':', '?'])
    };
    let (at, _) = outside_quotes(text).find(is_colon)?;
    let (label, rest) = (text[..at].trim(), text[at + 1..].trim_start());
    let rest = if text[at..].starts_with(":- ") { rest[1..].trim_start() } else { rest };
    let is_open = label.matches(['{', '(']).count() > label.matches(['}', ')']).count();
    let is_named = has_words(label, alphabet)
        || Term::any_has(&[Term::Subject, Term::Remark], &label.replace('.', ""));
    (is_named && !is_open && split_at_arrow(label).is_none()).then_some((label, rest))
}

/// Where a remark at the end of a line starts: `# base case`, `(base case)`, `(1)` or `-- base case`.
pub fn trailing_remark(text: &str, alphabet: &Alphabet) -> Option<usize> {
    let after_space = |sign: char| {
        let places = outside_quotes(text)
            .filter(move |&(at, c)| c == sign && text[..at].ends_with([' ', '\t']));
        places.map(|(at, _)| at).filter(move |_| !alphabet.declares_char(sign))
    };
    let is_comment = |&at: &usize| {
        let (before, comment) = (text[..at].trim_end(), text[at + 1..].trim_start());
        let is_set_off = text[..at].ends_with("  ")
            && text[at + 1..].starts_with(' ')
            && !before.ends_with(['→', '>', '|', ',']);
        let is_words = has_words(comment, alphabet) && !comment.contains(['=', '|']);
        (is_words
            || is_set_off && comment.contains(['=', '<', '≥']) && !comment.starts_with(['=', '|']))
            && split_at_arrow(comment).is_none()
            && !comment.starts_with([',', ')'])
    };
    let is_dash = |&at: &usize| {
        let comment = text[at..].trim_start_matches(['-', '<', '←']);
        comment.starts_with(' ')
            && words(comment, alphabet).count() > 1
            && !has_words(&text[..at], alphabet)
            && split_at_arrow(comment).is_none()
            && at > 3
    };
    let aside =
        || after_space('(').take(8).find(|&at| is_aside(&text[..at], &text[at..], alphabet));
    let dash =
        || ['-', '<', '←'].into_iter().find_map(|sign| after_space(sign).take(4).find(is_dash));
    let has = |signs: &[char]| text.contains(signs);
    (has(&['#']).then(|| after_space('#').last().filter(is_comment)).flatten())
        .or_else(|| has(&['(']).then(aside).flatten())
        .or_else(|| text.contains("- ").then(dash).flatten())
        .or_else(|| aligned_remark(text, alphabet))
}

/// Words in a column of their own, to the right of a rule for a capital letter.
fn aligned_remark(text: &str, alphabet: &Alphabet) -> Option<usize> {
    let (left, right) = text.contains("   ").then(|| split_at_arrow(text))??;
    let (rule, remark) = right.split_once("   ")?;
    let is_words = remark
        .split_whitespace()
        .next()
        .is_some_and(|first| first.starts_with(char::is_lowercase) && has_words(first, alphabet));
    let is_rule = left.len() == 1
        && left.starts_with(char::is_uppercase)
        && !rule.ends_with('|')
        && !has_words(rule, alphabet);
    (is_rule && is_words && !remark.contains(['|', '→', '>']))
        .then(|| text.trim_end().len() - remark.trim_start().len())
}

fn is_aside(before: &str, aside: &str, alphabet: &Alphabet) -> bool {
    let (is_set_off, before) = (before.ends_with("  "), before.trim());
    let right = split_at_arrow(before).filter(|(left, _)| !left.is_empty()).map(|(_, right)| right);
    let follows_rule = right
        .or(before.strip_prefix('|'))
        .is_some_and(|right| !right.is_empty() && !right.ends_with(['|', ',']));
    let aside = aside.trim_end_matches([' ', '.', ',', ';']);
    let Some(inside) = enclosed(aside, '(', ')').filter(|_| alphabet.declared() > 0) else {
        return false;
    };
    let count = words(inside, alphabet).count();
    match follows_rule {
        _ if inside.contains('|') || inside.contains(',') && count < 3 => false,
        true => count > 0 || inside.parse::<u8>().is_ok(),
        false if before.is_empty() || has_words(before, alphabet) => false,
        false => {
            let is_example = ["e.g.", "i.e.", "z.B."].iter().any(|start| inside.starts_with(start));
            let is_tag = inside.parse::<u8>().is_ok() && is_set_off && before.contains('*');
            count > 1 || is_example || is_tag || Term::Points.is_in(inside)
        }
    }
}

/// The line without the full stop or comma of the sentence that it is part of.
pub fn without_punctuation<'a>(text: &'a str, alphabet: &Alphabet) -> &'a str {
    let is_free =
        |c: char| ".,;。".contains(c) && !alphabet.declares_char(c) && alphabet.declared() > 0;
    text.strip_suffix(is_free)
        .filter(|rest| !rest.ends_with(['.', '\\', ',']))
        .unwrap_or(text)
        .trim_end()
}
