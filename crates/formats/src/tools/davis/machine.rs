//! A machine as both of the simulator's notations give it.

use rustc_hash::FxHashSet;

use crate::lexical::signs::shift;
use crate::reading::builder::{AutomatonBuilder, States};
use crate::reading::reader::{Dialect, Reader};
use crate::reading::turing::{MOST_TAPES, TuringBuilder};
use theory::alphabet::{Alphabet, words_of_length};
use theory::machine::Model;
use theory::place::Line;
use theory::turing::machine::{LeftEnd, TuringAcceptance};

const HOW_TO_START: &str = "Name it as `start_state`.";

pub struct DavisRule {
    pub from: String,
    /// A character for each tape.
    pub reads: String,
    /// The next states; or one, with what is written and the moves.
    pub result: Vec<String>,
    pub line: Line,
}

#[derive(Default)]
pub struct DavisMachine {
    /// Each key with its list of names, and its line.
    pub fields: Vec<(&'static str, Vec<String>, Line)>,
    pub rules: Vec<DavisRule>,
}

/// Each character as a text, since a rule has one for each tape.
fn characters(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|_| true)
}

impl DavisMachine {
    fn names(&self, key: &str) -> impl Iterator<Item = (&str, Line)> {
        let fields = self.fields.iter().filter(move |(name, ..)| *name == key);
        fields.flat_map(|(_, names, line)| names.iter().map(move |name| (&name[..], *line)))
    }

    fn states(&self, reader: &mut Reader) -> Option<States> {
        let mut states = States::default();
        for key in ["start_state", "states", "accept_states", "accept_state"] {
            for (name, line) in self.names(key) {
                let state = states.named(name, line);
                states.mark(state, [key == "start_state", key.starts_with("accept")]);
                reader.room_for_states(states.list.len())?;
            }
        }
        Some(states)
    }

    pub fn into_model(self, reader: &mut Reader) -> Option<Model> {
        reader.room_for_rules(self.rules.len())?;
        if reader.alphabet.declared() == 0 {
            reader.alphabet = Alphabet::new(self.names("input_alphabet").map(|(name, _)| name));
        }
        let has_tape =
            self.fields.iter().any(|(key, ..)| key.contains("tape") || *key == "reject_state");
        if has_tape { self.turing(reader) } else { self.finite(reader) }
    }

    fn finite(&self, reader: &mut Reader) -> Option<Model> {
        let mut builder = AutomatonBuilder::new(self.states(reader)?);
        for DavisRule { from, reads, result, line } in &self.rules {
            for to in result {
                let ends = builder.states.ends(from, to, *line);
                builder.connect(ends, reads, Dialect::Text, *line, reader)?;
            }
        }
        builder.finish(HOW_TO_START, reader)
    }

    /// Every symbol that can be on a tape.
    fn tape_symbols(&self, reader: &Reader) -> Vec<char> {
        let written = self.rules.iter().filter_map(|rule| rule.result.get(1));
        let mut symbols: Vec<char> = written
            .chain(reader.alphabet.names())
            .flat_map(|text| text.chars())
            .chain(['_'])
            .collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols.retain(|&symbol| symbol != '?');
        symbols
    }

    /// A `?` reads each symbol for which the state has no exact rule, and writes what it read.
    fn turing(&self, reader: &mut Reader) -> Option<Model> {
        let mut builder =
            TuringBuilder::of_tool("_", TuringAcceptance::ByEntering, LeftEnd::Stays, reader);
        builder.states = self.states(reader)?;
        for (name, line) in self.names("reject_state") {
            builder.rejecting.push(builder.states.named(name, line));
        }
        let tapes = self.rules.first().map_or(1, |rule| rule.reads.chars().count());
        let symbols = self.tape_symbols(reader);
        let exact: FxHashSet<(&str, &str)> =
            self.rules.iter().map(|rule| (&rule.from[..], &rule.reads[..])).collect();
        let mut tried = 0;
        for DavisRule { from, reads, result, line } in &self.rules {
            let fits = |text: &String| {
                text.chars().count() == tapes
                    && (1..=MOST_TAPES).contains(&tapes)
                    && symbols.len() <= Alphabet::MAX
            };
            let shifts = |moves: &str| characters(moves).map(shift).collect::<Option<Vec<_>>>();
            let parts = match &result[..] {
                [to, writes, moves] if [reads, writes, moves].into_iter().all(fits) => {
                    shifts(moves).map(|shifts| (to, writes, shifts))
                }
                _ => None,
            };
            let message = "This rule is not like `p,a -> q,X,R`, with a character for each tape in what it reads, what it writes and its moves.";
            let (to, writes, shifts) = parts.or_else(|| reader.syntax(*line, message))?;
            let ends = builder.states.ends(from, to, *line);
            for picks in words_of_length(symbols.len(), reads.matches('?').count()) {
                tried += 1;
                reader.room_for_rules(tried / 2)?;
                let mut picks = picks.iter().map(|pick| symbols[pick.index()]);
                let cells: String = reads
                    .chars()
                    .filter_map(|c| if c == '?' { picks.next() } else { Some(c) })
                    .collect();
                if cells == *reads || !exact.contains(&(&from[..], &cells[..])) {
                    let each_tape = characters(&cells).zip(characters(writes)).zip(&shifts);
                    let step = |((read, write), &shift)| {
                        (read, if write == "?" { read } else { write }, shift)
                    };
                    let steps: Vec<_> = each_tape.map(step).collect();
                    builder.add_named(ends, &steps, *line, reader)?;
                }
            }
        }
        builder.finish(tapes, HOW_TO_START, reader)
    }
}
