//! The ways in which a pattern spells a word, or any word of one length.
//!
//! It is backtracking with pruning by length. `bounds` limits each variable to the length plus a
//! constant, so no way is missed. With k variables a length n has O(nᵏ) assignments.

use super::values::Values;
use super::{Piece, Split};
use crate::alphabet::{Symbol, Word};
use crate::budget::{Budget, Exhausted};

/// Gets each assignment, and returns true to stop.
pub type OnAssignment<'a> = &'a mut dyn FnMut(&mut Values, &mut Budget) -> Result<bool, Exhausted>;

pub struct Splitter<'a> {
    pub split: &'a Split,
    pub ranges: &'a [Option<Word>],
}

impl Splitter<'_> {
    /// Gives values to the numbers and lengths to the words, such that the pattern has this length.
    /// With a `word`, the pattern must spell it, and the word variables get their symbols.
    pub fn assign(
        &self,
        length: usize,
        word: Option<&[Symbol]>,
        values: &mut Values,
        budget: &mut Budget,
        found: OnAssignment,
    ) -> Result<bool, Exhausted> {
        let Split { pattern, names, slacks, needs } = self.split;
        // The variables before `assigned` have values; the last of them is the one being counted up.
        let mut assigned = names.start;
        loop {
            budget.spend(1)?;
            let mut known = pattern.chunks(1).zip(needs).filter(|&(_, &needs)| needs <= assigned);
            let so_far = known.try_fold(0i128, |sum, (piece, _)| {
                values.length(piece).map(|piece_length| sum.saturating_add(piece_length))
            });
            let settled = &pattern[..needs.iter().take_while(|&&needs| needs <= assigned).count()];
            // A length that overflows is far too long; an undefined one spells nothing.
            let fits = so_far.is_ok_and(|so_far| {
                so_far == length as i128 || so_far < length as i128 && assigned < names.end
            }) && word.is_none_or(|word| self.matches(settled, word, values));
            if fits && assigned < names.end {
                values.numbers[assigned] = 0;
                assigned += 1;
                continue;
            }
            if fits && found(values, budget)? {
                return Ok(true);
            }
            let can_grow = |&name: &usize| {
                values.numbers[name] < length as i128 + i128::from(slacks[name - names.start])
            };
            let Some(name) = (names.start..assigned).rfind(can_grow) else { return Ok(false) };
            (values.numbers[name], assigned) = (values.numbers[name] + 1, name + 1);
        }
    }

    /// Whether the pieces spell a beginning of `word`, giving the word variables their symbols.
    fn matches(&self, pieces: &[Piece], word: &[Symbol], values: &mut Values) -> bool {
        values.words[self.split.names.clone()].iter_mut().for_each(Vec::clear);
        self.consume(pieces, word, values).is_some()
    }

    fn consume<'w>(
        &self,
        pieces: &[Piece],
        mut word: &'w [Symbol],
        values: &mut Values,
    ) -> Option<&'w [Symbol]> {
        for piece in pieces {
            let (prefix, rest) =
                word.split_at_checked(values.length(std::slice::from_ref(piece)).ok()? as usize)?;
            match piece {
                _ if prefix.is_empty() => {}
                Piece::Symbol(symbol) => (prefix == [*symbol]).then_some(())?,
                Piece::Word(name) if values.words[*name].is_empty() => {
                    let range = self.ranges[*name].as_ref()?;
                    prefix
                        .iter()
                        .all(|symbol| range.contains(symbol))
                        .then(|| values.words[*name].extend_from_slice(prefix))?;
                }
                Piece::Word(name) => (values.words[*name] == prefix).then_some(())?,
                Piece::Reverse(inner) => self
                    .consume(inner, &prefix.iter().rev().copied().collect::<Word>(), values)
                    .map(drop)?,
                Piece::At(..) | Piece::Row(..) => return None,
                Piece::Power(inner, _) => {
                    let mut left = prefix;
                    while !left.is_empty() {
                        left = self.consume(inner, left, values)?;
                    }
                }
            }
            word = rest;
        }
        Some(word)
    }
}
