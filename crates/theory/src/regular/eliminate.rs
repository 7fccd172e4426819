//! A regex for a DFA, by eliminating the state that adds the least text first.
//!
//! State elimination keeps this true: the label from p to q describes the paths between them through
//! removed states alone. It makes O(n³) joins, on labels that can grow exponentially.

use std::collections::BTreeMap;

use super::dfa::Dfa;
use super::regex::Regex;
use crate::budget::{Budget, Exhausted};

fn star(regex: Regex) -> Regex {
    match regex {
        Regex::Repeat { inner, min: 0 | 1, .. } => inner.repeat(0, None),
        other => other.repeat(0, None),
    }
}

fn factors(regex: Regex) -> Vec<Regex> {
    match regex {
        Regex::Empty => Vec::new(),
        Regex::Concat(parts) => parts,
        other => vec![other],
    }
}

fn concat(parts: impl IntoIterator<Item = Regex>) -> Regex {
    Regex::group(parts.into_iter().flat_map(factors).collect(), Regex::Concat)
}

/// `a | b`, with shared beginnings and ends taken out, and `ε | xx*` written `x*`.
fn union(a: Regex, b: Regex) -> Regex {
    let (mut a, mut b) = (factors(a), factors(b));
    let shared = a.iter().zip(&b).take_while(|(x, y)| x == y).count();
    let before: Vec<Regex> = a.drain(..shared).collect();
    b.drain(..shared);
    let shared = a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count();
    let after = a.split_off(a.len() - shared);
    b.truncate(b.len() - shared);
    if b.is_empty() {
        std::mem::swap(&mut a, &mut b);
    }
    let middle = match b.split_last() {
        None => Regex::Empty,
        Some((last, body)) if a.is_empty() && *last == star(concat(body.to_vec())) => last.clone(),
        Some(_) => {
            let branches = [concat(a), concat(b)].into_iter().flat_map(|branch| match branch {
                Regex::Union(parts) => parts,
                other => vec![other],
            });
            Regex::Union(branches.collect())
        }
    };
    concat(before.into_iter().chain([middle]).chain(after))
}

/// The budget counts the symbols written, which can be exponential in the number of states.
pub fn to_regex(dfa: &Dfa, budget: &mut Budget) -> Result<Regex, Exhausted> {
    let (source, sink) = (dfa.len() as u32, dfa.len() as u32 + 1);
    let mut edges: BTreeMap<(u32, u32), Regex> = BTreeMap::new();
    let add = |edges: &mut BTreeMap<_, _>, ends: (u32, u32), label: Regex| {
        let merged = match edges.remove(&ends) {
            Some(earlier) => union(earlier, label),
            None => label,
        };
        edges.insert(ends, merged);
    };
    add(&mut edges, (source, dfa.start), Regex::Empty);
    dfa.edges().for_each(|(from, symbol, to)| add(&mut edges, (from, to), Regex::Symbol(symbol)));
    for state in (0..source).filter(|&state| dfa.is_accepting(state)) {
        add(&mut edges, (state, sink), Regex::Empty);
    }
    let mut remaining: Vec<u32> = (0..source).collect();
    while !remaining.is_empty() {
        budget.spend(edges.len() + dfa.len())?;
        // For each state: the edges in, the edges out, and the text on them.
        let mut loads = vec![(0usize, 0usize, 0usize); dfa.len() + 2];
        for (&(from, to), label) in &edges {
            loads[to as usize].0 += usize::from(from != to);
            loads[from as usize].1 += usize::from(from != to);
            loads[to as usize].2 += label.leaves();
            loads[from as usize].2 += label.leaves();
        }
        remaining.sort_by_key(|&state| {
            let (ins, outs, text) = loads[state as usize];
            std::cmp::Reverse((ins * outs * text, std::cmp::Reverse(state)))
        });
        let Some(state) = remaining.pop() else { break };
        let around = edges.remove(&(state, state)).map_or(Regex::Empty, star);
        let ins: Vec<_> = edges.extract_if(.., |ends, _| ends.1 == state).collect();
        let outs: Vec<_> = edges.extract_if(.., |ends, _| ends.0 == state).collect();
        for ((from, _), first) in &ins {
            for ((_, to), last) in &outs {
                let through = concat([first.clone(), around.clone(), last.clone()]);
                budget.spend(through.leaves())?;
                add(&mut edges, (*from, *to), through);
            }
        }
    }
    Ok(edges.remove(&(source, sink)).unwrap_or(Regex::Nothing))
}

/// A regex of at most `most` symbols, if elimination finds one. Each transition leaves about one
/// symbol in the result, so a larger automaton is not tried.
pub fn short_regex(dfa: &Dfa, most: usize) -> Option<Regex> {
    let budget = &mut Budget::new((most * most) as u64);
    (dfa.edges().count() <= most)
        .then(|| to_regex(dfa, budget).ok())?
        .filter(|regex| regex.leaves() <= most)
}
