//! Judges one answer that has been read. Equal machines are judged once.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::results::{AnswerResult, Work};
use super::uploads::{self, FileAnswer, Passage};
use crate::course::Course;
use crate::course::error::CourseError;
use crate::submissions::matching::Matcher;
use engine::{Judgement, Problem, Response, Studies, Verdict, judge};
use formats::code::Code;
use formats::document::Document;
use formats::wording::code;
use theory::fingerprint::{self, Fingerprint};

/// A thread that would wait grades other students meanwhile, but only so many deep.
const MOST_DETOURS: usize = 16;

thread_local! {
    static DETOURS: Cell<usize> = const { Cell::new(0) };
}

/// Runs other work of the pool, if there is any. The thread holds no slot now, so it cannot block itself.
fn take_a_detour() -> bool {
    let depth = DETOURS.get();
    DETOURS.set(depth + 1);
    let has_worked = depth < MOST_DETOURS && rayon::yield_now() == Some(rayon::Yield::Executed);
    DETOURS.set(depth);
    has_worked
}

/// What is kept for one exercise.
struct Ledger {
    id: Arc<str>,
    /// By the machine with its names and lines.
    judgements: Mutex<FxHashMap<Fingerprint, Arc<Judgement>>>,
    studies: Studies,
}

pub struct Grader<'a> {
    pub course: &'a Course,
    pub(super) matcher: Matcher,
    exercises: Vec<Ledger>,
    missing: Arc<Judgement>,
    unreadable: Arc<Judgement>,
}

/// One student's answer to one exercise, and the work to show if it could be read.
pub(super) struct Graded<'a> {
    pub result: AnswerResult,
    pub work: Option<Work<'a>>,
    pub passage: Option<Passage>,
}

/// `None` after a panic, which must not cost the class its grades.
pub(super) fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

pub(super) fn own_failure() -> Arc<Judgement> {
    let summary = "Nerode itself failed on this answer, which says nothing about the answer. \
        A person should look.";
    Arc::new(Judgement::without_machine(Verdict::Undecided, summary))
}

impl<'a> Grader<'a> {
    pub fn new(course: &'a Course) -> Result<Self, CourseError> {
        let matcher = Matcher::new(
            course.exercises.iter().map(|exercise| (&exercise.id[..], &exercise.files[..])),
        );
        if let Some((first, second)) =
            matcher.clash().map(|(a, b)| (&course.exercises[a], &course.exercises[b]))
            && second.files.is_empty()
        {
            let message = format!(
                "no file name can tell the exercises {} and {} apart",
                code(&first.id),
                code(&second.id)
            );
            return Err(CourseError::new(vec![
                Problem::about(&course.root, message)
                    .help("rename one, or give the second its own `files`"),
            ]));
        }
        Ok(Self {
            course,
            matcher,
            exercises: course
                .exercises
                .iter()
                .map(|exercise| Ledger {
                    id: exercise.id[..].into(),
                    judgements: Mutex::default(),
                    studies: Studies::new(take_a_detour),
                })
                .collect(),
            missing: Arc::new(Judgement::without_machine(
                Verdict::Missing,
                "No answer was found for this exercise.",
            )),
            unreadable: Arc::new(Judgement::unreadable()),
        })
    }

    pub(super) fn without_answer(&self, index: usize) -> Graded<'a> {
        Graded { result: self.result(index, self.missing.clone()), work: None, passage: None }
    }

    pub(super) fn failed(&self, index: usize, path: &str) -> Graded<'a> {
        let result =
            AnswerResult { file: Some(path.to_owned()), ..self.result(index, own_failure()) };
        Graded { result, work: None, passage: None }
    }

    /// A result that says nothing about a file yet.
    fn result(&self, index: usize, judgement: Arc<Judgement>) -> AnswerResult {
        AnswerResult {
            exercise: self.exercises[index].id.clone(),
            file: None,
            late: false,
            max_points: self.course.exercises[index].points,
            notes: Vec::new(),
            excerpts: Vec::new(),
            judgement,
            overridden: None,
            drawing: None,
            hash: None,
            corrected: None,
            has_lapsed_decision: false,
            public_diagnostics: Default::default(),
        }
    }

    pub(super) fn grade(&self, index: usize, mut reading: FileAnswer) -> Graded<'a> {
        let passage = reading.passage.take();
        Graded { passage, ..self.judge_reading(index, reading) }
    }

    /// An answer that may have been misread loses no points without a person.
    fn judge_reading(&self, index: usize, reading: FileAnswer) -> Graded<'a> {
        let FileAnswer { path, late, result, excerpts, .. } = reading;
        let of_file = |judgement, notes| AnswerResult {
            file: Some(path.clone()),
            late,
            notes,
            ..self.result(index, judgement)
        };
        let refused = |notes, excerpts| Graded {
            result: AnswerResult { excerpts, ..of_file(self.unreadable.clone(), notes) },
            work: None,
            passage: None,
        };
        let exercise = &self.course.exercises[index];
        let mut response = match result {
            Ok(response) => response,
            Err(errors)
                if errors[0].code == Code::EmptyFile
                    && exercise.task.steps().is_some_and(|task| task.is_for_a_person()) =>
            {
                return self.without_answer(index);
            }
            Err(errors) => return refused(errors, excerpts),
        };
        let judgement = match &response {
            Response::Machine(document) => guarded(|| self.judge_once(index, document)),
            Response::Steps(sheet) => Some(sheet.judgement.clone().unwrap_or_else(own_failure)),
        };
        let Some(judgement) = judgement else { return self.failed(index, &path) };
        let is_waiting = matches!(&response, Response::Steps(sheet) if sheet.judgement.is_none());
        let (notes, doubt) = response.remarks();
        let mut notes = std::mem::take(notes);
        if let Some(doubt) = doubt.take_if(|_| !is_waiting) {
            if matches!(judgement.comparison.verdict, Verdict::Incorrect | Verdict::WrongForm) {
                notes.insert(0, doubt.for_a_person());
                let mut excerpts = uploads::excerpts(response.text().0, &notes[..1]);
                excerpts.retain(|(_, line)| !line.is_empty());
                return refused(notes, excerpts);
            }
            notes.push(doubt);
        }
        let result = AnswerResult {
            drawing: response.document().and_then(drawing),
            ..of_file(judgement.clone(), notes)
        };
        let work = Some(Work { response, judgement, context: &exercise.context });
        Graded { result, work, passage: None }
    }

    /// No thread waits here: two that meet both word the judgement, and share only its study.
    fn judge_once(&self, index: usize, document: &Document) -> Arc<Judgement> {
        let Ledger { judgements, studies, .. } = &self.exercises[index];
        let known = || judgements.lock().unwrap_or_else(PoisonError::into_inner);
        let key = fingerprint::of_value(&(&document.machine, &document.other_reading));
        if let Some(judgement) = known().get(&key) {
            return judgement.clone();
        }
        let judgement =
            judge(&self.course.exercises, &self.course.exercises[index], document, studies);
        known().entry(key).or_insert(Arc::new(judgement)).clone()
    }
}

/// A hash of a drawing's coordinates. Two states side by side are too alike to mean anything.
fn drawing(document: &Document) -> Option<Box<Fingerprint>> {
    let mut points: Vec<_> =
        document.positions.iter().map(|point| (point.x.to_bits(), point.y.to_bits())).collect();
    points.sort_unstable();
    (points.len() > 2).then(|| Box::new(fingerprint::of_value(&points)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_leaves_the_answer_undecided_and_without_points() {
        let judgement = guarded(|| panic!("on purpose")).unwrap_or_else(own_failure);
        assert_eq!(
            (judgement.comparison.verdict, judgement.score.points),
            (Verdict::Undecided, None)
        );
    }
}
