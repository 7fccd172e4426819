//! Languages in set-builder notation: a pattern with exponents and word variables, and conditions.

mod arithmetic;
pub mod bounds;
pub mod compile;
pub mod decider;
mod exponents;
mod marks;
mod matching;
pub mod names;
pub mod solve;
mod truth;
mod values;

use std::ops::Range;
use std::sync::Arc;

use super::alphabet::{Symbol, Word};
use super::context_free::grammar::Grammar;
use super::regular::dfa::Dfa;
use super::slices::{SliceLimits, Slices};

/// An index into [`SetBuilder::ranges`].
pub type Name = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Symbol(Symbol),
    Word(Name),
    Reverse(Pattern),
    Power(Pattern, Number),
    /// One symbol of a word, counted from 1, or from -1 at its end. Only conditions have it.
    At(Pattern, Number),
    /// A word of columns, with each symbol replaced by its entry in one row. Only conditions have it.
    Row(Pattern, Word),
}

pub type Pattern = Vec<Piece>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    /// The product of the numbers from 1 to the left one. The right one is not used.
    Factorial,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Constant(i64),
    Variable(Name),
    Apply(Operator, Box<Number>, Box<Number>),
    Length(Pattern),
    /// How often the second word occurs in the first; occurrences may overlap.
    Count(Pattern, Pattern),
    /// A word as a numeral in a base, with each symbol's value as a digit.
    Value(Pattern, u32, Vec<Option<u32>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    Differs,
    Contains,
    StartsWith,
    EndsWith,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    /// The first number compares to the second in one of these ways.
    Compare(Number, Vec<std::cmp::Ordering>, Number),
    Prime(Number),
    Square(Number),
    Words(Relation, Pattern, Pattern),
    In(Pattern, Arc<BoundedDfa>),
    /// The word variable is this many words of the DFA in a row.
    Repeats(Name, Arc<Dfa>, Number),
    /// The condition holds for some way of splitting the word.
    Splits(Pattern, Split, Box<Condition>),
    /// The condition holds for some value of a number, and for none above all of these limits.
    ForSome(Name, Vec<Number>, Box<Condition>),
}

impl Condition {
    pub fn negated(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            other => Self::Not(Box::new(other)),
        }
    }

    /// The conditions that it plainly needs all of.
    pub fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::All(parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            other => vec![other],
        }
    }
}

/// A language by its DFA, which may be right only about short words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BoundedDfa {
    pub dfa: Dfa,
    /// The first length about which the DFA says nothing. `None` if it is exact.
    pub below: Option<usize>,
}

impl BoundedDfa {
    pub fn exactly(dfa: Dfa) -> Self {
        Self { dfa, below: None }
    }

    pub fn contains(&self, word: &[Symbol]) -> Option<bool> {
        self.below.is_none_or(|below| word.len() < below).then(|| self.dfa.accepts(word))
    }

    pub fn slices(&self, depth: SliceLimits) -> Slices {
        let mut slices = Slices::of_automaton(&self.dfa, depth);
        slices.roots.truncate(self.below.unwrap_or(usize::MAX));
        slices
    }
}

/// A pattern that gives values to variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Split {
    pub pattern: Pattern,
    /// The variables that first appear in it.
    pub names: Range<Name>,
    /// For each of them, by how much it can exceed the length of the word.
    slacks: Vec<i64>,
    /// For each piece, the name below which all must have values before its length is known.
    needs: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SetBuilder {
    /// For a word variable, the symbols that it is made of; `None` for a number.
    pub ranges: Vec<Option<Word>>,
    pub split: Split,
    pub condition: Condition,
}

/// A language that is described, and not given by a machine: one set, or what came of combining several.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SetDescription {
    Builder(SetBuilder),
    ContextFree(Grammar),
    Known(Arc<BoundedDfa>),
}
