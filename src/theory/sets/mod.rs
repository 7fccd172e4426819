//! Languages in set-builder notation: a pattern with exponents and word variables, and conditions.

pub mod bounds;
mod evaluate;
pub mod solve;

use super::alphabet::{Symbol, Word};

/// An index into [`SetBuilder::names`].
pub type Name = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Symbol(Symbol),
    Word(Name),
    Reverse(Pattern),
    Power(Pattern, Number),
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
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SetBuilder {
    /// Each variable's letter, in order of first appearance in the pattern.
    pub names: Vec<char>,
    /// For a word variable, the symbols that it is made of; `None` for a number.
    pub ranges: Vec<Option<Word>>,
    pub pattern: Pattern,
    pub condition: Condition,
}
