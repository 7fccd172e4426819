//! The closure properties of regular languages, on DFAs.
//!
//! Every result is minimal, so that a chain of operations stays small. A product is quadratic;
//! whatever goes through an NFA can be exponential, which the budget bounds.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::determinize::determinize;
use super::dfa::{DEAD, Dfa};
use super::nfa::Nfa;
use crate::alphabet::{Symbol, Word};
use crate::budget::{Budget, Exhausted};

/// A minimal DFA, unless the budget ran out.
pub type BuiltDfa = Result<Dfa, Exhausted>;

impl Nfa {
    pub fn of_dfa(dfa: &Dfa, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut nfa = Self::new(dfa.symbols, dfa.symbols);
        nfa.add_copy(dfa, |symbol| symbol, budget)?;
        nfa.starts.push(dfa.start);
        nfa.accepting.clone_from(&dfa.accepting);
        Ok(nfa)
    }

    /// Adds the states and edges of a DFA, none of them accepting, and returns the first's number.
    fn add_copy(
        &mut self,
        dfa: &Dfa,
        rename: impl Fn(Symbol) -> Symbol,
        budget: &mut Budget,
    ) -> Result<u32, Exhausted> {
        let first = self.len() as u32;
        budget.spend(dfa.table.len())?;
        for _ in 0..dfa.len() {
            self.add_state(budget)?;
        }
        for (from, symbol, to) in dfa.edges() {
            self.add_edge(first + from, Some(rename(symbol)), first + to);
        }
        Ok(first)
    }

    /// Adds a path that spells `word`, and returns its last state.
    pub fn add_path(
        &mut self,
        from: u32,
        word: &[Symbol],
        budget: &mut Budget,
    ) -> Result<u32, Exhausted> {
        word.iter().try_fold(from, |from, &symbol| {
            let to = self.add_state(budget)?;
            self.add_edge(from, Some(symbol), to);
            Ok(to)
        })
    }

    pub fn minimal(&self, budget: &mut Budget) -> BuiltDfa {
        determinize(self, budget).map(|dfa| dfa.minimized())
    }
}

impl Dfa {
    pub fn nothing(symbols: usize) -> Self {
        Self { symbols, start: 0, accepting: vec![false], table: vec![DEAD; symbols] }
    }

    /// The DFA of all that `step` reaches from `start`. `None` is the dead state.
    pub fn explore<S: Clone + Eq + Hash>(
        symbols: usize,
        start: S,
        step: impl Fn(&S, Symbol) -> Option<S>,
        accepts: impl Fn(&S) -> bool,
        budget: &mut Budget,
    ) -> BuiltDfa {
        let mut dfa = Self { symbols, start: 0, accepting: Vec::new(), table: Vec::new() };
        let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
        let mut states = vec![start];
        while let Some(state) = states.get(dfa.len()).cloned() {
            budget.spend(8 * symbols)?;
            dfa.accepting.push(accepts(&state));
            for symbol in Symbol::all(symbols) {
                dfa.table.push(step(&state, symbol).map_or(DEAD, |next| {
                    *numbers.entry(next).or_insert_with_key(|next| {
                        states.push(next.clone());
                        states.len() as u32 - 1
                    })
                }));
            }
        }
        Ok(dfa.minimized())
    }

    pub fn is_empty(&self) -> bool {
        !self.accepting.contains(&true)
    }

    pub fn has_empty_word(&self) -> bool {
        self.is_accepting(self.start)
    }

    pub fn and(&self, other: &Self, budget: &mut Budget) -> BuiltDfa {
        Ok(self.product(other, |a, b| a && b, budget)?.minimized())
    }

    pub fn or(&self, other: &Self, budget: &mut Budget) -> BuiltDfa {
        Ok(self.product(other, |a, b| a || b, budget)?.minimized())
    }

    pub fn without(&self, other: &Self, budget: &mut Budget) -> BuiltDfa {
        Ok(self.product(other, |a, b| a && !b, budget)?.minimized())
    }

    fn accepting_states(&self) -> impl Iterator<Item = u32> {
        (0..self.len() as u32).filter(|&state| self.is_accepting(state))
    }

    pub fn then(&self, other: &Self, budget: &mut Budget) -> BuiltDfa {
        let mut nfa = Nfa::of_dfa(self, budget)?;
        nfa.accepting.fill(false);
        let second = nfa.add_copy(other, |symbol| symbol, budget)?;
        nfa.accepting[second as usize..].copy_from_slice(&other.accepting);
        self.accepting_states().for_each(|end| nfa.add_edge(end, None, second + other.start));
        nfa.minimal(budget)
    }

    pub fn star(&self, budget: &mut Budget) -> BuiltDfa {
        let mut nfa = Nfa::of_dfa(self, budget)?;
        let hub = nfa.add_state(budget)?;
        (nfa.starts, nfa.accepting[hub as usize]) = (vec![hub], true);
        nfa.add_edge(hub, None, self.start);
        self.accepting_states().for_each(|end| nfa.add_edge(end, None, hub));
        nfa.minimal(budget)
    }

    pub fn reversed(&self, budget: &mut Budget) -> BuiltDfa {
        let mut nfa = Nfa::new(self.symbols, self.symbols);
        for _ in 0..self.len() {
            nfa.add_state(budget)?;
        }
        self.edges().for_each(|(from, symbol, to)| nfa.add_edge(to, Some(symbol), from));
        (nfa.starts, nfa.accepting[self.start as usize]) =
            (self.accepting_states().collect(), true);
        nfa.minimal(budget)
    }

    /// The words with each symbol renamed to one of `symbols` others. Several may get one name.
    pub fn projected(
        &self,
        symbols: usize,
        rename: impl Fn(Symbol) -> Symbol,
        budget: &mut Budget,
    ) -> BuiltDfa {
        let mut nfa = Nfa::new(symbols, symbols);
        nfa.add_copy(self, rename, budget)?;
        (nfa.starts, nfa.accepting) = (vec![self.start], self.accepting.clone());
        nfa.minimal(budget)
    }

    /// The words over `symbols` others that are ours once each is `read`. `None` is passed over.
    pub fn reading(
        &self,
        symbols: usize,
        read: impl Fn(Symbol) -> Option<Symbol>,
        budget: &mut Budget,
    ) -> BuiltDfa {
        let step = |&state: &u32, symbol| {
            Some(read(symbol).map_or(state, |image| self.next(state, image)))
        };
        Self::explore(symbols, self.start, step, |&state| self.is_accepting(state), budget)
    }

    pub fn shortest_length(&self) -> Option<usize> {
        let (mut seen, mut level) = (vec![false; self.len()], vec![self.start]);
        (0..self.len()).find(|_| {
            let is_reached = level.iter().any(|&state| self.is_accepting(state));
            let next = level.iter().flat_map(|&state| {
                Symbol::all(self.symbols).map(move |symbol| self.next(state, symbol))
            });
            level = next
                .filter(|&to| to != DEAD && !std::mem::replace(&mut seen[to as usize], true))
                .collect();
            is_reached
        })
    }

    /// For a minimal DFA: all its words, if they are at most `most`.
    pub fn few_words(&self, most: usize) -> Option<Vec<Word>> {
        let (mut words, mut open) = (Vec::new(), vec![(self.start, Word::new())]);
        if self.is_empty() || !self.is_finite() {
            return self.is_empty().then_some(words);
        }
        while let Some((state, word)) = open.pop() {
            for symbol in
                Symbol::all(self.symbols).rev().filter(|&symbol| self.next(state, symbol) != DEAD)
            {
                open.push((self.next(state, symbol), [&word[..], &[symbol]].concat()));
            }
            words.extend(self.is_accepting(state).then_some(word));
            if words.len() > most {
                return None;
            }
        }
        Some(words)
    }
}
