//! Turing machines that compute a function: what they leave on the first tape.

use super::machine::Accepts;
use super::trial::Subject;
use crate::theory::alphabet::Symbol;
use crate::theory::budget::Budget;
use crate::theory::outcome::Outcome;

/// A longer output is cut here, which no expected output comes near.
const LONGEST_OUTPUT: usize = 100_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OutputRegion {
    /// Everything from the first to the last cell that is not blank.
    #[default]
    WholeTape,
    /// From the head to the first blank, as JFLAP shows it.
    FromHead,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Computed {
    /// The symbols' names run together, with `_` for a blank between them.
    Halts {
        output: String,
        in_final_state: bool,
    },
    Loops,
    Unknown,
}

/// Runs a machine on one input after another. Once their shared budget is spent, each input still
/// gets its ordinary steps.
pub struct Computer<'a> {
    subject: &'a Subject,
    region: OutputRegion,
    budget: Budget,
}

impl<'a> Computer<'a> {
    pub fn new(subject: &'a Subject, region: OutputRegion) -> Self {
        Self { subject, region, budget: subject.budget() }
    }

    pub fn compute(&mut self, input: &[Symbol]) -> Computed {
        let Self { subject, region, budget } = self;
        let (program, machine) = (&subject.program, &subject.program.machine);
        let run = program.run(
            input,
            if budget.spend(1).is_ok() {
                subject.patient_steps(input)
            } else {
                subject.steps(input)
            },
        );
        let _ = budget.spend(run.work as usize);
        let tape = &run.last.tapes[0];
        let cells = match region {
            OutputRegion::WholeTape => tape.contents(machine.blank).0,
            OutputRegion::FromHead => tape.cells[tape.head..]
                .split(|&cell| cell == machine.blank)
                .next()
                .unwrap_or_default(),
        };
        let name = |&cell: &Symbol| {
            if cell == machine.blank { "_" } else { machine.tape_alphabet.name(cell) }
        };
        let has_final_states = machine.customs.accepts != Accepts::ByHalting
            && machine.states.iter().any(|state| state.accepting);
        match run.outcome {
            Outcome::Loops => Computed::Loops,
            Outcome::Hopeless | Outcome::Unknown => Computed::Unknown,
            outcome => Computed::Halts {
                output: cells.iter().take(LONGEST_OUTPUT).map(name).collect(),
                in_final_state: outcome == Outcome::Accepts
                    || !has_final_states && !machine.rejecting.contains(&run.last.state),
            },
        }
    }
}
