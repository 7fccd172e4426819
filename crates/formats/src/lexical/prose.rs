//! Telling the words of a sentence from the symbols of an answer.

use super::signs::shift;
use crate::lexical::empty_word;
use crate::lexical::vocabulary::{self, Term, is_ideographic};
use theory::alphabet::Alphabet;

/// Letters that stand for symbols in every textbook, whatever the exercise's alphabet is.
const USUAL_SYMBOLS: [&str; 2] = ["abcd", "xyz"];

const SMALL_WORDS: [Term; 5] = [Term::Short, Term::Is, Term::Filler, Term::Not, Term::Except];

/// Whether the word is one of the small ones that hold a sentence together.
pub fn is_small_word(run: &str) -> bool {
    run.chars().nth(1).is_some()
        && run.chars().skip(1).all(char::is_lowercase)
        && Term::any_has(&SMALL_WORDS, run)
}

/// Whether a run of letters is a word of a human language, and not symbols side by side.
pub fn is_word(run: &str, alphabet: &Alphabet) -> bool {
    let is_foreign = |c: &char| !alphabet.declares_char(*c) && !"ελδ".contains(*c);
    if !run.is_ascii() && run.chars().filter(is_foreign).any(is_ideographic) {
        return true;
    }
    if run.len() < 2 || alphabet.split(run).is_some() || empty_word::is_any_spelling(run, alphabet)
    {
        return false;
    }
    let is_letter = |c: &char| c.is_alphabetic() && !c.is_uppercase();
    let mut foreign: Vec<char> = run.chars().filter(is_letter).filter(is_foreign).collect();
    foreign.sort_unstable();
    foreign.dedup();
    let are_usual = USUAL_SYMBOLS.iter().any(|usual| foreign.iter().all(|&c| usual.contains(c)));
    let least = if alphabet.declared() == 0 { 4 } else { 2 };
    let is_long = run.chars().filter(is_letter).count() > 2 && foreign.len() >= least;
    let is_listed = is_small_word(run) || run.len() > 2 && vocabulary::is_known(run);
    !are_usual && (is_long && shift(run).is_none() || is_listed && alphabet.declared() > 0)
}

/// Whether a piece of text between spaces is a word, with any punctuation around it.
pub fn is_prose(token: &str, alphabet: &Alphabet) -> bool {
    let bare = token.trim_matches(|c: char| !c.is_alphanumeric() && !"|*+<>\"'".contains(c));
    let mut runs = bare.split(['-', '\'', '’', '/', '.', ',']);
    let is_whole = |run: &str| run.chars().all(char::is_alphabetic) && is_word(run, alphabet);
    token.contains(|c| is_ideographic(c) && !alphabet.declares_char(c)) || runs.any(is_whole)
}

pub fn has_words(text: &str, alphabet: &Alphabet) -> bool {
    text.split_whitespace().any(|piece| is_prose(piece, alphabet))
}

/// The stretches of a sentence between its words, each with its offset.
pub fn formulas<'a>(text: &'a str, alphabet: &Alphabet) -> Vec<(usize, &'a str)> {
    let mut stretches = Vec::new();
    let (mut start, mut offset) = (0, 0);
    for piece in text
        .split_inclusive(|c: char| c.is_whitespace() || is_ideographic(c) || "，。：".contains(c))
    {
        if piece.ends_with(|c| is_ideographic(c) || "，。：".contains(c)) {
            let last = piece.chars().next_back().map_or(0, char::len_utf8);
            stretches.push((start, &text[start..offset + piece.len() - last]));
            start = offset + piece.len();
        } else if is_prose(piece.trim(), alphabet) {
            stretches.push((start, &text[start..offset]));
            start = offset + piece.len();
        }
        offset += piece.len();
    }
    stretches.push((start, &text[start..]));
    let trimmed = |(at, stretch): (usize, &'a str)| {
        (at, stretch.trim().trim_end_matches(['.', ',', ';', ':']))
    };
    stretches.into_iter().map(trimmed).filter(|(_, stretch)| !stretch.is_empty()).collect()
}
