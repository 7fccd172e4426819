//! Something that a student or teacher should know about a file, with its place.

use serde::Serialize;

use crate::code::Code;
use theory::place::Line;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Severity {
    /// It makes the answer unreadable, or breaks a requirement.
    Error,
    /// It is probably a slip, but does not decide the verdict by itself.
    Warning,
    /// An assumption that was made while reading or grading.
    Note,
}

/// A remark about a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Diagnostic {
    /// What it is about.
    pub code: Code,
    /// How much it matters.
    pub severity: Severity,
    /// The remark as plain text, with the file's own text between backticks.
    pub message: String,
    /// The line of the file, counted from 1.
    pub line: Option<u32>,
}

impl Diagnostic {
    pub fn error(code: Code, line: Line, message: impl Into<String>) -> Self {
        Self { code, severity: Severity::Error, message: message.into(), line }
    }

    pub fn warning(code: Code, line: Line, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, line, message) }
    }

    /// A doubt about the reading, as the error of an answer that is not right as it was read.
    pub fn for_a_person(self) -> Self {
        let message = format!(
            "{} As it was read, the answer is not right, so a person should look.",
            self.message
        );
        Self::error(self.code, self.line, message)
    }

    pub fn note(code: Code, line: Line, message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(code, line, message) }
    }
}
