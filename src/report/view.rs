//! What a student gets to see of one answer. Every format shows this and no more, so the
//! `hints` level is applied in one place.

use std::cell::OnceCell;

use crate::class::results::{AnswerResult, StudentResult};
use crate::course::Course;
use engine::{Exercise, Feedback, Hints, JudgedAnswer, Verdict};
use formats::diagnostic::Severity;
use formats::wording::{code, printable};

pub struct View<'a> {
    pub exercise: &'a Exercise,
    pub answer: &'a AnswerResult,
    pub work: Option<&'a JudgedAnswer<'a>>,
    diff: OnceCell<Option<Vec<String>>>,
}

/// A hint or a diagnostic.
pub struct Remark<'a> {
    /// `error`, `hint`, `warning` or `note`.
    pub label: &'static str,
    pub message: &'a str,
    pub line: Option<u32>,
}

/// Words on which the answer is wrong, all in one direction.
pub struct Counterexamples<'a> {
    pub heading: &'static str,
    pub words: &'a [String],
}

impl Counterexamples<'_> {
    pub fn sentence(&self) -> String {
        format!(
            "{}: {}",
            self.heading,
            self.words.iter().map(|word| shown(word)).collect::<Vec<_>>().join(", ")
        )
    }
}

/// A word of a result, as code.
pub fn shown(word: &str) -> String {
    code(if word.is_empty() { "ε" } else { word })
}

pub fn views<'a>(
    course: &'a Course,
    student: &'a StudentResult,
    judged: &'a [Option<JudgedAnswer<'a>>],
) -> Vec<View<'a>> {
    let each = course.exercises.iter().zip(&student.answers).zip(judged);
    each.map(|((exercise, answer), work)| View::new(exercise, answer, work.as_ref())).collect()
}

pub fn points(answer: &AnswerResult) -> String {
    answer.earned().map_or_else(|| "open".to_owned(), |points| points.to_string())
}

pub fn total(student: &StudentResult) -> String {
    format!(
        "{} of {} points{}",
        student.earned(),
        student.most(),
        if student.is_open() { " so far" } else { "" }
    )
}

/// The sentence about a file that answers no exercise.
pub fn unmatched((path, refusal): &(String, Option<String>)) -> String {
    match refusal {
        Some(cause) => format!("{} was not opened: {cause}.", code(path)),
        None => format!("{} has no exercise's id in its name.", code(path)),
    }
}

impl<'a> View<'a> {
    pub fn new(
        exercise: &'a Exercise,
        answer: &'a AnswerResult,
        work: Option<&'a JudgedAnswer<'a>>,
    ) -> Self {
        Self { exercise, answer, work, diff: OnceCell::new() }
    }

    /// The repair as a diff. It is made once for all formats, since it is checked by reading it back.
    pub fn diff(&self) -> Option<&[String]> {
        self.diff.get_or_init(|| self.work?.diff()).as_deref()
    }

    pub fn feedback(&self) -> &'a Feedback {
        &self.answer.grade.judgement.feedback
    }

    pub fn title(&self) -> String {
        match &self.exercise.title {
            Some(title) => format!("{}: {title}", self.exercise.id),
            None => self.exercise.id.clone(),
        }
    }

    pub fn score(&self) -> String {
        format!("{} / {}", points(self.answer), self.answer.max_points)
    }

    pub fn summary(&self) -> String {
        let summary = &self.answer.comparison().summary;
        match self.answer.verdict() {
            _ if self.answer.given_points().is_some() && self.answer.awaits_the_teacher() => {
                "The teacher graded this answer.".to_owned()
            }
            Verdict::Missing => {
                let id = code(&self.exercise.id);
                format!(
                    "{summary} Put {id} in the name of a file, or in a heading above the answer."
                )
            }
            _ => summary.clone(),
        }
    }

    /// The text that was graded, if the teacher typed it.
    pub fn retyped(&self) -> Option<Vec<String>> {
        let text = self.answer.corrected.as_ref()?.text.as_ref()?;
        Some(text.lines().map(printable).collect())
    }

    pub fn shows_words(&self) -> bool {
        self.exercise.settings.hints >= Hints::Examples
    }

    pub fn counterexamples(&self) -> Vec<Counterexamples<'a>> {
        let comparison = self.answer.comparison();
        let lists = [
            ("Accepted, but should be rejected", &comparison.wrongly_accepted),
            ("Rejected, but should be accepted", &comparison.wrongly_rejected),
        ];
        let lists = lists.into_iter().filter(|(_, words)| self.shows_words() && !words.is_empty());
        lists.map(|(heading, words)| Counterexamples { heading, words }).collect()
    }

    /// Errors, then hints, then warnings and notes.
    pub fn remarks(&self) -> Vec<Remark<'a>> {
        let diagnostics = self.answer.grade.ranked_diagnostics().into_iter().map(|diagnostic| {
            let label = match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Note => "note",
            };
            Remark { label, message: &diagnostic.message, line: diagnostic.line }
        });
        let hints = self.feedback().hints.iter().map(|hint| Remark {
            label: "hint",
            message: &hint.message,
            line: hint.line,
        });
        let mut remarks: Vec<Remark> = hints.chain(diagnostics).collect();
        remarks.sort_by_key(|remark| remark.label != "error");
        remarks
    }

    /// Whether line numbers mean anything to the student, who does not see a drawing's XML.
    pub fn shows_lines(&self) -> bool {
        self.work.is_none_or(|work| work.is_typed())
    }

    /// A line of the student's file, if it is at hand.
    pub fn excerpt(&self, line: u32) -> Option<String> {
        self.work.and_then(|work| work.line(line)).or_else(|| self.faulty_line(line))
    }

    /// A line that an error points at, in a file that could not be read.
    pub fn faulty_line(&self, line: u32) -> Option<String> {
        let (_, text) = self.answer.grade.excerpts.iter().find(|(own, _)| *own == line)?;
        Some(text.clone())
    }

    /// Why the points are what they are.
    pub fn reasons(&self) -> Vec<String> {
        let score = &self.answer.grade.judgement.score;
        let mut reasons: Vec<String> = score.reason.iter().cloned().collect();
        if let Some(overridden) = &self.answer.overridden {
            let instead =
                score.points.map_or_else(String::new, |points| format!(", in place of {points}"));
            reasons.extend(
                overridden
                    .points
                    .map(|points| format!("The teacher set the points to {points}{instead}.")),
            );
            reasons.extend(
                (!overridden.comment.is_empty())
                    .then(|| format!("The teacher's comment: {}", overridden.comment)),
            );
        }
        reasons
    }
}
