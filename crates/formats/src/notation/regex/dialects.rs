//! A regular expression as programmers write it, or with words for its signs, in our notation.

use std::collections::BTreeSet;

use crate::code::Code;
use crate::lexical::signs::Sign;
use crate::lexical::vocabulary::Term;
use crate::reading::reader::Reader;
use crate::wording::{code, listed};
use theory::alphabet::Alphabet;
use theory::place::Line;

/// What may stand before and after a whole expression.
const FRAMES: [(&str, &[&str]); 2] = [("/", &["/", "/g", "/gm", "/m"]), ("r\"", &["\""])];

/// The same for signs that are a frame only around an operator: quotes, italics, and "the language of".
const WRAPPINGS: [(&str, &str); 3] = [("\"", "\""), ("*", "*"), ("L(", ")")];

/// The expression inside a wrapping that the alphabet does not claim.
fn unwrapped<'a>(text: &'a str, alphabet: &Alphabet) -> Option<(&'a str, &'static str)> {
    WRAPPINGS.into_iter().find_map(|(open, close)| {
        let inside = text.strip_prefix(open)?.strip_suffix(close)?;
        let is_whole =
            !inside.contains(['"', 'L']) && (inside.contains('*') || Sign::Union.is_in(inside));
        let is_free = alphabet.declared() > 0
            && !alphabet.declares(&open[..1])
            && alphabet.split(inside).is_none();
        (is_whole && is_free).then_some((inside, open))
    })
}

/// Signs that tie an expression, or one of its choices, to the start and to the end of the word.
const STARTS: [&str; 3] = ["^", "\\b", "\\A"];
const ENDS: [&str; 4] = ["$", "\\b", "\\z", "\\Z"];

/// Each spelling, and what it stands for.
const SPELLINGS: [(&str, &str); 3] = [("(?:", "("), ("\\d", "[0-9]"), (" union ", " ∪ ")];

/// Whether the alphabet leaves a spelling free.
fn is_free(spelling: &str, alphabet: &Alphabet) -> bool {
    let sign = spelling.trim().trim_start_matches(['(', 'r']);
    let first = sign.chars().next().unwrap_or(' ');
    if first.is_alphabetic() {
        alphabet.declared() > 0 && alphabet.split(spelling.trim()).is_none()
    } else {
        !alphabet.declares_char(first)
    }
}

/// The text without the anchors that start or end a choice, and those that it had.
fn without_anchors(text: &str, alphabet: &Alphabet) -> (String, Vec<&'static str>) {
    let (mut plain, mut found, mut rest) = (String::new(), Vec::new(), text);
    // Without an alphabet, `$` may be a symbol unless a `^` goes with it.
    let is_known = alphabet.declared() > 0 || text.starts_with('^');
    while let Some(c) = rest.chars().next() {
        let is_at =
            |anchor: &&&str| is_known && rest.starts_with(**anchor) && is_free(anchor, alphabet);
        let starts_choice =
            || plain.trim_end_matches([' ', '(']).chars().next_back().is_none_or(|c| c == '|');
        let ends_choice = |anchor: &&&str| {
            let after = rest[anchor.len()..].trim_start_matches([' ', ')']);
            after.is_empty() || after.starts_with('|')
        };
        let start = STARTS.iter().find(is_at).filter(|_| starts_choice());
        match start.or_else(|| ENDS.iter().filter(is_at).find(ends_choice)) {
            Some(anchor) => {
                found.push(*anchor);
                rest = &rest[anchor.len()..];
            }
            None => {
                plain.push(c);
                rest = &rest[c.len_utf8()..];
            }
        }
    }
    (plain, found)
}

/// Whether some `.` stands where it cannot join two operands.
fn has_wildcard(text: &str) -> bool {
    text.match_indices('.').any(|(at, _)| {
        let (before, after) = (text[..at].trim_end(), text[at + 1..].trim_start());
        before.is_empty()
            || before.ends_with(['(', '|', '.'])
            || after.starts_with(['*', '+', '?', '{', ')', '|'])
    })
}

/// The expression in our notation. Each change leaves a note.
pub fn in_our_notation(text: &str, line: Line, reader: &mut Reader) -> String {
    let alphabet = &reader.context.alphabet;
    let inside =
        FRAMES.iter().filter(|(open, _)| is_free(open, alphabet)).find_map(|&(open, closes)| {
            closes
                .iter()
                .find_map(|close| Some((text.strip_prefix(open)?.strip_suffix(close)?, open)))
        });
    let has_frame = inside.is_some();
    let inside = inside.or_else(|| unwrapped(text, alphabet));
    let (mut plain, mut dropped) =
        without_anchors(inside.map_or(text, |(inside, _)| inside), alphabet);
    let is_programmers = !dropped.is_empty() || has_frame || has_wildcard(&plain);
    dropped.extend(inside.map(|(_, open)| open));
    dropped.sort_unstable();
    dropped.dedup();
    if !dropped.is_empty() {
        let signs = listed(dropped.iter().rev().map(|sign| code(sign)), "and");
        let message = format!(
            "The {signs} around the expression {} left out.",
            if dropped.len() == 1 { "was" } else { "were" }
        );
        reader.assume(Code::AssumedSpelling, line, message);
    }
    let wildcard =
        (is_programmers && alphabet.declared() > 0 && !plain.contains("...")).then_some((".", "Σ"));
    let ors = text.split(' ').filter(|word| Term::Or.has(word)).map(|word| format!(" {word} "));
    let ors: BTreeSet<String> = ors.collect();
    let ors = ors.iter().map(|word| (&word[..], " | "));
    for (spelling, meaning) in SPELLINGS.into_iter().chain(ors).chain(wildcard) {
        if plain.contains(spelling) && is_free(spelling, alphabet) {
            plain = plain.replace(spelling, meaning);
            let message =
                format!("{} was read as {}.", code(spelling.trim()), code(meaning.trim()));
            reader.assume(Code::AssumedSpelling, line, message);
        }
    }
    plain
}
