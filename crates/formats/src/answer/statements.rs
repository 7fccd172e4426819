//! The rules or moves on one line, cut from each other and from the set that they stand in.

use super::rules::Rule;
use crate::lexical::scan::{
    enclosed, fields, has_second_arrow, outside_quotes, split, split_at_arrow,
};
use crate::lexical::signs::Sign;
use crate::lexical::tokens::Phrase;
use crate::notation::text::entry::split_application;
use crate::notation::text::source::SourceLine;
use theory::alphabet::Alphabet;

/// A rule that stands beside another has its arrow within this many bytes.
const LONGEST_LEFT_SIDE: usize = 100;

/// Whether the text has an arrow with something before it, or is `δ(…) = …`.
pub fn is_statement(text: &Phrase) -> bool {
    text.sides().is_some_and(|(left, _)| !left.is_empty()) || split_application(text).is_some()
}

/// A line in three: what opens a set of rules, the rules, and what closes it.
pub fn inside_set(text: &Phrase, alphabet: &Alphabet) -> [Phrase; 3] {
    let arrow = text.sides().map_or(0, |(left, _)| left.len());
    let has_braces_as_symbols = alphabet.declares("{") || alphabet.declares("}");
    if !Rule::SetOfRules.when(text.contains(['{', '}', '=']) && !has_braces_as_symbols) {
        return ["", text, ""].map(|part| text.part(part));
    }
    let (mut open, mut end) = (Vec::new(), text.len());
    let mut start = None;
    for (at, c) in outside_quotes(text) {
        if at >= arrow && start.is_none() {
            start = Some(open.last().map_or(0, |brace| brace + 1));
            open.clear();
        }
        match c {
            '{' => open.push(at),
            '}' if open.pop().is_none() && at >= arrow => {
                end = at;
                break;
            }
            _ => {}
        }
    }
    // `P = S → …` names the rules without braces.
    let named = text[..arrow].split_once('=').filter(|(name, left)| {
        ["P", "R"].contains(&name.trim().trim_end_matches(':').trim()) && !left.trim().is_empty()
    });
    let start =
        start.filter(|&start| start > 0).or(named.map(|(name, _)| name.len() + 1)).unwrap_or(0);
    [&text[..start], text[start..end].trim(), &text[end..]].map(|part| text.part(part))
}

/// The moves of `δ = {(p, a, q), …}`, or the one of `p, a, q`, as one would type them.
pub fn triples(text: &str, alphabet: &Alphabet) -> Option<Vec<String>> {
    let is_state = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(char::is_alphanumeric)
            && alphabet.split(name).is_none()
            && !Sign::EmptyWord.is(name)
    };
    let parts: Vec<&str> =
        enclosed(text, '(', ')').unwrap_or(text).splitn(4, ',').map(str::trim).collect();
    if let [from, symbol, to] = parts[..]
        && (alphabet.declares(symbol) || Sign::EmptyWord.is(symbol))
        && Rule::Triple.when(is_state(from) && is_state(to))
    {
        return Some(vec![format!("{from} {symbol} -> {to}")]);
    }
    let (_, set) = Rule::SetOfTriples
        .finds(text.split_once('=').filter(|(name, _)| Sign::Delta.is(name.trim())))?;
    let as_move = |member: &str| match fields(enclosed(member, '(', ')')?, true)[..] {
        [from, symbol, to] => Some(format!("{from} {symbol} -> {to}")),
        _ => None,
    };
    split(enclosed(set.trim(), '{', '}')?, |c| c == ',', |_| true)
        .into_iter()
        .map(as_move)
        .collect()
}

fn is_whole(piece: &str) -> bool {
    let has_sides =
        split_at_arrow(piece).is_some_and(|(left, right)| !left.is_empty() && !right.is_empty());
    split_application(piece).is_some() || has_sides && !has_second_arrow(piece)
}

/// The pieces between a sign, if each is a whole statement of the same shape.
fn separated<'a>(text: &'a str, sign: char, alphabet: &Alphabet) -> Option<Vec<&'a str>> {
    let mut pieces = split(text, |c| c == sign, |c| !alphabet.declares_char(c));
    pieces.retain(|piece| !piece.is_empty());
    // In `p: a -> q, b -> r` the second piece has no state of its own.
    let shape = |piece: &str| split_at_arrow(piece).map(|(left, _)| left.contains(' '));
    let are_alike = pieces.windows(2).all(|pair| shape(pair[0]) == shape(pair[1]));
    (pieces.len() > 1 && are_alike && pieces.iter().all(|piece| is_whole(piece))).then_some(pieces)
}

/// The pieces that start with `δ(`, or with a name and an arrow after a wide space.
fn side_by_side(text: &str) -> Option<Vec<&str>> {
    let starts_rule = |rest: &str| {
        let name = rest.find([' ', '\t', '→', '-']).unwrap_or(rest.len());
        name > 0 && Sign::Arrow.starts(rest[name..].trim_start())
    };
    let follows_gap = |at: usize| text[..at].ends_with("  ") || text[..at].ends_with('\t');
    let starts = |&at: &usize| {
        at > 0
            && (text[at..].starts_with("δ(") && text[..at].ends_with([' ', '\t', ',', ';'])
                || follows_gap(at)
                    && starts_rule(&text[at..text.floor_char_boundary(at + LONGEST_LEFT_SIDE)]))
    };
    let mut cuts: Vec<usize> = text.char_indices().map(|(at, _)| at).filter(starts).collect();
    cuts.insert(0, 0);
    cuts.push(text.len());
    let pieces: Vec<&str> = cuts
        .windows(2)
        .map(|pair| text[pair[0]..pair[1]].trim_end_matches([' ', '\t', ',', ';']))
        .collect();
    (pieces.len() > 1 && pieces.iter().all(|piece| is_whole(piece))).then_some(pieces)
}

/// The rules or moves of a line that may list several.
pub fn statements<'a>(text: &'a str, alphabet: &Alphabet) -> Vec<&'a str> {
    let has_label = split_at_arrow(text)
        .is_some_and(|(_, right)| right.split(',').next().is_some_and(|to| to.contains(':')));
    let may_be_several = has_second_arrow(text) || text.matches('=').count() > 1;
    if !Rule::SeveralOnALine.when(may_be_several && (!has_label || text.contains(';'))) {
        return vec![text];
    }
    let mut signs = [';', ','].into_iter().filter(|&sign| !alphabet.declares_char(sign));
    let several =
        side_by_side(text).or_else(|| signs.find_map(|sign| separated(text, sign, alphabet)));
    several.unwrap_or_else(|| vec![text])
}

/// The two sides of a rule that has `=`, `:=` or `:` for its arrow.
pub fn sides_without_arrow(text: &Phrase) -> Option<(Phrase, Phrase)> {
    let (left, right) = text.split_once([':', '='])?;
    let (left, right) = (left.trim(), right.trim_start_matches('=').trim());
    let is_name = left.starts_with(|c: char| c.is_alphabetic() || c == '<')
        && left.chars().all(|c| c.is_alphanumeric() || "'_<>".contains(c));
    let is_set = right.starts_with('{') || right.starts_with('(') && right.matches(',').count() > 2;
    (is_name && !is_set).then(|| (text.part(left), text.part(right)))
}

/// Each choice of a statement as its two sides, without spaces. A line that goes on from the one
/// above has `above` for its left side.
pub fn choices(text: &str, above: &str) -> Vec<(String, String)> {
    let squeezed = |side: &str| side.split_whitespace().collect::<String>();
    let sides =
        split_application(text).or_else(|| split_at_arrow(text).filter(|_| !text.starts_with('|')));
    let (left, right) = sides.unwrap_or(("", text.trim_start_matches('|')));
    let left = if left.is_empty() { above.to_owned() } else { squeezed(left) };
    right.split('|').map(|choice| (left.clone(), squeezed(choice))).collect()
}

/// The pairs of sides that some lines have.
pub fn choices_in(lines: &[SourceLine]) -> Vec<(String, String)> {
    let mut all: Vec<(String, String)> = Vec::new();
    for line in lines {
        let above = all.last().map(|(left, _)| left.clone()).unwrap_or_default();
        all.extend(choices(&line.text, &above));
    }
    all
}
