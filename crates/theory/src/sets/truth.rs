//! Whether a condition holds, straight from its definition. A quantifier tries every value.

use std::collections::BTreeSet;

use super::matching::Splitter;
use super::values::{NoValue, Values};
use super::{Condition, Number, Piece, Relation};
use crate::alphabet::{Symbol, Word};
use crate::budget::{Budget, Exhausted};
use crate::regular::dfa::Dfa;

/// What needs a value that is undefined is false.
fn settled(truth: Result<bool, NoValue>) -> Result<bool, Exhausted> {
    truth.or_else(|failure| if failure == NoValue::Undefined { Ok(false) } else { Err(Exhausted) })
}

impl Values {
    /// Fails when the steps run out, when a number overflows, or when a word is too long to be known.
    pub fn holds(
        &mut self,
        condition: &Condition,
        ranges: &[Option<Word>],
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        settled(match condition {
            Condition::Not(inner) => Ok(!self.holds(inner, ranges, budget)?),
            Condition::All(parts) | Condition::Any(parts) => {
                let neutral = Ok(matches!(condition, Condition::All(_)));
                let mut truths = parts.iter().map(|part| self.holds(part, ranges, budget));
                return truths.find(|&holds| holds != neutral).unwrap_or(neutral);
            }
            Condition::Splits(word, split, inner) => {
                match self.word(word).map(|word| word.into_owned()) {
                    Ok(word) => Ok(Splitter { split, ranges }.assign(
                        word.len(),
                        Some(&word),
                        self,
                        budget,
                        &mut |values, budget| values.holds(inner, ranges, budget),
                    )?),
                    Err(failure) => Err(failure),
                }
            }
            Condition::ForSome(name, limits, inner) => {
                for value in 0..=self.greatest(limits)? {
                    budget.spend(1)?;
                    self.numbers[*name] = value;
                    if self.holds(inner, ranges, budget)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Condition::Compare(left, orders, right) => self
                .number(left)
                .and_then(|left| Ok(orders.contains(&left.cmp(&self.number(right)?)))),
            Condition::Prime(number) => self.number(number).and_then(is_prime),
            Condition::Square(number) => {
                self.number(number).map(|value| value >= 0 && value.isqrt().pow(2) == value)
            }
            Condition::Words(relation, left, right) => self.are_related(*relation, left, right),
            Condition::In(word, known) => {
                self.word(word).and_then(|word| known.contains(&word).ok_or(NoValue::Overflow))
            }
            Condition::Repeats(name, dfa, times) => {
                budget.spend(self.words[*name].len().pow(2) / 8)?;
                self.number(times).map(|times| is_repeated(&self.words[*name], dfa, times))
            }
        })
    }

    /// An undefined limit is part of a comparison that is false whatever is tried.
    fn greatest(&self, limits: &[Number]) -> Result<i128, Exhausted> {
        limits.iter().try_fold(0, |greatest, limit| match self.number(limit) {
            Ok(value) => Ok(value.max(greatest)),
            Err(NoValue::Undefined) => Ok(greatest),
            Err(NoValue::Overflow) => Err(Exhausted),
        })
    }

    pub fn are_related(
        &self,
        relation: Relation,
        left: &[Piece],
        right: &[Piece],
    ) -> Result<bool, NoValue> {
        let test: fn(&[Symbol], &[Symbol]) -> bool = match relation {
            Relation::Contains => return Ok(self.occurrences(left, right)? > 0),
            Relation::StartsWith => <[Symbol]>::starts_with,
            Relation::EndsWith => <[Symbol]>::ends_with,
            Relation::Equal => |left, right| left == right,
            Relation::Differs => |left, right| left != right,
        };
        Ok(test(&self.word(left)?, &self.word(right)?))
    }
}

fn is_prime(value: i128) -> Result<bool, NoValue> {
    (value < 1 << 40)
        .then(|| value > 1 && (2..=value.isqrt()).all(|divisor| value % divisor != 0))
        .ok_or(NoValue::Overflow)
}

/// Whether a word is `times` words of the DFA in a row.
fn is_repeated(word: &[Symbol], dfa: &Dfa, times: i128) -> bool {
    // For each beginning, into how many parts that are not empty it can be cut.
    let mut counts = vec![BTreeSet::from([0])];
    for end in 1..=word.len() {
        let starts =
            (0..end).filter(|&start| !counts[start].is_empty() && dfa.accepts(&word[start..end]));
        let counts_to_end =
            starts.flat_map(|start| &counts[start]).map(|count| count + 1).collect();
        counts.push(counts_to_end);
    }
    counts[word.len()].iter().any(|&count| count == times || count < times && dfa.has_empty_word())
}
