//! Says what a wrong grammar or PDA does generate.

use crate::exercise::answer::Answer;
use crate::outcome::feedback::Hint;
use formats::notation::set_builder::{self, SetContext};
use formats::wording::code;
use formats::write::set;
use theory::blocks::guess::guess;
use theory::machine::Model;

/// In characters. A longer description would not be read.
const LONGEST: usize = 60;

/// The text that is shown is read back and proved to have the answer's words.
pub fn hint(answer: Answer) -> Option<Hint> {
    let subject = match answer.machine.model {
        Model::Grammar(_) => "Your grammar generates",
        Model::Pda(_) => "Your automaton accepts",
        Model::Automaton(_)
        | Model::Regex(_)
        | Model::Unrestricted(_)
        | Model::Turing(_)
        | Model::Set(_) => return None,
    };
    let (language, context) = (answer.language, &answer.exercise.context);
    let in_blocks = language.in_blocks().filter(|in_blocks| in_blocks.blocks.len() > 0)?;
    let text = set::described(&in_blocks.blocks, &guess(in_blocks)?, &answer.machine.alphabet);
    let around = SetContext { context, effort: &language.effort, languages: &[] };
    let set = set_builder::read(&text, around).ok()?.value.single_set()?;
    let is_verified = set.blocks()? == in_blocks.blocks
        && set.exponents(&in_blocks.blocks, &mut language.budget())? == in_blocks.exponents;
    (is_verified && text.chars().count() <= LONGEST)
        .then(|| Hint::new("described-language", None, format!("{subject} {}.", code(&text))))
}
