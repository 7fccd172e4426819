//! A finite automaton, one transition a line.

use super::entry::{Entry, HOW_TO_START, Names, mentioned};
use super::header::Key;
use super::source::Source;
use crate::code::Code;
use crate::lexical::scan::split;
use crate::reading::builder::AutomatonBuilder;
use crate::reading::reader::{Dialect, Reader};
use crate::wording::code;
use theory::machine::Model;

pub fn read(source: &Source, reader: &mut Reader) -> Option<Model> {
    let entries = Entry::all(source, "q0 a -> q1", reader);
    let mut names = Names::new(entries.iter().map(|entry| entry.state));
    names.apply_headers(source, reader);
    let elsewhere = mentioned(source, &entries);
    let mut builder = AutomatonBuilder::default();
    for entry in &entries {
        let targets = split(entry.value, |c| c == ',' || c == '|', |_| true);
        if entry.value.is_empty()
            || targets.iter().any(|target| split(target, char::is_whitespace, |_| true).len() > 1)
        {
            let message = format!(
                "After the arrow there should be a state, or states with commas between them, not {}. Write it like `q0 a -> q1`.",
                code(entry.value)
            );
            reader.syntax::<()>(entry.line, message);
            continue;
        }
        let from = names.source(entry.state, entry.line, &elsewhere, reader);
        // `q0 -a-> q1` has its label inside the arrow.
        let inside_arrow = entry.arguments.trim_start_matches('-');
        let label = if inside_arrow.is_empty()
            || reader.alphabet.declares("-")
            || inside_arrow.starts_with(',')
        {
            entry.arguments
        } else {
            inside_arrow
        };
        let label = label
            .strip_prefix("on ")
            .filter(|_| reader.alphabet.split("on").is_none())
            .unwrap_or(label);
        for to in names.list(entry.value, entry.line, reader) {
            builder.connect((from, to), label, Dialect::Text, entry.line, reader)?;
        }
    }
    if source.header(Key::Accept).is_none() && source.header(Key::Start).is_some() {
        reader.warn(Code::NoAcceptLine, None, "There is no `accept:` line, so no state accepts.");
    }
    builder.states = names.states;
    builder.finish(HOW_TO_START, reader)
}
