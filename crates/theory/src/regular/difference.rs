//! The first words that two automata disagree on, by breadth-first search of their product.
//!
//! Pairs of states are visited in the shortlex order of the words that reach them, so the words found
//! are the least. For k words from automata of m and n states, it takes O(k · m · n · symbols) steps.

use super::dfa::{DEAD, Deterministic};
use crate::alphabet::{Symbol, Word};
use crate::budget::{Budget, Exhausted};
use crate::interner::Interner;

#[derive(Debug, Default)]
pub struct Disagreement {
    pub only_left: Vec<Word>,
    pub only_right: Vec<Word>,
    /// Set when the budget ran out: only the words shorter than this were all compared.
    pub stopped_at: Option<usize>,
}

struct Visit {
    left: u32,
    right: u32,
    parent: u32,
    symbol: Symbol,
}

fn word_of(visits: &[Visit], mut at: usize) -> Word {
    let mut word = Word::new();
    while at != 0 {
        word.push(visits[at].symbol);
        at = visits[at].parent as usize;
    }
    word.reverse();
    word
}

/// Up to `wanted` words in each direction, in shortlex order. The search enters each pair of
/// states at most `wanted` times, since a later word into it cannot begin one of the first.
pub fn first_differences(
    mut left: impl Deterministic,
    mut right: impl Deterministic,
    wanted: usize,
    budget: &mut Budget,
) -> Disagreement {
    let symbols = left.symbols().max(right.symbols());
    let mut search = Disagreement::default();
    let (mut pairs, mut entries) = (Interner::new(), Vec::with_capacity(64));
    let mut visits = Vec::with_capacity(128);
    visits.push(Visit { left: left.start(), right: right.start(), parent: 0, symbol: Symbol(0) });
    let mut at = 0;
    while let Some(&Visit { left: p, right: q, .. }) = visits.get(at) {
        let list = match (left.accepts_in(p), right.accepts_in(q)) {
            (true, false) => Some(&mut search.only_left),
            (false, true) => Some(&mut search.only_right),
            _ => None,
        };
        if let Some(list) = list.filter(|list| list.len() < wanted) {
            list.push(word_of(&visits, at));
        }
        let left_open = p != DEAD && search.only_left.len() < wanted;
        let right_open = q != DEAD && search.only_right.len() < wanted;
        let mut expand = |symbol: Symbol| -> Result<(), Exhausted> {
            budget.spend(2)?;
            let (p, q) = (left.step(p, symbol, budget)?, right.step(q, symbol, budget)?);
            let pair = pairs.intern(&[p, q]) as usize;
            entries.resize(pairs.len(), 0);
            if entries[pair] < wanted {
                entries[pair] += 1;
                visits.push(Visit { left: p, right: q, parent: at as u32, symbol });
            }
            Ok(())
        };
        if (left_open || right_open) && Symbol::all(symbols).try_for_each(&mut expand).is_err() {
            search.stopped_at = Some(word_of(&visits, at).len());
            break;
        }
        at += 1;
    }
    search
}
