//! An exercise's alphabet: as declared, or as its target and examples imply it.

use std::collections::BTreeSet;

use super::examples::Example;
use super::fields::{Fields, Located, Presence, TomlFile};
use super::stated::Stated;
use formats::notation::spelling;
use theory::alphabet::Alphabet;

/// Empty if none is declared.
pub fn read(top: &mut Fields) -> Alphabet {
    let symbols = top.value("alphabet", "text such as \"ab\", or a list of texts", |value| {
        match value.as_str() {
            Some(text) => Some(spelling::alphabet_in(text)),
            None => value
                .as_array()?
                .iter()
                .map(|item| item.get_ref().as_str().map(str::to_owned))
                .collect(),
        }
    });
    let Some(Located { value: names, span }) = symbols else { return Alphabet::default() };
    let alphabet = Alphabet::new(&names);
    let complaint = if names.is_empty()
        || names
            .iter()
            .any(|name| name.is_empty() || name.len() > 1 && name.contains(char::is_whitespace))
    {
        "the alphabet needs symbols, and a symbol cannot be empty or have a space in it".to_owned()
    } else if alphabet.len() > Alphabet::MAX {
        format!("an alphabet has at most {} symbols", Alphabet::MAX)
    } else if alphabet.len() < names.len() {
        "a symbol is listed twice; for symbols of several characters, write a list: [\"if\", \"else\"]".to_owned()
    } else {
        return alphabet;
    };
    top.file.error(span, complaint);
    Alphabet::default()
}

/// The symbols of the target, or of the examples when there is no target, sorted.
pub fn inferred(
    target: &Presence<Stated>,
    examples: &[Example<String>],
    file: &TomlFile,
) -> Alphabet {
    let Presence::Fine(stated) = target else { return of_examples(examples) };
    let alphabet = Alphabet::new(stated.readings[0].alphabet.names());
    let doubtful = [".", "U", "e", "E"].into_iter().find(|sign| alphabet.declares(sign));
    if let Some(sign) = doubtful
        && alphabet.len() < 6
    {
        let message = format!("`{sign}` was read as a symbol of the alphabet");
        let help = "if it is one, list it under `alphabet`; otherwise write `Σ`, `|` or `ε`";
        file.report(file.problem(stated.span.clone(), message).help(help).into_warning());
    }
    alphabet
}

fn of_examples(examples: &[Example<String>]) -> Alphabet {
    let texts = examples.iter().map(|example| &example.word.value);
    let words = texts.filter(|text| spelling::word(text, &Alphabet::default()).is_none());
    let symbols: BTreeSet<char> =
        words.flat_map(|word| word.chars()).filter(|c| !c.is_whitespace()).collect();
    Alphabet::new(symbols.into_iter().map(String::from))
}
