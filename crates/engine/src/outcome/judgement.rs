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
    /// An answer was handed in, and the task leaves grading it to the teacher.
    pub is_for_the_teacher: bool,
    /// For putting it in a group with other students' answers.
    pub grouping: Option<Box<Grouping>>,
}

/// What the overview of a class groups like answers by, and shows of a group.
#[derive(Debug)]
pub struct Grouping {
    /// Worked steps have none.
    pub machine: Option<Machine>,
    /// The same for equal languages: of the DFA where there is one, and else of the short words. For
    /// worked steps, of the first mistake.
    pub fingerprint: Fingerprint,
    /// Whether one of the exercise's `[[mistakes]]` has this language.
    pub is_foreseen: bool,
    pub held_against: HeldAgainst,
}

/// What an answer was held against.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HeldAgainst {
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
            grouping: None,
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
