//! What is found among the lines of a section.

use crate::diagnostic::Diagnostic;
use crate::document::Document;

pub enum Found {
    /// The document has no text yet; `lines` are the indices of those that were read.
    Answer { document: Box<Document>, lines: Vec<usize> },
    /// There is an answer, or there are several, that cannot be read.
    Refused(Vec<Diagnostic>),
    /// There is something, but no answer. The index of its first line, and the error.
    NoAnswer(usize, Diagnostic),
    /// There is nothing but the question, comments and placeholders.
    Empty,
}
