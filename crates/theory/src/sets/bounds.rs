//! A set can be enumerated if a word's length bounds each of its variables. This finds by how
//! much a variable can exceed that length, or that it is not bounded at all.
//!
//! The bounds are read off the pattern's structure, in one pass for each variable. They are sound but
//! not tight.

use std::cmp::Ordering;
use std::ops::Range;

use super::{Condition, Name, Number, Operator, Pattern, Piece, Split, names};

impl Split {
    /// Fails with the first variable that a word's length does not bound, where `condition` holds.
    pub fn new(pattern: Pattern, names: Range<Name>, condition: &Condition) -> Result<Self, Name> {
        let slack = |name| {
            condition.slack(&pattern, name).or_else(|| condition.slack_of_repeats(name)).ok_or(name)
        };
        let slacks = names.clone().map(slack).collect::<Result<_, _>>()?;
        let need = |piece| names::in_pattern(piece).into_iter().max().map_or(0, |name| name + 1);
        Ok(Self { needs: pattern.chunks(1).map(need).collect(), pattern, names, slacks })
    }
}

impl Condition {
    /// "For some value of this number, `self` holds", said of as small a part as means the same.
    /// `None` if nothing bounds the number from above, so that it cannot be searched for.
    pub fn for_some(self, name: Name) -> Option<Self> {
        let has_it = |part: &Self| names::in_condition(part).contains(&name);
        Some(match self {
            _ if !has_it(&self) => self,
            Self::Any(parts) => {
                Self::Any(parts.into_iter().map(|part| part.for_some(name)).collect::<Option<_>>()?)
            }
            Self::Splits(word, split, inner)
                if !names::in_pattern(&[&word[..], &split.pattern].concat()).contains(&name) =>
            {
                Self::Splits(word, split, Box::new(inner.for_some(name)?))
            }
            Self::All(_) => {
                let (mut mentioning, mut others): (Vec<_>, Vec<_>) =
                    self.conjuncts().into_iter().cloned().partition(has_it);
                others.push(if mentioning.len() == 1 {
                    mentioning.remove(0).for_some(name)?
                } else {
                    Self::All(mentioning).searched(name)?
                });
                Self::All(others)
            }
            other => other.searched(name)?,
        })
    }

    fn searched(self, name: Name) -> Option<Self> {
        Some(Self::ForSome(name, self.limits(&self, true, &[name])?, Box::new(self)))
    }

    /// Numbers that do not speak of the `unknown` variables, such that wherever `part` is `wanted`, the
    /// first of those is at most one of them.
    fn limits(&self, part: &Self, wanted: bool, unknown: &[Name]) -> Option<Vec<Number>> {
        match part {
            Self::Not(inner) => self.limits(inner, !wanted, unknown),
            Self::All(parts) | Self::Any(parts) => {
                let limits = parts.iter().map(|part| self.limits(part, wanted, unknown));
                if matches!(part, Self::All(_)) == wanted {
                    limits.flatten().next()
                } else {
                    limits.collect::<Option<Vec<_>>>().map(|all| all.concat())
                }
            }
            Self::ForSome(other, _, inner) if wanted => {
                self.limits(inner, true, &[unknown, &[*other]].concat())
            }
            Self::Compare(left, orders, right) => {
                [(left, Ordering::Greater, right), (right, Ordering::Less, left)]
                    .into_iter()
                    .find_map(|(side, above, limit)| {
                        let is_limit = orders.contains(&above) != wanted
                            && names::in_number(limit).iter().all(|name| !unknown.contains(name));
                        let slack = self.slack_in(side, unknown[0]).filter(|_| is_limit)?;
                        Some(vec![Number::Apply(
                            Operator::Add,
                            Box::new(limit.clone()),
                            Box::new(Number::Constant(slack)),
                        )])
                    })
            }
            _ => None,
        }
    }

    /// Words that are not empty are repeated at most as often as the whole is long.
    fn slack_of_repeats(&self, name: Name) -> Option<i64> {
        self.conjuncts().into_iter().find_map(|part| match part {
            Self::Repeats(_, dfa, times) if !dfa.has_empty_word() => self.slack_in(times, name),
            _ => None,
        })
    }

    /// The least value that the conditions allow a variable (for a word, its length), as far as
    /// a plain `n > 0` or `len(w) >= 2` says.
    fn least(&self, name: Name) -> i64 {
        let is_it = |number: &Number| {
            *number == Number::Variable(name) || *number == Number::Length(vec![Piece::Word(name)])
        };
        let mut open = vec![self];
        let mut least = 0;
        while let Some(condition) = open.pop() {
            let (bound, orders, below) = match condition {
                Condition::All(parts) => {
                    open.extend(parts);
                    continue;
                }
                Condition::ForSome(.., inner) => {
                    open.push(inner);
                    continue;
                }
                Condition::In(word, known) if *word == [Piece::Word(name)] => {
                    least = least.max(i64::from(known.contains(&[]) == Some(false)));
                    continue;
                }
                Condition::Compare(number, orders, Number::Constant(bound)) if is_it(number) => {
                    (bound, orders, Ordering::Less)
                }
                Condition::Compare(Number::Constant(bound), orders, number) if is_it(number) => {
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
            Number::Count(..) | Number::Value(..) => Some(0),
            Number::Apply(Operator::Add, a, b) => {
                Some(self.at_least(a)?.saturating_add(self.at_least(b)?))
            }
            Number::Apply(Operator::Multiply, a, b) => {
                Some(self.at_least(a)?.saturating_mul(self.at_least(b)?))
            }
            Number::Apply(Operator::Factorial, ..) => Some(1),
            Number::Apply(Operator::Power, base, _) => self.at_least(base).map(|base| base.min(1)),
            _ => None,
        }
    }

    fn is_never_empty(&self, pattern: &[Piece]) -> bool {
        pattern.iter().any(|piece| match piece {
            Piece::Symbol(_) | Piece::At(..) => true,
            Piece::Word(name) => self.least(*name) > 0,
            Piece::Reverse(inner) | Piece::Row(inner, _) => self.is_never_empty(inner),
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
        let beside = |operand: &Number, other: &Number, least: i64| {
            self.slack_in(operand, name).filter(|_| self.at_least(other) >= Some(least))
        };
        let scaled = |operand: &Number, other: &Number, least: i64| {
            beside(operand, other, least).filter(|_| self.at_least(operand).is_some())
        };
        match (operator, &**b) {
            (Operator::Add, _) => beside(a, b, 0).or_else(|| beside(b, a, 0)),
            (Operator::Multiply, _) if a == b && self.at_least(a).is_some() => {
                self.slack_in(a, name)
            }
            (Operator::Multiply, _) => scaled(a, b, 1).or_else(|| scaled(b, a, 1)),
            (Operator::Power, _) => scaled(a, b, 1).or_else(|| beside(b, a, 2)),
            (Operator::Factorial, _) => self.slack_in(a, name),
            (Operator::Subtract, Number::Constant(less)) => {
                self.slack_in(a, name).map(|slack| slack.saturating_add(*less))
            }
            _ => None,
        }
    }

    /// A `slack` such that the variable is never above the pattern's length plus `slack`.
    fn slack(&self, pattern: &[Piece], name: Name) -> Option<i64> {
        let of_piece = |piece: &Piece| match piece {
            Piece::Symbol(_) | Piece::At(..) | Piece::Row(..) => None,
            Piece::Word(word) => (*word == name).then_some(0),
            Piece::Reverse(inner) => self.slack(inner, name),
            Piece::Power(inner, times) => {
                let inside = self.slack(inner, name).filter(|_| self.at_least(times) > Some(0));
                inside.or_else(|| self.slack_in(times, name).filter(|_| self.is_never_empty(inner)))
            }
        };
        pattern.iter().filter_map(of_piece).min().filter(|&slack| slack <= 1000)
    }
}
