//! What a student gets to see of one answer. Every format shows this and no more, so the
//! `hints` level is applied in one place.

use std::cell::OnceCell;

use crate::course::settings::Hints;
use crate::exercise::Exercise;
use crate::grade::{Grade, JudgedAnswer};
use crate::outcome::feedback::Feedback;
use crate::outcome::figure::shown_word;
use crate::outcome::verdict::Verdict;
use formats::diagnostic::Severity;
use formats::wording::{code, printable};

pub struct FeedbackView<'a> {
    pub exercise: &'a Exercise,
    grade: &'a Grade,
    pub judged: Option<&'a JudgedAnswer<'a>>,
    /// The text that was graded, if the teacher typed it.
    pub retyped: Option<&'a str>,
    /// The teacher has set the points.
    pub has_teachers_points: bool,
    diff: OnceCell<Option<Vec<String>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RemarkKind {
    Error,
    Hint,
    Warning,
    Note,
}

impl RemarkKind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Hint => "hint",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// A hint or a diagnostic.
pub struct Remark<'a> {
    pub kind: RemarkKind,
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
            self.words.iter().map(|word| shown_word(word)).collect::<Vec<_>>().join(", ")
        )
    }
}

impl<'a> FeedbackView<'a> {
    pub fn new(
        exercise: &'a Exercise,
        grade: &'a Grade,
        judged: Option<&'a JudgedAnswer<'a>>,
    ) -> Self {
        Self {
            exercise,
            grade,
            judged,
            retyped: None,
            has_teachers_points: false,
            diff: OnceCell::new(),
        }
    }

    pub(super) fn verdict(&self) -> Verdict {
        self.grade.judgement.comparison.verdict
    }

    /// The repair as a diff. It is made once for all formats, since it is checked by reading it back.
    pub fn diff(&self) -> Option<&[String]> {
        self.diff.get_or_init(|| self.judged?.diff()).as_deref()
    }

    pub fn feedback(&self) -> &'a Feedback {
        &self.grade.judgement.feedback
    }

    pub fn summary(&self) -> String {
        let summary = &self.grade.judgement.comparison.summary;
        match self.verdict() {
            _ if self.has_teachers_points && self.grade.judgement.is_for_the_teacher => {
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

    pub fn retyped_lines(&self) -> Option<Vec<String>> {
        Some(self.retyped?.lines().map(printable).collect())
    }

    pub fn shows_words(&self) -> bool {
        self.exercise.settings.hints >= Hints::Examples
    }

    pub fn counterexamples(&self) -> Vec<Counterexamples<'a>> {
        let comparison = &self.grade.judgement.comparison;
        let lists = [
            ("Accepted, but should be rejected", &comparison.wrongly_accepted),
            ("Rejected, but should be accepted", &comparison.wrongly_rejected),
        ];
        let lists = lists.into_iter().filter(|(_, words)| self.shows_words() && !words.is_empty());
        lists.map(|(heading, words)| Counterexamples { heading, words }).collect()
    }

    /// Errors, then hints, then warnings and notes.
    pub fn remarks(&self) -> Vec<Remark<'a>> {
        let diagnostics = self.grade.ranked_diagnostics().into_iter().map(|diagnostic| {
            let kind = match diagnostic.severity {
                Severity::Error => RemarkKind::Error,
                Severity::Warning => RemarkKind::Warning,
                Severity::Note => RemarkKind::Note,
            };
            Remark { kind, message: &diagnostic.message, line: diagnostic.line }
        });
        let hints = self.feedback().hints.iter().map(|hint| Remark {
            kind: RemarkKind::Hint,
            message: &hint.message,
            line: hint.line,
        });
        let mut remarks: Vec<Remark> = hints.chain(diagnostics).collect();
        remarks.sort_by_key(|remark| remark.kind != RemarkKind::Error);
        remarks
    }

    /// Whether line numbers mean anything to the student, who does not see a drawing's XML.
    pub fn shows_lines(&self) -> bool {
        self.judged.is_none_or(|judged| judged.is_typed())
    }

    /// A line of the student's file, if it is at hand.
    pub fn excerpt(&self, line: u32) -> Option<String> {
        self.judged.and_then(|judged| judged.line(line)).or_else(|| self.faulty_line(line))
    }

    /// A line that an error points at, in a file that could not be read.
    pub fn faulty_line(&self, line: u32) -> Option<String> {
        let (_, text) = self.grade.excerpts.iter().find(|(number, _)| *number == line)?;
        Some(text.clone())
    }
}
