//! A seeded generator (SplitMix64). Its sequence is fixed here because grades depend on it.

use super::alphabet::{Symbol, Word};

pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number in `0..bound`, or 0 when the range is empty.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound.max(1) as u64) as usize
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }

    /// The word with one symbol inserted, dropped, changed or swapped with its neighbour.
    pub fn near_miss(&mut self, word: &[Symbol], symbols: usize) -> Word {
        let mut near = word.to_vec();
        let (place, symbol) = (self.below(word.len()), Symbol(self.below(symbols) as u32));
        match self.below(4) {
            _ if symbols == 0 => {}
            0 if !word.is_empty() => drop(near.remove(place)),
            1 if !word.is_empty() => near[place] = symbol,
            2 if place + 1 < word.len() => near.swap(place, place + 1),
            _ => near.insert(self.below(word.len() + 1), symbol),
        }
        near
    }
}
