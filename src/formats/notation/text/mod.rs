//! Typed answers. This file decides which of the text forms a file is in.

mod automaton;
mod entry;
mod expression;
mod grammar;
pub mod header;
pub mod pda;
mod prose;
pub mod source;
mod table;
mod turing;

use self::entry::Entry;
use self::header::Key;
use self::source::Source;
use crate::formats::document::Notation;
use crate::formats::kind::Kind;
use crate::formats::reading::reader::Reader;
use crate::theory::machine::Model;

pub fn read(text: &str, reader: &mut Reader) -> Option<(Model, Notation)> {
    if ["DFA(", "NFA(", "PDA(", "TM("].iter().any(|call| text.contains(call))
        && text.contains("input_symbols")
    {
        let message =
            "This is a Python program, which is not run. Hand in the automaton as JSON or as text.";
        return reader.fail("not-an-answer", None, message);
    }
    let expects_grammar = reader.expects_a_grammar();
    let with_arrows = (expects_grammar && !reader.expects(Kind::Regex))
        .then(|| prose::with_arrows(text))
        .flatten();
    if with_arrows.is_some() {
        reader.assume("assumed-spelling", None, "The `=` or `:` in each rule was read as `→`.");
    }
    let mut source = Source::new(with_arrows.as_deref().unwrap_or(text), reader)?;
    if let Some(table) = table::find(&source, reader) {
        return Some((table::read(table, &source, reader)?, Notation::Table));
    }
    if let Some(line) = table::attempted(&source).filter(|_| !expects_grammar) {
        let message = "This looks like a transition table, but could not be read as one. Its first row lists the symbols alone, and each other row is a state with its targets. Mark the start with `->` and accepting states with `*`.";
        return reader.syntax(line, message);
    }
    let is_machine = [Key::Accept, Key::Stack, Key::StackAlphabet, Key::Blank]
        .iter()
        .any(|&key| source.header(key).is_some());
    let first = source.lines.iter().position(|line| Entry::parse(line).is_some());
    if first.is_none() && !is_machine && source.header(Key::Start).is_none() {
        return Some((expression::read(&source, reader)?, Notation::Lines));
    }
    source.drop_title(first.unwrap_or(0), reader);
    let has_no_arrows = reader.alphabet.declared() > 0
        && !reader.alphabet.names().iter().any(|name| name.contains(['>', '→']));
    if let Some(line) =
        source.lines.iter().find(|line| has_no_arrows && prose::has_second_arrow(&line.text))
    {
        let message = "This line has two arrows. Write one rule or transition a line, and start a remark with `//`.";
        return reader.syntax(line.number, message);
    }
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
    let ends_with_move = |entry: &Entry| {
        entry.value.rsplit_once(' ').is_some_and(|(_, last)| ["L", "R", "S"].contains(&last))
    };
    let moves_a_head = reader.expects(Kind::Tm)
        && !reader.expects(Kind::Pda)
        && !has_stack
        && most(&entries, ends_with_move);
    if has_tape
        || expects_tm
        || moves_a_head
        || source.header(Key::Stack).is_none() && most(&entries, turing::has_shape)
    {
        turing::read(source, reader)
    } else if has_stack || expects_pda || most(&entries, |entry| entry.has_pda_shape()) {
        pda::read(source, reader)
    } else {
        automaton::read(source, reader)
    }
}
