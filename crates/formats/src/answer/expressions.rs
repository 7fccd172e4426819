//! The regular expressions in a section: on lines of their own, over several, and in sentences.

use super::candidate::{Candidate, Contents, Standing};
use crate::lexical::empty_word::is_any_spelling;
use crate::lexical::prose;
use crate::lexical::scan::split_at_arrow;
use theory::alphabet::Alphabet;

const JOINS: [char; 3] = ['|', '∪', '+'];
/// An expression with its names filled in is no longer than this, and has no more names.
const LONGEST: usize = 20_000;
const MOST_NAMES: usize = 50;

/// Whether the text states a language or a fact about one, as in `{aⁿ | n ≥ 0}` or `w ∈ L`.
fn is_mathematics(text: &str, alphabet: &Alphabet) -> bool {
    let is_free = |c: char| !alphabet.declares_char(c);
    let has_relation = text.contains(|c: char| "∈∉≤≥≠⊆≡<>".contains(c) && is_free(c));
    let has_variable_power = text
        .split('^')
        .skip(1)
        .any(|power| power.trim_start_matches(['{', '(']).starts_with(['n', 'm', 'i', 'j', 'k']));
    alphabet.declared() > 0
        && (has_relation
            || text.contains('{') && (has_variable_power || text.contains(':') && is_free(':')))
}

/// How much a text looks like an expression; `None` if it is something else.
pub fn standing(text: &str, alphabet: &Alphabet) -> Option<Standing> {
    let expression = sides(text, alphabet).1;
    let is_plain_set = expression.starts_with('{')
        && expression.ends_with('}')
        && !expression.contains(['*', '∪']);
    match () {
        () if is_mathematics(text, alphabet)
            || split_at_arrow(text).is_some()
            || !expression.contains(|c: char| !"*+|∪?^".contains(c)) =>
        {
            None
        }
        () if is_plain_set => Some(Standing::Word),
        () if expression.contains(['*', '∗', '+', '⁺', '|', '∪', '?', '^', '[']) => {
            Some(Standing::Plain)
        }
        () if expression.split([' ', '(', ')', ',']).all(|piece| {
            piece == "∅" || is_any_spelling(piece, alphabet) || alphabet.split(piece).is_some()
        }) =>
        {
            Some(Standing::Word)
        }
        () if expression.contains('(') && expression.contains(['U', 'Σ']) => Some(Standing::Plain),
        () => Some(Standing::Stray),
    }
}

/// The name before an expression, as in `R = …`, and the expression. Of a chain of equations it
/// is the last.
pub fn sides<'a>(text: &'a str, alphabet: &Alphabet) -> (&'a str, &'a str) {
    let separates = |c: char| matches!(c, '=' | ':' | '≡') && !alphabet.declares_char(c);
    let is_name = |name: &str| {
        name.is_empty()
            || name.starts_with(char::is_alphanumeric)
                && !name.contains(['*', '|', '+', '\\', '"', '?'])
    };
    let last = text.rsplit(separates).next().unwrap_or(text).trim();
    match text.split_once(separates) {
        Some((name, _))
            if !last.is_empty()
                && !text.contains("(?")
                && (is_name(name.trim()) || !text.contains(':')) =>
        {
            (name.trim(), last)
        }
        _ => ("", text),
    }
}

/// Whether a line goes on with the expression above it.
pub fn goes_on(above: &str, line: &str) -> bool {
    let is_open = above.len() < LONGEST && above.matches('(').count() > above.matches(')').count();
    is_open
        || above.ends_with(JOINS)
        || above.ends_with(['=', '·'])
        || line.starts_with(JOINS)
        || line.starts_with(['=', '·'])
}

/// The pieces of a sentence that are notation, each with the text before it.
pub fn quotes<'a>(text: &'a str, spans: &[String], alphabet: &Alphabet) -> Vec<(&'a str, &'a str)> {
    let is_notation = |text: &str| text.contains(['*', '|', '∪', '+', '→', '>']) && text.len() > 1;
    let (mut found, mut from) = (Vec::new(), 0);
    for span in spans.iter().take(MOST_NAMES) {
        if let Some(at) = text[from..].find(span.as_str()).filter(|_| span.len() > 1) {
            found.push((from + at, text[from + at..][..span.len()].trim_end_matches(['.', ','])));
            from += at + span.len();
        }
    }
    // A span that has only a part of the notation, such as the arrow, does not say where it ends.
    let is_whole = |text: &str| {
        is_notation(text)
            && text.chars().count() > 2
            && !text.starts_with(['→', '∪', '|'])
            && !text.ends_with(['→', '∪', '|'])
    };
    if !found.iter().any(|(_, span)| is_whole(span)) {
        let whole_spans = found.into_iter().filter(|(_, span)| alphabet.split(span).is_some());
        found = prose::formulas(text, alphabet)
            .into_iter()
            .filter(|(_, own)| is_notation(own))
            .chain(whole_spans)
            .take(MOST_NAMES)
            .collect();
    }
    found.into_iter().map(|(at, quote)| (&text[..at], quote)).collect()
}

/// Fills in the expressions that have names and that others use, as in `A = a|b` and `R = A*`.
/// They are then part of those others, and no candidates.
pub fn fill_in_names(candidates: &mut Vec<Candidate>, alphabet: &Alphabet) {
    let definition = |candidate: &Candidate| {
        let Contents::Expression(text) = &candidate.body else { return None };
        let (name, expression) = sides(text, alphabet);
        let is_name = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        (is_name && alphabet.split(name).is_none() && !expression.contains(name) && name != "Σ")
            .then(|| (name.to_owned(), format!("({expression})")))
    };
    let uses = |candidate: &Candidate, name: &str| {
        let Contents::Expression(text) = &candidate.body else { return false };
        candidate.standing != Standing::Quoted && sides(text, alphabet).1.contains(name)
    };
    for _ in 0..MOST_NAMES.min(candidates.len()) {
        let defined: Vec<(usize, (String, String))> = candidates
            .iter()
            .enumerate()
            .filter_map(|(index, own)| Some((index, definition(own)?)))
            .take(MOST_NAMES)
            .collect();
        let is_unique =
            |name: &str| defined.iter().filter(|(_, (own, _))| own == name).count() == 1;
        let used = defined.iter().filter(|(_, (name, _))| {
            is_unique(name) && candidates.iter().any(|own| uses(own, name))
        });
        let Some((index, (name, meaning))) = used.max_by_key(|(_, (name, _))| name.len()) else {
            return;
        };
        let part = candidates.remove(*index);
        for user in candidates.iter_mut().filter(|own| uses(own, name)) {
            if let Contents::Expression(text) = &mut user.body
                && text.len() + text.matches(name).count() * meaning.len() < LONGEST
            {
                let (own, expression) = sides(text, alphabet);
                *text = format!("{own} = {}", expression.replace(name, meaning));
                user.standing = user.standing.max(Standing::Plain);
                user.clauses.extend(&part.clauses);
                user.clauses.sort_unstable();
            }
        }
    }
}
