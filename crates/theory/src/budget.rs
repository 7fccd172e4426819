//! Budgets count steps, never seconds, so that a grade is the same on every machine.

use super::alphabet::length_with_at_most;

/// A budget ran out. This is "gave up", which is never the same as "found nothing".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

#[derive(Debug)]
pub struct Budget {
    left: u64,
}

impl Budget {
    pub fn new(steps: u64) -> Self {
        Self { left: steps }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        let left = self.left.checked_sub(steps as u64);
        self.left = left.unwrap_or(0);
        left.map(drop).ok_or(Exhausted)
    }
}

/// How much work one comparison may do.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Effort {
    /// Every word up to this length is compared, if the steps last.
    pub max_length: usize,
    /// Agreement that stops short of this length decides nothing. Unset, it follows the alphabet.
    pub min_length: Option<usize>,
    /// Long words drawn from each side after the last complete length.
    pub samples: usize,
    pub automaton_steps: u64,
    pub slice_steps: u64,
    pub proof_steps: u64,
    /// A Turing machine is run on every word up to the length at which there are about this many.
    pub test_words: u64,
    /// A Turing machine's steps on a word of length n, divided by (n + 4)².
    pub machine_steps: u64,
    /// In place of that, a fixed number of steps for a single run.
    pub word_steps: Option<u64>,
}

impl Default for Effort {
    fn default() -> Self {
        Self {
            max_length: 40,
            min_length: None,
            samples: 40,
            automaton_steps: 5_000_000,
            slice_steps: 300_000,
            proof_steps: 10_000_000,
            test_words: 10_000,
            machine_steps: 100,
            word_steps: None,
        }
    }
}

impl Effort {
    /// Slices are walked recursively, one call for each symbol of a word.
    pub const LONGEST: usize = 200;

    /// The least length that a bounded check must reach.
    pub fn least_length(&self, symbols: usize) -> usize {
        self.min_length.unwrap_or_else(|| length_with_at_most(256, symbols, 8)).min(self.max_length)
    }

    /// The length up to which slices get a far larger budget: 20 over two letters.
    pub fn assured_length(&self, symbols: usize) -> usize {
        length_with_at_most(1 << 20, symbols, 20).max(self.least_length(symbols))
    }

    /// The length up to which a Turing machine is run on every word.
    pub fn tested_length(&self, symbols: usize) -> usize {
        let lengths = (0..=self.max_length).scan(0u64, |words, length| {
            *words = words.saturating_add((symbols as u64).saturating_pow(length as u32));
            (*words <= self.test_words).then_some(length)
        });
        lengths.last().unwrap_or(0)
    }

    /// The steps for finding an answer's long words with its input left open.
    pub fn open_input_steps(&self) -> u64 {
        self.machine_steps.saturating_mul(4000)
    }

    /// For screening many candidates: the same checks, less deep.
    pub fn brief(&self) -> Self {
        Self { automaton_steps: self.automaton_steps / 20, ..self.clone() }
    }
}
