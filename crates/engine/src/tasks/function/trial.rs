//! Runs a machine on the cases and the samples.

use super::keys::Function;
use crate::exercise::Exercise;
use crate::judging::credit::{self, Credit, percent};
use crate::outcome::verdict::WrongOutput;
use formats::wording::shortened;
use theory::alphabet::Word;
use theory::finding::{Difference, EXAMPLES, Finding};
use theory::language::Language;
use theory::turing::function::{FunctionResult, FunctionRunner};

/// How a machine does on the cases and the samples.
pub struct Trial {
    pub finding: Finding,
    pub wrong_outputs: Vec<WrongOutput>,
    cases: CaseCount,
    samples: CaseCount,
}

/// Of some inputs, how many were tried and how many gave the right output.
#[derive(Clone, Copy, Default)]
struct CaseCount {
    tried: usize,
    right: usize,
}

impl CaseCount {
    fn share(self) -> f64 {
        self.right as f64 / self.tried.max(1) as f64
    }
}

/// A trial under way.
struct Runs<'a> {
    computer: Option<FunctionRunner<'a>>,
    /// The first wrong cases, with what was left on the tape.
    wrong: Vec<(Word, String, Option<String>)>,
    /// The first input that had to be finished and was not.
    open: Option<Word>,
}

impl Runs<'_> {
    /// A machine that has shown itself to be slow need not finish samples, which then do not count.
    fn run(&mut self, cases: &[(Word, String)], are_samples: bool) -> CaseCount {
        let mut count = CaseCount::default();
        for (input, expected) in cases {
            let Some(computer) = &mut self.computer else {
                self.note_wrong(input, expected, None);
                count.tried += 1;
                continue;
            };
            let is_excused = are_samples && computer.is_slow();
            let is_settled = !self.wrong.is_empty() || self.open.is_some();
            let computed = if is_excused || are_samples && is_settled {
                computer.compute_briefly(input)
            } else {
                computer.compute(input)
            };
            match computed {
                FunctionResult::Unknown if is_excused => continue,
                FunctionResult::Unknown => _ = self.open.get_or_insert(input.clone()),
                FunctionResult::Halts { output, .. } if output == *expected => count.right += 1,
                FunctionResult::Halts { output, .. } => {
                    self.note_wrong(input, expected, Some(&output))
                }
                FunctionResult::Loops => self.note_wrong(input, expected, None),
            }
            count.tried += 1;
        }
        count
    }

    fn note_wrong(&mut self, input: &Word, expected: &str, actual: Option<&str>) {
        if self.wrong.len() < EXAMPLES {
            self.wrong.push((
                input.clone(),
                expected.to_owned(),
                actual.map(|output| shortened(output, 200)),
            ));
        }
    }
}

impl Trial {
    pub fn of(exercise: &Exercise, task: &Function, answer: &Language) -> Self {
        let (outputs, context) = (&task.outputs, &exercise.context);
        let mut runs = Runs {
            computer: answer.computer(context.conventions.output),
            wrong: Vec::new(),
            open: None,
        };
        let cases = runs.run(&outputs.cases, false);
        let mut samples = runs.run(&outputs.samples, true);
        if runs.wrong.is_empty()
            && let (Some(mut reference), Some(computer), Some(length)) =
                (outputs.computer(context), &runs.computer, outputs.length)
        {
            let mut aimed = reference.cases_for(computer, length + 1);
            aimed.retain(|case| !outputs.samples.contains(case) && !outputs.cases.contains(case));
            let more = runs.run(&aimed, true);
            samples =
                CaseCount { tried: samples.tried + more.tried, right: samples.right + more.right };
        }

        let miscomputed: Vec<Word> = runs.wrong.iter().map(|(input, ..)| input.clone()).collect();
        let finding = match outputs.length {
            _ if !miscomputed.is_empty() => {
                Finding::Differ(Difference { miscomputed, ..Difference::default() })
            }
            _ if runs.open.is_some() => Finding::Undecided { length: None, word: runs.open },
            Some(length) => {
                let listed = outputs.cases.iter().filter(|(input, _)| input.len() > length).count();
                Finding::Agree { length, samples: listed + samples.right }
            }
            None => Finding::Passes { words: cases.right + samples.right },
        };
        let described = |(input, expected, actual): (Word, _, _)| WrongOutput {
            input: exercise.alphabet().spell(&input),
            expected,
            actual,
        };
        Self {
            finding,
            wrong_outputs: runs.wrong.into_iter().map(described).collect(),
            cases,
            samples,
        }
    }

    /// The long inputs count once all short ones are right, or to show that the outputs are only listed.
    pub fn credit(&self) -> Credit {
        let right_on = |count: CaseCount, inputs: &str| Credit {
            share: count.share(),
            reason: format!(
                "The output is right on {} of the {inputs} that were tried",
                percent(count.share())
            ),
        };
        if self.samples.tried == 0 {
            return right_on(self.cases, "inputs");
        }
        if self.samples.right == 0 && self.cases.share() > credit::LIST_SHARE {
            return Credit::for_list(
                "The output is right on none of the long inputs that were tried",
            );
        }
        if self.cases.right < self.cases.tried {
            right_on(self.cases, "short inputs")
        } else {
            right_on(self.samples, "long inputs")
        }
    }
}
