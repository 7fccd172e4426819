//! The regular expressions in a section: on lines of their own, over several, and in sentences.

use super::candidate::{Body, Candidate, Prominence};
use super::rules::Rule;
use crate::lexical::empty_word::is_any_spelling;
use crate::lexical::prose;
use crate::lexical::signs::Sign;
use crate::lexical::tokens::Phrase;
use theory::alphabet::Alphabet;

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
pub fn prominence(text: &Phrase, alphabet: &Alphabet) -> Option<Prominence> {
    let expression = sides(text, alphabet).1;
    let has_operand = expression.contains(|c: char| !"*+|∪?^".contains(c));
    if !has_operand || text.arrows() > 0 || Rule::Mathematics.when(is_mathematics(text, alphabet)) {
        return None;
    }
    let is_finite_set = expression.starts_with('{')
        && expression.ends_with('}')
        && !expression.contains(['*', '∪']);
    let is_word = |piece: &str| {
        Sign::EmptySet.is(piece)
            || is_any_spelling(piece, alphabet)
            || alphabet.split(piece).is_some()
    };
    Some(match () {
        () if is_finite_set => Prominence::Word,
        () if expression.contains(['*', '∗', '+', '⁺', '|', '∪', '?', '^', '[']) => {
            Prominence::Plain
        }
        () if expression.split([' ', '(', ')', ',']).all(is_word) => Prominence::Word,
        () if expression.contains('(') && expression.contains(['U', 'Σ']) => Prominence::Plain,
        () => Prominence::Stray,
    })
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
    let joins = |sign: char| sign == '=' || sign == '·' || Sign::Union.is_char(sign);
    is_open || above.ends_with(joins) || line.starts_with(joins)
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
            .filter(|(_, formula)| is_notation(formula))
            .chain(whole_spans)
            .take(MOST_NAMES)
            .collect();
    }
    found.into_iter().map(|(at, quote)| (&text[..at], quote)).collect()
}

/// Fills in the expressions that have names and that others use, as in `A = a|b` and `R = A*`.
/// They are then part of those others, and no candidates.
pub fn fill_in_names(candidates: &mut Vec<Candidate>, alphabet: &Alphabet) {
    let definition = |(index, candidate): (usize, &Candidate)| {
        let (name, expression) = sides(candidate.expression()?, alphabet);
        let is_name = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let is_free = alphabet.split(name).is_none() && name != "Σ";
        (is_name && is_free && !expression.contains(name))
            .then(|| (index, name.to_owned(), format!("({expression})")))
    };
    let uses = |candidate: &Candidate, name: &str| {
        let expression =
            candidate.expression().filter(|_| candidate.prominence != Prominence::Quoted);
        expression.is_some_and(|text| sides(text, alphabet).1.contains(name))
    };
    for _ in 0..MOST_NAMES.min(candidates.len()) {
        let defined: Vec<_> =
            candidates.iter().enumerate().filter_map(definition).take(MOST_NAMES).collect();
        let is_unique =
            |name: &str| defined.iter().filter(|(_, other, _)| other == name).count() == 1;
        let used = defined.iter().filter(|(_, name, _)| {
            is_unique(name) && candidates.iter().any(|user| uses(user, name))
        });
        let longest = used.max_by_key(|(_, name, _)| name.len());
        let Some((index, name, meaning)) = Rule::NamedParts.finds(longest) else { return };
        let part = candidates.remove(*index);
        for user in candidates.iter_mut().filter(|user| uses(user, name)) {
            if let Body::Expression(text) = &mut user.body
                && text.len() + text.matches(name).count() * meaning.len() < LONGEST
            {
                let (left, expression) = sides(text, alphabet);
                *text = format!("{left} = {}", expression.replace(name, meaning));
                user.prominence = user.prominence.max(Prominence::Plain);
                user.lines.extend(&part.lines);
                user.lines.sort_unstable();
            }
        }
    }
}
