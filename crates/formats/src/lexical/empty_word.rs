//! The spellings of the empty word. Each counts only where the alphabet leaves it free.

use super::signs::Sign;
use super::vocabulary::Term;
use theory::alphabet::Alphabet;

/// These count in any letter case. A name comes before any other that it starts with.
pub const NAMES: [&str; 6] = ["\\varepsilon", "\\epsilon", "\\lambda", "epsilon", "lambda", "eps"];

/// What people type who have no ε at hand, beside the words for "empty" in lower case. Elsewhere these
/// may be names or symbols, so they count only in the words of an exercise that has an alphabet.
const STAND_INS: [&str; 12] =
    ["e", "_", "€", "\\e", "null", "NULL", "Null", "nil", "EMPTY", "<empty>", "<epsilon>", "<eps>"];

pub fn is_empty_word_sign(c: char) -> bool {
    !c.is_ascii() && Sign::EmptyWord.is_char(c)
}

/// Whether the text is a way to write the empty word that the alphabet does not claim.
pub fn is_empty_word(text: &str, alphabet: &Alphabet) -> bool {
    let is_spelling =
        Sign::EmptyWord.is(text) || NAMES.iter().any(|name| name.eq_ignore_ascii_case(text));
    text.is_empty() || is_spelling && alphabet.split(text).is_none()
}

/// Whether the text stands in for `ε` under some alphabet.
pub(crate) fn may_stand_in(text: &str) -> bool {
    let is_plain_word = || text.chars().all(|c| c.is_alphabetic() && !c.is_uppercase());
    STAND_INS.contains(&text) || is_plain_word() && Term::Empty.has(text)
}

pub fn is_stand_in(text: &str, alphabet: &Alphabet) -> bool {
    // Beside the symbols `a` to `d`, an `e` is more likely one more symbol.
    let is_next_letter = text == "e" && alphabet.declares("d");
    may_stand_in(text)
        && alphabet.declared() > 0
        && alphabet.split(text).is_none()
        && !is_next_letter
}

pub fn is_any_spelling(text: &str, alphabet: &Alphabet) -> bool {
    is_empty_word(text, alphabet) || is_stand_in(text, alphabet)
}
