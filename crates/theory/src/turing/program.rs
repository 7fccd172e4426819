//! A Turing machine made ready to run, and its single steps.

use super::machine::{Instruction, LeftEnd, Shift, TuringMachine};
use super::table::StepTable;
use super::tape::{Configuration, Tape};
use crate::alphabet::{Alphabet, Symbol, Word};
use crate::state::StateId;

#[derive(Debug)]
pub struct Program {
    /// Its tape alphabet has every input symbol.
    pub machine: TuringMachine,
    pub is_deterministic: bool,
    /// The tape symbol of each input symbol.
    inputs: Word,
    by_state: Vec<Vec<usize>>,
    /// For each state, whether instructions lead from it to one that may accept.
    has_hope: Vec<bool>,
    pub(super) table: Option<StepTable>,
}

impl Program {
    pub fn new(machine: &TuringMachine, alphabet: &Alphabet) -> Self {
        let mut machine = machine.clone();
        let inputs =
            alphabet.names().iter().map(|name| machine.tape_alphabet.intern(name)).collect();
        let is_deterministic = machine.starts.len() == 1 && machine.conflicts().next().is_none();
        let by_state = machine.by_state();
        let table = is_deterministic.then(|| StepTable::new(&machine, &by_state)).flatten();
        let has_hope = states_with_hope(&machine, &by_state);
        Self { machine, is_deterministic, inputs, by_state, has_hope, table }
    }

    pub fn initial(&self, state: StateId, word: &[Symbol]) -> Configuration {
        let mut at = Configuration { state, tapes: Vec::new() };
        self.load(&mut at, word);
        at
    }

    /// Puts an input on the tapes, in the memory that they have.
    pub fn load(&self, at: &mut Configuration, word: &[Symbol]) {
        let machine = &self.machine;
        let margin = if machine.customs.left_end == LeftEnd::Open { 2 } else { 0 };
        at.tapes.resize_with(machine.tapes, Tape::default);
        for (index, tape) in at.tapes.iter_mut().enumerate() {
            let input = if index == 0 { word } else { &[] };
            let first = margin + usize::from(machine.customs.starts_before);
            tape.cells.clear();
            tape.cells.resize(first + input.len() + 3, machine.blank);
            for (cell, symbol) in tape.cells[first..].iter_mut().zip(input) {
                *cell = self.inputs[symbol.index()];
            }
            (tape.head, tape.origin) = (margin, margin);
        }
    }

    pub fn on_tape(&self, input: Symbol) -> Symbol {
        self.inputs[input.index()]
    }

    pub fn instructions_in(&self, state: StateId) -> &[usize] {
        &self.by_state[state.index()]
    }

    pub fn has_hope(&self, state: StateId) -> bool {
        self.has_hope[state.index()]
    }

    /// What looking for an instruction costs in this state, in steps of the tight loop.
    pub fn cost(&self, state: StateId) -> u64 {
        1 + self.by_state[state.index()].len() as u64 / 8
    }

    /// The instructions that apply.
    pub fn applicable<'a>(&'a self, at: &'a Configuration) -> impl Iterator<Item = usize> + 'a {
        let applies = |&index: &usize| {
            self.machine.instructions[index]
                .actions
                .iter()
                .zip(&at.tapes)
                .all(|(action, tape)| action.read.matches(tape.read()))
        };
        self.by_state[at.state.index()].iter().copied().filter(applies)
    }

    /// Carries out an instruction. Returns false if a head falls off its tape.
    pub fn apply(&self, at: &mut Configuration, instruction: usize) -> bool {
        let step = &self.machine.instructions[instruction];
        for (action, tape) in step.actions.iter().zip(&mut at.tapes) {
            tape.cells[tape.head] = action.write.unwrap_or(tape.read());
        }
        self.advance(at, step)
    }

    /// The second half of an instruction: its moves and its next state.
    pub fn advance(&self, at: &mut Configuration, step: &Instruction) -> bool {
        at.state = step.to;
        for (action, tape) in step.actions.iter().zip(&mut at.tapes) {
            match self.machine.customs.left_end {
                LeftEnd::Crashes if action.shift == Shift::Left && tape.head == 0 => return false,
                LeftEnd::Stays if action.shift == Shift::Left && tape.head == 0 => {}
                _ => tape.shift(action.shift.delta(), self.machine.blank),
            }
        }
        true
    }
}

/// Searches backwards from the states in which the machine may halt and accept.
fn states_with_hope(machine: &TuringMachine, by_state: &[Vec<usize>]) -> Vec<bool> {
    let mut sources = vec![Vec::new(); machine.states.len()];
    for step in by_state.iter().flatten().map(|&index| &machine.instructions[index]) {
        sources[step.to.index()].push(step.from);
    }
    let has_move = |state: StateId, cell: Symbol| {
        by_state[state.index()]
            .iter()
            .any(|&index| machine.instructions[index].actions[0].read.matches(cell))
    };
    let may_halt = |state: StateId| {
        machine.tapes > 1
            || Symbol::all(machine.tape_alphabet.len()).any(|cell| !has_move(state, cell))
    };
    let mut open: Vec<StateId> = StateId::all(sources.len())
        .filter(|&state| machine.accepts_in(state) && may_halt(state))
        .collect();
    let mut has_hope = vec![false; sources.len()];
    while let Some(state) = open.pop() {
        if !std::mem::replace(&mut has_hope[state.index()], true) {
            open.extend(&sources[state.index()]);
        }
    }
    has_hope
}
