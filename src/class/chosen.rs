//! A student's answer to one exercise, from when it is chosen until its result is final.

use super::candidate::Passage;
use super::results::Corrected;
use engine::{Graded, Response, Verdict};
use formats::diagnostic::Diagnostic;
use theory::machine::Machine;

pub struct ChosenAnswer<'a> {
    /// The file's path, as a report names it.
    pub file: Option<String>,
    pub late: bool,
    pub passage: Option<Passage>,
    /// The other files and sections that answer the exercise, each with the path of its file.
    pub passed_over: Vec<(String, Option<Passage>)>,
    /// The path of the one among those that the teacher's decision is about.
    pub decided_in: Option<String>,
    pub corrected: Option<Box<Corrected>>,
    /// It has a correction that is broken, or that was for another answer.
    pub has_lapsed_decision: bool,
    pub progress: Progress<'a>,
}

pub enum Progress<'a> {
    Graded(Graded<'a>),
    /// Steps about the student's answer to another exercise. They are graded last, since a section or
    /// a correction may still replace that answer.
    Waiting(Response),
}

impl<'a> ChosenAnswer<'a> {
    /// An answer that is in no file.
    pub fn new(progress: Progress<'a>) -> Self {
        Self {
            file: None,
            late: false,
            passage: None,
            passed_over: Vec::new(),
            decided_in: None,
            corrected: None,
            has_lapsed_decision: false,
            progress,
        }
    }

    pub fn verdict(&self) -> Verdict {
        match &self.progress {
            Progress::Graded(graded) => graded.grade.judgement.comparison.verdict,
            Progress::Waiting(_) => Verdict::Undecided,
        }
    }

    pub fn machine(&self) -> Option<&Machine> {
        let Progress::Graded(graded) = &self.progress else { return None };
        graded.judged.as_ref()?.machine()
    }

    pub fn notes(&self) -> &[Diagnostic] {
        match &self.progress {
            Progress::Graded(graded) => &graded.grade.notes,
            Progress::Waiting(response) => response.notes(),
        }
    }

    pub fn notes_mut(&mut self) -> &mut Vec<Diagnostic> {
        match &mut self.progress {
            Progress::Graded(graded) => &mut graded.grade.notes,
            Progress::Waiting(response) => response.remarks().0,
        }
    }
}
