//! Words with a number in their exponents, to try as the model answer of a proof.

use crate::exercise::step_task::{Material, StepTask, Steps};
use formats::notation::set_builder::SetContext;
use formats::notation::steps::line::StepLine;
use theory::alphabet::{Symbol, Word, shortlex, words_of_length};
use theory::random::Random;

const MOST_RUNS: usize = 5;
const MOST_OUTLINES: usize = 12;

impl<'a> Material<'a> {
    pub fn for_sets(&self) -> SetContext<'a> {
        SetContext { context: self.context, effort: &self.language.effort, languages: &[] }
    }

    /// The language's words with each run cut to one symbol, the shortest first.
    pub fn outlines(&self) -> Vec<Word> {
        let (slices, random) = (self.language.shallow(), &mut Random::new(1));
        let roots = slices.roots.iter().flat_map(|&root| [root; 12]);
        let mut outlines: Vec<Word> = roots
            .filter_map(|root| slices.store.walk(root, |options| random.below(options.len())))
            .collect();
        outlines.iter_mut().for_each(Vec::dedup);
        outlines.retain(|outline| (1..=MOST_RUNS).contains(&outline.len()));
        outlines.sort_by(shortlex);
        outlines.dedup();
        outlines.truncate(MOST_OUTLINES);
        outlines
    }

    /// The outline with each choice of these exponents.
    pub fn powers<'e>(
        &self,
        outline: &'e [Symbol],
        exponents: &'e [&str],
    ) -> impl Iterator<Item = String> + use<'a, 'e> {
        let alphabet = &self.machine.alphabet;
        words_of_length(exponents.len(), outline.len()).map(move |choice| {
            let powers: Vec<String> = outline
                .iter()
                .zip(choice)
                .map(|(&symbol, exponent)| {
                    [alphabet.name(symbol), exponents[exponent.index()]].concat()
                })
                .collect();
            if powers.is_empty() { "ε".to_owned() } else { powers.join(" ") }
        })
    }
}

/// Whether a task finds no slip in a typed answer.
pub fn is_right(task: &dyn StepTask, answer: &str, on: Material) -> bool {
    let steps = Steps { lines: &as_lines(answer), drawn: None };
    task.assess(steps, Some(on)).is_ok_and(|assessment| assessment.slips.is_empty())
}

fn as_lines(text: &str) -> Vec<StepLine> {
    (1..)
        .zip(text.lines())
        .map(|(number, text)| StepLine {
            number,
            text: text.to_owned(),
            follows_gap: false,
            is_drawing: false,
        })
        .collect()
}
