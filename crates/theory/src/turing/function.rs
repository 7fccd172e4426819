//! Turing machines that compute a function: what they leave on the first tape.

use super::machine::TuringAcceptance;
use super::open_input::Ending;
use super::simulate::Run;
use super::tape::Tape;
use super::trial::MachineUnderTest;
use crate::alphabet::{Symbol, Word, shortlex};
use crate::budget::{Budget, Effort};
use crate::outcome::Outcome;
use crate::random::Random;

/// A longer output is cut here, which no expected output comes near.
const LONGEST_OUTPUT: usize = 100_000;

/// An input that we choose ourselves is dropped if its output is longer than this.
const LONGEST_SAMPLE: usize = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OutputRegion {
    /// Everything from the first to the last cell that is not blank.
    #[default]
    WholeTape,
    /// From the head to the first blank, as JFLAP shows it.
    FromHead,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FunctionResult {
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
pub struct FunctionRunner<'a> {
    subject: &'a MachineUnderTest,
    region: OutputRegion,
    budget: Budget,
    is_slow: bool,
}

impl<'a> FunctionRunner<'a> {
    pub fn new(subject: &'a MachineUnderTest, region: OutputRegion) -> Self {
        Self { subject, region, budget: subject.budget(), is_slow: false }
    }

    pub fn compute(&mut self, input: &[Symbol]) -> FunctionResult {
        if self.budget.spend(1).is_err() {
            return self.compute_briefly(input);
        }
        self.result_of(self.subject.run_patiently(input), input)
    }

    /// With no more than the ordinary steps.
    pub fn compute_briefly(&mut self, input: &[Symbol]) -> FunctionResult {
        self.result_of(self.subject.run_briefly(input), input)
    }

    /// Whether a run has ended, but only after far more steps than a quadratic machine takes.
    pub fn is_slow(&self) -> bool {
        self.is_slow
    }

    fn result_of(&mut self, run: Run, input: &[Symbol]) -> FunctionResult {
        let _ = self.budget.spend(run.work as usize);
        match run.outcome {
            Outcome::Loops => FunctionResult::Loops,
            Outcome::Hopeless | Outcome::Unknown => FunctionResult::Unknown,
            outcome => {
                self.is_slow |= run.work > self.subject.steps(input) / 4;
                let is_rejected = self.subject.program.machine.rejecting.contains(&run.last.state);
                FunctionResult::Halts {
                    output: self.output(&run.last.tapes[0]),
                    in_final_state: outcome == Outcome::Accepts
                        || self.ending() == Ending::Halting && !is_rejected,
                }
            }
        }
    }

    fn output(&self, tape: &Tape) -> String {
        let machine = &self.subject.program.machine;
        let cells = match self.region {
            OutputRegion::WholeTape => tape.contents(machine.blank).0,
            OutputRegion::FromHead => tape.cells[tape.head..]
                .split(|&cell| cell == machine.blank)
                .next()
                .unwrap_or_default(),
        };
        let name = |&cell: &Symbol| {
            if cell == machine.blank { "_" } else { machine.tape_alphabet.name(cell) }
        };
        cells.iter().take(LONGEST_OUTPUT).map(name).collect()
    }

    /// How the machine ends on an input that it is meant for.
    fn ending(&self) -> Ending {
        let machine = &self.subject.program.machine;
        let has_final_states = machine.customs.accepts != TuringAcceptance::ByHalting
            && machine.states.iter().any(|state| state.accepting);
        if has_final_states { Ending::Accepting } else { Ending::Halting }
    }

    /// For a reference: its outputs on inputs of length `from` or more. They are runs of one symbol,
    /// seeded words, and words that reach each of its instructions.
    pub fn long_cases(&mut self, from: usize) -> Vec<(Word, String)> {
        let MachineUnderTest { sigma, effort, .. } = self.subject;
        let random = &mut Random::new(6);
        let mut inputs = Vec::new();
        let lengths =
            (from..from + 3).chain((1..=4).map(|quarter| effort.max_length * quarter / 4));
        for length in lengths.filter(|length| (from..=effort.max_length).contains(length)) {
            inputs.extend(Symbol::all(*sigma).map(|symbol| vec![symbol; length]));
        }
        for template in self.subject.templates(from, self.ending(), effort.open_input_steps()) {
            inputs.extend([
                template.word(random),
                template.word_in_runs(random),
                template.word_in_runs(random),
            ]);
        }
        self.cases(inputs)
    }

    /// For a reference: its outputs on such inputs that reach each instruction of `answer`.
    pub fn cases_for(&mut self, answer: &FunctionRunner, from: usize) -> Vec<(Word, String)> {
        let (random, steps) = (&mut Random::new(7), self.subject.effort.open_input_steps());
        let templates = answer.subject.templates(from, Ending::Halting, steps);
        let each = steps / templates.len().max(1) as u64;
        let meant = templates
            .into_iter()
            .filter_map(|template| self.subject.narrowed(template, self.ending(), each));
        let mut inputs: Vec<Word> = meant.map(|template| template.word(random)).collect();
        // Its states alone cannot count this far.
        let past_states = (answer.subject.program.machine.states.len() + 2).min(Effort::LONGEST);
        if past_states >= from {
            inputs.extend(Symbol::all(self.subject.sigma).map(|symbol| vec![symbol; past_states]));
        }
        self.cases(inputs)
    }

    /// In shortlex order, without the inputs on which the machine is slow or reaches no final state.
    pub fn cases(&mut self, mut inputs: Vec<Word>) -> Vec<(Word, String)> {
        inputs.sort_by(shortlex);
        inputs.dedup();
        let case = |input: Word| match self.compute_briefly(&input) {
            FunctionResult::Halts { output, in_final_state: true }
                if output.len() <= LONGEST_SAMPLE =>
            {
                Some((input, output))
            }
            _ => None,
        };
        inputs.into_iter().filter_map(case).collect()
    }
}
