//! Lines that belong together and may be the answer.

use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::notation::text::source::SourceLine;
use crate::tools::Tool;
use theory::place::Line;

pub enum Body {
    /// Rules or transitions, one a line.
    Statements(Vec<SourceLine>),
    /// A transition table, with the row of symbols first.
    Table(Vec<SourceLine>),
    Expression(String),
    /// Text for another tool, from the candidate's first line on.
    Tool(&'static Tool, String),
}

/// How much a candidate looks like the answer, by where it stands and never by what it says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Prominence {
    /// It has no operator, and letters or digits that are no symbols: probably a title.
    Stray,
    /// It is one word: probably a sample.
    Word,
    /// It stands inside a sentence.
    Quoted,
    /// The same, after words such as "the expression is".
    Introduced,
    Plain,
    Marked,
    Final,
}

pub struct Candidate {
    pub body: Body,
    /// The indices of its lines in the section, in order.
    pub lines: Vec<usize>,
    pub prominence: Prominence,
    /// It was laid out as a table, whatever its body is.
    pub is_table: bool,
}

impl Candidate {
    pub fn new(body: Body, line: usize, prominence: Prominence) -> Self {
        Self { body, lines: vec![line], prominence, is_table: false }
    }

    pub fn table(body: Body, rows: &[usize]) -> Self {
        Self { body, lines: rows.to_vec(), prominence: Prominence::Plain, is_table: true }
    }

    pub fn first(&self) -> usize {
        self.lines[0]
    }

    pub fn last(&self) -> usize {
        self.lines[self.lines.len() - 1]
    }

    pub fn statements(&self) -> Option<&[SourceLine]> {
        if let Body::Statements(lines) = &self.body { Some(lines) } else { None }
    }

    pub fn expression(&self) -> Option<&str> {
        if let Body::Expression(text) = &self.body { Some(text) } else { None }
    }

    /// Whether it has lines to itself, and is more than a word.
    pub fn stands_alone(&self) -> bool {
        self.prominence >= Prominence::Plain
    }

    pub fn is_marked(&self) -> bool {
        self.prominence >= Prominence::Marked
    }

    /// Whether it is written as one of these kinds is, before it is read.
    pub fn has_shape_of(&self, kinds: &[Kind]) -> bool {
        match &self.body {
            Body::Expression(_) => kinds.contains(&Kind::Regex),
            Body::Statements(_) if !self.is_table => {
                kinds.is_empty() || kinds.iter().any(|&kind| kind != Kind::Regex)
            }
            Body::Tool(tool, _) if !tool.draws() => true,
            _ => kinds.is_empty() || kinds.iter().any(|kind| kind.has_states()),
        }
    }
}

/// A reason to think that an answer may have been misread. An answer that is right in spite of it
/// is graded, and any other goes to a person.
pub fn doubt(line: Line, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::warning(Code::DoubtfulReading, line, format!("{cause}."))
}
