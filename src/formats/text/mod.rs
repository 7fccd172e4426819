//! Typed answers. This file decides which of the text forms a file is in.

mod automaton;
mod entry;
mod expression;
mod grammar;
pub mod pda;
pub mod scan;
pub mod source;
mod table;
mod turing;

use self::entry::Entry;
use self::source::{Key, Source};
use super::Notation;
use super::kind::Kind;
use super::reader::Reader;
use crate::theory::machine::Model;

pub fn read(text: &str, reader: &mut Reader) -> Option<(Model, Notation)> {
    let mut source = Source::new(text, reader)?;
    if let Some(table) = table::find(&source, reader) {
        return Some((table::read(table, &source, reader)?, Notation::Table));
    }
    let is_machine = [Key::Accept, Key::Stack, Key::StackAlphabet, Key::Blank]
        .iter()
        .any(|&key| source.header(key).is_some());
    let first = source.lines.iter().position(|line| Entry::parse(line).is_some());
    if first.is_none() && !is_machine && source.header(Key::Start).is_none() {
        return Some((expression::read(&source, reader)?, Notation::Lines));
    }
    source.drop_title(first.unwrap_or(0), reader);
    let entries = entries(&source);
    let is_rule = |entry: &Entry| entry.arguments.is_empty();
    // An unrestricted grammar may have spaces in its left sides, but not in the first.
    let starts_like_grammar = entries.first().is_some_and(is_rule)
        && (source.header(Key::Start).is_none() || reader.expects(Kind::Grammar));
    let is_grammar = !is_machine
        && !entries.is_empty()
        && (starts_like_grammar || !most(&entries, |entry| !is_rule(entry)));
    Some((
        if is_grammar { grammar::read(&source, reader) } else { machine(&source, reader) }?,
        Notation::Lines,
    ))
}

fn entries(source: &Source) -> Vec<Entry<'_>> {
    source.lines.iter().filter_map(Entry::parse).collect()
}

/// The kind of machine goes by what most lines look like, so that one broken line is reported
/// as such and does not change how the others are read.
fn most(entries: &[Entry], test: impl Fn(&Entry) -> bool) -> bool {
    2 * entries.iter().filter(|entry| test(entry)).count() >= entries.len().max(1)
}

/// A machine with states, one transition a line.
pub fn machine(source: &Source, reader: &mut Reader) -> Option<Model> {
    let entries = entries(source);
    let has_stack = source.header(Key::Stack).or(source.header(Key::StackAlphabet)).is_some();
    let expects_pda = reader.expects(Kind::Pda)
        && most(&entries, |entry| entry.fields().len() == 2 && !entry.arguments.contains(','));
    let has_tape = source.header(Key::Blank).is_some()
        || source.header(Key::Reject).is_some() && reader.expects(Kind::Tm);
    let expects_tm = reader.expects(Kind::Tm)
        && most(&entries, |entry| {
            entry.fields().len() == 1 && entry.tuples().first().is_some_and(|tuple| tuple.len() > 1)
        });
    if has_tape
        || expects_tm
        || source.header(Key::Stack).is_none() && most(&entries, turing::has_shape)
    {
        turing::read(source, reader)
    } else if has_stack || expects_pda || most(&entries, |entry| entry.has_pda_shape()) {
        pda::read(source, reader)
    } else {
        automaton::read(source, reader)
    }
}
