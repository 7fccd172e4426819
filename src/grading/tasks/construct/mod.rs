//! Grades a machine, regex or grammar for a language: the verdict, then the form or the repair, then
//! the score and the feedback. Each step takes values and returns one.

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
#[cfg(test)]
mod tests;
mod trivial;
mod verdict;

use self::diagnosis::Diagnosis;
use self::form::FormCheck;
use crate::course::task::construction::{Construction, Target};
use crate::formats::diagnostic::Severity;
use crate::grading::outcome::judgement::{Judgement, Score, Standard};
use crate::grading::outcome::verdict::{Comparison, Verdict};
use crate::grading::steps::answer::Answer;
use crate::grading::steps::lint::{self, Purpose};
use crate::grading::steps::{credit, mistakes, shape};
use crate::theory::finding::{Difference, Finding};

pub fn judge(answer: Answer, task: &Construction) -> Judgement {
    let Answer { exercise, machine, language, .. } = answer;
    let finding = verdict::against_target(task, &machine.alphabet, language);
    let comparison = Comparison::of(&finding, &machine.alphabet);
    let violations = shape::violations(machine, &task.requirements, &exercise.context);
    let judged = match &finding {
        Finding::Differ(difference) => wrong_language(answer, task, comparison, difference),
        Finding::Undecided { .. } => Judgement::new(comparison, Score::OPEN),
        _ => right_language(answer, task, comparison, violations.is_empty()),
    };
    let warnings = lint::warnings(machine, Purpose::Accepting);
    let specimen = judged.specimen.or_else(|| {
        // With examples alone, the overview compares the answers that pass, too.
        let is_wanted = standard(task) == Standard::Examples;
        is_wanted.then(|| mistakes::specimen(answer, &judged.comparison, Standard::Examples, None))
    });
    Judgement {
        diagnostics: [violations, judged.diagnostics, warnings].concat(),
        specimen,
        ..judged
    }
}

fn standard(task: &Construction) -> Standard {
    match task.target {
        Target::Examples => Standard::Examples,
        Target::Language(_) | Target::Sealed(_) => Standard::Language,
    }
}

fn wrong_language(
    answer: Answer,
    task: &Construction,
    comparison: Comparison,
    difference: &Difference,
) -> Judgement {
    let diagnosis = Diagnosis::of(answer, task, difference);
    let score = diagnosis
        .preset
        .clone()
        .unwrap_or_else(|| score::incorrect(answer, task, diagnosis.nearest(answer)));
    Judgement {
        specimen: Some(mistakes::specimen(answer, &comparison, standard(task), diagnosis.mistake)),
        feedback: feedback::on_difference(answer, task, difference, diagnosis),
        ..Judgement::new(comparison, score)
    }
}

fn right_language(
    answer: Answer,
    task: &Construction,
    comparison: Comparison,
    is_in_shape: bool,
) -> Judgement {
    let FormCheck { diagnostics, feedback, is_open } = form::check(answer, task);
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
