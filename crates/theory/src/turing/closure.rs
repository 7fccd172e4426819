//! Proves that a one-tape run never accepts, by a closed set of positions.
//!
//! A configuration is cut down to its state and the few cells on each side of the head. For each side,
//! one set holds every window of that width that may lie further out. A move towards a side adds a
//! window to the other side's set, and may uncover any window of its own that fits. When nothing new
//! appears, the set covers every configuration of every branch, so if none accepts, none ever will. Each round is
//! linear in the positions times the windows, and a budget bounds them all.

use std::collections::BTreeSet;

use super::machine::{Instruction, LeftEnd, Shift};
use super::program::Program;
use super::tape::Configuration;
use crate::alphabet::{Symbol, Word};
use crate::budget::{Budget, Exhausted};
use crate::state::StateId;

/// Narrow windows close soonest, and wide ones lose the least.
const WIDTHS: [usize; 2] = [2, 4];

/// The cells on one side, nearest first. Those past the width are blank.
type Window = [Symbol; 4];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct LocalConfiguration {
    state: StateId,
    head: Symbol,
    /// Left, and right.
    sides: [Window; 2],
}

struct ClosedSet<'a> {
    program: &'a Program,
    width: usize,
    positions: BTreeSet<LocalConfiguration>,
    windows: [BTreeSet<Window>; 2],
}

impl Program {
    /// Whether no run from these configurations is ever accepted. False proves nothing.
    pub fn never_accepts(&self, starts: &[Configuration], budget: &mut Budget) -> bool {
        // A head that falls off the tape only ends a run, but one that stays reads other cells.
        let applies = self.machine.tapes == 1 && self.machine.customs.left_end != LeftEnd::Stays;
        applies
            && WIDTHS.into_iter().any(|width| {
                let mut set = ClosedSet {
                    program: self,
                    width,
                    positions: BTreeSet::new(),
                    windows: Default::default(),
                };
                starts
                    .iter()
                    .try_for_each(|at| set.add(at, budget))
                    .and_then(|()| set.close(budget))
                    == Ok(true)
            })
    }
}

impl ClosedSet<'_> {
    fn window(&self, cells: impl Iterator<Item = Symbol>) -> Window {
        let mut window = [self.program.machine.blank; 4];
        window.iter_mut().zip(cells.take(self.width)).for_each(|(place, cell)| *place = cell);
        window
    }

    fn add(&mut self, at: &Configuration, budget: &mut Budget) -> Result<(), Exhausted> {
        let tape = &at.tapes[0];
        budget.spend(tape.cells.len())?;
        let halves: [Word; 2] = [
            tape.cells[..tape.head].iter().rev().copied().collect(),
            tape.cells[tape.head + 1..].to_vec(),
        ];
        for (side, half) in halves.iter().enumerate() {
            for start in 0..=half.len() {
                let window = self.window(half[start..].iter().copied());
                self.windows[side].insert(window);
            }
        }
        let sides = halves.map(|half| self.window(half.into_iter()));
        self.positions.insert(LocalConfiguration { state: at.state, head: tape.read(), sides });
        Ok(())
    }

    /// Grows the set until it is closed. Returns false as soon as a position accepts.
    fn close(&mut self, budget: &mut Budget) -> Result<bool, Exhausted> {
        let machine = &self.program.machine;
        loop {
            let windows_before = self.windows.each_ref().map(BTreeSet::len);
            let mut open: Vec<LocalConfiguration> = self.positions.iter().copied().collect();
            while let Some(at) = open.pop() {
                let outgoing = self
                    .program
                    .instructions_in(at.state)
                    .iter()
                    .map(|&index| &machine.instructions[index]);
                let moves: Vec<&Instruction> =
                    outgoing.filter(|step| step.actions[0].read.matches(at.head)).collect();
                if moves.is_empty() && machine.accepts_in(at.state) {
                    return Ok(false);
                }
                for step in moves {
                    budget.spend(4)?;
                    let next = self.after(at, step);
                    open.extend(
                        next.into_iter().filter(|&position| self.positions.insert(position)),
                    );
                }
            }
            if windows_before == self.windows.each_ref().map(BTreeSet::len) {
                return Ok(true);
            }
        }
    }

    fn after(&mut self, at: LocalConfiguration, step: &Instruction) -> Vec<LocalConfiguration> {
        let written = step.actions[0].write.unwrap_or(at.head);
        let (ahead, behind) = match step.actions[0].shift {
            Shift::Stay => return vec![LocalConfiguration { state: step.to, head: written, ..at }],
            Shift::Left => (0, 1),
            Shift::Right => (1, 0),
        };
        self.windows[behind].insert(at.sides[behind]);
        let mut sides = at.sides;
        sides[behind] = self.window([written].into_iter().chain(at.sides[behind]));
        let kept = &at.sides[ahead][1..self.width];
        let mut least = [Symbol(0); 4];
        least[..kept.len()].copy_from_slice(kept);
        let uncovered =
            self.windows[ahead].range(least..).take_while(|window| window.starts_with(kept));
        uncovered
            .map(|&window| {
                sides[ahead] = window;
                LocalConfiguration { state: step.to, head: at.sides[ahead][0], sides }
            })
            .collect()
    }
}
