//! Marked words: each symbol says which word variables it lies in and which numbers it counts for.

use crate::alphabet::{Symbol, Word};

/// The mark that every symbol has. Each variable has the bit of its name.
pub const WHOLE: u64 = 1 << 63;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Letter {
    pub symbol: Symbol,
    pub marks: u64,
}

/// The word that the letters with one of some marks spell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Projection {
    pub marks: u64,
    pub is_reversed: bool,
    /// Of a row: each symbol's entry.
    pub entries: Option<Word>,
}

impl Projection {
    pub fn of(marks: u64) -> Self {
        Self { marks, is_reversed: false, entries: None }
    }

    pub fn read(&self, letter: Letter) -> Option<Symbol> {
        let entry =
            self.entries.as_ref().map_or(letter.symbol, |entries| entries[letter.symbol.index()]);
        (letter.marks & self.marks != 0).then_some(entry)
    }

    /// A word in the order in which its letters are met.
    pub fn oriented(&self, mut word: Word) -> Word {
        if self.is_reversed {
            word.reverse();
        }
        word
    }
}

/// How much of `wanted` the text ends with, after it ended with `matched` symbols and gains one.
pub fn matched_after(wanted: &[Symbol], matched: usize, symbol: Symbol) -> usize {
    let ends_with = |&length: &usize| {
        wanted[length - 1] == symbol && wanted[..matched].ends_with(&wanted[..length - 1])
    };
    (1..=wanted.len().min(matched + 1)).rfind(ends_with).unwrap_or(0)
}
