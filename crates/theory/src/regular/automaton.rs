//! A finite automaton as its author drew it, deterministic or not.

use rustc_hash::FxHashMap;

use super::dfa::{DEAD, Dfa};
use super::regex::Regex;
use crate::alphabet::{Symbol, Word};
use crate::place::Line;
use crate::state::{State, StateId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Empty,
    Symbol(Symbol),
    /// Two or more symbols, read in order.
    Word(Word),
    Regex(Regex),
}

impl Label {
    pub fn of_word(word: Word) -> Self {
        match word[..] {
            [] => Self::Empty,
            [symbol] => Self::Symbol(symbol),
            _ => Self::Word(word),
        }
    }

    /// Whether it is more than a word or a choice of symbols, which makes its automaton a GNFA.
    pub fn is_expression(&self) -> bool {
        matches!(self, Self::Regex(regex) if !regex.is_word() && !regex.is_choice())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub from: StateId,
    pub label: Label,
    pub to: StateId,
    pub line: Line,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Automaton {
    pub states: Vec<State>,
    pub starts: Vec<StateId>,
    pub transitions: Vec<Transition>,
}

/// A reason why an automaton is not a DFA. Numbers are indices of transitions.
#[derive(Debug, PartialEq, Eq)]
pub enum Nondeterminism {
    SeveralStarts,
    NotOneSymbol(usize),
    SameSymbol(usize, usize),
}

impl Automaton {
    pub fn name(&self, state: StateId) -> &str {
        &self.states[state.index()].name
    }

    /// The transitions whose labels are regular expressions.
    pub fn expressions(&self) -> impl Iterator<Item = usize> {
        (0..self.transitions.len()).filter(|&index| self.transitions[index].label.is_expression())
    }

    pub fn nondeterminism(&self) -> Vec<Nondeterminism> {
        let mut found = Vec::new();
        if self.starts.len() > 1 {
            found.push(Nondeterminism::SeveralStarts);
        }
        let mut first = FxHashMap::default();
        first.reserve(self.transitions.len());
        for (index, transition) in self.transitions.iter().enumerate() {
            let Label::Symbol(symbol) = transition.label else {
                found.push(Nondeterminism::NotOneSymbol(index));
                continue;
            };
            let earlier = *first.entry((transition.from, symbol)).or_insert(index);
            if self.transitions[earlier].to != transition.to {
                found.push(Nondeterminism::SameSymbol(earlier, index));
            }
        }
        found
    }

    /// The transition table, with the same state numbers, if this is a DFA.
    pub fn as_dfa(&self, symbols: usize) -> Option<Dfa> {
        let [start] = self.starts[..] else { return None };
        let mut table = vec![DEAD; self.states.len() * symbols];
        for transition in &self.transitions {
            let Label::Symbol(symbol) = transition.label else { return None };
            let cell = &mut table[transition.from.index() * symbols + symbol.index()];
            if *cell != DEAD && *cell != transition.to.0 {
                return None;
            }
            *cell = transition.to.0;
        }
        let accepting = self.states.iter().map(|state| state.accepting).collect();
        Some(Dfa { symbols, start: start.0, accepting, table })
    }

    /// Only the states that are `kept`, with the transitions among them.
    pub fn restricted(&self, kept: &[bool]) -> Self {
        let (mut states, mut ids) = (Vec::new(), Vec::new());
        for (state, &is_kept) in self.states.iter().zip(kept) {
            ids.push(is_kept.then_some(StateId(states.len() as u32)));
            states.extend(is_kept.then(|| state.clone()));
        }
        let renumbered = |old: &Transition| {
            Some(Transition {
                from: ids[old.from.index()]?,
                to: ids[old.to.index()]?,
                ..old.clone()
            })
        };
        Self {
            states,
            starts: self.starts.iter().filter_map(|start| ids[start.index()]).collect(),
            transitions: self.transitions.iter().filter_map(renumbered).collect(),
        }
    }

    /// A table as an automaton with states `q0`, `q1` and so on.
    pub fn from_dfa(dfa: &Dfa) -> Self {
        let state = |(index, &accepting)| State::new(format!("q{index}"), accepting);
        let transition = |(from, symbol, to)| Transition {
            from: StateId(from),
            label: Label::Symbol(symbol),
            to: StateId(to),
            line: None,
        };
        Self {
            states: dfa.accepting.iter().enumerate().map(state).collect(),
            starts: vec![StateId(dfa.start)],
            transitions: dfa.edges().map(transition).collect(),
        }
    }
}
