//! What stands on a line beside the answer: a comment, a label before it, a remark after it.

use super::line::Mark;
use super::rules::Rule;
use crate::lexical::numeral::{Numbered, without_bullet};
use crate::lexical::prose::has_words;
use crate::lexical::scan::{enclosed, split_at_arrow, without_comment};
use crate::lexical::signs::{Sign, is_arrowhead};
use crate::lexical::tokens::Phrase;
use crate::lexical::vocabulary::{self, Term};
use theory::alphabet::Alphabet;

/// A longer label that starts with "answer", or has "example" in it, is a sentence about something else.
const LONGEST_ANSWER_LABEL: usize = 4;
const LONGEST_REMARK_LABEL: usize = 3;
/// A remark is looked for at this many of a line's brackets or dashes.
const MOST_TRIES: usize = 8;

/// A `#` starts a comment unless the line makes sense with `#` as a symbol.
fn is_hash_comment(line: &str, alphabet: &Alphabet, is_used_elsewhere: bool) -> bool {
    let is_symbol = alphabet.declares("#");
    if let Some((left, _)) = split_at_arrow(line) {
        let may_be_a_rule = is_symbol || is_used_elsewhere;
        return !may_be_a_rule || left.contains(' ') || has_words(&left[1..], alphabet);
    }
    let is_notation = |c: char| {
        let is_in_a_symbol = alphabet.names().iter().any(|name| name.contains(c));
        !c.is_alphanumeric() || "ελΣ".contains(c) || is_in_a_symbol
    };
    let is_heading = line.starts_with("##") && line.contains(' ');
    !is_symbol || is_heading || !line.chars().all(is_notation)
}

/// The line without what `//`, `#` or LaTeX's `%` make a comment. `uses_hash` says that another
/// line has a `#` in its middle.
pub fn uncommented<'a>(line: &'a str, alphabet: &Alphabet, uses_hash: bool) -> &'a str {
    let line = without_comment(line);
    let starts_comment = |before: &&str| {
        let follows_latex = before.ends_with(' ') && line.contains('\\');
        !alphabet.declares("%") && (before.trim().is_empty() || follows_latex)
    };
    let before_percent = line.split_once('%').map(|(before, _)| before).filter(starts_comment);
    let is_comment =
        || line.trim().starts_with('#') && is_hash_comment(line.trim(), alphabet, uses_hash);
    match Rule::PercentComment.finds(before_percent) {
        Some(before) => before,
        None if Rule::HashComment.when(is_comment()) => "",
        None => line,
    }
}

fn starts_with_operator(text: &str) -> bool {
    text.starts_with(['*', '?', '=', '.']) || Sign::Union.starts(text) || Sign::Arrow.starts(text)
}

/// Whether what looks like a number may be the start of an expression, as in `(a) b*` and `a. b. c`.
fn may_be_operand(label: &str, numbered: &Numbered, rest: &Phrase, alphabet: &Alphabet) -> bool {
    if rest.arrows() > 0 || rest.has_words() {
        return false;
    }
    let is_symbols = |text: &str| text.is_empty() || alphabet.split(text).is_some();
    let is_several_symbols = numbered.numerals.len() > 1
        && label.split(['(', ')', '.']).all(is_symbols)
        && (rest.is_empty() || label.contains('('));
    let has_operator =
        label.starts_with(['(', '[']) || rest.contains(". ") || alphabet.declares(".");
    let is_one_symbol = alphabet.split(label.trim_matches(['(', ')', '.', '[', ']'])).is_some();
    is_several_symbols || alphabet.declared() == 0 || is_one_symbol && has_operator
}

/// The text after a list's bullet and number, and the number.
pub fn after_number(line: &Phrase, alphabet: &Alphabet) -> (Phrase, Option<Phrase>) {
    let bulleted = without_bullet(line);
    let is_no_bullet = starts_with_operator(bulleted) && !bulleted.starts_with(['|', '.']);
    let text = if is_no_bullet { line.trim_start() } else { bulleted };
    let label_of = |numbered: &Numbered| text[..text.len() - numbered.rest.len()].trim();
    let is_label = |numbered: &Numbered| {
        let (label, rest) = (label_of(numbered), line.part(numbered.rest));
        let is_number = match numbered.word {
            // `q1.` may be a state, and "Answer 2" is a mark.
            Some(word) => {
                let is_spelled_out = label.trim_matches(['(', ')', '.', '[', ']']).len() > 3;
                word != Term::Answer && is_spelled_out && numbered.closer.is_some()
            }
            None => {
                let is_closed = numbered.closer.is_some_and(|c| c != ':')
                    || label.contains('.') && !rest.contains('.');
                is_closed && numbered.series.is_none()
            }
        };
        let goes_on = starts_with_operator(&rest) && !rest.starts_with(".*");
        is_number && !goes_on && !may_be_operand(label, numbered, &rest, alphabet)
    };
    match Rule::ListNumber.finds(Numbered::at_start(text).filter(is_label)) {
        Some(numbered) => (line.part(numbered.rest), Some(line.part(label_of(&numbered)))),
        None => (line.part(text), None),
    }
}

/// What the words of a label say.
pub fn mark_of(label: &Phrase) -> Mark {
    let length = label.letter_runs().count();
    let mut terms = label.letter_runs().map(|(terms, _)| terms);
    let first = terms.find(|terms| !terms.has_any(&[Term::Filler, Term::Last])).unwrap_or_default();
    let is_final = label.says(Term::Last) && label.says_any(&[Term::Answer, Term::Subject]);
    let is_answer = first.has(Term::Answer) && length <= LONGEST_ANSWER_LABEL;
    let is_remark =
        first.has(Term::Remark) || label.says(Term::Remark) && length <= LONGEST_REMARK_LABEL;
    match () {
        () if Rule::FinalLabel.when(is_final) => Mark::FinalAnswer,
        () if Rule::AnswerLabel.when(is_answer) => Mark::Answer,
        () if Rule::RemarkLabel.when(is_remark) => Mark::Remark,
        () if first.has(Term::Rules) => Mark::None,
        () => Mark::Named,
    }
}

/// A label in words, and the text after it: `Answer: …`, `Solution. …`, `My second try: …`.
pub fn split_label(text: &Phrase, alphabet: &Alphabet) -> Option<(Phrase, Phrase)> {
    let (word, after) = text.split_at(vocabulary::first_word(text));
    let is_closed = after.is_empty() || after.starts_with(['.', '：']) && !after.starts_with(".*");
    if is_closed && word.len() > 2 && Term::Answer.has(word) {
        return Some((
            text.part(word),
            text.part(after.trim_start_matches(['.', '：']).trim_start()),
        ));
    }
    let is_colon = |(before, rest): &(Phrase, Phrase)| {
        !rest[1..].starts_with([':', '=']) && !before.ends_with([':', '?'])
    };
    let (before, rest) = text.splits_before(':').find(is_colon)?;
    // In `Answer:even`, both sides are words only once they are apart.
    let is_spaced = rest.len() == 1 || rest.starts_with(": ");
    let apart = |side: &str| if is_spaced { text.part(side) } else { Phrase::new(side, alphabet) };
    let (label, rest) = (apart(before.trim()), rest.strip_prefix(":- ").unwrap_or(&rest[1..]));
    let is_in_brackets = label.matches(['{', '(']).count() > label.matches(['}', ')']).count();
    let is_named =
        label.has_words() || Term::any_has(&[Term::Subject, Term::Remark], &label.replace('.', ""));
    Rule::Label
        .when(is_named && !is_in_brackets && label.arrows() == 0)
        .then(|| (label, apart(rest.trim_start())))
}

/// The text before a remark at the end of a line, and the remark.
pub fn split_remark(text: &Phrase, alphabet: &Alphabet) -> (Phrase, Option<Phrase>) {
    let after_space = |sign: char| {
        let is_free = move |(before, _): &(Phrase, Phrase)| {
            before.ends_with([' ', '\t']) && !alphabet.declares_char(sign)
        };
        text.splits_before(sign).filter(is_free)
    };
    let after_hash =
        after_space('#').next_back().filter(|(before, rest)| is_hash_remark(before, rest));
    let in_brackets = || {
        let mut splits = after_space('(').take(MOST_TRIES).filter(|_| alphabet.declared() > 0);
        splits.find(|(before, rest)| is_bracketed_remark(before, rest))
    };
    let after_dash = || {
        let mut splits =
            ['-', '<', '←'].into_iter().flat_map(|sign| after_space(sign).take(MOST_TRIES));
        text.contains("- ").then(|| splits.find(|(before, rest)| is_dashed_remark(before, rest)))?
    };
    let split = Rule::RemarkAfterHash
        .finds(after_hash)
        .or_else(|| Rule::RemarkInBrackets.finds(in_brackets()))
        .or_else(|| Rule::RemarkAfterDash.finds(after_dash()))
        .or_else(|| Rule::RemarkInColumn.finds(remark_in_column(text)));
    split.map_or((text.clone(), None), |(before, remark)| {
        (text.part(before.trim_end()), Some(remark))
    })
}

/// `# base case`, or `# n = 0` at a distance. A `#` may also be a tape's or a stack's symbol.
fn is_hash_remark(before: &Phrase, from_hash: &Phrase) -> bool {
    let remark = from_hash.part(from_hash[1..].trim_start());
    let is_words = remark.has_words() && !remark.contains(['=', '|']);
    let is_set_off = before.ends_with("  ")
        && from_hash.starts_with("# ")
        && !before.trim_end().ends_with(|c| is_arrowhead(c) || c == '|' || c == ',');
    let is_condition = remark.contains(['=', '<', '≥']) && !remark.starts_with(['=', '|']);
    (is_words || is_set_off && is_condition)
        && remark.arrows() == 0
        && !remark.starts_with([',', ')'])
}

/// `-- base case` or `<- base case`, after notation that is more than a name.
fn is_dashed_remark(before: &Phrase, from_dash: &Phrase) -> bool {
    let remark = from_dash.part(from_dash.trim_start_matches(['-', '<', '←']));
    let follows_notation = before.len() > 3 && !before.has_words();
    follows_notation
        && remark.starts_with(' ')
        && remark.words().count() > 1
        && remark.arrows() == 0
}

/// `(base case)` or `(1)` after a rule, and `(two or more words)` after an expression.
fn is_bracketed_remark(before: &Phrase, from_bracket: &Phrase) -> bool {
    let bracketed = from_bracket.trim_end_matches([' ', '.', ',', ';']);
    let Some(inside) = enclosed(bracketed, '(', ')').map(|inside| before.part(inside)) else {
        return false;
    };
    let (words, is_number) = (inside.words().count(), inside.parse::<u8>().is_ok());
    let is_tuple = inside.contains(',') && words < 3;
    if inside.contains('|') || is_tuple {
        return false;
    }
    let right_side = before.sides().filter(|(left, _)| !left.is_empty()).map(|(_, right)| right);
    let choices = right_side.as_deref().or(before.trim().strip_prefix('|'));
    if choices.is_some_and(|choices| !choices.is_empty() && !choices.ends_with(['|', ','])) {
        return words > 0 || is_number;
    }
    let is_example = ["e.g.", "i.e.", "z.B."].iter().any(|start| inside.starts_with(start));
    let is_tag = is_number && before.ends_with("  ") && before.contains('*');
    let follows_notation = !before.trim().is_empty() && !before.has_words();
    follows_notation && (words > 1 || is_example || is_tag || inside.says(Term::Points))
}

/// Words in a column of their own, to the right of a rule for a capital letter.
fn remark_in_column(text: &Phrase) -> Option<(Phrase, Phrase)> {
    let (left, right) = text.contains("   ").then(|| text.sides())??;
    let (choices, remark) = right.split_once("   ")?;
    let first = text.part(remark.split_whitespace().next()?);
    let is_words = first.starts_with(char::is_lowercase)
        && first.has_words()
        && !remark.contains(|c| c == '|' || is_arrowhead(c));
    let is_rule = left.len() == 1
        && left.starts_with(char::is_uppercase)
        && !choices.ends_with('|')
        && !text.part(choices).has_words();
    let (before, remark) = text.split_at(text.trim_end().len() - remark.trim_start().len());
    (is_rule && is_words).then(|| (text.part(before), text.part(remark)))
}

/// The line without the full stop or comma of the sentence that it is part of.
pub fn without_punctuation(text: &Phrase, alphabet: &Alphabet) -> Phrase {
    let is_free =
        |c: char| ".,;。".contains(c) && !alphabet.declares_char(c) && alphabet.declared() > 0;
    let rest = text.strip_suffix(is_free).filter(|rest| !rest.ends_with(['.', '\\', ',']));
    text.part(Rule::ClosingPunctuation.finds(rest).unwrap_or(text).trim_end())
}
