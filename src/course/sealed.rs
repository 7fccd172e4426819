//! A sealed exercise's file: writing it from a compiled exercise, and reading its `[sealed]` table.
//!
//! The file is built from values alone, so no comment, mistake or solution can slip into it. Every
//! setting is spelled out, so a later release with other defaults reads it the same.

use toml::{Table, Value};

use super::exercise::Exercise;
use super::fields::{Fields, Located};
use super::requirements::FORMS;
use super::settings::HINTS;
use super::target::Target;
use crate::formats::keywords::name_of;
use crate::formats::notation::spelling;
use crate::theory::alphabet::{Alphabet, Word, shortlex};
use crate::theory::fingerprint::Fingerprint;
use crate::theory::seal::Seal;

const FORMAT: u64 = 1;

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn table<'a>(entries: impl IntoIterator<Item = (&'a str, Option<Value>)>) -> Option<Value> {
    let table: Table =
        entries.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect();
    (!table.is_empty()).then(|| table.into())
}

fn some(value: impl Into<Value>) -> Option<Value> {
    Some(value.into())
}

fn count(value: Option<usize>) -> Option<Value> {
    value.map(|value| (value as i64).into())
}

fn labelled<'a>(words: &[(Word, bool)], alphabet: &Alphabet) -> [(&'a str, Option<Value>); 2] {
    let listed = |wanted: bool| {
        words
            .iter()
            .filter(|(_, is_member)| *is_member == wanted)
            .map(|(word, _)| alphabet.spell(word))
            .collect::<Vec<_>>()
    };
    [("accept", some(listed(true))), ("reject", some(listed(false)))]
}

impl Exercise {
    /// The exercise's file for a sealed course.
    pub fn sealed(&self, salt: &str) -> String {
        let (alphabet, settings, required) = (self.alphabet(), &self.settings, &self.requirements);
        let of_seal = |seal: &Seal| {
            let hashes = [
                ("format", some(FORMAT as i64)),
                ("salt", some(seal.salt.clone())),
                ("dfa", seal.dfa.map(|hash| hex(&hash).into())),
            ];
            let slices =
                ("slices", some(seal.slices.iter().map(|hash| hex(hash)).collect::<Vec<_>>()));
            (
                "sealed",
                table(hashes.into_iter().chain([slices]).chain(labelled(&seal.words, alphabet))),
            )
        };
        let target = match &self.target {
            Target::Language(reference) => {
                let given = self.examples.iter().map(|(word, _)| word.clone());
                of_seal(&Seal::of(
                    &reference.language,
                    &reference.machine.alphabet,
                    format!("{salt}/{}", self.id),
                    given,
                ))
            }
            Target::Sealed(seal) => of_seal(seal),
            Target::Examples => ("examples", table(labelled(&self.examples, alphabet))),
            Target::Function(function) => {
                let pairs: Vec<_> = function
                    .cases
                    .iter()
                    .map(|(input, output)| vec![alphabet.spell(input), output.clone()])
                    .collect();
                ("function", table([("pairs", some(pairs))]))
            }
        };
        let scoring = &settings.scoring;
        let flags = [
            ("minimal", required.minimal),
            ("complete", required.complete),
            ("epsilon_free", required.epsilon_free),
            ("deterministic", required.deterministic),
            ("unambiguous", required.unambiguous),
            ("halts", required.halts),
        ];
        let bounds = [
            ("max_states", count(required.max_states)),
            ("max_tapes", count(required.max_tapes)),
            ("form", required.form.map(|form| name_of(FORMS, form).into())),
        ];
        let limits = settings
            .clone()
            .limits()
            .into_iter()
            .map(|(key, value, _)| (key, some(value.get() as i64)))
            .collect::<Vec<_>>();
        let file = table([
            ("title", self.title.clone().map(Value::from)),
            ("prompt", self.prompt.clone().map(Value::from)),
            ("alphabet", (alphabet.len() > 0).then(|| alphabet.names().to_vec().into())),
            ("answer", some(self.context.kinds.iter().map(|kind| kind.name()).collect::<Vec<_>>())),
            ("points", some(self.points.value())),
            ("files", some(self.files.clone())),
            (
                "conventions",
                table(
                    settings.conventions.values().map(|(key, value)| (key, value.map(Value::from))),
                ),
            ),
            (
                "scoring",
                table([
                    ("partial_credit", some(scoring.partial_credit)),
                    ("cap", some(scoring.cap)),
                    ("step", some(scoring.step.value())),
                    ("wrong_form", some(scoring.wrong_form)),
                ]),
            ),
            ("feedback", table([("hints", some(name_of(HINTS, settings.hints)))])),
            (
                "limits",
                table(
                    limits.into_iter().chain([("min_length", count(settings.effort.min_length))]),
                ),
            ),
            (
                "require",
                table(
                    flags
                        .map(|(key, is_set)| (key, is_set.then_some(true.into())))
                        .into_iter()
                        .chain(bounds),
                ),
            ),
            target,
        ]);
        file.as_ref().and_then(Value::as_table).map(Table::to_string).unwrap_or_default()
    }
}

pub(super) fn read(table: &mut Fields, alphabet: &Alphabet) -> Option<Target> {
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
    Some(Target::Sealed(Seal {
        salt: salt.value,
        dfa: dfa.as_ref().and_then(hash),
        slices: slices.iter().map(hash).collect::<Option<_>>()?,
        words,
    }))
}
