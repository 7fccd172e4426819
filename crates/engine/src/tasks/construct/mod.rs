//! The task of giving a machine, regex or grammar for a language. Judging is first a `study` of it, which answers
//! share, and then the feedback in the student's own names. Each step takes values and returns one.

#[cfg(test)]
mod block_tests;
mod described;
mod diagnosis;
mod feedback;
mod fix;
mod form;
pub mod keys;
mod lists;
mod location;
#[cfg(test)]
mod mutants;
mod outline;
mod overlap;
mod score;
mod size;
mod slips;
mod study;
#[cfg(test)]
mod tests;
mod trivial;
mod verdict;

use self::form::{FormCheck, WordSearch};
use self::keys::{Construction, Target};
use self::study::{LanguageResult, Study};
use crate::course::reference::Reference;
use crate::course::sealed::{self, SealedEntry};
use crate::exercise::answer::Answer;
use crate::exercise::task::MachineTask;
use crate::judging::lint::{self, Purpose};
use crate::judging::{credit, mistakes, shape, sharing};
use crate::outcome::judgement::{HeldAgainst, Judgement, Score};
use crate::outcome::outline::Outline;
use crate::outcome::verdict::{Comparison, Verdict};
use crate::studies::Studies;
use formats::diagnostic::Severity;
use formats::kind::Kind;
use theory::alphabet::Alphabet;
use theory::seal::Seal;

impl MachineTask for Construction {
    fn sealed(&self, alphabet: &Alphabet, salt: String) -> Vec<SealedEntry> {
        let target = match &self.target {
            Target::Language(reference) => {
                let seal = Seal::of(&reference.language, &reference.machine.alphabet, salt);
                sealed::of_seal(&seal, alphabet)
            }
            Target::Sealed(seal) => sealed::of_seal(seal, alphabet),
            Target::Examples => {
                ("examples", sealed::table(sealed::labelled(&self.examples, alphabet)))
            }
        };
        vec![sealed::of_requirements(&self.requirements), target]
    }

    fn outline(&self, kinds: &[Kind]) -> Outline {
        outline::of(self, kinds)
    }

    fn language(&self) -> Option<&Reference> {
        self.target.reference()
    }

    fn reference(&self) -> Option<&Reference> {
        self.target.reference()
    }

    fn judge(&self, answer: Answer, studies: &Studies) -> Judgement {
        judge(answer, self, studies)
    }
}

fn judge(answer: Answer, task: &Construction, studies: &Studies) -> Judgement {
    let Answer { exercise, machine, .. } = answer;
    let studied = sharing::study(studies, answer, |answer| Study::of(answer, task));
    let Study { comparison, result, likeness } = &*studied.facts;
    let comparison = comparison.clone();
    let violations = shape::violations(machine, &task.requirements, &exercise.context);
    let judged = match result {
        LanguageResult::Wrong(difference, fault) => Judgement {
            feedback: feedback::on_difference(answer, task, difference, fault, &studied),
            ..Judgement::new(comparison, fault.score.clone())
        },
        LanguageResult::Open => Judgement::new(comparison, Score::OPEN),
        LanguageResult::Right(search) => {
            right_language(answer, task, comparison, search, violations.is_empty())
        }
    };
    let is_foreseen = matches!(result, LanguageResult::Wrong(_, fault) if fault.mistake.is_some());
    let warnings = lint::warnings(machine, Purpose::Accepting);
    Judgement {
        diagnostics: [violations, judged.diagnostics, warnings].concat(),
        grouping: likeness
            .map(|likeness| mistakes::grouping(answer, likeness, held_against(task), is_foreseen)),
        ..judged
    }
}

fn held_against(task: &Construction) -> HeldAgainst {
    match task.target {
        Target::Examples => HeldAgainst::Examples,
        Target::Language(_) | Target::Sealed(_) => HeldAgainst::Language,
    }
}

fn right_language(
    answer: Answer,
    task: &Construction,
    comparison: Comparison,
    search: &WordSearch,
    is_in_shape: bool,
) -> Judgement {
    let FormCheck { diagnostics, feedback, is_open } = form::check(answer, task, search);
    let has_errors = diagnostics.iter().any(|found| found.severity == Severity::Error);
    let settled = if has_errors || !is_in_shape {
        Judgement::new(
            comparison.in_wrong_form(),
            credit::wrong_form(answer, task.target.reference()),
        )
    } else if is_open {
        let summary = "The language is right, but the check of its form ran out of steps. \
            A person should look.";
        let open =
            Comparison { verdict: Verdict::Undecided, summary: summary.to_owned(), ..comparison };
        Judgement::new(open, Score::OPEN)
    } else {
        Judgement::new(comparison, credit::full(answer.exercise))
    };
    Judgement { diagnostics, feedback, ..settled }
}
