//! Words, alphabets and names as a teacher types them, outside any machine.

use crate::lexical::empty_word::is_empty_word;
use theory::alphabet::{Alphabet, Word};

/// A word over the alphabet, or one of the spellings of the empty word.
pub fn word(text: &str, alphabet: &Alphabet) -> Option<Word> {
    alphabet.split(text).or_else(|| is_empty_word(text.trim(), alphabet).then(Word::new))
}

/// The symbols of `"ab"`, `"a, b"`, `"a b"` or `"{a, b}"`.
pub fn alphabet_in(text: &str) -> Vec<String> {
    let inside =
        text.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
    let pieces: Vec<&str> = inside.split(',').map(str::trim).collect();
    let is_list = pieces.len() > 1
        && pieces
            .iter()
            .all(|piece| piece.chars().count() == 1 || inside.contains(", ") && !piece.is_empty());
    if is_list {
        return pieces.into_iter().map(str::to_owned).collect();
    }
    text.chars().filter(|c| !c.is_whitespace()).map(String::from).collect()
}

/// A sort key for names that ignores letter case and puts `q2` before `q10`.
pub fn natural_order(name: &str) -> (String, String) {
    let bytes = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let run = |run: &[u8]| match String::from_utf8_lossy(run) {
        digits if run[0].is_ascii_digit() => format!("{digits:0>20}"),
        other => other.to_lowercase(),
    };
    (bytes.map(run).collect(), name.to_owned())
}
