//! Judges worked steps: has the task assess them, and turns that into a verdict, points and hints.

use super::credit::{self, Credit};
use crate::course::settings::Hints;
use crate::exercise::Exercise;
use crate::exercise::step_exercise::{Basis, StepExercise};
use crate::exercise::step_task::{Material, StepTask, Steps};
use crate::outcome::assessment::{Assessed, Assessment, Unassessed};
use crate::outcome::feedback::{Feedback, Hint};
use crate::outcome::judgement::{Grouping, HeldAgainst, Judgement, Score};
use crate::outcome::verdict::{Comparison, Evidence, Verdict};
use crate::reading::response::WrittenSteps;
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::wording::{code, counted};
use theory::fingerprint;
use theory::language::Language;
use theory::machine::Machine;

/// So many wrong steps are explained.
const EXPLAINED: usize = 3;

/// `basis` is the student's machine, for a task that is about their answer to another exercise.
pub fn judge_steps(
    exercise: &Exercise,
    written: &WrittenSteps,
    basis: Option<&Machine>,
) -> Judgement {
    let Some(worked) = exercise.task.steps() else { return Judgement::unreadable() };
    let assessed = match &worked.basis {
        _ if worked.is_withheld => Err(Unassessed::ForTheTeacher),
        Basis::StudentsAnswer(id) => on_students_machine(exercise, worked, written, basis)
            .unwrap_or_else(|cause| {
                Err(Unassessed::Open(format!(
                    "This is about your answer to {}, but {cause}.",
                    code(id)
                )))
            }),
        Basis::Nothing | Basis::Stated(..) => {
            assess(&*worked.task, written, worked.material(&exercise.context))
        }
    };
    Judgement { kind: Some(worked.kind), ..judgement(exercise, worked, assessed) }
}

/// On failure, why the task cannot be done on it.
fn on_students_machine(
    exercise: &Exercise,
    worked: &StepExercise,
    written: &WrittenSteps,
    machine: Option<&Machine>,
) -> Result<Assessed, String> {
    let machine = machine.ok_or("that is missing or could not be read")?;
    let language =
        &Language::of(machine, &exercise.settings.effort).map_err(|_| "that is too large")?;
    let words = &worked.words_over(machine).map_err(|(_, cause)| cause)?;
    let on = Material { context: &exercise.context, machine, language, words };
    worked.obstacle(on).map_or_else(|| Ok(assess(&*worked.task, written, Some(on))), Err)
}

/// What follows the word "Answer" is tried first, and then all of the lines.
fn assess(task: &dyn StepTask, written: &WrittenSteps, on: Option<Material>) -> Assessed {
    let steps = &written.steps;
    let assess_lines = |lines| task.assess(Steps { lines, drawn: written.drawn.as_ref() }, on);
    let picture = |line| {
        Diagnostic::error(
            Code::NotText,
            Some(line),
            "The answer seems to be a picture, which only a person can read. To have it graded, type it as well.",
        )
    };
    let marked = Some(&steps.lines[steps.before_answer..])
        .filter(|lines| steps.before_answer > 0 && !lines.is_empty());
    let assessed = match marked.map(assess_lines) {
        Some(assessed @ Ok(_)) => assessed,
        _ => assess_lines(&steps.lines),
    };
    match (assessed, steps.attachment) {
        (Err(Unassessed::Unreadable(error)), Some(line)) if error.code == Code::NotAnAnswer => {
            Err(picture(line).into())
        }
        (other, _) => other,
    }
}

fn for_the_teacher(worked: &StepExercise) -> Judgement {
    let summary = match worked.is_withheld {
        true => {
            "The answer is there. A sealed course does not grade it, since trying would give it away."
        }
        false => "The answer is there, and a person will grade it.",
    };
    Judgement {
        is_for_the_teacher: true,
        ..Judgement::without_machine(Verdict::Undecided, summary)
    }
}

fn judgement(exercise: &Exercise, worked: &StepExercise, assessed: Assessed) -> Judgement {
    let unreadable = |error| Judgement { diagnostics: vec![error], ..Judgement::unreadable() };
    match assessed {
        Err(Unassessed::Unreadable(error)) => unreadable(error),
        Err(Unassessed::ForTheTeacher) => for_the_teacher(worked),
        Err(Unassessed::Open(cause)) => Judgement::without_machine(
            Verdict::Undecided,
            &format!("{cause} A person should look."),
        ),
        Ok(Assessment { doubt: Some(doubt), slips, .. }) if !slips.is_empty() => {
            unreadable(doubt.for_a_person())
        }
        Ok(assessment) if assessment.slips.is_empty() => {
            let (evidence, method) = if assessment.bound.is_some() {
                (Evidence::Bounded, None)
            } else {
                (Evidence::Proof, Some("steps"))
            };
            let comparison = Comparison {
                evidence: Some(evidence),
                method,
                checked_length: assessment.bound,
                ..Comparison::bare(Verdict::Correct, assessment.checked)
            };
            Judgement {
                diagnostics: assessment.notes,
                ..Judgement::new(comparison, credit::full(exercise))
            }
        }
        Ok(assessment) => incorrect(exercise, assessment),
    }
}

fn incorrect(exercise: &Exercise, assessment: Assessment) -> Judgement {
    let (scoring, level) = (&exercise.settings.scoring, exercise.settings.hints);
    let score = match assessment.tally.filter(|_| scoring.partial_credit) {
        Some((right, total, unit)) => {
            let share = right as f64 / total.max(1) as f64;
            let reason = format!(
                "{right} of {} {} as right, which is {}",
                counted(total, unit),
                if right == 1 { "counts" } else { "count" },
                credit::percent(share)
            );
            Credit { share, reason }.weighed(scoring, true).score(exercise)
        }
        None => Score::NOTHING,
    };
    let mut feedback = Feedback {
        evidence: assessment.figure.into_iter().filter(|_| level >= Hints::Examples).collect(),
        ..Feedback::default()
    };
    for slip in assessment.slips.iter().take(EXPLAINED).filter(|_| level >= Hints::Examples) {
        feedback.hints.push(Hint::new("wrong-step", Some(slip.line), slip.reason.clone()));
        feedback.hints.extend(
            slip.remedy
                .clone()
                .filter(|_| level >= Hints::Fix)
                .map(|remedy| Hint::new("right-step", Some(slip.line), remedy)),
        );
    }
    let first = assessment.slips[0].reason.clone();
    let evidence = assessment.bound.map(|_| Evidence::Bounded);
    let summary = if assessment.slips.len() == 1 {
        "The answer has a mistake.".to_owned()
    } else {
        format!("The answer has {} mistakes.", assessment.slips.len())
    };
    Judgement {
        grouping: Some(Box::new(Grouping {
            machine: None,
            fingerprint: fingerprint::of_value(&first),
            is_foreseen: false,
            held_against: HeldAgainst::Steps(first),
        })),
        diagnostics: assessment.notes,
        feedback,
        ..Judgement::new(
            Comparison { evidence, ..Comparison::bare(Verdict::Incorrect, summary) },
            score,
        )
    }
}
