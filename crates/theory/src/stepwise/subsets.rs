//! An automaton's closures and subsets, in its author's own states.
//!
//! Each operation scans the transitions, which is enough for what is worked out by hand.

use std::collections::BTreeSet;

use crate::alphabet::{Symbol, Word};
use crate::regular::automaton::{Automaton, Label};
use crate::regular::regex::Regex;
use crate::state::StateId;

pub type StateSet = BTreeSet<StateId>;

/// One word that a transition reads.
pub struct WordTransition {
    pub from: StateId,
    pub word: Word,
    pub to: StateId,
    /// The transition's index.
    pub part: usize,
}

pub struct WordTransitions<'a> {
    pub automaton: &'a Automaton,
    pub all: Vec<WordTransition>,
}

/// The words of a regex that is one word, or a choice of symbols.
fn words_of(regex: &Regex, symbols: usize) -> Vec<Word> {
    let parts = || regex.children().iter().flat_map(|part| words_of(part, symbols));
    match regex {
        Regex::Empty => vec![Word::new()],
        Regex::Symbol(symbol) => vec![vec![*symbol]],
        Regex::Any => Symbol::all(symbols).map(|symbol| vec![symbol]).collect(),
        Regex::Concat(_) => vec![parts().flatten().collect()],
        Regex::Repeat { min, .. } => parts().map(|word| word.repeat(*min as usize)).collect(),
        _ => parts().collect(),
    }
}

impl<'a> WordTransitions<'a> {
    /// The automaton must have no expression as a label.
    pub fn of(automaton: &'a Automaton, symbols: usize) -> Self {
        let mut all = Vec::new();
        for (part, transition) in automaton.transitions.iter().enumerate() {
            let words = match &transition.label {
                Label::Empty => vec![Word::new()],
                Label::Symbol(symbol) => vec![vec![*symbol]],
                Label::Word(word) => vec![word.clone()],
                Label::Regex(regex) => words_of(regex, symbols),
            };
            all.extend(words.into_iter().map(|word| WordTransition {
                from: transition.from,
                word,
                to: transition.to,
                part,
            }));
        }
        Self { automaton, all }
    }

    /// The hops on one word that leave some states.
    pub fn leaving<'s>(
        &'s self,
        states: &'s StateSet,
        word: &'s [Symbol],
    ) -> impl Iterator<Item = &'s WordTransition> {
        self.all.iter().filter(move |hop| hop.word == word && states.contains(&hop.from))
    }

    pub fn closure(&self, mut states: StateSet) -> StateSet {
        loop {
            let new: Vec<StateId> = self
                .leaving(&states, &[])
                .map(|hop| hop.to)
                .filter(|to| !states.contains(to))
                .collect();
            if new.is_empty() {
                return states;
            }
            states.extend(new);
        }
    }

    pub fn start(&self) -> StateSet {
        self.closure(self.automaton.starts.iter().copied().collect())
    }

    /// Where one symbol leads, before any empty move.
    pub fn moved(&self, states: &StateSet, symbol: Symbol) -> StateSet {
        self.leaving(states, &[symbol]).map(|hop| hop.to).collect()
    }

    pub fn next(&self, states: &StateSet, symbol: Symbol) -> StateSet {
        self.closure(self.moved(states, symbol))
    }

    pub fn accepts_in(&self, states: &StateSet) -> bool {
        states.iter().any(|state| self.automaton.states[state.index()].accepting)
    }

    /// The subsets that can be reached, breadth-first; `None` if they are more than `most`.
    pub fn subsets(&self, symbols: usize, most: usize) -> Option<Vec<StateSet>> {
        let (mut found, mut done) = (vec![self.start()], 0);
        while let Some(subset) = found.get(done).cloned() {
            done += 1;
            for next in Symbol::all(symbols).map(|symbol| self.next(&subset, symbol)) {
                found.extend((!found.contains(&next)).then_some(next));
            }
            if found.len() > most {
                return None;
            }
        }
        Some(found)
    }
}
