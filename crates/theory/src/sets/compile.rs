//! A set as a DFA: for all words where it is regular, and otherwise for the short ones.
//!
//! `marks` gives a DFA above the set and one below it. They are equal for a regular condition, and for
//! one such as `count(w, a) = count(w, b)` they first differ on a word as long as the window. A variable
//! with few values, like the x of `x w x : |x| = 1`, is replaced by each in turn.

use super::arithmetic::Compiled;
pub use super::arithmetic::Uncompiled;
use super::marks::scope::{Assigned, Marking};
use super::{Known, Name, Number, Piece, SetBuilder};
use crate::alphabet::Symbol;
use crate::budget::Budget;
use crate::regular::dfa::Dfa;

/// How far a difference of counts is followed in the search for an exact DFA.
const WINDOW: usize = 10;
const FEW_VALUES: usize = 256;

impl SetBuilder {
    pub fn dfa(&self, symbols: usize, budget: &mut Budget) -> Compiled {
        self.dfa_given(vec![Assigned::Free; self.ranges.len()], symbols, budget)
    }

    /// A DFA that is right about as many lengths as it can be, up to `length` or more.
    pub fn approximation(
        &self,
        symbols: usize,
        length: usize,
        budget: &mut Budget,
    ) -> Compiled<Known> {
        self.between(vec![Assigned::Free; self.ranges.len()], symbols, length, budget)
    }

    fn between(
        &self,
        bindings: Vec<Assigned>,
        symbols: usize,
        window: usize,
        budget: &mut Budget,
    ) -> Compiled<Known> {
        let mut marking = Marking::new(symbols, &self.ranges, bindings, window, budget);
        let above =
            marking.set(&self.split.pattern, self.split.names.clone(), &self.condition, true)?;
        if !marking.has_guessed {
            return Ok(Known::exactly(above));
        }
        let dfa =
            marking.set(&self.split.pattern, self.split.names.clone(), &self.condition, false)?;
        Ok(Known { below: above.without(&dfa, budget)?.shortest_length(), dfa })
    }

    fn dfa_given(
        &self,
        mut bindings: Vec<Assigned>,
        symbols: usize,
        budget: &mut Budget,
    ) -> Compiled {
        match self.between(bindings.clone(), symbols, WINDOW, budget) {
            Ok(Known { dfa, below: None }) => return Ok(dfa),
            Err(Uncompiled::TooLarge) => return Err(Uncompiled::TooLarge),
            _ => {}
        }
        for name in self.split.names.clone() {
            let Some(values) = self.few_values(name, &bindings, symbols, budget)? else { continue };
            return values.into_iter().try_fold(
                Dfa::nothing(symbols).minimized(),
                |union, value| {
                    bindings[name] = value;
                    Ok(self.dfa_given(bindings.clone(), symbols, budget)?.or(&union, budget)?)
                },
            );
        }
        Err(Uncompiled::OutOfReach)
    }

    /// What the conditions allow a free variable to be, whatever the other free ones are.
    fn few_values(
        &self,
        name: Name,
        bindings: &[Assigned],
        symbols: usize,
        budget: &mut Budget,
    ) -> Compiled<Option<Vec<Assigned>>> {
        if !matches!(bindings[name], Assigned::Free) {
            return Ok(None);
        }
        let is_word = self.ranges[name].is_some();
        let alone = if is_word {
            Piece::Word(name)
        } else {
            Piece::Power(vec![Piece::Symbol(Symbol(0))], Number::Variable(name))
        };
        let allowed = Marking::new(symbols, &self.ranges, bindings.to_vec(), WINDOW, budget).set(
            &[alone],
            name..name + 1,
            &self.condition,
            true,
        )?;
        let binding = |word: Vec<Symbol>| {
            if is_word { Assigned::Fixed(word) } else { Assigned::constant(word.len()) }
        };
        Ok(allowed.few_words(FEW_VALUES).map(|words| words.into_iter().map(binding).collect()))
    }
}
