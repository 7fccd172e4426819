//! The shortest ambiguous word, found exactly: slices that count trees as 0, 1, or 2 and more.
//!
//! This is the recurrence of `slicing` over that semiring. A row holds, for each node, the words of
//! one length with at least one tree and those with at least two. Length n takes O(rules · n)
//! operations on slices.

use super::binary::{Binary, Body};
use crate::theory::alphabet::Word;
use crate::theory::budget::Exhausted;
use crate::theory::slices::store::{Slice, Store};
use crate::theory::slices::{Depth, Slices};

#[derive(Debug, PartialEq, Eq)]
pub enum Ambiguity {
    /// The first word with two parse trees.
    Found(Word),
    /// No word shorter than this has two.
    NoneBelow(usize),
}

/// The words of one length with at least one tree, and those with at least two.
#[derive(Clone, Copy, Default, PartialEq)]
struct Trees {
    once: Slice,
    twice: Slice,
}

impl Trees {
    fn of(once: Slice) -> Self {
        Self { once, twice: Slice::NONE }
    }

    fn plus(self, other: Self, store: &mut Store) -> Result<Self, Exhausted> {
        let both = store.intersection(self.once, other.once)?;
        let either = store.union(self.twice, other.twice)?;
        Ok(Self { once: store.union(self.once, other.once)?, twice: store.union(both, either)? })
    }

    fn times(self, other: Self, store: &mut Store) -> Result<Self, Exhausted> {
        let left = store.concat(self.twice, other.once)?;
        let right = store.concat(self.once, other.twice)?;
        Ok(Self { once: store.concat(self.once, other.once)?, twice: store.union(left, right)? })
    }
}

pub fn first_ambiguity(binary: &Binary, symbols: usize, depth: Depth) -> Ambiguity {
    let (mut by_length, mut found) = (Vec::new(), None);
    let checked = Slices::build(symbols, depth, |store, _| {
        let row = next_row(binary, &by_length, store)?;
        found = store.walk(row[binary.start].twice, |_| 0);
        by_length.push(row);
        if found.is_some() { Err(Exhausted) } else { Ok(Slice::NONE) }
    });
    found.map_or(Ambiguity::NoneBelow(checked.roots.len()), Ambiguity::Found)
}

fn next_row(
    binary: &Binary,
    shorter: &[Vec<Trees>],
    store: &mut Store,
) -> Result<Vec<Trees>, Exhausted> {
    let length = shorter.len();
    // First the trees whose root splits the word into two shorter ones.
    let mut split = vec![Trees::default(); binary.len()];
    for (node, _, body) in binary.bodies() {
        match body {
            Body::Empty if length == 0 => {
                split[node] = split[node].plus(Trees::of(Slice::EPSILON), store)?
            }
            Body::Terminal(symbol) if length == 1 => split[node] = Trees::of(store.symbol(symbol)?),
            Body::Pair(b, c) => {
                for at in 1..length {
                    let trees = shorter[at][b].times(shorter[length - at][c], store)?;
                    split[node] = split[node].plus(trees, store)?;
                }
            }
            _ => {}
        }
    }
    // Then those that hand the whole word to one child. Counts only grow and stop at two, so
    // this ends, and a cycle of such rules shows up as two trees.
    let mut row = vec![Trees::default(); binary.len()];
    let mut stale: Vec<_> = (0..binary.len()).collect();
    while let Some(node) = stale.pop() {
        let mut trees = split[node];
        store.spend(binary.productions[node].len())?;
        for production in &binary.productions[node] {
            let more = match production.body {
                Body::Unit(b) => row[b],
                Body::Pair(b, c) if length == 0 => row[b].times(row[c], store)?,
                Body::Pair(b, c) => {
                    let first = row[b].times(shorter[0][c], store)?;
                    first.plus(shorter[0][b].times(row[c], store)?, store)?
                }
                Body::Empty | Body::Terminal(_) => continue,
            };
            trees = trees.plus(more, store)?;
        }
        if std::mem::replace(&mut row[node], trees) != trees {
            stale.extend(&binary.parents[node]);
        }
    }
    Ok(row)
}
