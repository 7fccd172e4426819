//! Automata that add up a linear form of lengths, counts and values while they read a marked word.
//!
//! Modulo a number the sums are finite. Against 0 they are kept within a window, and a sum that leaves
//! it either can never come back, or makes the result unknown. The states are the sums in reach.

use std::cmp::Ordering;

use super::letters::{Letter, Projection, matched_after};
use crate::alphabet::{Symbol, Word};
use crate::budget::Budget;
use crate::regular::dfa::Dfa;
use crate::sets::Name;
use crate::sets::arithmetic::{CompileFailure, Compiled, Linear};

#[derive(Clone, Debug, PartialEq)]
pub enum Quantity {
    /// How many letters have one of these marks.
    Marks(u64),
    /// The word is not empty, and is in the order in which its letters are met.
    Occurrences(Projection, Word),
    Value(Projection, u32, Vec<Option<u32>>),
    /// A number that an equation is about to be solved for.
    Sought(Name),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Sums {
    /// The sums, and for each term how much of its word has been matched.
    Running(Vec<i64>, Vec<usize>),
    /// The sign, or `None` if it has been lost.
    Settled(Option<Ordering>),
}

pub struct Counter<'a> {
    form: &'a Linear<Quantity>,
    letters: &'a [Letter],
    /// Terms share a sum if the same letters multiply them by the same base: those marks, and that base.
    sums: Vec<(u64, i64)>,
    sum_of: Vec<usize>,
    /// Numerals are read from their highest digit, which is the last one in a reversed word.
    is_backward: bool,
}

impl<'a> Counter<'a> {
    pub fn new(form: &'a Linear<Quantity>, letters: &'a [Letter]) -> Compiled<Self> {
        let is_backward = form
            .terms
            .iter()
            .any(|(tally, _)| matches!(tally, Quantity::Value(view, ..) if view.is_reversed));
        let (mut sums, mut sum_of) = (Vec::new(), Vec::new());
        for (tally, _) in &form.terms {
            let kind = match tally {
                Quantity::Value(view, base, _) if view.is_reversed == is_backward => {
                    (view.marks, i64::from(*base))
                }
                Quantity::Occurrences(_, word) if word.len() == 1 || !is_backward => (0, 1),
                Quantity::Marks(_) => (0, 1),
                _ => return Err(CompileFailure::OutOfReach),
            };
            sum_of.push(sums.iter().position(|&known| known == kind).unwrap_or_else(|| {
                sums.push(kind);
                sums.len() - 1
            }));
        }
        Ok(Self { form, letters, sums, sum_of, is_backward })
    }

    /// `keep` turns the sums after each letter into a state, and `accepts` judges the last state.
    fn automaton(
        &self,
        keep: impl Fn(Vec<i64>, Vec<usize>) -> Sums,
        accepts: impl Fn(&Sums) -> bool,
        budget: &mut Budget,
    ) -> Compiled {
        let step = |count: &Sums, letter: Symbol| {
            let Sums::Running(sums, matched) = count else { return Some(count.clone()) };
            let (mut sums, mut matched, letter) =
                (sums.clone(), matched.clone(), self.letters[letter.index()]);
            for (sum, (_, base)) in
                sums.iter_mut().zip(&self.sums).filter(|(_, kind)| kind.0 & letter.marks != 0)
            {
                *sum *= base;
            }
            for (at, (tally, coefficient)) in self.form.terms.iter().enumerate() {
                sums[self.sum_of[at]] += coefficient * gain(tally, letter, &mut matched[at]);
            }
            Some(keep(sums, matched))
        };
        let start = Sums::Running(vec![0; self.sums.len()], vec![0; self.sum_of.len()]);
        let dfa = Dfa::explore(self.letters.len(), start, step, accepts, budget)?;
        Ok(if self.is_backward { dfa.reversed(budget)? } else { dfa })
    }

    fn total(&self, sums: &[i64]) -> i64 {
        self.form.constant + sums.iter().sum::<i64>()
    }

    pub fn divisible(&self, modulus: i64, budget: &mut Budget) -> Compiled {
        let keep = |sums: Vec<i64>, matched| {
            Sums::Running(sums.iter().map(|sum| sum.rem_euclid(modulus)).collect(), matched)
        };
        self.automaton(
            keep,
            |count| matches!(count, Sums::Running(sums, _) if self.total(sums) % modulus == 0),
            budget,
        )
    }

    /// Whether a sum that has grown large decides the sign for good.
    pub fn settles(&self) -> bool {
        let mut signs = self.form.terms.iter().map(|(_, coefficient)| coefficient.signum());
        matches!(self.sums[..], [(_, 2..)])
            || signs.next().is_none_or(|first| signs.all(|sign| sign == first))
    }

    /// Where the form compares to 0 in one of these ways. Where the sign is lost, the result is `if_lost`.
    pub fn signed(
        &self,
        orders: &[Ordering],
        window: i64,
        if_lost: bool,
        budget: &mut Budget,
    ) -> Compiled {
        let (settles, weights) = (self.settles(), self.form.terms.iter().map(|term| term.1.abs()));
        let reach = if settles { weights.sum() } else { window * weights.max().unwrap_or(0) };
        let keep = |sums: Vec<i64>, matched| match sums
            .iter()
            .find(|sum| sum.abs() > self.form.constant.abs() + reach)
        {
            Some(large) => Sums::Settled(settles.then(|| large.cmp(&0))),
            None => Sums::Running(sums, matched),
        };
        let accepts = |count: &Sums| match count {
            Sums::Running(sums, _) => orders.contains(&self.total(sums).cmp(&0)),
            Sums::Settled(sign) => sign.map_or(if_lost, |sign| orders.contains(&sign)),
        };
        self.automaton(keep, accepts, budget)
    }
}

/// What a letter adds to a tally.
fn gain(tally: &Quantity, letter: Letter, matched: &mut usize) -> i64 {
    match tally {
        Quantity::Marks(marks) => i64::from(letter.marks & marks != 0),
        Quantity::Occurrences(view, wanted) => view.read(letter).map_or(0, |symbol| {
            *matched = matched_after(wanted, *matched, symbol);
            i64::from(*matched == wanted.len())
        }),
        Quantity::Value(view, _, digits) => {
            view.read(letter).and_then(|symbol| digits[symbol.index()]).map_or(0, i64::from)
        }
        Quantity::Sought(_) => 0,
    }
}
