//! The first word of a grammar that a DFA accepts, at any length.
//!
//! Knuth's generalisation of Dijkstra's algorithm, over facts "node A derives a word that takes
//! the DFA from p to q". Concatenation is monotone in shortlex order, so the first word
//! settled for a fact is its least.
//!
//! For a DFA of q states there are at most nodes · q² facts, and O(rules · q³) ways to join them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::binary::{BinaryGrammar, Body, Node};
use crate::alphabet::Word;
use crate::budget::{Budget, Exhausted};
use crate::regular::dfa::{DEAD, Dfa};

/// A few rules can force a word of astronomical length. Past this only its length is kept.
pub const LONGEST_SPELLED: u64 = 1000;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Witness {
    pub length: u64,
    /// Empty when the length is past [`LONGEST_SPELLED`].
    word: Word,
}

impl Witness {
    pub fn word(self) -> Option<Word> {
        (self.length <= LONGEST_SPELLED).then_some(self.word)
    }

    fn then(&self, other: &Self) -> Self {
        let length = self.length.saturating_add(other.length);
        let spelled = length <= LONGEST_SPELLED;
        Self {
            length,
            word: if spelled { [&self.word[..], &other.word].concat() } else { Word::new() },
        }
    }
}

type Fact = (Node, u32, u32);

#[derive(Default)]
struct Agenda {
    best: FxHashMap<Fact, Witness>,
    queue: BinaryHeap<Reverse<(Witness, Fact)>>,
}

impl Agenda {
    fn offer(
        &mut self,
        fact: Fact,
        witness: Witness,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        budget.spend(4 + witness.word.len() / 4)?;
        if self.best.get(&fact).is_none_or(|best| witness < *best) {
            self.best.insert(fact, witness.clone());
            self.queue.push(Reverse((witness, fact)));
        }
        Ok(())
    }
}

/// `Ok(None)` proves that the two languages share no word.
pub fn first_common_word(
    binary: &BinaryGrammar,
    dfa: &Dfa,
    budget: &mut Budget,
) -> Result<Option<Witness>, Exhausted> {
    if binary.nullable(binary.start) && dfa.is_accepting(dfa.start) {
        return Ok(Some(Witness::default()));
    }
    let mut as_second = vec![Vec::new(); binary.len()];
    let mut agenda = Agenda::default();
    for (node, _, body) in binary.bodies() {
        match body {
            Body::Pair(b, c) => as_second[c].push((node, b)),
            Body::Terminal(symbol) => {
                for from in (0..dfa.len() as u32).filter(|&from| dfa.next(from, symbol) != DEAD) {
                    let witness = Witness { length: 1, word: vec![symbol] };
                    agenda.offer((node, from, dfa.next(from, symbol)), witness, budget)?;
                }
            }
            Body::Empty | Body::Unit(_) => {}
        }
    }
    // The settled facts, by node and first state, and by node and last state.
    let mut leaving: FxHashMap<(Node, u32), Vec<(u32, Witness)>> = FxHashMap::default();
    let mut arriving = leaving.clone();
    while let Some(Reverse((witness, fact))) = agenda.queue.pop() {
        let (node, from, to) = fact;
        if agenda.best.get(&fact) != Some(&witness) {
            continue;
        }
        if node == binary.start && from == dfa.start && dfa.is_accepting(to) {
            return Ok(Some(witness));
        }
        leaving.entry((node, from)).or_default().push((to, witness.clone()));
        arriving.entry((node, to)).or_default().push((from, witness.clone()));
        for &parent in &binary.parents[node] {
            agenda.offer((parent, from, to), witness.clone(), budget)?;
        }
        budget.spend(binary.as_first[node].len() + as_second[node].len())?;
        for &(parent, second) in &binary.as_first[node] {
            for (end, rest) in leaving.get(&(second, to)).into_iter().flatten() {
                agenda.offer((parent, from, *end), witness.then(rest), budget)?;
            }
        }
        for &(parent, first) in &as_second[node] {
            for (start, before) in arriving.get(&(first, from)).into_iter().flatten() {
                agenda.offer((parent, *start, to), before.then(&witness), budget)?;
            }
        }
    }
    Ok(None)
}
