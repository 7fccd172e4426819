//! The values of patterns and numbers, once the variables have theirs.

use super::{Number, Operator, Piece};
use crate::alphabet::{Symbol, Word};

/// A pattern in a condition may not spell more than this.
const LONGEST: usize = 100_000;

/// Why a value is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoValue {
    /// A negative exponent, a division by zero, a place outside its word, or a word that is no
    /// numeral. What needs it is false.
    Undefined,
    /// It is too large to compute, so nothing can be said.
    Overflow,
}

pub struct Values {
    /// Each number variable's value, and each word variable's length.
    pub numbers: Vec<i128>,
    pub words: Vec<Word>,
}

impl Values {
    pub fn new(variables: usize) -> Self {
        Self { numbers: vec![0; variables], words: vec![Word::new(); variables] }
    }

    /// The index, from 0, of a place that is counted from 1 or from -1.
    fn index(&self, word: &[Piece], place: &Number) -> Result<usize, NoValue> {
        let (length, place) = (self.length(word)?, self.number(place)?);
        let index = if place < 0 { length + place } else { place - 1 };
        (0..length).contains(&index).then_some(index as usize).ok_or(NoValue::Undefined)
    }

    fn exponent(&self, number: &Number) -> Result<i128, NoValue> {
        Some(self.number(number)?).filter(|&value| value >= 0).ok_or(NoValue::Undefined)
    }

    /// A pattern's length needs only the numbers. It saturates.
    pub fn length(&self, pattern: &[Piece]) -> Result<i128, NoValue> {
        pattern.iter().try_fold(0i128, |sum, piece| {
            Ok(sum.saturating_add(match piece {
                Piece::Symbol(_) => 1,
                Piece::Word(name) => self.numbers[*name],
                Piece::Reverse(inner) | Piece::Row(inner, _) => self.length(inner)?,
                Piece::At(inner, place) => self.index(inner, place).map(|_| 1)?,
                Piece::Power(inner, times) => {
                    self.length(inner)?.saturating_mul(self.exponent(times)?)
                }
            }))
        })
    }

    pub fn spell(&self, pattern: &[Piece], word: &mut Word) -> Result<(), NoValue> {
        for piece in pattern {
            let start = word.len();
            match piece {
                Piece::Symbol(symbol) => word.push(*symbol),
                Piece::Word(name) => word.extend_from_slice(&self.words[*name]),
                Piece::Reverse(inner) => {
                    self.spell(inner, word)?;
                    word[start..].reverse();
                }
                Piece::At(inner, place) => word.push(self.word(inner)?[self.index(inner, place)?]),
                Piece::Row(inner, entries) => {
                    for symbol in self.word(inner)?.iter() {
                        word.push(*entries.get(symbol.index()).ok_or(NoValue::Undefined)?);
                    }
                }
                Piece::Power(inner, times) => {
                    let length = Some(self.length(std::slice::from_ref(piece))?)
                        .filter(|&length| length <= LONGEST as i128)
                        .ok_or(NoValue::Overflow)?;
                    if self.exponent(times)? > 0 {
                        self.spell(inner, word)?;
                    }
                    let once = start..word.len();
                    while word.len() < start + length as usize {
                        word.extend_from_within(once.clone());
                    }
                }
            }
        }
        Ok(())
    }

    pub fn word(&self, pattern: &[Piece]) -> Result<std::borrow::Cow<'_, [Symbol]>, NoValue> {
        if let [Piece::Word(name)] = pattern {
            return Ok(self.words[*name][..].into());
        }
        let mut word = Word::new();
        self.spell(pattern, &mut word).map(|()| word.into())
    }

    pub fn occurrences(&self, text: &[Piece], wanted: &[Piece]) -> Result<usize, NoValue> {
        let text = self.word(text)?;
        if let [Piece::Symbol(symbol)] = wanted {
            return Ok(text.iter().filter(|&other| other == symbol).count());
        }
        let wanted = self.word(wanted)?;
        Ok((0..=text.len()).filter(|&at| text[at..].starts_with(&wanted)).count())
    }

    pub fn number(&self, number: &Number) -> Result<i128, NoValue> {
        match number {
            Number::Constant(value) => Ok((*value).into()),
            Number::Variable(name) => Ok(self.numbers[*name]),
            Number::Length(pattern) => self.length(pattern),
            Number::Count(text, wanted) => {
                self.occurrences(text, wanted).map(|count| count as i128)
            }
            Number::Value(pattern, base, digits) => {
                self.word(pattern)?.iter().try_fold(0i128, |value, symbol| {
                    let digit =
                        digits.get(symbol.index()).copied().flatten().ok_or(NoValue::Undefined)?;
                    value
                        .checked_mul((*base).into())
                        .and_then(|value| value.checked_add(digit.into()))
                        .ok_or(NoValue::Overflow)
                })
            }
            Number::Apply(operator, left, right) => {
                let (left, right) = (self.number(left)?, self.number(right)?);
                match operator {
                    Operator::Divide | Operator::Remainder if right == 0 => {
                        return Err(NoValue::Undefined);
                    }
                    Operator::Power if right < 0 => return Err(NoValue::Undefined),
                    Operator::Factorial if left < 0 => return Err(NoValue::Undefined),
                    Operator::Factorial => (1..=left.min(40)).try_fold(1, i128::checked_mul),
                    Operator::Add => left.checked_add(right),
                    Operator::Subtract => left.checked_sub(right),
                    Operator::Multiply => left.checked_mul(right),
                    Operator::Divide => left.checked_div_euclid(right),
                    Operator::Remainder => left.checked_rem_euclid(right),
                    Operator::Power => {
                        u32::try_from(right).ok().and_then(|right| left.checked_pow(right))
                    }
                }
                .ok_or(NoValue::Overflow)
            }
        }
    }
}
