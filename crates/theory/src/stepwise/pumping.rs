//! The opponent in the game of a pumping lemma, for one constant.
//!
//! Every split that the lemma allows is tried: O(p²) for regular languages, and O(|w| · p³) for
//! context-free ones. Where the player has not named an exponent, the small ones are tried for each split.

use rustc_hash::FxHashMap;

use crate::alphabet::{Symbol, Word};
use crate::budget::{Budget, Exhausted};
use crate::language::Language;

/// Exponents are tried up to the word's length and this many more, and one game may cost this much.
const FURTHER_EXPONENTS: usize = 6;
const STEPS: u64 = 3_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lemma {
    Regular,
    ContextFree,
}

/// Where the two pumped parts start and end. In the regular lemma the second is empty.
pub type Cuts = [usize; 4];

impl Lemma {
    /// The constants that decide. A proof may assume that the constant is large, so the least are left out.
    pub fn constants(self) -> std::ops::RangeInclusive<usize> {
        if self == Self::Regular { 4..=7 } else { 4..=5 }
    }

    fn splits(self, length: usize, constant: usize) -> Vec<Cuts> {
        let mut splits = Vec::new();
        for first in 0..length {
            let last = if self == Self::Regular { constant } else { first + constant }.min(length);
            for end in first + 1..=last {
                splits.push([first, end, end, end]);
                let gaps = (first + 1..end)
                    .flat_map(|from| (from + 1..end).map(move |to| [first, from, to, end]));
                splits.extend(gaps.filter(|_| self == Self::ContextFree));
            }
        }
        splits
    }
}

pub fn pumped(word: &[Symbol], [a, b, c, d]: Cuts, times: usize) -> Word {
    [&word[..a], &word[a..b].repeat(times), &word[b..c], &word[c..d].repeat(times), &word[d..]]
        .concat()
}

/// The exponents that are tried for a player who names none.
pub fn usual_exponents(word: &[Symbol]) -> Vec<usize> {
    [2, 0].into_iter().chain(3..=word.len() + FURTHER_EXPONENTS).collect()
}

/// A split of a member that stays in the language under all of the exponents. It fails if the steps run
/// out, or if the language cannot tell of some word.
pub fn winning_split(
    language: &Language,
    lemma: Lemma,
    word: &[Symbol],
    constant: usize,
    exponents: &[usize],
) -> Result<Option<Cuts>, Exhausted> {
    let (mut known, budget) = (FxHashMap::default(), &mut Budget::new(STEPS));
    'splits: for cuts in lemma.splits(word.len(), constant) {
        for &times in exponents {
            let longer = pumped(word, cuts, times);
            budget.spend(longer.len() + 1)?;
            let outcome = *known
                .entry(longer)
                .or_insert_with_key(|longer: &Word| language.run_briefly(longer));
            if !outcome.accepted().ok_or(Exhausted)? {
                continue 'splits;
            }
        }
        return Ok(Some(cuts));
    }
    Ok(None)
}
