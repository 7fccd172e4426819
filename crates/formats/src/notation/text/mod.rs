//! Typed machines and grammars. Each line that is given must be understood.

mod automaton;
pub mod entry;
mod grammar;
pub mod header;
pub mod layouts;
pub mod pda;
pub mod source;
pub mod table;
mod turing;

use self::entry::Entry;
use self::header::Key;
use self::source::{Source, SourceLine};
use crate::context::Context;
use crate::kind::Kind;
use crate::lexical::scan::{fields, has_second_arrow, split_at_arrow};
use crate::lexical::signs::is_arrowhead;
use crate::reading::reader::Reader;
use theory::machine::Model;

/// A grammar or a machine, one rule or transition a line.
pub fn read(source: Source, reader: &mut Reader) -> Option<Model> {
    let expects_grammar = reader.expects_a_grammar();
    if let Some(line) = table::attempted(&source).filter(|_| !expects_grammar) {
        let message = "This looks like a transition table, but could not be read as one. Its first row lists the symbols alone, and each other row is a state with its targets. Mark the start with `->` and accepting states with `*`.";
        return reader.syntax(line, message);
    }
    let has_no_arrows = reader.alphabet.declared() > 0
        && !reader.alphabet.names().iter().any(|name| name.contains(is_arrowhead));
    if let Some(line) =
        source.lines.iter().find(|line| has_no_arrows && has_second_arrow(&line.text))
    {
        let message = "This line has two arrows. Write one rule or transition a line, and start a remark with `//`.";
        return reader.syntax(line.number, message);
    }
    let is_machine = [Key::Accept, Key::Stack, Key::StackAlphabet, Key::Blank]
        .iter()
        .any(|&key| source.header(key).is_some());
    let entries = entries(&source);
    let is_rule = |entry: &Entry| entry.arguments.is_empty();
    // An unrestricted grammar may have spaces in its left sides, but not in the first.
    let starts_like_grammar = entries.first().is_some_and(is_rule)
        && (source.header(Key::Start).is_none() || reader.expects(Kind::Grammar));
    let is_grammar = !is_machine
        && !entries.is_empty()
        && (starts_like_grammar || !most(&entries, |entry| !is_rule(entry)));
    if is_grammar { grammar::read(&source, reader) } else { machine(&source, reader) }
}

/// A machine's lines in the order that [`read`] takes: a state, what it reads, an arrow, the rest.
pub fn in_usual_order(lines: &[SourceLine], context: &Context) -> Vec<SourceLine> {
    let mut lines = lines.to_vec();
    if !context.kinds.iter().any(|kind| kind.is_grammar()) && !context.alphabet.declares(":") {
        lines.iter_mut().for_each(put_label_first);
    }
    lines
}

/// Rewrites `p: a -> q` and `p -> q : a` as `p a -> q`, and `p -> q : a, X / Y` as `p a X -> q Y`.
fn put_label_first(line: &mut SourceLine) {
    if let Some((state, rest)) =
        line.text.split_once(": ").filter(|(state, _)| state.chars().all(char::is_alphanumeric))
    {
        line.text = format!("{state} {rest}");
    }
    let Some((from, rest)) = split_at_arrow(&line.text) else { return };
    let Some((to, label)) = rest.split_once(':').or_else(|| rest.split_once(" on ")) else {
        return;
    };
    if from.contains(' ') || to.trim().is_empty() || label.trim().is_empty() {
        return;
    }
    let sides =
        split_at_arrow(label).or_else(|| label.split_once('/').filter(|_| label.contains(',')));
    line.text = match sides {
        Some((taken, given)) => {
            let [taken, given] = [taken, given].map(|side| fields(side, false).join(" "));
            format!("{from} {taken} -> {} {given}", to.trim())
        }
        None => format!("{from} {} -> {}", label.trim(), to.trim()),
    };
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
