//! The engine's grader among threads, where a panic must not cost the class its grades.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::candidate::Candidate;
use super::chosen::{ChosenAnswer, Progress};
use super::uploads::read_upload;
use crate::course::Course;
use crate::course::error::CourseError;
use crate::submissions::Upload;
use crate::submissions::matching::Matcher;
use engine::{Graded, Grader, Judgement, Problem, Verdict};
use formats::wording::code;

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

pub struct ClassGrader<'a> {
    pub course: &'a Course,
    pub(super) matcher: Matcher,
    pub(super) engine: Grader<'a>,
    /// The exercises' ids, which all results share.
    pub(super) ids: Vec<Arc<str>>,
}

/// `None` after a panic.
pub(super) fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

pub(super) fn internal_failure() -> Arc<Judgement> {
    let summary = "Nerode itself failed on this answer, which says nothing about the answer. \
        A person should look.";
    Arc::new(Judgement::without_machine(Verdict::Undecided, summary))
}

impl<'a> ClassGrader<'a> {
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
        let engine = Grader::with_detours(&course.exercises, take_a_detour);
        let ids = course.exercises.iter().map(|exercise| exercise.id[..].into()).collect();
        Ok(Self { course, matcher, engine, ids })
    }

    pub(super) fn missing(&self) -> ChosenAnswer<'a> {
        ChosenAnswer::new(Progress::Graded(self.engine.missing()))
    }

    /// Grades a whole file. `uploads` are all of the student's files.
    pub(super) fn grade_upload(
        &self,
        index: usize,
        upload: &Upload,
        uploads: &[Upload],
    ) -> ChosenAnswer<'a> {
        match guarded(|| read_upload(upload, uploads, &self.course.exercises[index])) {
            Some(candidate) => self.grade(index, candidate),
            None => {
                ChosenAnswer { file: Some(upload.file.path.clone()), ..ChosenAnswer::new(failed()) }
            }
        }
    }

    pub(super) fn grade(&self, index: usize, candidate: Candidate) -> ChosenAnswer<'a> {
        let Candidate { path, late, passage, reading, judgement } = candidate;
        let progress = match (reading, judgement) {
            (Ok(response), Some(judgement)) => {
                Progress::Graded(self.engine.conclude(index, response, judgement))
            }
            (Ok(response), None) if self.course.exercises[index].basis().is_some() => {
                Progress::Waiting(response)
            }
            (reading, _) => guarded(|| self.engine.grade(index, reading, None))
                .map_or_else(failed, Progress::Graded),
        };
        let answer = ChosenAnswer { passage, ..ChosenAnswer::new(progress) };
        // An empty file may count as no answer at all.
        if answer.verdict() == Verdict::Missing {
            answer
        } else {
            ChosenAnswer { file: Some(path), late, ..answer }
        }
    }
}

pub(super) fn failed<'a>() -> Progress<'a> {
    Progress::Graded(Graded::bare(internal_failure()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_leaves_the_answer_undecided_and_without_points() {
        let judgement = guarded(|| panic!("on purpose")).unwrap_or_else(internal_failure);
        assert_eq!(
            (judgement.comparison.verdict, judgement.score.points),
            (Verdict::Undecided, None)
        );
    }
}
