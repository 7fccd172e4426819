//! One line of a section, with what it was found to be.

use crate::lexical::tokens::Phrase;
use crate::lexical::vocabulary::Term;
use crate::markup::page::{Block, Role};
use crate::notation::text::header::{Header, Key};
use crate::notation::text::source::SourceLine;

#[derive(Clone)]
pub enum LineKind {
    /// A comment, a ruled line, a brace, or a label with nothing after it.
    Layout,
    Prose,
    /// Prose that calls itself an example or a remark, or that restates the question.
    Aside,
    Headers(Vec<Header>),
    /// Rules or moves.
    Statements(Vec<String>),
    /// It starts with `|` or an arrow.
    Continuation,
    /// Notation without an arrow: an expression, a table's row, a word.
    Formula,
    /// A picture, a link, or a place that could not be read.
    Attachment,
}

/// What a label says about the text after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    None,
    /// Something new starts here, such as `Attempt 2:`.
    Named,
    Answer,
    FinalAnswer,
    /// It is about the answer.
    Remark,
}

pub struct SectionLine<'a> {
    pub block: &'a Block,
    /// The line, tidied and without its comment.
    pub whole: Phrase,
    /// The same without its labels and its remark.
    pub text: Phrase,
    pub labels: Vec<Phrase>,
    pub remark: Option<Phrase>,
    pub kind: LineKind,
    pub mark: Mark,
    /// Its arrow was written as `=` or `:`.
    pub lacks_arrow: bool,
    /// It ends a set of rules.
    pub closes_set: bool,
    /// It only says what the question says.
    pub is_restated: bool,
}

impl SectionLine<'_> {
    pub fn number(&self) -> Option<u32> {
        Some(self.block.place.line)
    }

    /// A text that a reader of notation is to take as being on this line.
    pub fn as_source(&self, text: &str) -> SourceLine {
        SourceLine { number: self.number(), text: text.to_owned() }
    }

    pub fn has_header(&self, key: Key) -> bool {
        matches!(&self.kind, LineKind::Headers(all) if all.iter().any(|header| header.key == key))
    }

    /// Whether it may name a start state: as a header, in a tuple or in words.
    pub fn speaks_of_start(&self) -> bool {
        self.has_header(Key::Start)
            || !self.has_statements() && self.whole.contains("= (")
            || self.is_prose() && self.whole.says(Term::Start)
    }

    pub fn is_prose(&self) -> bool {
        matches!(self.kind, LineKind::Prose | LineKind::Aside)
    }

    pub fn has_statements(&self) -> bool {
        matches!(self.kind, LineKind::Statements(_))
    }

    pub fn is_title(&self) -> bool {
        self.block.role() == Some(Role::Title)
    }

    pub fn is_marked_as_answer(&self) -> bool {
        matches!(self.mark, Mark::Answer | Mark::FinalAnswer)
    }

    /// Whether it has nothing beside its text.
    pub fn is_bare(&self) -> bool {
        self.labels.is_empty() && self.remark.is_none()
    }
}
