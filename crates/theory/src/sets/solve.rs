//! A set's words, by search: first values for the numbers and lengths for the words, such that the
//! pattern has the right length; then every choice of the words' symbols.
//!
//! It needs nothing of the conditions but their values, so it is the last resort for any set, and the
//! oracle that the compiled ones are tested against. Its cost is exponential in the words' lengths.

use super::matching::Splitter;
use super::values::{NoValue, Values};
use super::{Piece, SetBuilder};
use crate::alphabet::{Symbol, Word};
use crate::budget::{Budget, Exhausted};
use crate::slices::{SliceLimits, Slices};

/// What deciding one word may cost.
const STEPS: u64 = 3_000_000;

/// What a pattern spells for some values of its numbers. It has no word variables.
pub fn instance(pattern: &[Piece], numbers: &[usize]) -> Option<Word> {
    let values = Values {
        numbers: numbers.iter().map(|&number| number as i128).collect(),
        ..Values::new(numbers.len())
    };
    values.word(pattern).ok().map(|word| word.into_owned())
}

impl SetBuilder {
    /// For a set whose pattern has one variable, a number: its member for a value, if it has one.
    pub fn member_for(&self, value: usize) -> Option<Word> {
        let mut values = Values::new(self.ranges.len());
        values.numbers[0] = value as i128;
        values
            .holds(&self.condition, &self.ranges, &mut Budget::new(STEPS / 100))
            .ok()?
            .then(|| instance(&self.split.pattern, &[value]))?
    }

    fn matcher(&self) -> (Splitter<'_>, Values) {
        (Splitter { split: &self.split, ranges: &self.ranges }, Values::new(self.ranges.len()))
    }

    pub fn contains(&self, word: &[Symbol]) -> Result<bool, Exhausted> {
        let (matcher, mut values) = self.matcher();
        matcher.assign(
            word.len(),
            Some(word),
            &mut values,
            &mut Budget::new(STEPS),
            &mut |values, budget| values.holds(&self.condition, &self.ranges, budget),
        )
    }

    /// What another pattern over the same variables spells, for each way in which `word` is a member.
    /// Each result is given once. It fails where one is undefined.
    pub fn rewrite(&self, word: &[Symbol], into: &[Piece]) -> Result<Vec<Word>, Exhausted> {
        let ((matcher, mut values), mut results) = (self.matcher(), Vec::new());
        matcher.assign(
            word.len(),
            Some(word),
            &mut values,
            &mut Budget::new(STEPS),
            &mut |values, budget| {
                if values.holds(&self.condition, &self.ranges, budget)? {
                    let result = values.word(into).map_err(|_: NoValue| Exhausted)?.into_owned();
                    results.extend((!results.contains(&result)).then_some(result));
                }
                Ok(false)
            },
        )?;
        Ok(results)
    }

    /// Tries every choice of symbols for the word variables, like an odometer.
    fn fill(
        &self,
        values: &mut Values,
        budget: &mut Budget,
        members: &mut Vec<Word>,
    ) -> Result<(), Exhausted> {
        let ranges = || {
            self.ranges[self.split.names.clone()]
                .iter()
                .enumerate()
                .filter_map(|(name, range)| Some((name, range.as_ref()?)))
        };
        let mut choices: u64 = 1;
        for (name, range) in ranges() {
            values.words[name] = range
                .first()
                .map_or_else(Word::new, |&first| vec![first; values.numbers[name] as usize]);
            choices = choices
                .saturating_mul((range.len() as u64).saturating_pow(values.numbers[name] as u32));
        }
        budget.spend(choices as usize)?;
        for _ in 0..choices {
            if values.holds(&self.condition, &self.ranges, budget)? {
                let mut word = Word::new();
                values.spell(&self.split.pattern, &mut word).map_err(|_: NoValue| Exhausted)?;
                members.push(word);
            }
            'carry: for (name, range) in ranges() {
                for symbol in values.words[name].iter_mut().rev() {
                    let next = range.iter().find(|&other| other > symbol);
                    *symbol = *next.unwrap_or(&range[0]);
                    if next.is_some() {
                        break 'carry;
                    }
                }
            }
        }
        Ok(())
    }

    pub fn searched_slices(&self, symbols: usize, depth: SliceLimits) -> Slices {
        Slices::build(symbols, depth, |store, length| {
            // Trying one word costs far less than a step on slices.
            let budget = &mut Budget::new(depth.steps_until(length).min(depth.steps_until(0) / 4));
            let mut members = Vec::new();
            let (matcher, mut values) = self.matcher();
            matcher.assign(length, None, &mut values, budget, &mut |values, budget| {
                self.fill(values, budget, &mut members).map(|()| false)
            })?;
            members.sort_unstable();
            store.of_sorted(&members, 0)
        })
    }
}
