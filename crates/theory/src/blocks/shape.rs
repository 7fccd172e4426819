//! The blocks a₁\*…aₖ\* themselves, and finding some that hold a grammar's words.
//!
//! A letter may recur, as in a\*b\*a\*. Each run of a word then goes to the first block that can take
//! it, so that a word has one vector. The search makes one inclusion test for each word that does not
//! fit yet.

use std::cmp::Reverse;

use crate::alphabet::{Symbol, Word, shortlex};
use crate::budget::Budget;
use crate::context_free::binary::BinaryGrammar;
use crate::context_free::intersect::first_common_word;
use crate::regular::dfa::{DEAD, Dfa};
use crate::regular::transducer::Transducer;

/// An automaton over the exponents' digits has 2ᵏ columns.
pub const MOST_BLOCKS: usize = 8;

/// Each block's exponent, and then zeros.
pub type Exponents = [i64; MOST_BLOCKS];

/// Each block's letter.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Blocks(pub Word);

/// A language that lies wholly in some blocks.
#[derive(Clone, Debug)]
pub struct InBlocks {
    pub blocks: Blocks,
    /// As `digits` writes sets of vectors.
    pub exponents: Dfa,
}

impl Blocks {
    /// Few blocks that hold all these words.
    pub fn holding(words: &[Word]) -> Option<Self> {
        let mut outlines = words.to_vec();
        outlines.iter_mut().for_each(Vec::dedup);
        outlines.sort_by_key(|outline| Reverse(outline.len()));
        let merge = |known: Word, outline: &Word| {
            (outline.len() <= MOST_BLOCKS)
                .then(|| common_supersequence(&known, outline))
                .filter(|merged| merged.len() <= MOST_BLOCKS)
        };
        outlines.iter().try_fold(Word::new(), merge).map(Self)
    }

    /// Blocks that are proved to hold every word of a grammar. `words` are some of its words.
    pub fn of_grammar(
        binary: &BinaryGrammar,
        symbols: usize,
        mut words: Vec<Word>,
        budget: &mut Budget,
    ) -> Option<Self> {
        loop {
            let blocks = Self::holding(&words)?;
            match first_common_word(binary, &blocks.dfa(symbols).complement(symbols), budget)
                .ok()?
            {
                Some(outside) => words.push(outside.word()?),
                None => return Some(blocks),
            }
        }
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The block that takes a symbol after one has gone to `block`.
    pub fn next(&self, block: usize, symbol: Symbol) -> Option<usize> {
        (block..self.len()).find(|&next| self.0[next] == symbol)
    }

    pub fn dfa(&self, symbols: usize) -> Dfa {
        let states = self.len().max(1);
        let row = |block| {
            Symbol::all(symbols)
                .map(move |symbol| self.next(block, symbol).map_or(DEAD, |next| next as u32))
        };
        Dfa {
            symbols,
            start: 0,
            accepting: vec![true; states],
            table: (0..states).flat_map(row).collect(),
        }
    }

    /// Writes each symbol's block in its place, and lets no other word through.
    pub fn numbering(&self) -> Transducer {
        let dfa = self.dfa(self.0.iter().map(|symbol| symbol.index() + 1).max().unwrap_or(0));
        let mut transducer = Transducer::new(dfa.accepting.clone());
        dfa.edges()
            .for_each(|(from, symbol, to)| transducer.add(from, Some(symbol), &[Symbol(to)], to));
        transducer
    }

    pub fn word(&self, exponents: &Exponents) -> Word {
        self.0
            .iter()
            .zip(exponents)
            .flat_map(|(&symbol, &times)| std::iter::repeat_n(symbol, times as usize))
            .collect()
    }

    /// The vector that stands for the word which these exponents spell.
    pub fn canonical(&self, exponents: &Exponents) -> Exponents {
        let (mut canonical, mut block) = (Exponents::default(), 0);
        for at in (0..self.len()).filter(|&at| exponents[at] > 0) {
            block = self.next(block, self.0[at]).unwrap_or(at);
            canonical[block] += exponents[at];
        }
        canonical
    }
}

/// A shortest word that has both as subsequences, by dynamic programming over their endings.
fn common_supersequence(a: &[Symbol], b: &[Symbol]) -> Word {
    let mut best = vec![vec![Word::new(); b.len() + 1]; a.len() + 1];
    for i in (0..=a.len()).rev() {
        for j in (0..=b.len()).rev() {
            best[i][j] = match (a.get(i), b.get(j)) {
                (Some(x), Some(y)) if x == y => [&[*x], &best[i + 1][j + 1][..]].concat(),
                (Some(x), Some(y)) => {
                    let choices = [
                        [&[*x], &best[i + 1][j][..]].concat(),
                        [&[*y], &best[i][j + 1][..]].concat(),
                    ];
                    choices.into_iter().min_by(shortlex).unwrap_or_default()
                }
                _ => [&a[i..], &b[j..]].concat(),
            };
        }
    }
    best.swap_remove(0).swap_remove(0)
}
