//! `[given]`: the machine, regex, grammar or set that the question starts from.

use std::collections::BTreeSet;

use super::fields::TomlFile;
use super::reference::Reference;
use super::sealed::{self, SealedEntry};
use super::stated::{NamedLanguages, Stated, WrittenSet, key_for};
use formats::context::Context;
use formats::write::{text, turing};
use theory::machine::{Machine, Model};

/// A Turing machine's wildcards are spelled out, up to this many instructions.
const MOST_INSTRUCTIONS: usize = 10_000;

#[derive(Debug)]
pub struct Given {
    pub machine: Machine,
    /// In our own notation, and so without the teacher's comments.
    pub text: String,
    /// What a sealed course keeps: `[given]`, and those of the `[languages]` that it speaks of.
    pub(crate) sealed: [SealedEntry; 2],
}

impl Given {
    /// `target` settles what a `+` means, if it was read from the same text.
    pub(crate) fn of(
        stated: Stated,
        target: Option<&Reference>,
        context: &Context,
        names: &NamedLanguages,
        file: &TomlFile,
    ) -> Option<Self> {
        let alphabet = &context.alphabet;
        let is_reading = |target: &&Reference| {
            stated
                .readings
                .iter()
                .any(|reading| reading.clone().over(alphabet.clone()) == target.machine)
        };
        let machine = match target.filter(is_reading) {
            Some(target) => target.machine.clone(),
            None => stated.clone().compile(file, alphabet, &names.effort, |_| true)?.machine,
        };
        let (machine, shown) = written(&machine, &stated, file)?;
        let (mut text, mut languages) = (shown.text.clone(), toml::Table::new());
        for index in needed(&shown.used, names) {
            let (name, stated) = (&names.languages[index].0, &names.stated[index]);
            let (_, part) = written(&stated.readings[0], stated, file)?;
            text += &format!("\n\n{name}:\n{}", part.text);
            languages.extend(entry(part).map(|entry| (name.clone(), entry)));
        }
        let languages = (!languages.is_empty()).then(|| languages.into());
        Some(Self { machine, text, sealed: [("given", entry(shown)), ("languages", languages)] })
    }
}

fn entry(written: WrittenSet) -> Option<toml::Value> {
    sealed::table([(written.key, sealed::some(written.text))])
}

/// The machine in a form that can be written down: a Turing machine's wildcards are spelled out. `None`
/// if that takes more than `most` instructions.
pub fn spelled_out(machine: &Machine, most: usize) -> Option<Machine> {
    let Model::Turing(model) = &machine.model else { return Some(machine.clone()) };
    Some(machine.with_model(Model::Turing(turing::spelled_out(model, &machine.alphabet, most)?)))
}

/// The machine as it is shown, and its text.
fn written(machine: &Machine, stated: &Stated, file: &TomlFile) -> Option<(Machine, WrittenSet)> {
    let Some(machine) = spelled_out(machine, MOST_INSTRUCTIONS) else {
        return file.fail(stated.span.clone(), "this has too many instructions to be shown");
    };
    let printed = || WrittenSet {
        key: key_for(&machine.model),
        text: text::machine(&machine).trim().to_owned(),
        used: Vec::new(),
    };
    let written = stated.set.clone().unwrap_or_else(printed);
    Some((machine, written))
}

/// The named languages that these need, themselves included.
fn needed(used: &[usize], names: &NamedLanguages) -> BTreeSet<usize> {
    let (mut needed, mut open) = (BTreeSet::new(), used.to_vec());
    while let Some(index) = open.pop() {
        if needed.insert(index) {
            open.extend(names.stated[index].set.iter().flat_map(|set| &set.used));
        }
    }
    needed
}
