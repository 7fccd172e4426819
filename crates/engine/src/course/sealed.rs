//! The tables of a sealed course: writing them from values, and reading `[sealed]` back.

use toml::{Table, Value};

use super::fields::{Fields, Located};
use super::requirements::{FORMS, Requirements};
use super::settings::{HINTS, Settings};
use formats::lexical::keywords::name_of;
use formats::notation::spelling;
use theory::alphabet::{Alphabet, Word, shortlex};
use theory::fingerprint::Fingerprint;
use theory::seal::Seal;

const FORMAT: u64 = 1;

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A key and its value. One without a value is left out.
pub type SealedEntry = (&'static str, Option<Value>);

pub fn table(entries: impl IntoIterator<Item = SealedEntry>) -> Option<Value> {
    let mut table = Table::new();
    for (key, value) in entries.into_iter().filter_map(|(key, value)| Some((key, value?))) {
        match (table.get_mut(key), value) {
            // A given and a target may each name some languages.
            (Some(Value::Table(known)), Value::Table(more)) => known.extend(more),
            (_, value) => drop(table.insert(key.to_owned(), value)),
        }
    }
    (!table.is_empty()).then(|| table.into())
}

pub fn some(value: impl Into<Value>) -> Option<Value> {
    Some(value.into())
}

fn count(value: Option<usize>) -> Option<Value> {
    value.map(|value| (value as i64).into())
}

pub fn labelled(words: &[(Word, bool)], alphabet: &Alphabet) -> [SealedEntry; 2] {
    let listed = |wanted: bool| {
        words
            .iter()
            .filter(|(_, is_member)| *is_member == wanted)
            .map(|(word, _)| alphabet.spell(word))
            .collect::<Vec<_>>()
    };
    [("accept", some(listed(true))), ("reject", some(listed(false)))]
}

pub fn of_seal(seal: &Seal, alphabet: &Alphabet) -> SealedEntry {
    let slices: Vec<String> = seal.slices.iter().map(|hash| hex(hash)).collect();
    let hashes = [
        ("format", some(FORMAT as i64)),
        ("salt", some(seal.salt.clone())),
        ("dfa", seal.dfa.map(|hash| hex(&hash).into())),
        ("slices", some(slices)),
    ];
    ("sealed", table(hashes.into_iter().chain(labelled(&seal.words, alphabet))))
}

pub fn of_requirements(required: &Requirements) -> SealedEntry {
    let flag = |is_set: bool| is_set.then_some(true.into());
    let entries = [
        ("minimal", flag(required.minimal)),
        ("complete", flag(required.complete)),
        ("epsilon_free", flag(required.epsilon_free)),
        ("unit_free", flag(required.unit_free)),
        ("deterministic", flag(required.deterministic)),
        ("unambiguous", flag(required.unambiguous)),
        ("halts", flag(required.halts)),
        ("max_states", count(required.max_states)),
        ("max_tapes", count(required.max_tapes)),
        ("form", required.form.map(|form| name_of(FORMS, form).into())),
    ];
    ("require", table(entries))
}

/// Every setting is spelled out, so that a later release with other defaults reads it the same.
/// Only a convention that the course leaves to each tool is left out.
pub fn of_settings(settings: &Settings) -> [SealedEntry; 4] {
    let conventions =
        settings.conventions.values().map(|(key, value)| (key, value.map(Value::from)));
    let scoring = [
        ("partial_credit", some(settings.scoring.partial_credit)),
        ("cap", some(settings.scoring.cap)),
        ("step", some(settings.scoring.step.value())),
        ("wrong_form", some(settings.scoring.wrong_form)),
    ];
    let mut limits = vec![("min_length", count(settings.effort.min_length))];
    for (key, value, _) in settings.clone().limits() {
        limits.push((key, some(value.get() as i64)));
    }
    [
        ("conventions", table(conventions)),
        ("scoring", table(scoring)),
        ("feedback", table([("hints", some(name_of(HINTS, settings.hints)))])),
        ("limits", table(limits)),
    ]
}

pub(crate) fn read(table: &mut Fields, alphabet: &Alphabet) -> Option<Seal> {
    let file = table.file;
    let format = table.count("format", 1..=1_000_000);
    let (salt, dfa, slices) = (table.text("salt"), table.text("dfa"), table.texts("slices"));
    let listed = [("accept", true), ("reject", false)]
        .map(|(key, is_member)| (table.texts(key).unwrap_or_default(), is_member));
    if let Some(newer) = format.as_ref().filter(|format| format.value > FORMAT) {
        return file
            .fail(newer.span.clone(), "this course was sealed by a newer Nerode; update yours");
    }
    let damaged = "this sealed exercise is damaged; get a fresh copy of the course";
    let (Some(_), Some(salt), Some(slices)) = (format, salt, slices) else {
        return file.fail(table.span.clone(), damaged);
    };
    let hash = |text: &Located<String>| -> Option<Fingerprint> {
        let bytes = text
            .value
            .as_bytes()
            .chunks(2)
            .map(|pair| u8::from_str_radix(std::str::from_utf8(pair).ok()?, 16).ok());
        bytes
            .collect::<Option<Vec<u8>>>()
            .and_then(|bytes| bytes.try_into().ok())
            .or_else(|| file.fail(text.span.clone(), damaged))
    };
    let word = |text: &Located<String>| {
        spelling::word(&text.value, alphabet).or_else(|| file.fail(text.span.clone(), damaged))
    };
    let mut words: Vec<(Word, bool)> = listed
        .iter()
        .flat_map(|(texts, is_member)| texts.iter().map(|text| Some((word(text)?, *is_member))))
        .collect::<Option<_>>()?;
    words.sort_by(|a, b| shortlex(&a.0, &b.0));
    Some(Seal {
        salt: salt.value,
        dfa: dfa.as_ref().and_then(hash),
        slices: slices.iter().map(hash).collect::<Option<_>>()?,
        words,
    })
}
