//! What grading produces.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::judge::Judgement;
use super::work::Work;
use crate::course::points::Points;
use crate::formats::diagnostic::Diagnostic;
use crate::submissions::people::Person;
use crate::theory::fingerprint::Fingerprint;

/// The outcome for one answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The right language in the required form.
    Correct,
    /// Another language.
    Incorrect,
    /// The right language, but not the kind or form that was asked for.
    WrongForm,
    /// No machine could be read.
    Unreadable,
    /// There is no file.
    Missing,
    /// A budget ran out too early; a person should look.
    Undecided,
}

impl Verdict {
    pub(crate) const ALL: [Self; 6] = [
        Self::Correct,
        Self::Incorrect,
        Self::WrongForm,
        Self::Unreadable,
        Self::Missing,
        Self::Undecided,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Incorrect => "incorrect",
            Self::WrongForm => "wrong-form",
            Self::Unreadable => "unreadable",
            Self::Missing => "missing",
            Self::Undecided => "undecided",
        }
    }
}

/// What a verdict about the language rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Evidence {
    /// The languages are equal.
    Proof,
    /// Every word up to a length agrees.
    Bounded,
    /// The exercise's examples agree, and nothing else was checked.
    Examples,
    /// The languages differ on a word.
    Counterexample,
}

/// How two languages compare, in words over their alphabet.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// `Correct` if no difference was found, `Incorrect` if one was, and otherwise `Undecided`.
    /// In a graded answer it can be any verdict.
    pub verdict: Verdict,
    /// What the verdict rests on.
    pub evidence: Option<Evidence>,
    /// Every word up to this length agrees.
    pub checked_length: Option<usize>,
    /// For a proof: `automata`, `renaming`, `induction` or `hash`.
    pub method: Option<&'static str>,
    /// Words that only the answer (the first machine) accepts, shortest first.
    pub wrongly_accepted: Vec<String>,
    /// Words that only the target (the second machine) accepts, shortest first.
    pub wrongly_rejected: Vec<String>,
    /// Where the exercise asks for a function: the first inputs with a wrong output.
    pub wrong_outputs: Vec<WrongOutput>,
    /// The length of a counterexample that cannot be shown.
    pub counterexample_length: Option<u64>,
    /// The verdict and its evidence, in a sentence or two.
    pub summary: String,
}

/// An input on which a Turing machine leaves the wrong tape.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct WrongOutput {
    /// The input.
    pub input: String,
    /// The tape that it should leave.
    pub expected: String,
    /// The tape that it leaves; `None` if it never halts.
    pub actual: Option<String>,
}

/// One student's answer to one exercise.
#[derive(Clone, Debug)]
pub struct AnswerResult {
    pub(crate) exercise: Arc<str>,
    pub(crate) file: Option<String>,
    pub(crate) late: bool,
    pub(crate) max_points: Points,
    /// What was noticed about the file, as opposed to the machine in it.
    pub(crate) notes: Vec<Diagnostic>,
    /// For a file that could not be read, the lines that its errors point at.
    pub(crate) excerpts: Vec<(u32, String)>,
    /// Shared by all who handed in the same machine.
    pub(crate) judgement: Arc<Judgement>,
    pub(crate) overridden: Option<Box<Overridden>>,
    /// A hash of the drawing's coordinates.
    pub(crate) drawing: Option<Box<Fingerprint>>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Overridden {
    pub points: Option<Points>,
    pub comment: String,
}

impl AnswerResult {
    /// The exercise's id.
    pub fn exercise(&self) -> &str {
        &self.exercise
    }

    /// The file that was graded, relative to the submissions.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.comparison().verdict
    }

    /// The verdict with its evidence and counterexamples.
    pub fn comparison(&self) -> &Comparison {
        &self.judgement.comparison
    }

    /// The points, after any override; `None` while the answer is undecided.
    pub fn points(&self) -> Option<f64> {
        self.earned().map(Points::value)
    }

    /// What the exercise is worth.
    pub fn max_points(&self) -> f64 {
        self.max_points.value()
    }

    /// Errors, warnings and notes, the most serious first.
    pub fn diagnostics(&self) -> Vec<&Diagnostic> {
        let mut all: Vec<&Diagnostic> =
            self.judgement.diagnostics.iter().chain(&self.notes).collect();
        all.sort_by_key(|diagnostic| diagnostic.severity);
        all
    }

    /// A line of the student's file, if it is at hand.
    pub(crate) fn excerpt(&self, line: u32, work: Option<&Work>) -> Option<String> {
        work.and_then(|work| work.line(line)).or_else(|| {
            self.excerpts.iter().find(|(own, _)| *own == line).map(|(_, text)| text.clone())
        })
    }

    pub(crate) fn earned(&self) -> Option<Points> {
        self.overridden
            .as_ref()
            .and_then(|overridden| overridden.points)
            .or(self.judgement.score.points)
    }
}

/// One student's answers, in the order of the exercises.
#[derive(Clone, Debug)]
pub struct StudentResult {
    pub(crate) id: String,
    pub(crate) person: Person,
    pub(crate) answers: Vec<AnswerResult>,
    /// Files that answer no exercise, each with why it could not be opened, if so.
    pub(crate) unmatched: Vec<(String, Option<String>)>,
}

impl StudentResult {
    /// The student's folder, or what the LMS calls them. It is unique in the class.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// One result for each exercise.
    pub fn answers(&self) -> &[AnswerResult] {
        &self.answers
    }

    /// The sum of the points that are settled.
    pub fn points(&self) -> f64 {
        self.earned().value()
    }

    /// Whether an undecided answer still needs a person, so that the sum may grow.
    pub fn is_open(&self) -> bool {
        self.answers.iter().any(|answer| answer.earned().is_none())
    }

    pub(crate) fn earned(&self) -> Points {
        self.answers.iter().filter_map(AnswerResult::earned).sum()
    }

    pub(crate) fn most(&self) -> Points {
        self.answers.iter().map(|answer| answer.max_points).sum()
    }

    pub(crate) fn name(&self) -> &str {
        self.person.name.as_deref().unwrap_or(&self.id)
    }
}

/// A graded class.
#[derive(Clone, Debug)]
pub struct Results {
    pub(crate) layout: &'static str,
    pub(crate) students: Vec<StudentResult>,
    /// Files that belong to no student.
    pub(crate) strays: Vec<String>,
    /// For the teacher, about the download, the roster and the overrides.
    pub(crate) notes: Vec<String>,
}

impl Results {
    /// The students, in order of their ids.
    pub fn students(&self) -> &[StudentResult] {
        &self.students
    }
}
