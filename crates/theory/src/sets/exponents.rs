//! The exponents of a set of blocks whose conditions are linear, such as `a^i b^j c^k : j = i + k`.
//!
//! The conditions become a DFA over the binary digits of the variables, which is Presburger arithmetic,
//! and the pattern maps the variables to exponents. Where a letter recurs, the block that a run goes to
//! depends on which runs are empty, so there is a case for each choice.

use std::cmp::Ordering::{self, Equal, Greater};

use super::arithmetic::{Cases, Coding, CompileFailure, Compiled, Linear};
use super::{Condition, Name, Number, Piece, SetBuilder};
use crate::alphabet::{Symbol, Word};
use crate::blocks::digits::{self, MOST_TRACKS};
use crate::blocks::shape::{Blocks, Exponents};
use crate::budget::Budget;
use crate::regular::dfa::Dfa;

/// A letter, and how often it is repeated.
type LetterRun = (Symbol, Linear<Name>);

impl SetBuilder {
    /// The blocks of the pattern, if it is a row of powers of single letters.
    pub fn blocks(&self) -> Option<Blocks> {
        let letters: Word = self.runs(&self.split.pattern).ok()?.iter().map(|run| run.0).collect();
        Blocks::holding(&[letters])
    }

    /// The exponents of those members that lie in the blocks.
    pub fn exponents(&self, blocks: &Blocks, budget: &mut Budget) -> Option<Dfa> {
        let runs =
            self.runs(&self.split.pattern).ok().filter(|_| self.ranges.len() <= MOST_TRACKS)?;
        let mut encoding = BinaryDigits { set: self, budget };
        let allowed = encoding.condition(&self.condition).ok()?;
        encoding.place(&runs, blocks, &[], allowed).ok()
    }

    /// A word variable over one letter is a run too, and the variable stands for its length.
    fn runs(&self, pattern: &[Piece]) -> Compiled<Vec<LetterRun>> {
        let mut runs: Vec<LetterRun> = Vec::new();
        for piece in pattern {
            match piece {
                Piece::Symbol(symbol) => match runs.last_mut() {
                    Some((last, times)) if last == symbol && times.as_constant() > Some(0) => {
                        times.constant += 1
                    }
                    _ => runs.push((*symbol, Linear::constant(1))),
                },
                Piece::Word(name) => match self.ranges[*name].as_deref() {
                    Some(&[only]) => runs.push((only, Linear::of(*name))),
                    _ => return Err(CompileFailure::OutOfReach),
                },
                Piece::Reverse(inner) => runs.extend(self.runs(inner)?.into_iter().rev()),
                Piece::Power(inner, times) => {
                    let [(symbol, once)] = &self.runs(inner)?[..] else {
                        return Err(CompileFailure::OutOfReach);
                    };
                    let once = once
                        .as_constant()
                        .filter(|&once| once > 0)
                        .ok_or(CompileFailure::OutOfReach)?;
                    runs.push((
                        *symbol,
                        Linear::plainly(times, &|leaf| self.leaf(leaf))?.times(once)?,
                    ));
                }
                Piece::At(..) | Piece::Row(..) => return Err(CompileFailure::OutOfReach),
            }
        }
        Ok(runs)
    }

    fn leaf(&self, number: &Number) -> Compiled<Linear<Name>> {
        let (word, counted) = match number {
            Number::Variable(name) => return Ok(Linear::of(*name)),
            Number::Length(word) => (word, None),
            Number::Count(word, wanted) if matches!(wanted[..], [Piece::Symbol(_)]) => {
                (word, wanted.first())
            }
            _ => return Err(CompileFailure::OutOfReach),
        };
        self.runs(word)?.iter().try_fold(Linear::constant(0), |sum, (symbol, times)| {
            // A negative exponent would make the whole undefined.
            let is_natural = times.constant >= 0 && times.terms.iter().all(|term| term.1 > 0);
            let is_counted = counted.is_none_or(|counted| *counted == Piece::Symbol(*symbol));
            if is_natural {
                sum.plus(i64::from(is_counted), times)
            } else {
                Err(CompileFailure::OutOfReach)
            }
        })
    }
}

struct BinaryDigits<'a> {
    set: &'a SetBuilder,
    budget: &'a mut Budget,
}

impl BinaryDigits<'_> {
    fn weights(&self, form: &Linear<Name>) -> Vec<i64> {
        let mut weights = vec![0; self.set.ranges.len()];
        form.terms.iter().for_each(|&(name, coefficient)| weights[name] = coefficient);
        weights
    }

    fn condition(&mut self, condition: &Condition) -> Compiled {
        let symbols = self.symbols();
        match condition {
            Condition::All(parts) => {
                parts.iter().try_fold(Dfa::everything(symbols), |all, part| {
                    Ok(self.condition(part)?.and(&all, self.budget)?)
                })
            }
            Condition::Any(parts) => parts.iter().try_fold(Dfa::nothing(symbols), |any, part| {
                Ok(self.condition(part)?.or(&any, self.budget)?)
            }),
            Condition::Not(inner) => Ok(self.condition(inner)?.complement(symbols)),
            Condition::Compare(left, orders, right) => self.comparison(left, orders, right),
            Condition::ForSome(name, _, inner) => {
                Ok(digits::for_some(&self.condition(inner)?, *name, self.budget)?)
            }
            _ => Err(CompileFailure::OutOfReach),
        }
    }

    /// The exponents for the `allowed` values, given the blocks that the first runs went to.
    fn place(
        &mut self,
        runs: &[LetterRun],
        blocks: &Blocks,
        placed: &[Option<usize>],
        allowed: Dfa,
    ) -> Compiled {
        let nothing = Dfa::nothing(1 << blocks.len());
        if allowed.is_empty() {
            return Ok(nothing);
        }
        let Some((symbol, times)) = runs.get(placed.len()) else {
            let (mut base, mut periods) =
                (Exponents::default(), vec![Exponents::default(); self.set.ranges.len()]);
            for (block, (_, times)) in
                placed.iter().zip(runs).filter_map(|(block, run)| block.zip(Some(run)))
            {
                base[block] += times.constant;
                times
                    .terms
                    .iter()
                    .for_each(|&(name, coefficient)| periods[name][block] += coefficient);
            }
            return Ok(digits::image(&allowed, base, &periods, blocks.len(), self.budget)?);
        };
        let last = placed.iter().flatten().copied().last().unwrap_or(0);
        let block = blocks.next(last, *symbol);
        let goes_the_same_way = |(later, _): &LetterRun| {
            block.is_some_and(|block| blocks.next(block, *later) == blocks.next(last, *later))
        };
        let choices: &[(&[Ordering], Option<usize>)] = match block {
            None => &[(&[Equal], None)],
            Some(_) if runs[placed.len()..].iter().all(goes_the_same_way) => {
                &[(&[Equal, Greater], block)]
            }
            Some(_) => &[(&[Equal], None), (&[Greater], block)],
        };
        choices.iter().try_fold(nothing, |union, &(orders, block)| {
            let allowed = self.signed(times, orders)?.and(&allowed, self.budget)?;
            Ok(self
                .place(runs, blocks, &[placed, &[block]].concat(), allowed)?
                .or(&union, self.budget)?)
        })
    }
}

impl Coding for BinaryDigits<'_> {
    type Measured = Name;

    fn symbols(&self) -> usize {
        1 << self.set.ranges.len()
    }

    fn budget(&mut self) -> &mut Budget {
        self.budget
    }

    fn measure(&mut self, number: &Number) -> Compiled<Cases<Name>> {
        Ok(self.always(self.set.leaf(number)?))
    }

    fn signed(&mut self, form: &Linear<Name>, orders: &[Ordering]) -> Compiled {
        Ok(digits::signed(&self.weights(form), form.constant, orders, self.budget)?)
    }

    fn divisible(&mut self, form: &Linear<Name>, modulus: i64) -> Compiled {
        Ok(digits::divisible(&self.weights(form), form.constant, modulus, self.budget)?)
    }
}
