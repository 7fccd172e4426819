//! The working form of automata and regexes: every edge reads one symbol or nothing.

use super::automaton::{Automaton, Label};
use super::determinize::{bits, determinize};
use super::dfa::Dfa;
use super::regex::Regex;
use crate::theory::alphabet::{Alphabet, Symbol};
use crate::theory::budget::{Budget, Exhausted};

/// What building one state costs, in steps. It bounds the memory that nested repeats can take.
const STATE_COST: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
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
    sigma: usize,
    pub starts: Vec<u32>,
    pub accepting: Vec<bool>,
    last_edge: Vec<Option<u32>>,
    edges: Vec<Edge>,
    has_empty_moves: bool,
}

impl Nfa {
    pub fn new(symbols: usize, sigma: usize) -> Self {
        let (starts, accepting, last_edge, edges) = Default::default();
        Self { symbols, sigma, starts, accepting, last_edge, edges, has_empty_moves: false }
    }

    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn edges(&self, state: u32) -> impl Iterator<Item = &Edge> {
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
        self.edges.push(Edge { symbol, to, completes: None, sibling });
    }

    /// The drawn states keep their numbers; the insides of long labels come after them.
    pub fn from_automaton(
        automaton: &Automaton,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut nfa = Self::new(alphabet.len(), alphabet.sigma());
        nfa.starts = automaton.starts.iter().map(|start| start.0).collect();
        nfa.accepting = automaton.states.iter().map(|state| state.accepting).collect();
        nfa.last_edge = vec![None; nfa.len()];
        nfa.edges.reserve(automaton.transitions.len());
        for (index, transition) in automaton.transitions.iter().enumerate() {
            let from = transition.from.0;
            let (last, symbol) = match &transition.label {
                Label::Empty => (from, None),
                Label::Symbol(symbol) => (from, Some(*symbol)),
                Label::Word(word) => {
                    let step = |at, &symbol| nfa.append(at, &Regex::Symbol(symbol), budget);
                    (word.iter().try_fold(from, step)?, None)
                }
                Label::Regex(regex) => (nfa.append(from, regex, budget)?, None),
            };
            nfa.add_edge(last, symbol, transition.to.0);
            if let Some(edge) = nfa.edges.last_mut() {
                edge.completes = Some(index as u32);
            }
        }
        Ok(nfa)
    }

    pub fn from_regex(
        regex: &Regex,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        Self::new(alphabet.len(), alphabet.sigma()).of_regex(regex, budget)
    }

    /// An automaton for `regex` over the same symbols as this one.
    fn of_regex(&self, regex: &Regex, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut nfa = Self::new(self.symbols, self.sigma);
        let start = nfa.add_state(budget)?;
        let end = nfa.append(start, regex, budget)?;
        nfa.starts.push(start);
        nfa.accepting[end as usize] = true;
        Ok(nfa)
    }

    /// Thompson's construction. Returns a new state that is reached from `from` on exactly the
    /// words of `regex`. No edge leads into `from`, and none out of the new state.
    fn append(&mut self, from: u32, regex: &Regex, budget: &mut Budget) -> Result<u32, Exhausted> {
        let end = self.add_state(budget)?;
        match regex {
            Regex::Nothing => {}
            Regex::Empty => self.add_edge(from, None, end),
            Regex::Symbol(symbol) => self.add_edge(from, Some(*symbol), end),
            Regex::Any => {
                budget.spend(self.sigma)?;
                Symbol::all(self.sigma).for_each(|symbol| self.add_edge(from, Some(symbol), end));
            }
            Regex::Concat(parts) => {
                let last = parts.iter().try_fold(from, |at, part| self.append(at, part, budget))?;
                self.add_edge(last, None, end);
            }
            Regex::Union(parts) => {
                for part in parts {
                    let last = self.append(from, part, budget)?;
                    self.add_edge(last, None, end);
                }
            }
            Regex::Repeat { inner, min, max: Some(max) } => {
                let mut at = from;
                for copies in 0..*max {
                    if copies >= *min {
                        self.add_edge(at, None, end);
                    }
                    at = self.append(at, inner, budget)?;
                }
                self.add_edge(at, None, end);
            }
            Regex::Repeat { inner, min, max: None } => {
                let at = (1..*min).try_fold(from, |at, _| self.append(at, inner, budget))?;
                let again = self.add_state(budget)?;
                let last = self.append(again, inner, budget)?;
                self.add_edge(at, None, again);
                self.add_edge(last, None, again);
                self.add_edge(if *min == 0 { again } else { last }, None, end);
            }
            Regex::Intersection(parts) => {
                let mut common = Dfa::everything(self.symbols);
                for part in parts {
                    let dfa = determinize(&self.of_regex(part, budget)?, budget)?;
                    common = common.product(&dfa, |a, b| a && b, budget)?.minimized();
                }
                self.embed(from, &common, end, budget)?;
            }
            Regex::Complement(inner) => {
                let dfa = determinize(&self.of_regex(inner, budget)?, budget)?;
                self.embed(from, &dfa.complement(self.sigma).minimized(), end, budget)?;
            }
        }
        Ok(end)
    }

    fn embed(
        &mut self,
        from: u32,
        dfa: &Dfa,
        end: u32,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let offset = self.len() as u32;
        for &accepting in &dfa.accepting {
            let state = self.add_state(budget)?;
            if accepting {
                self.add_edge(state, None, end);
            }
        }
        self.add_edge(from, None, offset + dfa.start);
        dfa.edges().for_each(|(p, symbol, q)| self.add_edge(offset + p, Some(symbol), offset + q));
        Ok(())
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
