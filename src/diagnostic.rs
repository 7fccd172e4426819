//! A diagnostic as the library shows it. The inner type is free to change, and this one is not.

use formats::diagnostic as inner;
use serde::Serialize;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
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
#[non_exhaustive]
pub struct Diagnostic {
    /// A stable name for the kind of remark, such as `unreachable-state`.
    pub code: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// The remark as plain text, with the file's own text between backticks.
    pub message: String,
    /// The line of the file, counted from 1.
    pub line: Option<u32>,
}

impl Diagnostic {
    pub(crate) fn of(found: &inner::Diagnostic) -> Self {
        let severity = match found.severity {
            inner::Severity::Error => Severity::Error,
            inner::Severity::Warning => Severity::Warning,
            inner::Severity::Note => Severity::Note,
        };
        Self { code: found.code.name(), severity, message: found.message.clone(), line: found.line }
    }
}
