//! Rewrites a Turing machine for the usual customs: a two-way tape, the head on the first symbol, and
//! acceptance on entering a final state. Each step adds states, and keeps the language.

use std::collections::BTreeMap;

use super::machine::{
    Action, Instruction, LeftEnd, Read, Shift, TuringAcceptance, TuringConventions, TuringMachine,
};
use crate::alphabet::{Symbol, words_of_length};
use crate::state::{State, StateId, fresh_name};

/// `machine` must read and write one named symbol on each tape, and know every input symbol. `marker`
/// is a free name for a tape symbol. `None` for several one-way tapes, or past `most` instructions.
pub fn standardised(machine: &TuringMachine, marker: &str, most: usize) -> Option<TuringMachine> {
    let TuringConventions { accepts, left_end, starts_before } = machine.customs;
    let mut standard = TuringMachine { customs: TuringConventions::default(), ..machine.clone() };
    let readings = standard.tape_alphabet.len().checked_pow(standard.tapes as u32)?;
    if machine.customs != standard.customs && readings.saturating_mul(standard.states.len()) > most
        || left_end != LeftEnd::Open && standard.tapes > 1
    {
        return None;
    }
    if accepts != TuringAcceptance::ByEntering {
        standard.accept_where_it_halts(machine);
    }
    if left_end != LeftEnd::Open {
        standard.mark_left_end(marker, left_end);
    }
    if starts_before {
        let start = standard.add_state("back");
        standard.enter_from(start, None, Shift::Left);
    }
    Some(standard)
}

impl TuringMachine {
    fn add_state(&mut self, stem: &str) -> StateId {
        let name = fresh_name(stem, |name| self.states.iter().any(|state| state.name == name));
        self.states.push(State::new(name, false));
        StateId(self.states.len() as u32 - 1)
    }

    /// Adds an instruction that changes the first tape alone.
    fn add(
        &mut self,
        (from, to): (StateId, StateId),
        cells: &[Symbol],
        write: Option<Symbol>,
        shift: Shift,
    ) {
        let mut actions: Vec<Action> = cells
            .iter()
            .map(|&cell| Action {
                read: Read::OneOf(vec![cell]),
                write: Some(cell),
                shift: Shift::Stay,
            })
            .collect();
        actions[0].write = write.or(actions[0].write);
        actions[0].shift = shift;
        self.instructions.push(Instruction { from, to, actions, line: None });
    }

    /// Makes `start` the start state, from which one step leads to the old ones.
    fn enter_from(&mut self, start: StateId, write: Option<Symbol>, shift: Shift) {
        for old in std::mem::replace(&mut self.starts, vec![start]) {
            for first in Symbol::all(self.tape_alphabet.len()) {
                let mut cells = vec![self.blank; self.tapes];
                cells[0] = first;
                self.add((start, old), &cells, write, shift);
            }
        }
    }

    fn accept_where_it_halts(&mut self, original: &Self) {
        self.states.iter_mut().for_each(|state| state.accepting = false);
        let accept = self.add_state("accept");
        self.states[accept.index()].accepting = true;
        for (state, outgoing) in StateId::all(original.states.len()).zip(original.by_state()) {
            for cells in words_of_length(self.tape_alphabet.len(), self.tapes) {
                let applies = |&index: &usize| {
                    original.instructions[index]
                        .actions
                        .iter()
                        .zip(&cells)
                        .all(|(action, &cell)| action.read.matches(cell))
                };
                if original.accepts_in(state) && !outgoing.iter().any(applies) {
                    self.add((state, accept), &cells, None, Shift::Stay);
                }
            }
        }
    }

    /// Writes a marker left of the head. The machine steps back from it, or is stuck there.
    fn mark_left_end(&mut self, marker: &str, left_end: LeftEnd) {
        let marker = self.tape_alphabet.intern(marker);
        // A move off the tape must not accept on its way, so it has to read the next cell first.
        let mut detours = BTreeMap::new();
        for index in 0..self.instructions.len() {
            let Instruction { to, ref actions, .. } = self.instructions[index];
            if left_end == LeftEnd::Crashes && actions[0].shift == Shift::Left && self.stops_in(to)
            {
                self.instructions[index].to =
                    *detours.entry(to).or_insert_with(|| self.add_state("arrive"));
            }
        }
        for (to, from) in detours {
            for cell in Symbol::all(marker.index()) {
                self.add((from, to), &[cell], None, Shift::Stay);
            }
        }
        for state in StateId::all(self.states.len()) {
            if left_end == LeftEnd::Stays && !self.stops_in(state) {
                self.add((state, state), &[marker], None, Shift::Right);
            }
        }
        let (mark, start) = (self.add_state("mark"), self.add_state("begin"));
        self.enter_from(mark, Some(marker), Shift::Right);
        self.enter_from(start, None, Shift::Left);
    }
}
