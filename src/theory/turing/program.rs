//! A Turing machine made ready to run: single steps, and a tight loop for the common case.

use super::machine::{Instruction, LeftEnd, Shift, TuringMachine};
use super::tape::{Configuration, Tape};
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::state::StateId;

/// A cell of the table of a deterministic one-tape machine.
#[derive(Clone, Copy, Debug)]
struct TableCell {
    /// The next state's offset in the table; `HALT` if there is no move.
    row: u32,
    write: u16,
    delta: i16,
}

const HALT: u32 = u32::MAX;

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
    table: Option<Vec<TableCell>>,
}

impl Program {
    pub fn new(machine: &TuringMachine, alphabet: &Alphabet) -> Self {
        let mut machine = machine.clone();
        let inputs =
            alphabet.names().iter().map(|name| machine.tape_alphabet.intern(name)).collect();
        let is_deterministic = machine.starts.len() == 1 && machine.conflicts().next().is_none();
        let (by_state, width) = (machine.by_state(), machine.tape_alphabet.len());
        let entry = |own: &[usize], symbol: Symbol| {
            let step = own
                .iter()
                .map(|&index| &machine.instructions[index])
                .find(|step| step.actions[0].read.matches(symbol));
            step.map_or(TableCell { row: HALT, write: 0, delta: 0 }, |step| TableCell {
                row: step.to.0 * width as u32,
                write: step.actions[0].write.unwrap_or(symbol).0 as u16,
                delta: step.actions[0].shift.delta() as i16,
            })
        };
        let table = (is_deterministic && machine.tapes == 1).then(|| {
            by_state
                .iter()
                .flat_map(|own| Symbol::all(width).map(|symbol| entry(own, symbol)))
                .collect()
        });
        let has_hope = states_with_hope(&machine, &by_state);
        Self { machine, is_deterministic, inputs, by_state, has_hope, table }
    }

    pub fn initial(&self, state: StateId, word: &[Symbol]) -> Configuration {
        let machine = &self.machine;
        let margin = if machine.customs.left_end == LeftEnd::Open { 2 } else { 0 };
        let tape = |input: &[Symbol]| {
            let mut cells = Word::with_capacity(input.len() + 6);
            cells.resize(margin + usize::from(machine.customs.starts_before), machine.blank);
            cells.extend(
                input.iter().map(|symbol| self.inputs[symbol.index()]).chain([machine.blank; 3]),
            );
            Tape { cells, head: margin, origin: margin }
        };
        Configuration {
            state,
            tapes: (0..machine.tapes)
                .map(|index| tape(if index == 0 { word } else { &[] }))
                .collect(),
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

    /// Makes up to `most` steps in the tight loop, and returns how many. It stops early before a
    /// step that halts or leaves the cells at hand, and on reaching `watched`'s state and place.
    pub fn sprint(&self, at: &mut Configuration, most: u64, watched: &Configuration) -> u64 {
        let (Some(table), [tape]) = (&self.table, &mut at.tapes[..]) else { return 0 };
        let width = self.machine.tape_alphabet.len();
        let watch = (
            watched.state.index() * width,
            tape.origin.wrapping_add_signed(watched.tapes[0].position()),
        );
        let (cells, mut row, mut head, mut steps) =
            (&mut tape.cells[..], at.state.index() * width, tape.head, 0);
        while steps < most {
            let entry = table[row + cells[head].index()];
            let next = head.wrapping_add_signed(entry.delta.into());
            if entry.row == HALT || next >= cells.len() {
                break;
            }
            cells[head] = Symbol(entry.write.into());
            (row, head, steps) = (entry.row as usize, next, steps + 1);
            if (row, head) == watch {
                break;
            }
        }
        (at.state, tape.head) = (StateId((row / width) as u32), head);
        steps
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
