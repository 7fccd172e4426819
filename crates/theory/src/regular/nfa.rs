//! The working form of automata and regexes: every edge reads one symbol or nothing.

use super::automaton::Automaton;
use crate::alphabet::{Alphabet, Symbol};
use crate::bits::bits;
use crate::budget::{Budget, Exhausted};

/// What building one state costs, in steps. It bounds the memory that nested repeats can take.
const STATE_COST: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct NfaEdge {
    pub symbol: Option<Symbol>,
    pub to: u32,
    /// The drawn transition that this edge completes.
    pub completes: Option<u32>,
    /// The previous edge from the same state.
    sibling: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Nfa {
    pub symbols: usize,
    /// The symbols that `Σ` and complements range over.
    pub(super) sigma: usize,
    pub starts: Vec<u32>,
    pub accepting: Vec<bool>,
    last_edge: Vec<Option<u32>>,
    edges: Vec<NfaEdge>,
    has_empty_moves: bool,
}

impl Nfa {
    pub fn new(symbols: usize, sigma: usize) -> Self {
        let (starts, accepting, last_edge, edges) = Default::default();
        Self { symbols, sigma, starts, accepting, last_edge, edges, has_empty_moves: false }
    }

    /// The drawn states under their own numbers, with no edges yet.
    pub(super) fn with_states_of(automaton: &Automaton, alphabet: &Alphabet) -> Self {
        Self {
            starts: automaton.starts.iter().map(|start| start.0).collect(),
            accepting: automaton.states.iter().map(|state| state.accepting).collect(),
            last_edge: vec![None; automaton.states.len()],
            edges: Vec::with_capacity(automaton.transitions.len()),
            ..Self::new(alphabet.len(), alphabet.sigma())
        }
    }

    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn edges(&self, state: u32) -> impl Iterator<Item = &NfaEdge> {
        let edge = |index: Option<u32>| index.map(|index| &self.edges[index as usize]);
        std::iter::successors(edge(self.last_edge[state as usize]), move |e| edge(e.sibling))
    }

    pub fn add_state(&mut self, budget: &mut Budget) -> Result<u32, Exhausted> {
        budget.spend(STATE_COST)?;
        self.accepting.push(false);
        self.last_edge.push(None);
        Ok(self.len() as u32 - 1)
    }

    pub fn add_edge(&mut self, from: u32, symbol: Option<Symbol>, to: u32) {
        self.has_empty_moves |= symbol.is_none();
        let sibling = self.last_edge[from as usize].replace(self.edges.len() as u32);
        self.edges.push(NfaEdge { symbol, to, completes: None, sibling });
    }

    /// Records that the edge just added ends the drawn transition of this index.
    pub(super) fn complete_with_last_edge(&mut self, transition: usize) {
        if let Some(edge) = self.edges.last_mut() {
            edge.completes = Some(transition as u32);
        }
    }

    /// Adds to `states` all that empty moves reach, and returns how many edges were looked at.
    /// `seen` is scratch space, all false before and after.
    pub fn close(&self, states: &mut Vec<u32>, seen: &mut [bool]) -> usize {
        states.retain(|&state| !std::mem::replace(&mut seen[state as usize], true));
        let (mut next, mut work) = (0, 0);
        while let Some(&state) = states.get(next) {
            next += 1;
            for edge in self.edges(state) {
                work += 1;
                if edge.symbol.is_none() && !std::mem::replace(&mut seen[edge.to as usize], true) {
                    states.push(edge.to);
                }
            }
        }
        states.iter().for_each(|&state| seen[state as usize] = false);
        work
    }

    /// The targets of the edges on `symbol` out of `states`.
    pub fn successors(&self, states: &[u32], symbol: Symbol) -> impl Iterator<Item = u32> {
        let edges = states.iter().flat_map(|&state| self.edges(state));
        edges.filter(move |edge| edge.symbol == Some(symbol)).map(|edge| edge.to)
    }

    /// The states that are entered from a set of at most 64, by one symbol or by one empty move.
    fn entered(&self, states: u64, symbol: Option<Symbol>) -> u64 {
        let edges = bits(states).flat_map(|state| self.edges(state as u32));
        edges.fold(0, |next, edge| next | u64::from(edge.symbol == symbol) << edge.to)
    }

    /// A set of at most 64 states, with all that empty moves reach from it.
    pub(super) fn closed(&self, mut states: u64) -> u64 {
        let mut fresh = if self.has_empty_moves { states } else { 0 };
        while fresh != 0 {
            fresh = self.entered(fresh, None) & !states;
            states |= fresh;
        }
        states
    }

    pub fn accepts(&self, word: &[Symbol]) -> bool {
        if self.len() <= 64 {
            let starts = self.closed(self.starts.iter().fold(0, |mask, start| mask | 1 << start));
            let ends = word
                .iter()
                .fold(starts, |states, &symbol| self.closed(self.entered(states, Some(symbol))));
            return bits(ends).any(|state| self.accepting[state]);
        }
        let (mut current, mut next) = (self.starts.clone(), Vec::new());
        let mut seen = vec![false; self.len()];
        self.close(&mut current, &mut seen);
        for &symbol in word {
            next.clear();
            next.extend(self.successors(&current, symbol));
            self.close(&mut next, &mut seen);
            std::mem::swap(&mut current, &mut next);
        }
        current.iter().any(|&state| self.accepting[state as usize])
    }
}
