//! Operations on languages of any kinds. The result is as exact as its class allows: a DFA, else a
//! grammar, else a DFA that is right about the short words.

#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::alphabet::Word;
use super::blocks::shape::InBlocks;
use super::blocks::stratified;
use super::budget::{Budget, Exhausted};
use super::context_free::grammar::Grammar;
use super::context_free::intersect::first_common_word;
use super::language::{Engine, Language};
use super::regular::dfa::Dfa;
use super::regular::operations::BuiltDfa;
use super::regular::transducer::Transducer;
use super::sets::{BoundedDfa, SetDescription};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    Difference,
    Intersection,
    Concatenation,
    /// The words that some word of the second extends to one of the first.
    Quotient,
    Shuffle,
    Complement,
    Star,
    Reverse,
    Prefixes,
    Suffixes,
    Factors,
    /// Each symbol's image.
    Map(Vec<Word>),
    Unmap(Vec<Word>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperationFailure {
    TooLarge,
    /// A short word of the result can depend on words of any length, which only a grammar tells of.
    NeedsGrammar,
}

/// Where the budget does not last for all the lengths that are known, these are tried in turn.
const LENGTHS: [usize; 5] = [usize::MAX, 25, 17, 13, 9];

impl Language {
    /// A DFA for the words that are shorter than `below`, or for all if there is one.
    pub fn known(&self, below: usize) -> Result<BoundedDfa, Exhausted> {
        if let Some(dfa) = self.dfa() {
            return Ok(BoundedDfa::exactly(dfa.clone()));
        }
        match &self.engine {
            Engine::Truncated(known) if known.below <= Some(below) => Ok(BoundedDfa::clone(known)),
            Engine::Regular(_)
            | Engine::ContextFree(_)
            | Engine::Turing(_)
            | Engine::Rewriting(_)
            | Engine::Set(_)
            | Engine::Truncated(_) => {
                let below = below.min(self.deep().roots.len());
                Ok(BoundedDfa {
                    dfa: self.deep().dfa(below, &mut self.budget())?,
                    below: Some(below),
                })
            }
        }
    }

    /// A DFA for as many lengths as the budget allows.
    pub fn best_known(&self) -> Option<BoundedDfa> {
        LENGTHS.iter().find_map(|&below| self.known(below).ok())
    }
}

impl Operation {
    /// For an operation on one language, `second` is the same as `first`.
    pub fn apply(
        &self,
        first: &Language,
        second: &Language,
    ) -> Result<SetDescription, OperationFailure> {
        let known = |known| SetDescription::Known(Arc::new(known));
        if let Some((a, b)) = first.dfa().zip(second.dfa()) {
            return self
                .on_dfas(a, b, &mut first.budget())
                .map(BoundedDfa::exactly)
                .map(known)
                .map_err(|_| OperationFailure::TooLarge);
        }
        if let (Self::Quotient, Some(dfa)) = (self, first.dfa())
            && let Some(quotient) = quotient_by_grammar(dfa, second)
        {
            return Ok(known(BoundedDfa::exactly(quotient)));
        }
        if let Some(grammar) =
            self.on_grammars(first, second).or_else(|| self.on_blocks(first, second))
        {
            return Ok(SetDescription::ContextFree(grammar));
        }
        let mut attempts = LENGTHS.iter().map(|&below| self.on_short_words(first, second, below));
        attempts
            .find(|attempt| *attempt != Err(OperationFailure::TooLarge))
            .unwrap_or(Err(OperationFailure::TooLarge))
            .map(known)
    }

    /// What does the operation to a language, given the other operand where there are two.
    fn transducer(&self, symbols: usize, other: Option<&Dfa>) -> Option<Transducer> {
        Some(match self {
            Self::Intersection => Transducer::filter(other?),
            Self::Difference => Transducer::filter(&other?.complement(symbols)),
            Self::Quotient => Transducer::quotient(other?),
            Self::Shuffle => Transducer::shuffle(other?),
            Self::Prefixes => Transducer::phases(symbols, &[true, false]),
            Self::Suffixes => Transducer::phases(symbols, &[false, true]),
            Self::Factors => Transducer::phases(symbols, &[false, true, false]),
            Self::Map(images) => Transducer::map(images),
            Self::Unmap(images) => Transducer::unmap(images),
            Self::Union | Self::Concatenation | Self::Complement | Self::Star | Self::Reverse => {
                return None;
            }
        })
    }

    fn on_dfas(&self, a: &Dfa, b: &Dfa, budget: &mut Budget) -> BuiltDfa {
        match self {
            Self::Union => a.or(b, budget),
            Self::Difference => a.without(b, budget),
            Self::Intersection => a.and(b, budget),
            Self::Concatenation => a.then(b, budget),
            Self::Complement => Ok(a.complement(a.symbols).minimized()),
            Self::Star => a.star(budget),
            Self::Reverse => a.reversed(budget),
            _ => self.transducer(a.symbols, Some(b)).ok_or(Exhausted)?.image(a, budget),
        }
    }

    fn on_grammars(&self, first: &Language, second: &Language) -> Option<Grammar> {
        if matches!(self, Self::Intersection | Self::Shuffle) && first.dfa().is_some() {
            return self.on_grammars(second, first);
        }
        let (grammar, other) =
            (&first.context_free()?.grammar, || second.context_free().map(|other| &other.grammar));
        match self {
            Self::Union => Some(grammar.or(other()?)),
            Self::Concatenation => Some(grammar.then(other()?)),
            Self::Star => Some(grammar.star()),
            Self::Reverse => Some(grammar.reversed()),
            _ => grammar
                .image(&self.transducer(first.symbols, second.dfa())?, &mut first.budget())
                .ok(),
        }
    }

    /// Exponents can be intersected and complemented, and what comes of it may have a grammar.
    fn on_blocks(&self, first: &Language, second: &Language) -> Option<Grammar> {
        let budget = &mut first.budget();
        let (outside, blocks) = match self {
            Self::Intersection => (None, first.blocks().or_else(|| second.blocks())?),
            Self::Difference => first.blocks().map(|blocks| (None, blocks)).or_else(|| {
                Some((Some(first.context_free()?.grammar.clone()), second.blocks()?))
            })?,
            Self::Complement => {
                (Some(Grammar::from_dfa(&Dfa::everything(first.symbols))), first.blocks()?)
            }
            _ => return None,
        };
        let whole = outside.as_ref().map(|grammar| first.with_grammar(grammar.clone()));
        let (ours, theirs) =
            (whole.as_ref().unwrap_or(first).exponents(&blocks)?, second.exponents(&blocks)?);
        let exponents = if *self == Self::Intersection {
            ours.and(&theirs, budget)
        } else {
            ours.without(&theirs, budget)
        }
        .ok()?;
        let beyond = Transducer::filter(&blocks.dfa(first.symbols).complement(first.symbols));
        let inside = stratified::grammar(&InBlocks { blocks, exponents }, budget).ok()?;
        match outside {
            Some(grammar) => Some(inside.or(&grammar.image(&beyond, budget).ok()?)),
            None => Some(inside),
        }
    }

    fn on_short_words(
        &self,
        first: &Language,
        second: &Language,
        below: usize,
    ) -> Result<BoundedDfa, OperationFailure> {
        let too_large = |_: Exhausted| OperationFailure::TooLarge;
        let (a, b) =
            (first.known(below).map_err(too_large)?, second.known(below).map_err(too_large)?);
        let common = a.below.into_iter().chain(b.below).min().unwrap_or(below);
        let below = match self {
            Self::Map(images) if images.iter().all(|image| !image.is_empty()) => common,
            Self::Unmap(images) => {
                common.div_ceil(images.iter().map(Vec::len).max().unwrap_or(0).max(1))
            }
            // No word of a finite language is as long as its DFA has states.
            Self::Quotient if b.below.is_none() && b.dfa.is_finite() => {
                common.saturating_sub(b.dfa.len() - 1)
            }
            Self::Map(_) | Self::Quotient | Self::Prefixes | Self::Suffixes | Self::Factors => {
                return Err(OperationFailure::NeedsGrammar);
            }
            _ => common,
        };
        Ok(BoundedDfa {
            dfa: self.on_dfas(&a.dfa, &b.dfa, &mut first.budget()).map_err(too_large)?,
            below: Some(below),
        })
    }
}

/// A state accepts if some word of the grammar leads from it to acceptance.
fn quotient_by_grammar(dfa: &Dfa, endings: &Language) -> Option<Dfa> {
    let (binary, budget) = (&endings.context_free()?.binary, &mut endings.budget());
    let accepts = |start| {
        Some(first_common_word(binary, &Dfa { start, ..dfa.clone() }, budget).ok()?.is_some())
    };
    let accepting = (0..dfa.len() as u32).map(accepts).collect::<Option<_>>()?;
    Some(Dfa { accepting, ..dfa.clone() }.minimized())
}
