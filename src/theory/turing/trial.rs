//! Tests a Turing machine: every word up to a length, then long members and their near misses.
//!
//! The survey runs each short word once, with steps that grow with the square of its length. A word
//! whose outcome matters is run again with far more. One total budget bounds each test.

use std::sync::OnceLock;

use super::program::Program;
use crate::theory::alphabet::{Symbol, Word, words_of_length};
use crate::theory::budget::{Budget, Effort, Exhausted};
use crate::theory::finding::{Difference, Finding};
use crate::theory::outcome::Outcome;
use crate::theory::slices::{Depth, Slices};

/// Where an outcome matters, a word gets this many times its ordinary steps.
const PATIENCE: u64 = 200;
/// All the words of one test together get this many times `machine_steps`.
const TOTAL: u64 = 1_000_000;

#[derive(Debug)]
pub struct Subject {
    pub program: Program,
    sigma: usize,
    effort: Effort,
    /// For each length, the outcome on each word in order, within the ordinary steps.
    survey: OnceLock<Vec<Vec<Outcome>>>,
}

/// A word to try, with its outcome in the survey if it is short enough to have one.
struct TestWord {
    word: Word,
    surveyed: Option<Outcome>,
}

impl TestWord {
    fn longer(word: &Word) -> Self {
        Self { word: word.clone(), surveyed: None }
    }
}

/// The first words on which a machine does not come to a halt.
#[derive(Debug, Default)]
pub struct Stalls {
    /// It is proved never to halt.
    pub endless: Option<Word>,
    /// It was still running when its steps ran out.
    pub unfinished: Option<Word>,
}

impl Subject {
    pub fn new(program: Program, sigma: usize, effort: &Effort) -> Self {
        Self { program, sigma, effort: effort.clone(), survey: OnceLock::new() }
    }

    /// The ordinary steps for a word, which grow with the square of its length.
    pub fn steps(&self, word: &[Symbol]) -> u64 {
        self.effort.machine_steps.saturating_mul((word.len() as u64 + 4).pow(2))
    }

    pub fn patient_steps(&self, word: &[Symbol]) -> u64 {
        self.effort
            .word_steps
            .unwrap_or_else(|| self.steps(word).saturating_mul(PATIENCE).min(self.total_steps()))
    }

    fn total_steps(&self) -> u64 {
        self.effort.machine_steps.saturating_mul(TOTAL)
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.total_steps())
    }

    /// Runs a word, and if it `matters` and the steps ran out, again with patience.
    pub fn attempt(
        &self,
        word: &[Symbol],
        matters: bool,
        budget: &mut Budget,
    ) -> Result<Outcome, Exhausted> {
        let mut run = self.program.run(word, self.steps(word));
        if matters && run.outcome == Outcome::Unknown {
            budget.spend(run.work as usize)?;
            run = self.program.run(word, self.patient_steps(word));
            // The word that used the budget up is the one to report.
            let _ = budget.spend(run.work as usize);
            return Ok(run.outcome);
        }
        budget.spend(run.work as usize).map(|()| run.outcome)
    }

    fn survey(&self) -> &[Vec<Outcome>] {
        self.survey.get_or_init(|| {
            let budget = &mut self.budget();
            let lengths = 0..=self.effort.tested_length(self.sigma);
            lengths
                .map_while(|length| {
                    words_of_length(self.sigma, length)
                        .map(|word| self.attempt(&word, false, budget).ok())
                        .collect()
                })
                .collect()
        })
    }

    fn surveyed(&self) -> impl Iterator<Item = TestWord> {
        self.survey().iter().enumerate().flat_map(|(length, outcomes)| {
            let words = words_of_length(self.sigma, length).zip(outcomes);
            words.map(|(word, &outcome)| TestWord { word, surveyed: Some(outcome) })
        })
    }

    /// The survey's outcome, unless there is none, or it is open and the word `matters`.
    fn outcome_of(
        &self,
        case: &TestWord,
        matters: bool,
        budget: &mut Budget,
    ) -> Result<Outcome, Exhausted> {
        match case.surveyed {
            Some(outcome) if outcome != Outcome::Unknown || !matters => Ok(outcome),
            _ => self.attempt(&case.word, matters, budget),
        }
    }

    /// The slices end before the first word with no outcome. A `hopeful` caller takes such a
    /// word as rejected, which is only good for estimates.
    pub fn slices(&self, symbols: usize, depth: Depth, hopeful: bool) -> Slices {
        let budget = &mut self.budget();
        Slices::build(symbols, depth, |store, length| {
            let outcomes = self.survey().get(length).ok_or(Exhausted)?;
            let mut members = Vec::new();
            for (word, &outcome) in words_of_length(self.sigma, length).zip(outcomes) {
                let case = TestWord { word, surveyed: Some(outcome) };
                match self.outcome_of(&case, !hopeful, budget)? {
                    Outcome::Accepts => members.push(case.word),
                    Outcome::Unknown if !hopeful => return Err(Exhausted),
                    _ => {}
                }
            }
            store.of_sorted(&members, 0)
        })
    }

    /// Looks among the surveyed words and `longer` ones. With `patience`, a word counts as
    /// unfinished only if the greater budget runs out too.
    pub fn stalls(&self, longer: &[(Word, bool)], with_survey: bool, patience: bool) -> Stalls {
        let (mut stalls, budget) = (Stalls::default(), &mut self.budget());
        let surveyed = with_survey.then(|| self.surveyed()).into_iter().flatten();
        for case in surveyed.chain(longer.iter().map(|(word, _)| TestWord::longer(word))) {
            let is_patient = patience && stalls.unfinished.is_none();
            match self.outcome_of(&case, is_patient, budget) {
                Ok(Outcome::Loops) => return Stalls { endless: Some(case.word), ..stalls },
                Ok(Outcome::Unknown) => drop(stalls.unfinished.get_or_insert(case.word)),
                Ok(_) => {}
                Err(Exhausted) if case.surveyed.is_some() => {
                    return Stalls { unfinished: stalls.unfinished.or(Some(case.word)), ..stalls };
                }
                Err(Exhausted) => break,
            }
        }
        stalls
    }

    /// Judges the surveyed words by `is_member`, which knows the first `lengths` lengths, and
    /// then the `longer` words. A word outside the language need not halt.
    pub fn compare(
        &self,
        is_member: impl Fn(&[Symbol]) -> bool,
        lengths: usize,
        longer: &[(Word, bool)],
    ) -> Finding {
        let (mut found, mut open, mut samples) = (Difference::default(), None, 0);
        let (lengths, budget) = (lengths.min(self.survey().len()), &mut self.budget());
        let surveyed = self.surveyed().take_while(|case| case.word.len() < lengths);
        let surveyed = surveyed.map(|case| (is_member(&case.word), case));
        let longer = longer.iter().filter(|(word, _)| word.len() >= lengths);
        for (wanted, case) in
            surveyed.chain(longer.map(|(word, wanted)| (*wanted, TestWord::longer(word))))
        {
            let matters = wanted && open.is_none() && found.is_empty();
            let is_sample = case.surveyed.is_none();
            match self.outcome_of(&case, matters, budget) {
                Err(Exhausted) if is_sample => break,
                Ok(Outcome::Unknown) | Err(Exhausted) => {
                    open = open.or(wanted.then_some(case.word))
                }
                Ok(outcome) if (outcome == Outcome::Accepts) != wanted => {
                    found.add(case.word, !wanted)
                }
                Ok(_) => samples += usize::from(is_sample),
            }
        }
        match open {
            _ if !found.is_empty() => Finding::Differ(found),
            Some(word) => Finding::Undecided {
                length: lengths.min(word.len()).checked_sub(1),
                word: Some(word),
            },
            None => Finding::bounded(lengths, samples, self.effort.least_length(self.sigma)),
        }
    }
}
