//! Tapes and configurations.

use crate::alphabet::Symbol;
use crate::state::StateId;

/// The cells that have been near the head; all others are blank.
#[derive(Clone, Debug, Default)]
pub struct Tape {
    pub cells: Vec<Symbol>,
    pub head: usize,
    /// The index of the cell that the head started on.
    pub origin: usize,
}

#[derive(Clone, Debug)]
pub struct Configuration {
    pub state: StateId,
    pub tapes: Vec<Tape>,
}

impl Configuration {
    /// Like `clone_from` for one with as many tapes, in the memory that this has.
    pub fn copy_from(&mut self, other: &Self) {
        self.state = other.state;
        for (tape, other) in self.tapes.iter_mut().zip(&other.tapes) {
            tape.cells.clone_from(&other.cells);
            (tape.head, tape.origin) = (other.head, other.origin);
        }
    }
}

impl Tape {
    pub fn read(&self) -> Symbol {
        self.cells[self.head]
    }

    /// The head's distance from where it started.
    pub fn position(&self) -> isize {
        self.head as isize - self.origin as isize
    }

    /// Moves the head by one cell at most, doubling the tape at an end.
    pub fn shift(&mut self, delta: isize, blank: Symbol) {
        let length = self.cells.len();
        if self.head == 0 && delta < 0 {
            self.cells.splice(0..0, std::iter::repeat_n(blank, length));
            (self.head, self.origin) = (length, self.origin + length);
        } else if self.head + 1 == length && delta > 0 {
            self.cells.resize(2 * length, blank);
        }
        self.head = self.head.wrapping_add_signed(delta);
    }

    pub fn is_same_as(&self, other: &Self, blank: Symbol) -> bool {
        if (self.origin, self.cells.len()) == (other.origin, other.cells.len()) {
            return self.head == other.head && self.cells == other.cells;
        }
        self.position() == other.position() && self.contents(blank) == other.contents(blank)
    }

    /// The cells from the first to the last that is not blank.
    pub fn written(&self, blank: Symbol) -> std::ops::Range<usize> {
        let last = self.cells.iter().rposition(|&cell| cell != blank);
        last.map_or(self.head..self.head, |last| {
            self.cells.iter().position(|&cell| cell != blank).unwrap_or(0)..last + 1
        })
    }

    /// What is written, and where it starts as seen from the head.
    pub fn contents(&self, blank: Symbol) -> (&[Symbol], isize) {
        let written = self.written(blank);
        (&self.cells[written.clone()], written.start as isize - self.head as isize)
    }
}
