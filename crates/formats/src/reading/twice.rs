//! Runs a reader, and runs it again where a `+` has a second meaning.

use super::reader::Reader;
use crate::code::Code;
use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::document::{Document, Landmarks, Notation};
use theory::machine::Model;

/// The document has no text yet. On failure, all that was noticed, with at least one error.
pub fn read(
    context: &Context,
    parse: impl Fn(&mut Reader) -> Option<(Model, Notation)>,
) -> Result<Document, Vec<Diagnostic>> {
    let mut reader = Reader::new(context, false);
    let parsed = parse(&mut reader);
    let (met_plus, positions) = (reader.met_plus, std::mem::take(&mut reader.positions));
    let (machine, notation, mut notes) = reader.finish(parsed)?;
    let doubt =
        notes.iter().position(|note| note.code == Code::DoubtfulReading).map(|at| notes.remove(at));
    let other_reading = met_plus.and_then(|plus| {
        let mut reader = Reader::new(context, true);
        let parsed = parse(&mut reader);
        reader.finish(parsed).ok().map(|(machine, ..)| (plus, machine))
    });
    Ok(Document {
        machine,
        other_reading,
        positions,
        notation,
        text: String::new(),
        is_excerpt: false,
        landmarks: Landmarks::default(),
        notes,
        doubt,
    })
}
