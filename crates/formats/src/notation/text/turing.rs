//! A Turing machine, one instruction a line: `q0 a -> q1 X R`.

use rustc_hash::FxHashSet;

use super::entry::{Entry, HOW_TO_START, Names, mentioned};
use super::header::Key;
use super::source::Source;
use crate::code::Code;
use crate::lexical::scan::unquoted;
use crate::lexical::signs::{Sign, USUAL_BLANKS, shift};
use crate::reading::reader::Reader;
use crate::reading::turing::TuringBuilder;
use crate::wording::code;
use theory::alphabet::{Alphabet, Symbol};
use theory::machine::Model;
use theory::place::Line;
use theory::turing::machine::{Action, Instruction, Read, Shift};

const EXAMPLE: &str = "q0 a -> q1 X R";

/// What is written on one tape, if anything, and the move.
type Order<'a> = (Option<&'a str>, Shift);

/// Whether the value ends in a move, and is more than a list of states or a state and a push.
pub fn has_shape(entry: &Entry) -> bool {
    let is_list_of_states = !entry.is_tuple
        && !entry.value.contains('(')
        && entry.value.split(',').all(|piece| !piece.trim().contains(' '));
    let ends_in_move = |tuple: &Vec<&str>| {
        tuple.len() > entry.fields().len().clamp(1, 2)
            && tuple.last().is_some_and(|last| shift(last).is_some())
    };
    !is_list_of_states && entry.tuples().first().is_some_and(ends_in_move)
}

/// The file's own blank, the course's, or else the first usual one that the machine reads.
fn blank(source: &Source, entries: &[Entry], reader: &mut Reader) -> String {
    let stated = source.header(Key::Blank).map(|header| {
        unquoted(&header.value).or(header.value.split(' ').next()).unwrap_or_default()
    });
    let is_read = |name: &str| {
        !reader.alphabet.declares(name)
            && entries.iter().any(|entry| entry.fields().contains(&name))
    };
    let (underscore, letters) = USUAL_BLANKS.split_at(1);
    let guessed = [underscore, Sign::Blank.spellings(), letters]
        .concat()
        .into_iter()
        .find(|name| is_read(name));
    stated.or(reader.context.conventions.blank.as_deref()).unwrap_or_else(|| {
        if let Some(name) = guessed.filter(|name| letters.contains(name)) {
            reader.assume(Code::AssumedBlank, None, format!("{} was taken as the blank. To choose another, add a line such as `blank: _`.", code(name)));
        }
        guessed.unwrap_or(if reader.alphabet.declares("_") { "□" } else { "_" })
    }).to_owned()
}

/// What is written and the move, for each tape: `X Y R L` or `X R Y L`; and on one tape also a
/// move alone or a symbol alone.
fn orders<'a>(parts: &[&'a str], tapes: usize) -> Option<Vec<Order<'a>>> {
    let paired = |write: &dyn Fn(usize) -> usize, step: &dyn Fn(usize) -> usize| {
        (0..tapes)
            .map(|tape| Some((Some(parts[write(tape)]), shift(parts[step(tape)])?)))
            .collect::<Option<Vec<_>>>()
    };
    match parts {
        [] => Some(vec![(None, Shift::Stay); tapes]),
        [only] if tapes == 1 => Some(vec![
            shift(only)
                .filter(|_| only.starts_with(|c: char| c.is_uppercase() || "←→".contains(c)))
                .map_or((Some(*only), Shift::Stay), |shift| (None, shift)),
        ]),
        _ if parts.len() == 2 * tapes => paired(&|tape| tape, &|tape| tapes + tape)
            .or_else(|| paired(&|tape| 2 * tape, &|tape| 2 * tape + 1)),
        _ => None,
    }
}

/// The symbols that one tape's list names: `a, b`, `{a, b}`, `a/b`, `a|b` or `Σ`.
fn choices<'a>(reads: &[&'a str], alphabet: &'a Alphabet) -> Vec<&'a str> {
    let is_set = reads.first().is_some_and(|first| first.len() > 1 && first.starts_with('{'))
        && reads.last().is_some_and(|last| last.ends_with('}'));
    let named = |&text: &&'a str| -> Vec<&'a str> {
        let text = if is_set { text.trim_matches(['{', '}']) } else { text };
        let pieces: Vec<&str> = text.split(['/', '|']).collect();
        match text {
            _ if alphabet.declares(text) => vec![text],
            "Σ" if alphabet.declared() > 0 => {
                alphabet.names().iter().map(String::as_str).collect()
            }
            _ if pieces.iter().all(|piece| piece.chars().count() == 1) => pieces,
            _ => vec![text],
        }
    };
    reads.iter().flat_map(named).collect()
}

/// What the lines as a whole say about how each one must look.
struct MachineShape<'a> {
    /// What the median line has, so that one broken line does not change it.
    tapes: usize,
    /// The states that have moves.
    sources: FxHashSet<&'a str>,
    /// A symbol alone is an order: the course says so, or no line has both a symbol and a move.
    allows_writing_alone: bool,
}

impl<'a> MachineShape<'a> {
    fn of(entries: &[Entry<'a>], reader: &Reader) -> Self {
        let mut counts: Vec<usize> = entries
            .iter()
            .filter_map(|entry| Some(entry.tuples().first()?.len().saturating_sub(1) / 2))
            .collect();
        counts.sort_unstable();
        Self {
            tapes: counts.get(counts.len() / 2).map_or(1, |&count| count.max(1)),
            sources: entries.iter().map(|entry| entry.state).collect(),
            allows_writing_alone: reader.context.conventions.writes_or_moves
                || counts.last() == Some(&0),
        }
    }

    /// Each next state that a line lists, with its orders. `None` if the line is not whole.
    fn choices_in(&self, entry: &Entry<'a>) -> Option<Vec<(&'a str, Vec<Order<'a>>)>> {
        let reads = entry.fields().len();
        if reads != self.tapes && (self.tapes > 1 || reads == 0) {
            return None;
        }
        let choice = |tuple: &Vec<&'a str>| {
            let is_whole = match tuple[..] {
                // Nothing more needs saying on the way into a state that has no moves.
                [state] => !self.sources.contains(state) && reads == self.tapes,
                [_, order] => self.allows_writing_alone || shift(order).is_some(),
                _ => true,
            };
            let (&next, parts) = tuple.split_first().filter(|_| is_whole)?;
            Some((next, orders(parts, self.tapes)?))
        };
        entry.tuples().iter().map(choice).collect()
    }
}

/// A symbol by its name. The word "blank" and a sign for the empty word mean the blank.
fn tape_symbol(name: &str, line: Line, builder: &mut TuringBuilder, reader: &mut Reader) -> Symbol {
    if !name.eq_ignore_ascii_case("blank") && !reader.is_empty_word(name) {
        return builder.symbol(unquoted(name).unwrap_or(name), reader);
    }
    if builder.tape_alphabet.name(TuringBuilder::BLANK) != name {
        reader.assume(Code::AssumedBlank, line, format!("{} was taken as the blank.", code(name)));
    }
    TuringBuilder::BLANK
}

pub fn read(source: &Source, reader: &mut Reader) -> Option<Model> {
    let entries = Entry::all(source, EXAMPLE, reader);
    let mut names = Names::new(entries.iter().map(|entry| entry.state));
    names.apply_headers(source, reader);
    let elsewhere = mentioned(source, &entries);
    let mut builder = TuringBuilder::new(&blank(source, &entries, reader), reader);
    for header in source.all(Key::Reject) {
        builder.rejecting.extend(names.list(&header.value, header.line, reader));
    }
    let shape = MachineShape::of(&entries, reader);
    let tapes = shape.tapes;
    for entry in &entries {
        let Some(parsed) = shape.choices_in(entry) else {
            let each =
                if tapes > 1 { format!(", for each of the {tapes} tapes") } else { String::new() };
            let message = format!(
                "This is not a whole instruction. Write a state and what it reads; then the next state, what it writes and its move (L, R or S){each}: `{EXAMPLE}`."
            );
            reader.syntax::<()>(entry.line, message);
            continue;
        };
        let from = names.source(entry.state, entry.line, &elsewhere, reader);
        let reads = entry.fields();
        let choices = choices(&reads, &reader.context.alphabet);
        for (to, orders) in parsed {
            let mut symbol = |name: &str| tape_symbol(name, entry.line, &mut builder, reader);
            let action = |(tape, (write, shift)): (usize, Order)| {
                let read_names = if tapes == 1 { &choices[..] } else { &reads[tape..=tape] };
                Action {
                    read: Read::OneOf(read_names.iter().map(|name| symbol(name)).collect()),
                    write: write.map(&mut symbol),
                    shift,
                }
            };
            let actions = orders.into_iter().enumerate().map(action).collect();
            builder.add(
                Instruction { from, to: names.one(to, entry.line), actions, line: entry.line },
                reader,
            )?;
        }
    }
    builder.states = names.states;
    builder.finish(tapes, HOW_TO_START, reader)
}
