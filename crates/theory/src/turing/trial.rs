//! A Turing machine under test: its budgets, and its outcomes on every word up to a length.
//!
//! The survey runs each short word once, with steps that grow with the square of its length. A word
//! whose outcome matters is run again with far more. One total budget bounds each test.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::program::Program;
use super::simulate::{Run, Runner};
use super::tape::Configuration;
use crate::alphabet::{Symbol, Word, advance, set_to_nth, words_of_length};
use crate::budget::{Budget, Effort, Exhausted};
use crate::outcome::Outcome;
use crate::slices::{SliceLimits, Slices};

/// Where an outcome matters, a word gets this many times its ordinary steps.
const PATIENCE: u64 = 200;
/// All the words of one test together get this many times `machine_steps`.
const TOTAL: u64 = 1_000_000;

#[derive(Debug)]
pub struct MachineUnderTest {
    pub program: Program,
    pub(super) sigma: usize,
    pub(super) effort: Effort,
    /// For each length, the outcome on each word in order, within the ordinary steps.
    survey: OnceLock<Vec<Vec<Outcome>>>,
    /// The outcomes of the words that the survey left open, with far more steps.
    second_look: OnceLock<Vec<(Word, Outcome)>>,
}

/// A word to try, with its outcome in the survey if it is short enough to have one.
pub(super) struct TestWord {
    pub(super) word: Word,
    pub(super) surveyed: Option<Outcome>,
}

impl TestWord {
    pub(super) fn longer(word: &Word) -> Self {
        Self { word: word.clone(), surveyed: None }
    }
}

/// The first words on which a machine does not come to a halt.
#[derive(Debug, Default)]
pub struct NonHaltingWords {
    /// It is proved never to halt.
    pub endless: Option<Word>,
    /// It was still running when its steps ran out.
    pub unfinished: Option<Word>,
}

impl MachineUnderTest {
    pub fn new(program: Program, sigma: usize, effort: &Effort) -> Self {
        Self {
            program,
            sigma,
            effort: effort.clone(),
            survey: OnceLock::new(),
            second_look: OnceLock::new(),
        }
    }

    /// The ordinary steps for a word, which grow with the square of its length.
    pub fn steps(&self, word: &[Symbol]) -> u64 {
        self.steps_on_length(word.len())
    }

    pub(super) fn steps_on_length(&self, length: usize) -> u64 {
        self.effort.machine_steps.saturating_mul((length as u64 + 4).pow(2))
    }

    fn patient_steps(&self, word: &[Symbol]) -> u64 {
        self.effort
            .word_steps
            .unwrap_or_else(|| self.steps(word).saturating_mul(PATIENCE).min(self.total_steps()))
    }

    pub fn run_briefly(&self, word: &[Symbol]) -> Run {
        self.program.run(word, self.steps(word))
    }

    pub fn run_patiently(&self, word: &[Symbol]) -> Run {
        self.program.run(word, self.patient_steps(word))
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
        let run = self.run_briefly(word);
        budget.spend(run.work as usize)?;
        if matters && run.outcome == Outcome::Unknown {
            self.patiently(word, budget)
        } else {
            Ok(run.outcome)
        }
    }

    fn patiently(&self, word: &[Symbol], budget: &mut Budget) -> Result<Outcome, Exhausted> {
        budget.spend(1)?;
        let run = self.run_patiently(word);
        // The word that used the budget up is the one to report.
        let _ = budget.spend(run.work as usize);
        Ok(run.outcome)
    }

    pub(super) fn survey(&self) -> &[Vec<Outcome>] {
        self.survey.get_or_init(|| {
            let (budget, runner) = (&mut self.budget(), &mut Runner::new(&self.program));
            let lengths = 0..=self.effort.tested_length(self.sigma);
            lengths.map_while(|length| self.survey_length(length, runner, budget).ok()).collect()
        })
    }

    fn survey_length(
        &self,
        length: usize,
        runner: &mut Runner,
        budget: &mut Budget,
    ) -> Result<Vec<Outcome>, Exhausted> {
        let (mut outcomes, steps) = (Vec::new(), self.steps_on_length(length));
        let Some(mut word) = words_of_length(self.sigma, length).next() else {
            return Ok(outcomes);
        };
        loop {
            let run = runner.run(&word, steps);
            budget.spend(run.work as usize)?;
            outcomes.push(run.outcome);
            if !advance(&mut word, self.sigma) {
                return Ok(outcomes);
            }
        }
    }

    /// The word that has this place among the surveyed ones of its length.
    pub(super) fn surveyed(&self, length: usize, place: usize) -> TestWord {
        let mut word = vec![Symbol(0); length];
        set_to_nth(&mut word, self.sigma, place);
        TestWord { word, surveyed: Some(self.survey()[length][place]) }
    }

    fn surveyed_with(&self, is_wanted: fn(Outcome) -> bool) -> impl Iterator<Item = TestWord> {
        self.survey().iter().enumerate().flat_map(move |(length, outcomes)| {
            let places = (0..outcomes.len()).filter(move |&place| is_wanted(outcomes[place]));
            places.map(move |place| self.surveyed(length, place))
        })
    }

    /// A word that is not proved hopeless may use half of what is left of one large budget, so the
    /// shortest get millions of steps, and one that never ends leaves some for the others.
    pub(super) fn second_look(&self) -> &[(Word, Outcome)] {
        self.second_look.get_or_init(|| {
            let (mut left, mut outcomes) = (self.total_steps() / 2, Vec::new());
            let proofs = &mut Budget::new(self.total_steps() / 10);
            for TestWord { word, .. } in self.surveyed_with(|outcome| outcome == Outcome::Unknown) {
                let mut outcome = Outcome::Unknown;
                if self.is_hopeless(&word, proofs) {
                    outcome = Outcome::Hopeless;
                } else if left / 2 > self.steps(&word) {
                    let run = self.program.run(&word, left / 2);
                    (outcome, left) = (run.outcome, left.saturating_sub(run.work));
                }
                outcomes.push((word, outcome));
            }
            outcomes
        })
    }

    /// A single run is taken up where its ordinary steps ended, when it has mostly read its input.
    fn is_hopeless(&self, word: &[Symbol], total: &mut Budget) -> bool {
        let (program, allowed) =
            (&self.program, self.steps(word).saturating_mul(10).min(total.left()));
        if allowed == 0 {
            return false;
        }
        let starts: Vec<Configuration> = if program.is_deterministic {
            vec![self.run_briefly(word).last]
        } else {
            program.machine.starts.iter().map(|&start| program.initial(start, word)).collect()
        };
        let mut budget = Budget::new(allowed);
        let is_proved = program.never_accepts(&starts, &mut budget);
        // A failure is charged double, so that a machine that is only slow is soon left alone.
        let _ = total.spend(if is_proved { allowed - budget.left() } else { 2 * allowed } as usize);
        is_proved
    }

    /// The survey's outcome, unless there is none, or it is open and the word `matters`.
    pub(super) fn outcome_of(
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

    /// The slices end before the first word with no outcome. A `hopeful` caller takes such a word as
    /// rejected, which is only good for estimates; or as accepted, once the machine was seen to accept late.
    pub fn slices(&self, symbols: usize, depth: SliceLimits, hopeful: bool) -> Slices {
        let budget = &mut self.budget();
        let later: FxHashMap<&Word, Outcome> = self
            .second_look
            .get()
            .into_iter()
            .flatten()
            .map(|(word, outcome)| (word, *outcome))
            .collect();
        let accepts_late = later.values().any(|&outcome| outcome == Outcome::Accepts);
        Slices::build(symbols, depth, |store, length| {
            let outcomes = self.survey().get(length).ok_or(Exhausted)?;
            let mut marks: Vec<bool> =
                outcomes.iter().map(|&outcome| outcome == Outcome::Accepts).collect();
            for place in (0..marks.len()).filter(|&place| outcomes[place] == Outcome::Unknown) {
                let mut case = self.surveyed(length, place);
                case.surveyed = later.get(&case.word).copied().or(case.surveyed);
                marks[place] = match self.outcome_of(&case, !hopeful, budget)? {
                    Outcome::Unknown if !hopeful => return Err(Exhausted),
                    Outcome::Unknown => accepts_late,
                    outcome => outcome == Outcome::Accepts,
                };
            }
            store.of_marked(&marks, self.sigma, length)
        })
    }

    /// Whether the ordinary steps left some short word open.
    pub fn has_open_runs(&self) -> bool {
        self.survey().iter().any(|outcomes| outcomes.contains(&Outcome::Unknown))
    }

    /// Looks among the surveyed words and `longer` ones. With `patience`, a word counts as
    /// unfinished only if the greater budget runs out too.
    pub fn stalls(
        &self,
        longer: &[(Word, bool)],
        with_survey: bool,
        patience: bool,
    ) -> NonHaltingWords {
        let (mut stalls, budget) = (NonHaltingWords::default(), &mut self.budget());
        let has_not_halted = |outcome| !matches!(outcome, Outcome::Accepts | Outcome::Rejects);
        let surveyed =
            with_survey.then(|| self.surveyed_with(has_not_halted)).into_iter().flatten();
        for case in surveyed.chain(longer.iter().map(|(word, _)| TestWord::longer(word))) {
            let mut outcome = self.outcome_of(&case, false, budget);
            if outcome.is_ok_and(Outcome::is_unfinished) && patience && stalls.unfinished.is_none()
            {
                outcome = self.patiently(&case.word, budget);
            }
            match outcome {
                Ok(Outcome::Loops) => {
                    return NonHaltingWords { endless: Some(case.word), ..stalls };
                }
                Ok(Outcome::Hopeless | Outcome::Unknown) => {
                    _ = stalls.unfinished.get_or_insert(case.word)
                }
                Ok(Outcome::Accepts | Outcome::Rejects) => {}
                Err(Exhausted) if case.surveyed.is_some() => {
                    return NonHaltingWords {
                        unfinished: stalls.unfinished.or(Some(case.word)),
                        ..stalls
                    };
                }
                Err(Exhausted) => break,
            }
        }
        stalls
    }
}
