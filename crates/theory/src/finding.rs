//! What a comparison of two languages found, and how much that is worth.

use super::alphabet::{Word, shortlex};

/// How many counterexamples are kept in each direction.
pub const EXAMPLES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Both languages are regular, and their automata agree.
    Automata,
    /// The grammars are the same up to renaming.
    Renaming,
    /// Induction on the length of a word.
    Induction,
    /// Both languages lie in the same blocks, where they have the same exponents.
    Blocks,
    /// The canonical automaton has the hash that a sealed course stores.
    Hash,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Difference {
    /// Words that only the answer accepts, in shortlex order.
    pub extra: Vec<Word>,
    /// Words that only the target accepts, in shortlex order.
    pub missing: Vec<Word>,
    /// The length of a word that they differ on but that cannot be shown.
    pub unshown_length: Option<u64>,
    /// Inputs on which a machine that computes a function is wrong.
    pub miscomputed: Vec<Word>,
}

impl Difference {
    pub fn is_empty(&self) -> bool {
        self.extra.is_empty()
            && self.missing.is_empty()
            && self.unshown_length.is_none()
            && self.miscomputed.is_empty()
    }

    /// Records a word that only one side accepts, keeping the first few.
    pub fn add(&mut self, word: Word, answer_accepts: bool) {
        let list = if answer_accepts { &mut self.extra } else { &mut self.missing };
        if let Err(place) = list.binary_search_by(|known| shortlex(known, &word)) {
            list.insert(place, word);
            list.truncate(EXAMPLES);
        }
    }

    /// The first counterexample, and whether the answer accepts it.
    pub fn first(&self) -> Option<(&Word, bool)> {
        let extra = self.extra.first().map(|word| (word, true));
        let missing = self.missing.first().map(|word| (word, false));
        extra.into_iter().chain(missing).min_by(|a, b| shortlex(a.0, b.0))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    Equal(Method),
    /// Every word up to `length` agrees, and so do `samples` longer ones.
    Agree {
        length: usize,
        samples: usize,
    },
    /// A list of words agrees, and nothing else was checked.
    Passes {
        words: usize,
    },
    Differ(Difference),
    /// A budget ran out too early: after `length`, or on `word`.
    Undecided {
        length: Option<usize>,
        word: Option<Word>,
    },
}

impl Finding {
    pub fn agrees(&self) -> bool {
        matches!(self, Self::Equal(_) | Self::Agree { .. } | Self::Passes { .. })
    }

    /// The result when no difference was seen among the first `lengths` lengths.
    pub fn bounded(lengths: usize, samples: usize, least: usize) -> Self {
        match lengths.checked_sub(1) {
            Some(length) if length >= least => Self::Agree { length, samples },
            length => Self::Undecided { length, word: None },
        }
    }
}
