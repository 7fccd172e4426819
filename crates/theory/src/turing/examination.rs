//! Holds a Turing machine against a language: on every short word, then on examples and long words.
//!
//! A machine need not halt outside the language, but a run that is unfinished and may still accept
//! has checked nothing. The result stops short of the first such word.

use super::trial::{MachineUnderTest, TestWord};
use crate::alphabet::Word;
use crate::budget::{Budget, Exhausted};
use crate::finding::{Difference, Finding};
use crate::slices::Slices;

/// What is known of the language that a machine should accept.
pub struct ExpectedLanguage<'a> {
    /// Every word of the first lengths.
    pub short: &'a Slices,
    /// Words that must be settled, however long they are.
    pub examples: &'a [(Word, bool)],
    /// Words that are tried while the budget lasts.
    pub samples: &'a [(Word, bool)],
}

/// The results so far.
struct Examination<'a> {
    subject: &'a MachineUnderTest,
    budget: Budget,
    found: Difference,
    /// The first word that had to be settled and was not.
    open: Option<Word>,
    /// How many words past the survey agree.
    agreed: usize,
}

impl<'a> Examination<'a> {
    fn new(subject: &'a MachineUnderTest) -> Self {
        Self {
            subject,
            budget: subject.budget(),
            found: Difference::default(),
            open: None,
            agreed: 0,
        }
    }

    fn is_clean(&self) -> bool {
        self.open.is_none() && self.found.is_empty()
    }

    /// A word that `must_settle` leaves the result open if its run is unfinished.
    fn run(&mut self, case: TestWord, is_member: bool, must_settle: bool) -> Result<(), Exhausted> {
        let outcome =
            self.subject.outcome_of(&case, must_settle && self.is_clean(), &mut self.budget)?;
        match outcome.accepted() {
            None if must_settle => _ = self.open.get_or_insert(case.word),
            None => {}
            Some(accepts) if accepts != is_member => self.found.add(case.word, accepts),
            Some(_) => self.agreed += usize::from(case.surveyed.is_none()),
        }
        Ok(())
    }

    /// Like `run`, for a word that cannot be skipped when the budget is spent.
    fn require(&mut self, case: TestWord, is_member: bool, must_settle: bool) {
        let word = (must_settle && self.open.is_none()).then(|| case.word.clone());
        if self.run(case, is_member, must_settle).is_err() {
            self.open = self.open.take().or(word);
        }
    }

    fn sample<'w>(&mut self, words: impl Iterator<Item = &'w (Word, bool)>) {
        for (word, is_member) in words {
            if self.run(TestWord::longer(word), *is_member, *is_member).is_err() {
                break;
            }
        }
    }

    fn passed(self) -> Finding {
        match self.open {
            _ if !self.found.is_empty() => Finding::Differ(self.found),
            Some(word) => Finding::Undecided { length: None, word: Some(word) },
            None => Finding::Passes { words: self.agreed },
        }
    }

    /// The first surveyed word outside the language whose run stays unfinished with far more steps.
    fn look_again(&mut self, short: &Slices) -> Option<Word> {
        let mut unfinished = None;
        for (word, outcome) in self.subject.second_look() {
            if short.contains(word) != Some(false) {
                continue;
            }
            match outcome.accepted() {
                Some(true) => self.found.add(word.clone(), true),
                Some(false) => {}
                None => unfinished = unfinished.or(Some(word)),
            }
        }
        unfinished.cloned()
    }
}

impl MachineUnderTest {
    pub fn compare(&self, expected: &ExpectedLanguage) -> Finding {
        let mut test = Examination::new(self);
        let lengths = expected.short.roots.len().min(self.survey().len());
        for (length, outcomes) in self.survey()[..lengths].iter().enumerate() {
            for (place, is_member) in
                expected.short.marks(length, self.sigma).into_iter().enumerate()
            {
                if outcomes[place].accepted() != Some(is_member) {
                    test.require(self.surveyed(length, place), is_member, is_member);
                }
            }
        }
        let is_long = |(word, _): &&(Word, bool)| word.len() >= lengths;
        for (word, is_member) in expected.examples.iter().filter(is_long) {
            test.require(TestWord::longer(word), *is_member, true);
        }
        test.sample(expected.samples.iter().filter(is_long));
        let unfinished = if test.found.is_empty() { test.look_again(expected.short) } else { None };
        if !test.found.is_empty() {
            return Finding::Differ(test.found);
        }

        let checked = test.open.iter().chain(&unfinished).map(Word::len).fold(lengths, usize::min);
        match Finding::bounded(checked, test.agreed, self.effort.least_length(self.sigma)) {
            agreement @ Finding::Agree { .. } if test.open.is_none() => agreement,
            _ => Finding::Undecided {
                length: checked.checked_sub(1),
                word: test.open.or(unfinished),
            },
        }
    }

    /// For an exercise that has only examples, each of which must be settled.
    pub fn pass(&self, examples: &[(Word, bool)]) -> Finding {
        let mut test = Examination::new(self);
        for (word, is_member) in examples {
            test.require(TestWord::longer(word), *is_member, true);
        }
        test.passed()
    }

    /// For the words of a seal, which are tried while the budget lasts.
    pub fn sample(&self, words: &[(Word, bool)]) -> Finding {
        let mut test = Examination::new(self);
        test.sample(words.iter());
        test.passed()
    }
}
