//! The tight loop of a deterministic machine with a few tapes: one look into a table for each step.

use super::machine::{Instruction, TuringMachine};
use super::tape::Configuration;
use crate::alphabet::Symbol;
use crate::state::StateId;

const MOST_TAPES: usize = 3;

/// With several tapes, a larger table costs more to fill than it saves.
const MOST_CELLS: usize = 1 << 15;

/// What is done in one state on one tuple of symbols.
#[derive(Clone, Copy, Debug)]
struct TableCell {
    /// The next state's offset in the table; `HALT` if there is no move.
    row: u32,
    writes: [u16; MOST_TAPES],
    deltas: [i16; MOST_TAPES],
}

const HALT: u32 = u32::MAX;

#[derive(Debug)]
pub struct StepTable {
    cells: Vec<TableCell>,
    /// The number of tape symbols, and of their tuples.
    width: usize,
    row_length: usize,
}

impl StepTable {
    /// `by_state` has the instructions that can be used, of which no two may conflict.
    pub fn new(machine: &TuringMachine, by_state: &[Vec<usize>]) -> Option<Self> {
        let width = machine.tape_alphabet.len();
        let row_length = (machine.tapes <= MOST_TAPES).then(|| width.pow(machine.tapes as u32))?;
        let size = row_length * by_state.len();
        if machine.tapes > 1 && size > MOST_CELLS {
            return None;
        }
        let halt = TableCell { row: HALT, writes: [0; MOST_TAPES], deltas: [0; MOST_TAPES] };
        let mut table = Self { cells: vec![halt; size], width, row_length };
        for step in by_state.iter().flatten().map(|&index| &machine.instructions[index]) {
            table.enter(step, 0, 0, TableCell { row: step.to.0 * row_length as u32, ..halt });
        }
        Some(table)
    }

    /// Fills each cell whose symbols from `tape` on fit. Those before it make `column`.
    fn enter(&mut self, step: &Instruction, tape: usize, column: usize, mut cell: TableCell) {
        let Some(action) = step.actions.get(tape) else {
            self.cells[step.from.index() * self.row_length + column] = cell;
            return;
        };
        for symbol in Symbol::all(self.width).filter(|&symbol| action.read.matches(symbol)) {
            cell.writes[tape] = action.write.unwrap_or(symbol).0 as u16;
            cell.deltas[tape] = action.shift.delta() as i16;
            self.enter(step, tape + 1, column * self.width + symbol.index(), cell);
        }
    }

    /// Makes up to `most` steps, and returns how many. It stops early before a step that halts or
    /// leaves the cells at hand, and where it may have come back to `watched`.
    pub fn sprint(&self, at: &mut Configuration, most: u64, watched: &Configuration) -> u64 {
        match at.tapes.len() {
            1 => self.sprint_on::<1>(at, most, watched),
            2 => self.sprint_on::<2>(at, most, watched),
            _ => self.sprint_on::<MOST_TAPES>(at, most, watched),
        }
    }

    fn sprint_on<const TAPES: usize>(
        &self,
        at: &mut Configuration,
        most: u64,
        watched: &Configuration,
    ) -> u64 {
        let Some(tapes) = at.tapes.first_chunk_mut::<TAPES>() else { return 0 };
        let place =
            |tape: usize| tapes[tape].origin.wrapping_add_signed(watched.tapes[tape].position());
        let watch: (_, [usize; TAPES]) =
            (watched.state.index() * self.row_length, std::array::from_fn(place));
        let mut heads: [usize; TAPES] = tapes.each_ref().map(|tape| tape.head);
        let (is_aligned, mut witness) = (tapes[0].origin == watched.tapes[0].origin, 0);
        let cells = tapes.each_mut().map(|tape| &mut tape.cells[..]);
        let (mut row, mut steps) = (at.state.index() * self.row_length, 0);
        while steps < most {
            let read = |column, tape: usize| column * self.width + cells[tape][heads[tape]].index();
            let entry = &self.cells[row + (0..TAPES).fold(0, read)];
            let next: [usize; TAPES] = std::array::from_fn(|tape| {
                heads[tape].wrapping_add_signed(entry.deltas[tape].into())
            });
            if entry.row == HALT || (0..TAPES).any(|tape| next[tape] >= cells[tape].len()) {
                break;
            }
            (0..TAPES)
                .for_each(|tape| cells[tape][heads[tape]] = Symbol(entry.writes[tape].into()));
            (row, heads, steps) = (entry.row as usize, next, steps + 1);
            if row == watch.0
                && heads == watch.1
                && !(is_aligned && differ(cells[0], &watched.tapes[0].cells, &mut witness))
            {
                break;
            }
        }
        tapes.iter_mut().zip(heads).for_each(|(tape, head)| tape.head = head);
        at.state = StateId((row / self.row_length) as u32);
        steps
    }
}

/// Whether two tapes differ in a cell that both have. `witness` is where they did last time, as they mostly still do.
#[inline]
fn differ(ours: &[Symbol], theirs: &[Symbol], witness: &mut usize) -> bool {
    ours[*witness] != theirs[*witness]
        || ours.iter().zip(theirs).position(|(a, b)| a != b).map(|place| *witness = place).is_some()
}
