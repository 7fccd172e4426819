//! A set can be enumerated if a word's length bounds each of its variables. This finds by how
//! much a variable can exceed that length, or that it is not bounded at all.
//!
//! The bounds are read off the pattern's structure, in one pass for each variable. They are sound but
//! not tight.

use std::cmp::Ordering;

use super::{Condition, Name, Number, Operator, Piece, SetBuilder};

impl SetBuilder {
    /// The least value that the conditions allow a variable (for a word, its length), as far as
    /// a plain `n > 0` or `len(w) >= 2` says.
    fn least(&self, name: Name) -> i64 {
        let is_it = |number: &Number| {
            *number == Number::Variable(name) || *number == Number::Length(vec![Piece::Word(name)])
        };
        let mut open = vec![&self.condition];
        let mut least = 0;
        while let Some(condition) = open.pop() {
            let (bound, orders, below) = match condition {
                Condition::All(parts) => {
                    open.extend(parts);
                    continue;
                }
                Condition::Compare(own, orders, Number::Constant(bound)) if is_it(own) => {
                    (bound, orders, Ordering::Less)
                }
                Condition::Compare(Number::Constant(bound), orders, own) if is_it(own) => {
                    (bound, orders, Ordering::Greater)
                }
                _ => continue,
            };
            if !orders.contains(&below) || *bound == 0 {
                least =
                    least.max(bound.saturating_add(i64::from(!orders.contains(&Ordering::Equal))));
            }
        }
        least
    }

    /// A lower bound on a number, if it has one that is not negative.
    fn at_least(&self, number: &Number) -> Option<i64> {
        match number {
            Number::Constant(value) => Some(*value),
            Number::Variable(name) => Some(self.least(*name)),
            Number::Length(pattern) => Some(i64::from(self.is_never_empty(pattern))),
            Number::Apply(Operator::Add, a, b) => {
                Some(self.at_least(a)?.saturating_add(self.at_least(b)?))
            }
            Number::Apply(Operator::Multiply, a, b) => {
                Some(self.at_least(a)?.saturating_mul(self.at_least(b)?))
            }
            Number::Apply(Operator::Power, base, _) => self.at_least(base).map(|base| base.min(1)),
            _ => None,
        }
    }

    fn is_never_empty(&self, pattern: &[Piece]) -> bool {
        pattern.iter().any(|piece| match piece {
            Piece::Symbol(_) => true,
            Piece::Word(name) => self.least(*name) > 0,
            Piece::Reverse(inner) => self.is_never_empty(inner),
            Piece::Power(inner, times) => {
                self.is_never_empty(inner) && self.at_least(times) > Some(0)
            }
        })
    }

    /// A `slack` such that the variable is never above the number plus `slack`.
    fn slack_in(&self, number: &Number, name: Name) -> Option<i64> {
        let Number::Apply(operator, a, b) = number else {
            return (*number == Number::Variable(name)).then_some(0);
        };
        let beside = |own: &Number, other: &Number, least: i64| {
            self.slack_in(own, name).filter(|_| self.at_least(other) >= Some(least))
        };
        let scaled = |own: &Number, other: &Number, least: i64| {
            beside(own, other, least).filter(|_| self.at_least(own).is_some())
        };
        match (operator, &**b) {
            (Operator::Add, _) => beside(a, b, 0).or_else(|| beside(b, a, 0)),
            (Operator::Multiply, _) => scaled(a, b, 1).or_else(|| scaled(b, a, 1)),
            (Operator::Power, _) => scaled(a, b, 1).or_else(|| beside(b, a, 2)),
            (Operator::Subtract, Number::Constant(less)) => {
                self.slack_in(a, name).map(|slack| slack.saturating_add(*less))
            }
            _ => None,
        }
    }

    /// A `slack` such that the variable is never above the pattern's length plus `slack`.
    pub fn slack(&self, pattern: &[Piece], name: Name) -> Option<i64> {
        let of_piece = |piece: &Piece| match piece {
            Piece::Symbol(_) => None,
            Piece::Word(own) => (*own == name).then_some(0),
            Piece::Reverse(inner) => self.slack(inner, name),
            Piece::Power(inner, times) => {
                let inside = self.slack(inner, name).filter(|_| self.at_least(times) > Some(0));
                inside.or_else(|| self.slack_in(times, name).filter(|_| self.is_never_empty(inner)))
            }
        };
        pattern.iter().filter_map(of_piece).min().filter(|&slack| slack <= 1000)
    }
}
