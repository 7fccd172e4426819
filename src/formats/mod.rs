//! Bytes into machines and back. The content decides the format, never the file's name.

mod builder;
pub mod conventions;
pub mod decode;
pub mod diagnostic;
mod jflap;
pub mod kind;
mod label;
pub mod patch;
mod pictures;
mod reader;
mod regex;
pub mod set_builder;
pub mod spelling;
pub mod spreadsheet;
#[cfg(test)]
mod tests;
mod text;
pub mod tidy;
mod turing;
mod value;
pub mod wording;
pub mod write;

use self::conventions::{Conventions, Plus};
use self::diagnostic::Diagnostic;
use self::kind::Kind;
use self::reader::Reader;
use crate::theory::alphabet::Alphabet;
use crate::theory::machine::{Machine, Model};
use crate::theory::place::Point;

/// Bounds on what is read at all. They are far above what homework needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sizes {
    pub file_size: usize,
    pub states: usize,
    /// Rules of a grammar, or transitions of a machine.
    pub rules: usize,
    pub nesting: usize,
    pub repetition: usize,
    /// These three bound the zips that one student hands in, taken together.
    pub zip_size: usize,
    pub zip_entries: usize,
    pub zip_depth: usize,
}

impl Default for Sizes {
    fn default() -> Self {
        Self {
            file_size: 2 << 20,
            states: 2000,
            rules: 10_000,
            nesting: 100,
            repetition: 1000,
            zip_size: 50 << 20,
            zip_entries: 5000,
            zip_depth: 3,
        }
    }
}

/// What the exercise tells a reader. The default is no exercise at all.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub alphabet: Alphabet,
    pub conventions: Conventions,
    pub sizes: Sizes,
    /// The kinds that are asked for; empty when any will do.
    pub kinds: Vec<Kind>,
    /// A student's regex may not use intersection or complement.
    pub is_answer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Notation {
    /// Text in which each line holds whole rules or transitions, or the whole regex.
    Lines,
    Table,
    /// The source of a picture, or the input of another tool.
    Source,
    Jflap,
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

/// On failure, everything that was noticed, with at least one error.
pub fn read(bytes: &[u8], context: &Context) -> Result<Document, Vec<Diagnostic>> {
    if bytes.len() > context.sizes.file_size {
        return Err(vec![reader::past_limit(
            "The file has",
            context.sizes.file_size,
            "bytes",
            "file_size",
        )]);
    }
    let (text, note) = decode::decode(bytes).map_err(|error| vec![error])?;
    let mut reader = Reader::new(context, false);
    reader.notes.extend(note);
    let parsed = parse(&text, &mut reader);
    let (met_plus, positions) = (reader.met_plus, std::mem::take(&mut reader.positions));
    let (machine, notation, notes) = reader.finish(parsed)?;
    let other_reading = met_plus.and_then(|plus| {
        let mut reader = Reader::new(context, true);
        let parsed = parse(&text, &mut reader);
        reader.finish(parsed).ok().map(|(machine, ..)| (plus, machine))
    });
    Ok(Document { machine, other_reading, positions, notation, text, notes })
}

fn parse(text: &str, reader: &mut Reader) -> Option<(Model, Notation)> {
    if jflap::recognises(text) {
        return Some((jflap::read(text, reader)?, Notation::Jflap));
    }
    let text = &*tidy::without_fences(text, reader);
    if turing::yaml::recognises(text) {
        return Some((turing::yaml::read(text, reader)?, Notation::Source));
    }
    if turing::morphett::recognises(text) {
        return Some((turing::morphett::read(text, reader)?, Notation::Source));
    }
    match pictures::read(text, reader) {
        Some(model) => Some((model?, Notation::Source)),
        None => text::read(text, reader),
    }
}
