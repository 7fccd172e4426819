//! Grades a machine, regex or grammar for a language: first a `study` of it, which answers
//! share, and then the feedback in the student's own names. Each step takes values and returns one.

#[cfg(test)]
mod block_tests;
mod described;
mod diagnosis;
mod feedback;
mod fix;
mod form;
mod lists;
mod location;
#[cfg(test)]
mod mutants;
mod overlap;
mod score;
mod size;
mod slips;
mod study;
#[cfg(test)]
mod tests;
mod trivial;
mod verdict;

use self::form::{Conduct, FormCheck};
pub use self::study::Study;
use self::study::Upshot;
use crate::course::task::construction::{Construction, Target};
use crate::judging::answer::Answer;
use crate::judging::lint::{self, Purpose};
use crate::judging::sharing;
use crate::judging::{credit, mistakes, shape};
use crate::outcome::judgement::{Judgement, Score, Standard};
use crate::outcome::verdict::{Comparison, Verdict};
use crate::studies::Studies;
use formats::diagnostic::Severity;

pub fn judge(answer: Answer, task: &Construction, studies: &Studies) -> Judgement {
    let Answer { exercise, machine, .. } = answer;
    let studied = sharing::study(studies, answer, |answer| Study::of(answer, task));
    let Study { comparison, upshot, likeness } = &*studied.facts;
    let comparison = comparison.clone();
    let violations = shape::violations(machine, &task.requirements, &exercise.context);
    let judged = match upshot {
        Upshot::Wrong(difference, fault) => Judgement {
            feedback: feedback::on_difference(answer, task, difference, fault, &studied),
            ..Judgement::new(comparison, fault.score.clone())
        },
        Upshot::Open => Judgement::new(comparison, Score::OPEN),
        Upshot::Right(conduct) => {
            right_language(answer, task, comparison, conduct, violations.is_empty())
        }
    };
    let is_foreseen = matches!(upshot, Upshot::Wrong(_, fault) if fault.mistake.is_some());
    let warnings = lint::warnings(machine, Purpose::Accepting);
    Judgement {
        diagnostics: [violations, judged.diagnostics, warnings].concat(),
        specimen: likeness.map(|own| mistakes::specimen(answer, own, standard(task), is_foreseen)),
        ..judged
    }
}

fn standard(task: &Construction) -> Standard {
    match task.target {
        Target::Examples => Standard::Examples,
        Target::Language(_) | Target::Sealed(_) => Standard::Language,
    }
}

fn right_language(
    answer: Answer,
    task: &Construction,
    comparison: Comparison,
    conduct: &Conduct,
    is_in_shape: bool,
) -> Judgement {
    let FormCheck { diagnostics, feedback, is_open } = form::check(answer, task, conduct);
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
