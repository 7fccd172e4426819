//! What reading a file gives.

use super::conventions::Plus;
use super::diagnostic::Diagnostic;
use theory::machine::Machine;
use theory::place::{Line, Point};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    /// Text in which each line holds whole rules or transitions, or the whole regex.
    Lines,
    Table,
    /// The source of a picture, or the input of another tool.
    Source,
    /// A file that a program saved, whose lines its author never sees.
    Saved,
}

/// The lines of a typed answer that a repair may have to change.
#[derive(Clone, Copy, Debug, Default)]
pub struct Landmarks {
    pub start: Line,
    pub accept: Line,
    /// That of the last rule or transition, or of the regex.
    pub last: Line,
}

/// A machine, and what else its file said.
#[derive(Clone, Debug)]
pub struct Document {
    pub machine: Machine,
    /// Where a `+` stands between operands: what it was taken for, and the machine under its
    /// other meaning. `Auto` says that nothing settles it; `machine` then takes it as union.
    pub other_reading: Option<(Plus, Machine)>,
    /// Where each state was drawn; empty if the file does not say.
    pub positions: Vec<Point>,
    pub notation: Notation,
    /// The decoded file, with `\n` for line ends.
    pub text: String,
    /// The text has only the lines that were graded, and the others are empty.
    pub is_excerpt: bool,
    pub landmarks: Landmarks,
    pub notes: Vec<Diagnostic>,
    /// Why it may have been misread. Unless it is right as it was read, a person must look.
    pub doubt: Option<Diagnostic>,
}
