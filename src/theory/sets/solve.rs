//! A set's words: first values for the numbers and lengths for the words, such that the pattern
//! has the right length; then the words' symbols.
//!
//! It is backtracking with pruning by length. `bounds` limits each variable to the length plus a
//! constant, so no member is missed. With k variables a length n has O(nᵏ) assignments, times the
//! choices of symbols.

use super::evaluate::{NoValue, Values};
use super::{Name, Number, Piece, SetBuilder};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::budget::{Budget, Exhausted};
use crate::theory::slices::{Depth, Slices};

/// What deciding one word may cost.
const STEPS: u64 = 3_000_000;

#[derive(Debug)]
pub struct Solver {
    set: SetBuilder,
    slacks: Vec<i128>,
    /// For each piece of the pattern, how many variables must have values before its length is known.
    needs: Vec<usize>,
}

fn needs_of_number(number: &Number) -> usize {
    match number {
        Number::Variable(name) => name + 1,
        Number::Apply(_, a, b) => needs_of_number(a).max(needs_of_number(b)),
        Number::Length(pattern) => needs_of(pattern),
        _ => 0,
    }
}

fn needs_of(pattern: &[Piece]) -> usize {
    let needs = |piece: &Piece| match piece {
        Piece::Symbol(_) => 0,
        Piece::Word(name) => name + 1,
        Piece::Reverse(inner) => needs_of(inner),
        Piece::Power(inner, times) => needs_of(inner).max(needs_of_number(times)),
    };
    pattern.iter().map(needs).max().unwrap_or(0)
}

/// Gets each assignment of the numbers and lengths, and returns true to stop.
type Found<'a> = &'a mut dyn FnMut(&mut Values, &mut Budget) -> Result<bool, Exhausted>;

impl Solver {
    /// Fails with the first variable that a word's length does not bound.
    pub fn new(set: &SetBuilder) -> Result<Self, Name> {
        let slacks = (0..set.names.len())
            .map(|name| set.slack(&set.pattern, name).map(i128::from).ok_or(name))
            .collect::<Result<_, _>>()?;
        Ok(Self { slacks, needs: set.pattern.chunks(1).map(needs_of).collect(), set: set.clone() })
    }

    /// With a `word`, only assignments under which the pattern can spell it.
    fn assign(
        &self,
        length: usize,
        word: Option<&[Symbol]>,
        budget: &mut Budget,
        found: Found,
    ) -> Result<bool, Exhausted> {
        let count = self.slacks.len();
        let mut values = Values { numbers: vec![0; count], words: vec![Word::new(); count] };
        // The variables before `assigned` have values; the last of them is the one being counted up.
        let mut assigned = 0;
        loop {
            budget.spend(1)?;
            let mut known = self
                .set
                .pattern
                .chunks(1)
                .zip(&self.needs)
                .filter(|&(_, &needs)| needs <= assigned);
            let so_far = known.try_fold(0i128, |sum, (piece, _)| {
                values.length(piece).map(|own| sum.saturating_add(own))
            });
            let settled = &self.set.pattern
                [..self.needs.iter().take_while(|&&needs| needs <= assigned).count()];
            // A length that overflows is far too long; an undefined one spells nothing.
            let fits = so_far.is_ok_and(|so_far| {
                so_far == length as i128 || so_far < length as i128 && assigned < count
            }) && word.is_none_or(|word| self.matches(settled, word, &mut values));
            if fits && assigned < count {
                values.numbers[assigned] = 0;
                assigned += 1;
                continue;
            }
            if fits && found(&mut values, budget)? {
                return Ok(true);
            }
            let Some(name) = (0..assigned)
                .rfind(|&name| values.numbers[name] < length as i128 + self.slacks[name])
            else {
                return Ok(false);
            };
            (values.numbers[name], assigned) = (values.numbers[name] + 1, name + 1);
        }
    }

    /// Whether the pieces spell a beginning of `word`, giving the word variables their symbols.
    fn matches(&self, pieces: &[Piece], word: &[Symbol], values: &mut Values) -> bool {
        values.words.iter_mut().for_each(Vec::clear);
        self.consume(pieces, word, values).is_some()
    }

    fn consume<'w>(
        &self,
        pieces: &[Piece],
        mut word: &'w [Symbol],
        values: &mut Values,
    ) -> Option<&'w [Symbol]> {
        for piece in pieces {
            let (own, rest) =
                word.split_at_checked(values.length(std::slice::from_ref(piece)).ok()? as usize)?;
            match piece {
                _ if own.is_empty() => {}
                Piece::Symbol(symbol) => (own == [*symbol]).then_some(())?,
                Piece::Word(name) if values.words[*name].is_empty() => {
                    let range = self.set.ranges[*name].as_ref()?;
                    own.iter()
                        .all(|symbol| range.contains(symbol))
                        .then(|| values.words[*name].extend_from_slice(own))?;
                }
                Piece::Word(name) => (values.words[*name] == own).then_some(())?,
                Piece::Reverse(inner) => self
                    .consume(inner, &own.iter().rev().copied().collect::<Word>(), values)
                    .map(drop)?,
                Piece::Power(inner, _) => {
                    let mut left = own;
                    while !left.is_empty() {
                        left = self.consume(inner, left, values)?;
                    }
                }
            }
            word = rest;
        }
        Some(word)
    }

    pub fn contains(&self, word: &[Symbol]) -> Result<bool, Exhausted> {
        self.assign(word.len(), Some(word), &mut Budget::new(STEPS), &mut |values, _| {
            values.holds(&self.set.condition).ok_or(Exhausted)
        })
    }

    /// Tries every choice of symbols for the word variables, like an odometer.
    fn fill(
        &self,
        values: &mut Values,
        budget: &mut Budget,
        members: &mut Vec<Word>,
    ) -> Result<(), Exhausted> {
        let ranges = || {
            self.set
                .ranges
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
            if values.holds(&self.set.condition).ok_or(Exhausted)? {
                let mut word = Word::new();
                values.spell(&self.set.pattern, &mut word).map_err(|_: NoValue| Exhausted)?;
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

    pub fn slices(&self, symbols: usize, depth: Depth) -> Slices {
        Slices::build(symbols, depth, |store, length| {
            // Trying one word costs far less than a step on slices.
            let budget = &mut Budget::new(depth.steps_until(length).min(depth.steps_until(0) / 4));
            let mut members = Vec::new();
            self.assign(length, None, budget, &mut |values, budget| {
                self.fill(values, budget, &mut members).map(|()| false)
            })?;
            members.sort_unstable();
            store.of_sorted(&members, 0)
        })
    }
}
