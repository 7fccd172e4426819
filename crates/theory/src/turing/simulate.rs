//! Runs a Turing machine within a budget, and proves that it never halts where that is easy:
//! a configuration repeats, or the heads run off over blanks, or some tapes do the one and some the other.
//!
//! A deterministic run uses Brent's cycle search, in the memory of two configurations. Branches are
//! searched breadth-first, each configuration once. `Loops` is only ever a proof, and a run that
//! reaches its budget is `Unknown`, or `Hopeless` if no instructions lead from there to acceptance.

use super::machine::{Action, LeftEnd, Shift, TuringMachine};
use super::program::Program;
use super::tape::{Configuration, Tape};
use crate::alphabet::Symbol;
use crate::cycles::has_cycle;
use crate::interner::Interner;
use crate::outcome::Outcome;

/// The cells that a run may hold in memory, which bounds a run however many steps it is allowed.
const MOST_CELLS: usize = 20_000_000;

/// The longest period that [`Program::drifts`] looks for.
const LONGEST_DRIFT: usize = 16;

#[derive(Debug)]
pub struct Run {
    pub outcome: Outcome,
    /// The length of the run that is shown, and the work that was done in all.
    pub steps: u64,
    pub work: u64,
    pub last: Configuration,
    /// For a nondeterministic machine, the start state's place and then each instruction taken.
    choices: Vec<usize>,
}

/// A run without its configurations.
pub struct RunSummary {
    pub outcome: Outcome,
    steps: u64,
    pub work: u64,
}

/// Runs one word after another in the same memory.
pub struct Runner<'a> {
    program: &'a Program,
    at: Configuration,
    saved: Configuration,
}

impl<'a> Runner<'a> {
    pub fn new(program: &'a Program) -> Self {
        let at = program.initial(program.machine.starts[0], &[]);
        Self { program, saved: at.clone(), at }
    }

    pub fn run(&mut self, word: &[Symbol], budget: u64) -> RunSummary {
        if self.program.is_deterministic {
            return self.follow(word, budget);
        }
        let Run { outcome, steps, work, .. } = self.program.explore(word, budget);
        RunSummary { outcome, steps, work }
    }

    fn follow(&mut self, word: &[Symbol], budget: u64) -> RunSummary {
        self.at.state = self.program.machine.starts[0];
        self.program.load(&mut self.at, word);
        self.program.follow_from(&mut self.at, &mut self.saved, budget)
    }
}

impl Program {
    pub fn run(&self, word: &[Symbol], budget: u64) -> Run {
        if self.is_deterministic { self.follow(word, budget) } else { self.explore(word, budget) }
    }

    /// The outcome of a run whose budget ends with these branches.
    fn unfinished<'a>(&self, branches: impl IntoIterator<Item = &'a Configuration>) -> Outcome {
        if branches.into_iter().any(|at| self.has_hope(at.state)) {
            Outcome::Unknown
        } else {
            Outcome::Hopeless
        }
    }

    fn is_same(&self, a: &Configuration, b: &Configuration) -> bool {
        let blank = self.machine.blank;
        a.state == b.state && a.tapes.iter().zip(&b.tapes).all(|(a, b)| a.is_same_as(b, blank))
    }

    /// Whether a deterministic run soon comes back to this state, with each tape either as it was, or
    /// with a head that has moved one way only and has nothing but blanks ahead, then and now. It then does the
    /// same again for ever, as when it copies one symbol to a second tape without end.
    fn drifts(&self, at: &Configuration) -> bool {
        let TuringMachine { blank, customs, instructions, .. } = &self.machine;
        let is_clear = |tape: &Tape, way: Shift| {
            let ahead = if way == Shift::Left {
                &tape.cells[..=tape.head]
            } else {
                &tape.cells[tape.head..]
            };
            ahead.iter().all(|cell| cell == blank)
        };
        let may_drift = |tape: &Tape, way| {
            is_clear(tape, way) && (way == Shift::Right || customs.left_end == LeftEnd::Open)
        };
        let mut ways: Vec<Vec<Shift>> =
            at.tapes.iter().map(|_| vec![Shift::Left, Shift::Right]).collect();
        ways.iter_mut()
            .zip(&at.tapes)
            .for_each(|(ways, tape)| ways.retain(|&way| may_drift(tape, way)));
        let mut probe = at.clone();
        for _ in 0..LONGEST_DRIFT {
            let Some(index) = self.applicable(&probe).next() else { return false };
            for (ways, action) in ways.iter_mut().zip(&instructions[index].actions) {
                ways.retain(|&way| [way, Shift::Stay].contains(&action.shift));
            }
            if ways.iter().all(Vec::is_empty) || !self.apply(&mut probe, index) {
                return false;
            }
            let repeats = |((now, then), ways): ((&Tape, &Tape), &Vec<Shift>)| {
                now.is_same_as(then, *blank) || ways.iter().any(|&way| is_clear(now, way))
            };
            if probe.state == at.state && probe.tapes.iter().zip(&at.tapes).zip(&ways).all(repeats)
            {
                return true;
            }
        }
        false
    }

    /// Whether a state comes back by forced moves in which each head either keeps its cell or
    /// moves on, always the same way, into nothing but blanks. Then the same symbols are read for ever.
    fn runs_off(&self, at: &Configuration) -> bool {
        let machine = &self.machine;
        // Most runs are among their input, which one look shows.
        let is_inside = |(action, tape): (&Action, &Tape)| {
            action.shift != Shift::Stay && tape.read() != machine.blank
        };
        let first = self.applicable(at).next().map(|index| &machine.instructions[index]);
        if first.is_none_or(|step| step.actions.iter().zip(&at.tapes).any(is_inside)) {
            return false;
        }
        let mut probe = at.clone();
        let mut directions = vec![Shift::Stay; machine.tapes];
        for _ in 0..=machine.states.len() {
            let moves: Vec<usize> = self.applicable(&probe).take(2).collect();
            let [only] = moves[..] else { return false };
            for ((action, tape), direction) in
                machine.instructions[only].actions.iter().zip(&at.tapes).zip(&mut directions)
            {
                let is_clear = match action.shift {
                    Shift::Stay => action.write.is_none_or(|symbol| symbol == tape.read()),
                    shift if *direction != Shift::Stay => shift == *direction,
                    Shift::Right => {
                        tape.cells[tape.head..].iter().all(|&cell| cell == machine.blank)
                    }
                    Shift::Left => {
                        machine.customs.left_end == LeftEnd::Open
                            && tape.cells[..=tape.head].iter().all(|&cell| cell == machine.blank)
                    }
                };
                if !is_clear {
                    return false;
                }
                *direction = if action.shift == Shift::Stay { *direction } else { action.shift };
            }
            probe.state = machine.instructions[only].to;
        }
        true
    }

    fn follow(&self, word: &[Symbol], budget: u64) -> Run {
        let mut runner = Runner::new(self);
        let RunSummary { outcome, steps, work } = runner.follow(word, budget);
        Run { outcome, steps, work, last: runner.at, choices: Vec::new() }
    }

    /// Brent's cycle search: each configuration is compared with one saved at a power of two.
    fn follow_from(
        &self,
        at: &mut Configuration,
        saved: &mut Configuration,
        budget: u64,
    ) -> RunSummary {
        saved.copy_from(at);
        let (mut checkpoint, mut steps, mut work) = (64, 0, 0);
        let outcome = loop {
            let most = (checkpoint - steps).min(budget.saturating_sub(work));
            let mut taken = self.table.as_ref().map_or(0, |table| table.sprint(at, most, saved));
            if taken == 0 {
                let Some(instruction) = self.applicable(at).next() else {
                    break Outcome::of(self.machine.accepts_in(at.state));
                };
                if work >= budget || at.tapes.iter().any(|tape| tape.cells.len() > MOST_CELLS) {
                    break self.unfinished([&*at]);
                }
                (taken, work) = (1, work + self.cost(at.state) - 1);
                if !self.apply(at, instruction) {
                    steps += 1;
                    break Outcome::Rejects;
                }
            }
            (steps, work) = (steps + taken, work + taken);
            let goes_on_for_ever = || self.runs_off(at) || at.tapes.len() > 1 && self.drifts(at);
            if self.is_same(at, saved) || steps == checkpoint && goes_on_for_ever() {
                break Outcome::Loops;
            }
            if steps == checkpoint {
                saved.copy_from(at);
                checkpoint *= 2;
            }
        };
        RunSummary { outcome, steps, work }
    }

    fn key(&self, at: &Configuration) -> Vec<u32> {
        let mut key = vec![at.state.0];
        for tape in &at.tapes {
            let (cells, offset) = tape.contents(self.machine.blank);
            // Without a left end, a configuration behaves the same wherever it is.
            let place = if self.machine.customs.left_end == LeftEnd::Open { 0 } else { tape.head };
            key.extend(
                [place as u32, offset as u32, cells.len() as u32]
                    .into_iter()
                    .chain(cells.iter().map(|cell| cell.0)),
            );
        }
        key
    }

    /// Breadth-first over all branches. A word is accepted if any branch accepts.
    fn explore(&self, word: &[Symbol], budget: u64) -> Run {
        let (mut seen, mut queue) = (Interner::new(), std::collections::VecDeque::new());
        // For each configuration: the one before it with the choice made there, and those after it.
        let (mut parents, mut successors) = (Vec::new(), Vec::new());
        for (choice, &start) in self.machine.starts.iter().enumerate() {
            queue.push_back(self.initial(start, word));
            seen.intern(&self.key(&queue[choice]));
            parents.push((None, choice));
        }
        let (mut work, mut cells, mut runs_off, mut last) = (0, 0, false, queue[0].clone());
        let outcome = loop {
            let Some(at) = queue.pop_front() else {
                break if runs_off || has_cycle(&successors) {
                    Outcome::Loops
                } else {
                    Outcome::Rejects
                };
            };
            last = at;
            successors.push(Vec::new());
            let (id, moves): (_, Vec<usize>) =
                (successors.len() - 1, self.applicable(&last).collect());
            if moves.is_empty() && self.machine.accepts_in(last.state) {
                break Outcome::Accepts;
            }
            if work >= budget || cells > MOST_CELLS {
                break self.unfinished(queue.iter().chain([&last]));
            }
            if moves.len() == 1 && self.runs_off(&last) {
                runs_off = true;
                continue;
            }
            for instruction in moves {
                let mut next = last.clone();
                let size = 30 + next.tapes.iter().map(|tape| tape.cells.len()).sum::<usize>();
                (work, cells) = (work + 10 + size as u64 / 8, cells + size);
                if self.apply(&mut next, instruction) {
                    let number = seen.intern(&self.key(&next)) as usize;
                    successors[id].push(number);
                    if number == parents.len() {
                        parents.push((Some(id), instruction));
                        queue.push_back(next);
                    }
                }
            }
        };
        let mut choices: Vec<usize> =
            std::iter::successors(Some(successors.len() - 1), |&id| parents[id].0)
                .map(|id| parents[id].1)
                .collect();
        choices.reverse();
        Run { outcome, steps: choices.len() as u64 - 1, work, last, choices }
    }

    /// Shows `visit` each configuration of a run, up to step `until`, with the instruction that follows it.
    pub fn replay(
        &self,
        word: &[Symbol],
        run: &Run,
        until: u64,
        mut visit: impl FnMut(u64, &Configuration, Option<usize>),
    ) {
        let mut at =
            self.initial(self.machine.starts[run.choices.first().copied().unwrap_or(0)], word);
        for step in 0..=until.min(run.steps) {
            let next = run
                .choices
                .get(step as usize + 1)
                .copied()
                .or_else(|| self.applicable(&at).next())
                .filter(|_| step < run.steps);
            visit(step, &at, next);
            if let Some(instruction) = next {
                self.apply(&mut at, instruction);
            }
        }
    }
}
