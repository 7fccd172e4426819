//! The spellings of the empty word. Each counts only where the alphabet leaves it free.

use theory::alphabet::Alphabet;

const NAMES: [&str; 4] = ["eps", "epsilon", "lambda", "\\epsilon"];

/// What people type who have no ε at hand. Elsewhere these may be names or symbols, so they count
/// only in the words of an exercise that has an alphabet.
const STAND_INS: [&str; 19] = [
    "e",
    "_",
    "€",
    "\\e",
    "null",
    "NULL",
    "Null",
    "nil",
    "empty",
    "EMPTY",
    "leer",
    "vide",
    "vazio",
    "vacio",
    "vacío",
    "vuoto",
    "<empty>",
    "<epsilon>",
    "<eps>",
];

pub fn is_empty_word_sign(c: char) -> bool {
    matches!(c, 'ε' | 'ϵ' | 'λ' | 'Λ')
}

/// Whether the text is a way to write the empty word that the alphabet does not claim.
pub fn is_empty_word(text: &str, alphabet: &Alphabet) -> bool {
    let mut chars = text.chars();
    let is_sign = chars.next().is_none_or(is_empty_word_sign) && chars.next().is_none();
    let is_name = NAMES.iter().any(|name| name.eq_ignore_ascii_case(text));
    text.is_empty() || ((is_sign || is_name) && alphabet.split(text).is_none())
}

pub fn is_stand_in(text: &str, alphabet: &Alphabet) -> bool {
    // Beside the symbols `a` to `d`, an `e` is more likely one more symbol.
    let is_next_letter = text == "e" && alphabet.declares("d");
    STAND_INS.contains(&text)
        && alphabet.declared() > 0
        && alphabet.split(text).is_none()
        && !is_next_letter
}

pub fn is_any_spelling(text: &str, alphabet: &Alphabet) -> bool {
    is_empty_word(text, alphabet) || is_stand_in(text, alphabet)
}
