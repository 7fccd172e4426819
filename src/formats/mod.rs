//! Bytes into machines and back. The content decides the format, never the file's name.

mod builder;
pub mod context;
pub mod conventions;
pub mod decode;
pub mod diagnostic;
pub mod document;
mod jflap;
pub mod keywords;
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

use self::context::Context;
use self::diagnostic::Diagnostic;
use self::document::{Document, Notation};
use self::reader::Reader;
use crate::theory::machine::Model;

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
