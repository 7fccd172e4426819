//! Lines that belong together and may be the answer.

use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::notation::text::source::SourceLine;
use crate::tools::Tool;
use theory::place::Line;

pub enum Contents {
    /// Rules or transitions, one a line.
    Lines(Vec<SourceLine>),
    /// A transition table, with the row of symbols first.
    Table(Vec<SourceLine>),
    Expression(String),
    /// Text for another tool, from the candidate's first line on.
    Tool(&'static Tool, String),
}

/// How much a candidate looks like the answer, by where it stands and never by what it says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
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
    pub body: Contents,
    /// The indices of its clauses, in order.
    pub clauses: Vec<usize>,
    pub standing: Standing,
    /// It was laid out as a table, whatever its body is.
    pub is_table: bool,
}

impl Candidate {
    pub fn new(body: Contents, clause: usize, standing: Standing) -> Self {
        Self { body, clauses: vec![clause], standing, is_table: false }
    }

    pub fn first(&self) -> usize {
        self.clauses[0]
    }

    pub fn last(&self) -> usize {
        self.clauses[self.clauses.len() - 1]
    }

    /// Whether it is written as one of these kinds is, before it is read.
    pub fn has_shape_of(&self, kinds: &[Kind]) -> bool {
        match &self.body {
            Contents::Expression(_) => kinds.contains(&Kind::Regex),
            Contents::Lines(_) if !self.is_table => {
                kinds.is_empty() || kinds.iter().any(|&kind| kind != Kind::Regex)
            }
            Contents::Tool(tool, _) if !tool.draws() => true,
            _ => kinds.is_empty() || kinds.iter().any(|kind| kind.has_states()),
        }
    }
}

/// A reason to think that an answer may have been misread. An answer that is right in spite of it
/// is graded, and any other goes to a person.
pub fn doubt(line: Line, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::warning(Code::DoubtfulReading, line, format!("{cause}."))
}
