//! A set as a DFA: for all words where it is regular, and otherwise for the short ones.
//!
//! `marks` gives a DFA above the set and one below it. They are equal for a regular condition, and for
//! one such as `count(w, a) = count(w, b)` they first differ on a word as long as the window. A variable
//! with few values, like the x of `x w x : |x| = 1`, is replaced by each in turn.

pub use super::arithmetic::CompileFailure;
use super::arithmetic::Compiled;
use super::marks::scope::{Binding, MarkCompiler};
use super::{BoundedDfa, Name, Number, Piece, SetBuilder};
use crate::alphabet::Symbol;
use crate::budget::Budget;
use crate::regular::dfa::Dfa;

/// How far a difference of counts is followed in the search for an exact DFA.
const WINDOW: usize = 10;
const FEW_VALUES: usize = 256;

impl SetBuilder {
    pub fn dfa(&self, symbols: usize, budget: &mut Budget) -> Compiled {
        self.dfa_given(vec![Binding::Free; self.ranges.len()], symbols, budget)
    }

    /// A DFA that is right about as many lengths as it can be, up to `length` or more.
    pub fn approximation(
        &self,
        symbols: usize,
        length: usize,
        budget: &mut Budget,
    ) -> Compiled<BoundedDfa> {
        self.between(vec![Binding::Free; self.ranges.len()], symbols, length, budget)
    }

    fn between(
        &self,
        bindings: Vec<Binding>,
        symbols: usize,
        window: usize,
        budget: &mut Budget,
    ) -> Compiled<BoundedDfa> {
        let mut compiler = MarkCompiler::new(symbols, &self.ranges, bindings, window, budget);
        let above =
            compiler.set(&self.split.pattern, self.split.names.clone(), &self.condition, true)?;
        if !compiler.has_guessed {
            return Ok(BoundedDfa::exactly(above));
        }
        let dfa =
            compiler.set(&self.split.pattern, self.split.names.clone(), &self.condition, false)?;
        Ok(BoundedDfa { below: above.without(&dfa, budget)?.shortest_length(), dfa })
    }

    fn dfa_given(
        &self,
        mut bindings: Vec<Binding>,
        symbols: usize,
        budget: &mut Budget,
    ) -> Compiled {
        match self.between(bindings.clone(), symbols, WINDOW, budget) {
            Ok(BoundedDfa { dfa, below: None }) => return Ok(dfa),
            Err(CompileFailure::TooLarge) => return Err(CompileFailure::TooLarge),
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
        Err(CompileFailure::OutOfReach)
    }

    /// What the conditions allow a free variable to be, whatever the other free ones are.
    fn few_values(
        &self,
        name: Name,
        bindings: &[Binding],
        symbols: usize,
        budget: &mut Budget,
    ) -> Compiled<Option<Vec<Binding>>> {
        if !matches!(bindings[name], Binding::Free) {
            return Ok(None);
        }
        let is_word = self.ranges[name].is_some();
        let alone = if is_word {
            Piece::Word(name)
        } else {
            Piece::Power(vec![Piece::Symbol(Symbol(0))], Number::Variable(name))
        };
        let allowed = MarkCompiler::new(symbols, &self.ranges, bindings.to_vec(), WINDOW, budget)
            .set(&[alone], name..name + 1, &self.condition, true)?;
        let binding = |word: Vec<Symbol>| {
            if is_word { Binding::Fixed(word) } else { Binding::constant(word.len()) }
        };
        Ok(allowed.few_words(FEW_VALUES).map(|words| words.into_iter().map(binding).collect()))
    }
}
