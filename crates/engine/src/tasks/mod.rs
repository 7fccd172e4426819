//! A grader for each task.

mod ambiguity;
mod choice;
mod classes;
mod closures;
mod common;
mod construct;
mod correspondence;
mod cyk;
mod derivation;
mod fooling_set;
mod function;
mod membership;
mod pumping;
mod run;
mod subsets;
#[cfg(test)]
mod tests;
mod words;

use crate::course::exercise::Exercise;
use crate::course::task::Task;
use crate::course::task::worked::job::Job;
use crate::course::task::worked::{Basis, Worked};
use crate::judging::answer::judge_readings;
use crate::judging::assessment::{self, Assessed, Material, Unassessed};
use crate::outcome::judgement::Judgement;
use crate::outcome::response::Worksheet;
use crate::outcome::verdict::Verdict;
use crate::studies::Studies;
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::document::Document;
use formats::notation::steps::line::StepLine;
use formats::wording::code;
use theory::language::Language;
use theory::machine::Machine;

/// Judges an answer that is a machine.
pub fn judge(
    course: &[Exercise],
    exercise: &Exercise,
    document: &Document,
    studies: &Studies,
) -> Judgement {
    match &exercise.task {
        Task::Construct(task) => judge_readings(course, exercise, document, |answer| {
            construct::judge(answer, task, studies)
        }),
        Task::Function(task) => judge_readings(course, exercise, document, |answer| {
            function::judge(answer, task, studies)
        }),
        Task::Worked(_) => Judgement::unreadable(),
    }
}

type Assessor<'a> = dyn Fn(&[StepLine]) -> Assessed + 'a;

/// A task's two halves: grading some lines, and writing a model answer.
struct Examiner<'a> {
    assess: Box<Assessor<'a>>,
    solve: Box<dyn Fn() -> Option<String> + 'a>,
}

fn examiner<'a>(
    assess: impl Fn(&[StepLine]) -> Assessed + 'a,
    solve: impl Fn() -> Option<String> + 'a,
) -> Option<Examiner<'a>> {
    Some(Examiner { assess: Box::new(assess), solve: Box::new(solve) })
}

/// The one place that chooses by the kind of a worked task. `None` where a person grades it.
fn examiner_of<'a>(
    task: &'a Worked,
    on: Option<Material<'a>>,
    drawn: Option<&'a Machine>,
) -> Option<Examiner<'a>> {
    match (&task.job, on) {
        _ if task.is_withheld => None,
        (Job::Correspondence { tiles }, _) => examiner(
            move |lines| correspondence::assess(lines, tiles),
            move || correspondence::solution(tiles),
        ),
        (&Job::Choice { ref options, correct: Some(correct) }, _) => examiner(
            move |lines| choice::assess(lines, options, correct),
            move || Some(options[correct].clone()),
        ),
        (Job::Manual | Job::Choice { .. }, _) | (_, None) => None,
        (&Job::Words { members, non_members }, Some(on)) => examiner(
            move |lines| words::assess(lines, on, [members, non_members]),
            move || words::solution(on, [members, non_members]),
        ),
        (Job::Membership { .. }, Some(on)) => {
            examiner(move |lines| membership::assess(lines, on), move || membership::solution(on))
        }
        (Job::Run { .. }, Some(on)) => {
            examiner(move |lines| run::assess(lines, on), move || run::solution(on))
        }
        (&Job::Derivation { order, skips, .. }, Some(on)) => examiner(
            move |lines| derivation::assess(lines, on, order, skips),
            move || derivation::solution(on, order),
        ),
        (Job::Ambiguity, Some(on)) => {
            examiner(move |lines| ambiguity::assess(lines, on), move || ambiguity::solution(on))
        }
        (Job::Cyk { .. }, Some(on)) => {
            examiner(move |lines| cyk::assess(lines, on), move || cyk::solution(on))
        }
        (Job::Closures, Some(on)) => {
            examiner(move |lines| closures::assess(lines, on), move || closures::solution(on))
        }
        (Job::Subsets, Some(on)) => {
            examiner(move |lines| subsets::assess(lines, on, drawn), move || subsets::solution(on))
        }
        (Job::Classes, Some(on)) if task.is_about_states(Some(&on.machine.model)) => {
            examiner(move |lines| classes::assess_states(lines, on), move || classes::partition(on))
        }
        (Job::Classes, Some(on)) => examiner(
            move |lines| classes::assess_words(lines, on),
            move || classes::representatives(on),
        ),
        (&Job::Pumping { lemma }, Some(on)) => examiner(
            move |lines| pumping::assess(lines, on, lemma),
            move || pumping::solution(on, lemma),
        ),
        (Job::FoolingSet, Some(on)) => {
            examiner(move |lines| fooling_set::assess(lines, on), move || fooling_set::solution(on))
        }
    }
}

fn stated<'a>(exercise: &'a Exercise, task: &'a Worked) -> Option<Material<'a>> {
    let Basis::Stated(reference, words) = &task.basis else { return None };
    Some(Material { exercise, machine: &reference.machine, language: &reference.language, words })
}

/// A model answer to a worked task, if it has one to compute.
pub fn solution(exercise: &Exercise) -> Option<String> {
    let task = exercise.task.worked()?;
    (examiner_of(task, stated(exercise, task), None)?.solve)()
}

/// Judges worked steps. `own` is the student's machine, for a task that is about it.
pub fn judge_steps(
    exercise: &Exercise,
    task: &Worked,
    sheet: &Worksheet,
    own: Option<&Machine>,
) -> Judgement {
    let judgement = match &task.basis {
        Basis::Own(id) if !task.is_withheld => on_own_machine(exercise, task, sheet, own)
            .unwrap_or_else(|cause| {
                let cause = format!("This is about your answer to {}, but {cause}.", code(id));
                assessment::judgement(exercise, Err(Unassessed::Open(cause)))
            }),
        _ => judge_on(stated(exercise, task), exercise, task, sheet),
    };
    Judgement { kind: Some(task.job.name()), ..judgement }
}

/// On failure, why the task cannot be done on it.
fn on_own_machine(
    exercise: &Exercise,
    task: &Worked,
    sheet: &Worksheet,
    own: Option<&Machine>,
) -> Result<Judgement, String> {
    let machine = own.ok_or("that is missing or could not be read")?;
    let language =
        &Language::of(machine, &exercise.settings.effort).map_err(|_| "that is too large")?;
    let words = &task.job.spelled(machine).map_err(|(_, cause)| cause)?;
    let judge =
        || judge_on(Some(Material { exercise, machine, language, words }), exercise, task, sheet);
    task.job.obstacle(machine, language, words).map_or_else(|| Ok(judge()), Err)
}

fn judge_on(
    on: Option<Material>,
    exercise: &Exercise,
    task: &Worked,
    sheet: &Worksheet,
) -> Judgement {
    match examiner_of(task, on, sheet.drawn.as_ref()) {
        Some(examiner) => assessment::judgement(exercise, assess(&examiner, sheet)),
        None => for_the_teacher(task),
    }
}

/// What follows the word "Answer" is tried first, and then all of the lines.
fn assess(examiner: &Examiner, sheet: &Worksheet) -> Assessed {
    let steps = &sheet.steps;
    let picture = |line| {
        Diagnostic::error(
            Code::NotText,
            Some(line),
            "The answer seems to be a picture, which only a person can read. To have it graded, type it as well.",
        )
    };
    let marked = Some(&steps.lines[steps.before_answer..])
        .filter(|lines| steps.before_answer > 0 && !lines.is_empty());
    let assessed = match marked.map(&examiner.assess) {
        Some(assessed @ Ok(_)) => assessed,
        _ => (examiner.assess)(&steps.lines),
    };
    match (assessed, steps.attachment) {
        (Err(Unassessed::Unreadable(error)), Some(line)) if error.code == Code::NotAnAnswer => {
            Err(picture(line).into())
        }
        (other, _) => other,
    }
}

fn for_the_teacher(task: &Worked) -> Judgement {
    let summary = match task.is_withheld {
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
