//! Connectives and quantifiers over marked words.

use std::cmp::Ordering::{Equal, Greater};
use std::ops::Range;

use super::counters::Quantity;
use super::letters::{Letter, WHOLE};
use super::scope::{Binding, MarkCompiler};
use crate::alphabet::Symbol;
use crate::regular::dfa::Dfa;
use crate::sets::arithmetic::{Coding, CompileFailure, Compiled, Linear, difference};
use crate::sets::values::Values;
use crate::sets::{BoundedDfa, Condition, Name, Number, Piece, names};

/// A number that is at most this is tried value by value.
const FEW_VALUES: i64 = 64;

impl MarkCompiler<'_> {
    /// A DFA that has all the words of a set if it `is_hopeful`, and otherwise only words of the set.
    pub fn set(
        &mut self,
        pattern: &[Piece],
        names: Range<Name>,
        condition: &Condition,
        is_hopeful: bool,
    ) -> Compiled {
        if self.bindings.len() > WHOLE.ilog2() as usize {
            return Err(CompileFailure::OutOfReach);
        }
        self.is_hopeful = is_hopeful;
        self.scoped(|compiler| compiler.split(WHOLE, pattern, names, condition))
    }

    /// Whatever `compile` binds or marks is forgotten afterwards.
    fn scoped(&mut self, compile: impl FnOnce(&mut Self) -> Compiled) -> Compiled {
        let before = (self.letters.clone(), self.bindings.clone(), self.counted.clone());
        let result = compile(self);
        (self.letters, self.bindings, self.counted) = before;
        result
    }

    fn condition(&mut self, condition: &Condition) -> Compiled {
        match self.exactly(condition) {
            Err(CompileFailure::OutOfReach) => {
                self.has_guessed = true;
                Ok(self.everywhere(self.is_hopeful))
            }
            result => result,
        }
    }

    fn exactly(&mut self, condition: &Condition) -> Compiled {
        match condition {
            Condition::All(parts) => parts.iter().try_fold(self.everywhere(true), |all, part| {
                Ok(self.condition(part)?.and(&all, self.budget)?)
            }),
            Condition::Any(parts) => parts.iter().try_fold(self.everywhere(false), |any, part| {
                Ok(self.condition(part)?.or(&any, self.budget)?)
            }),
            Condition::Not(inner) => {
                self.is_hopeful ^= true;
                let inner = self.condition(inner);
                self.is_hopeful ^= true;
                Ok(inner?.complement(self.letters.len()))
            }
            Condition::Compare(left, orders, right) => self.comparison(left, orders, right),
            Condition::Prime(number) | Condition::Square(number) => {
                self.in_any_case(number, |compiler, form| {
                    let value =
                        Number::Constant(form.as_constant().ok_or(CompileFailure::OutOfReach)?);
                    let test = if matches!(condition, Condition::Prime(_)) {
                        Condition::Prime(value)
                    } else {
                        Condition::Square(value)
                    };
                    let holds = Values::new(0).holds(&test, &[], compiler.budget)?;
                    Ok(compiler.everywhere(holds))
                })
            }
            Condition::Words(relation, left, right) => self.related(*relation, left, right),
            Condition::In(word, known) => self.member(word, known),
            Condition::Repeats(word, dfa, times) => self.repeats(*word, dfa, times),
            Condition::Splits(word, split, inner) => {
                let view = self.view(word)?;
                let pattern = if view.is_reversed {
                    vec![Piece::Reverse(split.pattern.clone())]
                } else {
                    split.pattern.clone()
                };
                if view.entries.is_some() {
                    return Err(CompileFailure::OutOfReach);
                }
                self.scoped(|compiler| {
                    compiler.split(view.marks, &pattern, split.names.clone(), inner)
                })
            }
            Condition::ForSome(name, limits, inner) => {
                self.scoped(|compiler| compiler.for_some(*name, limits, inner))
            }
        }
    }

    fn repeats(&mut self, word: Name, dfa: &Dfa, times: &Number) -> Compiled {
        if matches!(*times, Number::Variable(name) if self.counted.contains(&(word, name))) {
            return Ok(self.everywhere(true));
        }
        let times =
            usize::try_from(self.constant(times)?).map_err(|_| CompileFailure::OutOfReach)?;
        let empty_word = Dfa { accepting: vec![true], ..Dfa::nothing(dfa.symbols) };
        let power = (0..times).try_fold(empty_word, |power, _| power.then(dfa, self.budget))?;
        self.member(&[Piece::Word(word)], &BoundedDfa::exactly(power))
    }

    /// Where the letters with one of these marks can be split as the pattern says, so that `inner` holds.
    fn split(
        &mut self,
        marks: u64,
        pattern: &[Piece],
        names: Range<Name>,
        inner: &Condition,
    ) -> Compiled {
        let (pattern_letters, shape) = self.shape(pattern, names, inner)?;
        // For each new letter: the letter that it refines, and its place among the pattern's letters.
        let mut origins: Vec<(usize, Option<usize>)> = Vec::new();
        for (index, outer) in self.letters.iter().enumerate() {
            if outer.marks & marks == 0 {
                origins.push((index, None));
            } else {
                origins.extend(
                    (0..pattern_letters.len())
                        .filter(|&at| pattern_letters[at].symbol == outer.symbol)
                        .map(|at| (index, Some(at))),
                );
            }
        }
        self.budget.spend(origins.len())?;
        let outer = std::mem::take(&mut self.letters);
        let refine = |&(index, at): &(usize, Option<usize>)| Letter {
            marks: outer[index].marks | at.map_or(0, |at| pattern_letters[at].marks),
            ..outer[index]
        };
        self.letters = origins.iter().map(refine).collect();
        let shape = shape.reading(
            origins.len(),
            |letter| origins[letter.index()].1.map(|at| Symbol(at as u32)),
            self.budget,
        )?;
        // Each part is cut down by those before it, which keeps the products small.
        let all = inner.conjuncts().into_iter().try_fold(shape, |all, part| {
            Ok::<_, CompileFailure>(self.condition(part)?.and(&all, self.budget)?)
        })?;
        Ok(all.projected(
            outer.len(),
            |letter| Symbol(origins[letter.index()].0 as u32),
            self.budget,
        )?)
    }

    /// Tries the few values of a number, or solves an equation for it.
    fn for_some(&mut self, name: Name, limits: &[Number], inner: &Condition) -> Compiled {
        let greatest = limits
            .iter()
            .try_fold(0, |greatest, limit| self.constant(limit).map(|value| value.max(greatest)));
        let values = match greatest {
            Ok(greatest @ ..=FEW_VALUES) => {
                (0..=greatest).flat_map(|value| self.always(Linear::constant(value))).collect()
            }
            _ => self.solutions(name, inner)?,
        };
        let mut union = self.everywhere(false);
        for (guard, value) in values {
            self.bindings[name] = Binding::Number(value);
            union = self.condition(inner)?.and(&guard, self.budget)?.or(&union, self.budget)?;
        }
        Ok(union)
    }

    /// The one natural that the first equation about a number leaves it, where there is one.
    fn solutions(
        &mut self,
        name: Name,
        inner: &Condition,
    ) -> Compiled<Vec<(Dfa, Linear<Quantity>)>> {
        let sought = Quantity::Sought(name);
        self.bindings[name] = Binding::Number(Linear::of(sought.clone()));
        let equation = inner.conjuncts().into_iter().find_map(|part| match part {
            Condition::Compare(left, orders, right)
                if orders[..] == [Equal] && names::in_condition(part).contains(&name) =>
            {
                Some(difference(left, right))
            }
            _ => None,
        });
        let mut solutions = Vec::new();
        for (guard, mut rest) in self.cases(&equation.ok_or(CompileFailure::OutOfReach)?)? {
            let at = rest
                .terms
                .iter()
                .position(|(tally, _)| *tally == sought)
                .ok_or(CompileFailure::OutOfReach)?;
            let (_, coefficient) = rest.terms.remove(at);
            let value = Linear {
                denominator: coefficient.abs(),
                ..Linear { denominator: 1, ..rest }.times(-coefficient.signum())?
            };
            let is_whole = self.divisible(&value, value.denominator)?;
            let is_natural = self.signed(&value, &[Equal, Greater])?.and(&is_whole, self.budget)?;
            solutions.push((is_natural.and(&guard, self.budget)?, value));
        }
        Ok(solutions)
    }
}
