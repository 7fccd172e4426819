//! `[examples]`: words, and whether each must be accepted.

use rustc_hash::FxHashMap;

use super::fields::{Fields, Located, TomlFile};
use formats::notation::spelling;
use formats::wording::code;
use theory::alphabet::{Alphabet, Word};

/// An example as written, or as a word once the alphabet is known.
pub struct Example<T> {
    pub word: Located<T>,
    pub is_member: bool,
}

impl Example<Word> {
    pub fn labelled(&self) -> (Word, bool) {
        (self.word.value.clone(), self.is_member)
    }
}

pub fn read(table: &mut Fields) -> Vec<Example<String>> {
    let mut examples = Vec::new();
    for (key, is_member) in [("accept", true), ("reject", false)] {
        let words = table.texts(key).unwrap_or_default();
        examples.extend(words.into_iter().map(|word| Example { word, is_member }));
    }
    examples
}

/// The examples as words, each once.
pub fn spelled(
    written: &[Example<String>],
    alphabet: &Alphabet,
    file: &TomlFile,
) -> Vec<Example<Word>> {
    let (mut examples, mut seen) = (Vec::new(), FxHashMap::default());
    for &Example { word: ref text, is_member } in written {
        let span = text.span.clone();
        let Some(value) = spelling::word(&text.value, alphabet) else {
            let (word, symbols) = (code(&text.value), alphabet.names().join(", "));
            let message = format!("{word} is not a word over the alphabet {{{symbols}}}");
            file.report(file.problem(span, message).help("list every symbol under `alphabet`"));
            continue;
        };
        match seen.insert(value.clone(), is_member) {
            None => examples.push(Example { word: Located { value, span }, is_member }),
            Some(earlier) if earlier == is_member => {}
            Some(_) => file.error(span, "this word is under both `accept` and `reject`"),
        }
    }
    examples
}
