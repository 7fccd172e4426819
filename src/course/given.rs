//! `[given]`: the machine, regex, grammar or set that the question starts from.

use super::fields::TomlFile;
use super::reference::Reference;
use super::sealed::{self, SealedEntry};
use super::stated::{Stated, key_for};
use crate::formats::context::Context;
use crate::formats::write::text;
use crate::formats::write::turing::spelled_out;
use crate::theory::budget::Effort;
use crate::theory::machine::{Machine, Model};

/// A Turing machine's wildcards are spelled out, up to this many instructions.
const MOST_INSTRUCTIONS: usize = 10_000;

#[derive(Debug)]
pub struct Given {
    pub machine: Machine,
    /// In our own notation, and so without the teacher's comments.
    pub text: String,
}

impl Given {
    /// `target` settles what a `+` means, if it was read from the same text.
    pub(super) fn of(
        stated: Stated,
        target: Option<&Reference>,
        context: &Context,
        effort: &Effort,
        file: &TomlFile,
    ) -> Option<Self> {
        let (set, span, alphabet) = (stated.set.clone(), stated.span.clone(), &context.alphabet);
        let is_reading = |target: &&Reference| {
            stated
                .readings
                .iter()
                .any(|reading| reading.clone().over(alphabet.clone()) == target.machine)
        };
        let mut machine = match target.filter(is_reading) {
            Some(target) => target.machine.clone(),
            None => stated.compile(file, alphabet, effort, |_| true)?.machine,
        };
        if let Model::Turing(own) = &machine.model {
            let Some(plain) = spelled_out(own, &machine.alphabet, MOST_INSTRUCTIONS) else {
                return file.fail(span, "this has too many instructions to be shown");
            };
            machine.model = Model::Turing(plain);
        }
        let text = set.unwrap_or_else(|| text::machine(&machine)).trim().to_owned();
        Some(Self { machine, text })
    }

    pub(super) fn sealed(&self) -> SealedEntry {
        ("given", sealed::table([(key_for(&self.machine.model), sealed::some(self.text.clone()))]))
    }
}
