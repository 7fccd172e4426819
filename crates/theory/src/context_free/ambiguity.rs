//! The shortest ambiguous word, found exactly: slices that count trees as 0, 1, or 2 and more.
//!
//! This is the recurrence of `slicing` over that semiring. A row holds, for each node, the words of
//! one length with at least one tree and those with at least two. Length n takes O(rules · n)
//! operations on slices. A node that has k symbols beside it is filled k lengths behind the start,
//! which spares most of the work, since the longest words cost the most.

use std::collections::VecDeque;

use super::binary::{BinaryGrammar, Body, Node};
use crate::alphabet::Word;
use crate::budget::Exhausted;
use crate::slices::store::{Slice, Store};
use crate::slices::{SliceLimits, Slices};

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
        let either = store.union(self.twice, other.twice)?;
        if let Some(once) = store.disjoint_union(self.once, other.once)? {
            return Ok(Self { once, twice: either });
        }
        let both = store.intersection(self.once, other.once)?;
        Ok(Self { once: store.union(self.once, other.once)?, twice: store.union(both, either)? })
    }

    fn times(self, other: Self, store: &mut Store) -> Result<Self, Exhausted> {
        let left = store.concat(self.twice, other.once)?;
        let right = store.concat(self.once, other.twice)?;
        Ok(Self { once: store.concat(self.once, other.once)?, twice: store.union(left, right)? })
    }
}

pub fn first_ambiguity(binary: &BinaryGrammar, symbols: usize, depth: SliceLimits) -> Ambiguity {
    let delays = delays(binary);
    let mut by_delay: Vec<Vec<Node>> = vec![Vec::new(); depth.max_length + 1];
    for (node, &delay) in delays.iter().enumerate().filter(|&(_, &delay)| delay <= depth.max_length)
    {
        by_delay[delay].push(node);
    }
    let mut counter = TreeCounter {
        binary,
        delays,
        rows: Vec::new(),
        split: vec![Trees::default(); binary.len()],
    };
    let mut found = None;
    let checked = Slices::build(symbols, depth, |store, stage| {
        counter.rows.push(vec![Trees::default(); binary.len()]);
        for length in 0..=stage {
            counter.fill(&by_delay[stage - length], length, store)?;
        }
        found = store.walk(counter.rows[stage][binary.start].twice, |_| 0);
        if found.is_some() { Err(Exhausted) } else { Ok(Slice::NONE) }
    });
    found.map_or(Ambiguity::NoneBelow(checked.roots.len()), Ambiguity::Found)
}

/// For each node, a number of symbols that always stand beside it in a word, by breadth-first search.
fn delays(binary: &BinaryGrammar) -> Vec<usize> {
    let mut delays = vec![usize::MAX; binary.len()];
    let mut queue = VecDeque::from([(binary.start, 0)]);
    while let Some((node, delay)) = queue.pop_front() {
        if delays[node] != usize::MAX {
            continue;
        }
        delays[node] = delay;
        for production in &binary.productions[node] {
            binary
                .whole_word_children(production.body)
                .for_each(|child| queue.push_front((child, delay)));
            if let Body::Pair(b, c) = production.body {
                queue.extend([(b, delay + 1), (c, delay + 1)]);
            }
        }
    }
    delays
}

struct TreeCounter<'a> {
    binary: &'a BinaryGrammar,
    delays: Vec<usize>,
    /// By length and node. What is not filled yet is empty, and only ever meets what is truly empty.
    rows: Vec<Vec<Trees>>,
    /// For the nodes being filled, the trees whose root splits the word into two shorter ones.
    split: Vec<Trees>,
}

impl TreeCounter<'_> {
    /// `nodes` are all those of one delay.
    fn fill(&mut self, nodes: &[Node], length: usize, store: &mut Store) -> Result<(), Exhausted> {
        for &node in nodes {
            self.split[node] = self.splitting(node, length, store)?;
        }
        // Then those that hand the whole word to one child. Counts only grow and stop at two, so
        // this ends, and a cycle of such rules shows up as two trees.
        let mut stale = nodes.to_vec();
        while let Some(node) = stale.pop() {
            let trees = self.with_whole_words(node, length, store)?;
            if std::mem::replace(&mut self.rows[length][node], trees) != trees {
                let is_due = |parent: &&Node| self.delays[**parent] == self.delays[node];
                stale.extend(self.binary.parents[node].iter().filter(is_due));
            }
        }
        Ok(())
    }

    fn splitting(&self, node: Node, length: usize, store: &mut Store) -> Result<Trees, Exhausted> {
        let mut all = Trees::default();
        for production in &self.binary.productions[node] {
            match production.body {
                Body::Empty if length == 0 => all = all.plus(Trees::of(Slice::EPSILON), store)?,
                Body::Terminal(symbol) if length == 1 => all = Trees::of(store.symbol(symbol)?),
                Body::Pair(b, c) => {
                    for at in 1..length {
                        let trees = self.rows[at][b].times(self.rows[length - at][c], store)?;
                        all = all.plus(trees, store)?;
                    }
                }
                _ => {}
            }
        }
        Ok(all)
    }

    fn with_whole_words(
        &self,
        node: Node,
        length: usize,
        store: &mut Store,
    ) -> Result<Trees, Exhausted> {
        let (row, empty, mut all) = (&self.rows[length], &self.rows[0], self.split[node]);
        store.spend(self.binary.productions[node].len())?;
        for production in &self.binary.productions[node] {
            let more = match production.body {
                Body::Unit(b) => row[b],
                Body::Pair(b, c) if length == 0 => row[b].times(row[c], store)?,
                Body::Pair(b, c) => {
                    let first = row[b].times(empty[c], store)?;
                    first.plus(empty[b].times(row[c], store)?, store)?
                }
                Body::Empty | Body::Terminal(_) => continue,
            };
            all = all.plus(more, store)?;
        }
        Ok(all)
    }
}
