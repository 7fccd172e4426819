//! Collects a PDA from a tool whose files name each stack symbol by itself.

use super::builder::{Ends, States, finish_pda};
use super::reader::Reader;
use theory::alphabet::{Alphabet, Word};
use theory::context_free::pda::{Acceptance, Move, Pda};
use theory::machine::Model;
use theory::place::Line;

#[derive(Default)]
pub struct PdaBuilder {
    pub states: States,
    /// What the file itself puts on the stack at the start.
    pub bottom: Option<String>,
    stack_alphabet: Alphabet,
    moves: Vec<Move>,
}

impl PdaBuilder {
    pub fn new(states: States) -> Self {
        Self { states, ..Self::default() }
    }

    /// An empty name is no symbol. Past the limit on symbols the machine is refused when it is finished.
    fn word(&mut self, names: &[&str]) -> Word {
        let symbols = names.iter().filter(|name| !name.is_empty());
        symbols.map(|name| self.stack_alphabet.intern(name)).collect()
    }

    /// `stack` is what is popped, and then what is pushed, each with its top first.
    pub fn add(
        &mut self,
        (from, to): Ends,
        read: Word,
        stack: [&[&str]; 2],
        line: Line,
        reader: &mut Reader,
    ) -> Option<()> {
        let [pop, push] = stack.map(|names| self.word(names));
        self.moves.push(Move { from, read, pop, to, push, line });
        reader.room_for_rules(self.moves.len())
    }

    /// `acceptance` is the tool's, and holds unless the course sets one.
    pub fn finish(
        mut self,
        acceptance: Acceptance,
        how_to_start: &str,
        reader: &mut Reader,
    ) -> Option<Model> {
        let conventions = &reader.context.conventions;
        let bottom = self.bottom.take().or(conventions.stack_start.clone()).unwrap_or_default();
        let initial_stack = self.word(&[&bottom]);
        let acceptance = if conventions.is_stated("pda_acceptance") {
            conventions.pda_acceptance
        } else {
            acceptance
        };
        let (states, starts) = self.states.finish(how_to_start, reader)?;
        let Self { stack_alphabet, moves, .. } = self;
        finish_pda(Pda { states, starts, stack_alphabet, initial_stack, moves, acceptance }, reader)
    }
}
