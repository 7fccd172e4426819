//! What reading a file gives.

use super::conventions::Plus;
use super::diagnostic::Diagnostic;
use crate::theory::machine::Machine;
use crate::theory::place::Point;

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
    pub notes: Vec<Diagnostic>,
}
