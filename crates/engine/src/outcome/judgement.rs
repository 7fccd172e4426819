//! Everything that follows from one answer and one exercise.

use super::feedback::Feedback;
use super::verdict::{Comparison, Verdict};
use crate::course::points::Points;
use formats::diagnostic::Diagnostic;
use theory::fingerprint::Fingerprint;
use theory::machine::Machine;

#[derive(Debug)]
pub struct Judgement {
    pub kind: Option<&'static str>,
    pub comparison: Comparison,
    pub diagnostics: Vec<Diagnostic>,
    pub feedback: Feedback,
    pub score: Score,
    /// Whether it is about the document's other reading of `+`.
    pub is_other_reading: bool,
    /// It is there, and grading it is left to the teacher on purpose.
    pub is_for_the_teacher: bool,
    /// For comparing students' languages with each other.
    pub specimen: Option<Box<Specimen>>,
}

#[derive(Debug)]
pub struct Specimen {
    /// Worked steps have none.
    pub machine: Option<Machine>,
    /// The same for equal languages: of the DFA where there is one, and else of the short words. For
    /// worked steps, of the first mistake.
    pub fingerprint: Fingerprint,
    /// Whether one of the exercise's `[[mistakes]]` has this language.
    pub is_foreseen: bool,
    pub standard: Standard,
}

/// What an answer was held against.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standard {
    Language,
    Examples,
    Outputs,
    /// The rules of a worked task, which it first breaks for this reason.
    Steps(String),
}

#[derive(Clone, Debug)]
pub struct Score {
    /// `None` while a person has to decide.
    pub points: Option<Points>,
    pub reason: Option<String>,
}

impl Score {
    pub const OPEN: Self = Self { points: None, reason: None };
    pub const NOTHING: Self = Self { points: Some(Points::ZERO), reason: None };

    pub fn new(points: Points, reason: String) -> Self {
        Self { points: Some(points), reason: Some(reason) }
    }
}

impl Judgement {
    /// A verdict and its points, with nothing more to say.
    pub fn new(comparison: Comparison, score: Score) -> Self {
        Self {
            kind: None,
            comparison,
            diagnostics: Vec::new(),
            feedback: Feedback::default(),
            score,
            is_other_reading: false,
            is_for_the_teacher: false,
            specimen: None,
        }
    }

    /// For an answer with no language to compare.
    pub fn without_machine(verdict: Verdict, summary: &str) -> Self {
        let score = if verdict == Verdict::Undecided { Score::OPEN } else { Score::NOTHING };
        Self::new(Comparison::bare(verdict, summary), score)
    }

    pub fn unreadable() -> Self {
        Self::without_machine(Verdict::Unreadable, "No answer could be read from the file.")
    }
}
