//! The run of a drawn automaton on a word, in its own states and transitions.
//!
//! Breadth-first search over pairs of a state and a place in the word enters each pair once, by a
//! shortest run, in O(edges · length) steps.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::nfa::Nfa;
use crate::alphabet::Symbol;
use crate::state::StateId;

/// The search gives up past this many pairs of a state and a place in the word.
const MOST_VISITS: usize = 1_000_000;

#[derive(Debug)]
pub struct Path {
    pub start: StateId,
    /// Each transition taken, with the number of symbols read after it.
    pub steps: Vec<(usize, usize)>,
    pub accepted: bool,
    /// How far the furthest runs get, and the states that they are in there.
    pub furthest: usize,
    pub last_states: Vec<StateId>,
}

/// A shortest accepting run, or else one that gets furthest. `drawn` is the number of states
/// of the automaton that `nfa` was made from.
pub fn best_path(nfa: &Nfa, drawn: usize, word: &[Symbol]) -> Option<Path> {
    let mut came_from: FxHashMap<_, _> = nfa.starts.iter().map(|&s| ((s, 0), None)).collect();
    let mut queue: VecDeque<(u32, usize)> = nfa.starts.iter().map(|&s| (s, 0)).collect();
    let (mut furthest, mut last_states) = (0, Vec::new());
    while let Some((state, read)) = queue.pop_front() {
        if came_from.len() > MOST_VISITS {
            return None;
        }
        if (state as usize) < drawn && read >= furthest {
            if read > furthest {
                (furthest, last_states) = (read, Vec::new());
            }
            last_states.push(StateId(state));
        }
        for edge in nfa.edges(state) {
            let next = match edge.symbol {
                None => (edge.to, read),
                Some(symbol) if word.get(read) == Some(&symbol) => (edge.to, read + 1),
                Some(_) => continue,
            };
            came_from.entry(next).or_insert_with(|| {
                queue.push_back(next);
                Some(((state, read), edge.completes))
            });
        }
    }
    let winner = last_states.iter().find(|s| furthest == word.len() && nfa.accepting[s.index()]);
    let mut at = (winner.or(last_states.first())?.0, furthest);
    let mut steps = Vec::new();
    while let Some(&Some((previous, transition))) = came_from.get(&at) {
        steps.extend(transition.map(|index| (index as usize, at.1)));
        at = previous;
    }
    steps.reverse();
    let accepted = winner.is_some();
    last_states.sort();
    Some(Path { start: StateId(at.0), steps, accepted, furthest, last_states })
}
