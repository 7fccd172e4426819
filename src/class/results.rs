//! The results for an answer, a student and a class, as the library offers them.

use std::sync::{Arc, OnceLock};

use serde::Serialize;

use crate::course::answer_hash::AnswerHash;
use crate::diagnostic;
use crate::lms::people::Person;
use crate::submissions::matching::is_instructions;
use engine::{Comparison, Grade, Points, Verdict};
use theory::fingerprint::Fingerprint;

/// One student's answer to one exercise.
#[derive(Clone, Debug)]
pub struct AnswerResult {
    pub(crate) exercise: Arc<str>,
    pub(crate) file: Option<String>,
    pub(crate) late: bool,
    pub(crate) max_points: Points,
    pub(crate) grade: Grade,
    pub(crate) overridden: Option<Box<Overridden>>,
    /// A hash of the drawing's coordinates.
    pub(crate) drawing: Option<Box<Fingerprint>>,
    /// Of what the student handed in, where a decision is or may come to be about it.
    pub(crate) hash: Option<AnswerHash>,
    pub(crate) corrected: Option<Box<Corrected>>,
    /// It has a correction or points that were for another answer.
    pub(crate) has_lapsed_decision: bool,
    /// Filled in when a program first asks for them.
    pub(crate) public_diagnostics: OnceLock<Box<[diagnostic::Diagnostic]>>,
}

/// That the teacher's text or choice of a file was graded, in place of what was found.
#[derive(Clone, Debug, Serialize)]
pub struct Corrected {
    /// `None` where a file was only assigned to the exercise.
    pub text: Option<String>,
    pub original_verdict: Verdict,
}

/// Why a person should look at an answer, in the order in which they are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Concern {
    /// It is not the answer that the teacher decided about.
    Changed,
    Manual,
    Undecided,
    Unreadable,
    /// It is missing, and may be in a file that matched nothing.
    Unmatched,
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
        &self.grade.judgement.comparison
    }

    /// The points, after any override; `None` while a person has to decide.
    pub fn points(&self) -> Option<f64> {
        self.earned().map(Points::value)
    }

    /// What the exercise is worth.
    pub fn max_points(&self) -> f64 {
        self.max_points.value()
    }

    /// Errors, warnings and notes, the most serious first.
    pub fn diagnostics(&self) -> Vec<&diagnostic::Diagnostic> {
        let converted = || {
            self.grade.ranked_diagnostics().into_iter().map(diagnostic::Diagnostic::of).collect()
        };
        self.public_diagnostics.get_or_init(converted).iter().collect()
    }

    /// Whether an answer was handed in, and its task leaves grading it to the teacher.
    pub(crate) fn awaits_the_teacher(&self) -> bool {
        self.grade.judgement.is_for_the_teacher
    }

    pub(crate) fn earned(&self) -> Option<Points> {
        self.given_points().or(self
            .grade
            .judgement
            .score
            .points
            .filter(|_| !self.has_lapsed_decision))
    }

    pub(crate) fn given_points(&self) -> Option<Points> {
        self.overridden.as_ref().and_then(|overridden| overridden.points)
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

    /// Why the answer to an exercise came to a person, whether or not they have settled it since.
    pub(crate) fn concern(&self, exercise: usize) -> Option<Concern> {
        let answer = &self.answers[exercise];
        let may_be_elsewhere = || {
            answer.corrected.is_some()
                || self.unmatched.iter().any(|(path, _)| !is_instructions(path))
        };
        match answer
            .corrected
            .as_ref()
            .map_or(answer.verdict(), |corrected| corrected.original_verdict)
        {
            _ if answer.has_lapsed_decision => Some(Concern::Changed),
            Verdict::Undecided if answer.awaits_the_teacher() => Some(Concern::Manual),
            Verdict::Undecided => Some(Concern::Undecided),
            Verdict::Unreadable => Some(Concern::Unreadable),
            Verdict::Missing if may_be_elsewhere() => Some(Concern::Unmatched),
            _ if answer.verdict() == Verdict::Undecided => Some(Concern::Undecided),
            _ if answer.verdict() == Verdict::Unreadable => Some(Concern::Unreadable),
            _ => None,
        }
    }

    /// Whether the answer to an exercise still waits for a person.
    pub(crate) fn needs_a_person(&self, exercise: usize) -> bool {
        let answer = &self.answers[exercise];
        let is_mended = answer.corrected.is_some() && answer.verdict() != Verdict::Unreadable;
        answer.earned().is_none()
            || self.concern(exercise).is_some() && answer.overridden.is_none() && !is_mended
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

    /// How many answers still wait for a person.
    pub(crate) fn open_answers(&self) -> usize {
        let open = |student: &StudentResult| {
            (0..student.answers.len()).filter(|&exercise| student.needs_a_person(exercise)).count()
        };
        self.students.iter().map(open).sum()
    }
}
