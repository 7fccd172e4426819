//! Reading a machine with no course around it, for `compare`, `run` and `convert`.

use std::path::Path;

use super::failure::{Failure, print_problems};
use engine::Problem;
use formats::code::Code;
use formats::context::Context;
use formats::conventions::Plus;
use formats::diagnostic::Diagnostic;
use formats::document::Document;
use formats::notation::spelling;
use formats::wording::ShownPath;
use theory::alphabet::Alphabet;
use theory::budget::Effort;
use theory::language::Language;
use theory::machine::Machine;

#[derive(clap::Args)]
pub struct ReadingArguments {
    /// The alphabet, as "ab" or "if, else, id" [default: the symbols that are used]
    #[arg(long, value_name = "SYMBOLS")]
    alphabet: Option<String>,
    /// A setting of a course's [conventions], such as pda_acceptance=empty-stack
    #[arg(long, value_name = "KEY=VALUE")]
    convention: Vec<String>,
}

impl ReadingArguments {
    pub fn has_conventions(&self) -> bool {
        !self.convention.is_empty()
    }

    pub fn read(&self, path: &Path) -> Result<Document, Failure> {
        let alphabet =
            Alphabet::new(self.alphabet.as_deref().map(spelling::alphabet_in).unwrap_or_default());
        let mut context = Context { alphabet, ..Context::default() };
        for setting in &self.convention {
            let (key, value) = setting
                .split_once('=')
                .ok_or_else(|| format!("--convention {setting}: write it as KEY=VALUE"))?;
            context
                .conventions
                .set(key.trim(), value.trim())
                .map_err(|cause| format!("--convention {setting}: {cause}"))?;
        }
        let bytes = std::fs::read(path)
            .map_err(|error| format!("cannot read {}: {error}", path.shown()))?;
        let problems = |notes: &[Diagnostic]| {
            notes.iter().map(|note| Problem::in_file(path, &bytes, note)).collect::<Vec<_>>()
        };
        let mut document = formats::read(&bytes, &context)
            .map_err(|errors| Failure::Problems(problems(&errors)))?;
        if matches!(document.other_reading, Some((Plus::Auto, _))) {
            let message = "A `+` between two operands was read as union. For \"one or more\", pass `--convention plus=repeat`.";
            document.notes.push(Diagnostic::note(Code::PlusReading, None, message));
        }
        print_problems(&problems(&document.notes));
        Ok(document)
    }
}

pub fn compile(machine: &Machine, effort: &Effort, path: &Path) -> Result<Language, Failure> {
    Language::of(machine, effort)
        .map_err(|_| format!("{} is too large when written out in full", path.shown()).into())
}
