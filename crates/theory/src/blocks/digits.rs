//! Sets of vectors of naturals, as DFAs over their binary digits (Büchi).
//!
//! A symbol is one column: bit i is a digit of the i-th number, and the lowest digits come first. Columns
//! of zeros at the end never change what is accepted, so equal sets have the same minimal DFA, and the
//! Boolean operations are those of DFAs. An arithmetic automaton's states are its carries.

use std::cmp::{Ordering, Reverse};

use rustc_hash::FxHashMap;

use super::shape::{Exponents, MOST_BLOCKS};
use crate::alphabet::Symbol;
use crate::bits::bits;
use crate::budget::{Budget, Exhausted};
use crate::regular::dfa::{DEAD, Dfa};
use crate::regular::nfa::Nfa;
use crate::regular::operations::BuiltDfa;

/// The most numbers in a vector that is mapped to exponents.
pub const MOST_TRACKS: usize = 10;

fn weigh(weights: &[i64], column: Symbol) -> i64 {
    bits(column.0.into()).map(|track| weights[track]).sum()
}

/// The vectors x for which `constant + weights · x` compares to 0 in one of these ways.
pub fn signed(
    weights: &[i64],
    constant: i64,
    orders: &[Ordering],
    budget: &mut Budget,
) -> BuiltDfa {
    // The state is the carry, and whether a digit below it is 1.
    let step = |&(carry, has_one): &(i64, bool), column| {
        let sum = carry + weigh(weights, column);
        Some((sum >> 1, has_one || sum & 1 == 1))
    };
    let accepts =
        |&(carry, has_one): &(i64, bool)| orders.contains(&carry.cmp(&0).then(has_one.cmp(&false)));
    Dfa::explore(1 << weights.len(), (constant, false), step, accepts, budget)
}

/// The vectors x for which `modulus` divides `constant + weights · x`.
pub fn divisible(weights: &[i64], constant: i64, modulus: i64, budget: &mut Budget) -> BuiltDfa {
    // What is left must be divisible by the modulus, which loses its factors 2 digit by digit.
    let step = |&(rest, modulus): &(i64, i64), column| {
        let sum = (rest + weigh(weights, column)).rem_euclid(modulus);
        match (modulus % 2, sum % 2) {
            (0, 0) => Some((sum / 2, modulus / 2)),
            (0, _) => None,
            (_, odd) => Some(((sum + odd * modulus) / 2, modulus)),
        }
    };
    let start = (constant.rem_euclid(modulus), modulus);
    Dfa::explore(1 << weights.len(), start, step, |&(rest, _)| rest == 0, budget)
}

/// Accepts wherever columns of zeros lead to acceptance.
fn unpadded(mut dfa: Dfa) -> Dfa {
    let gains = |dfa: &Dfa, state: u32| {
        !dfa.is_accepting(state) && dfa.is_accepting(dfa.next(state, Symbol(0)))
    };
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for state in (0..dfa.len() as u32).rev() {
            if gains(&dfa, state) {
                (dfa.accepting[state as usize], has_changed) = (true, true);
            }
        }
    }
    dfa.minimized()
}

/// The vectors that are members for some value on one track.
pub fn for_some(set: &Dfa, track: usize, budget: &mut Budget) -> BuiltDfa {
    let cleared = |column: Symbol| Symbol(column.0 & !(1 << track));
    unpadded(set.projected(set.symbols, cleared, budget)?).reading(
        set.symbols,
        |column| Some(cleared(column)),
        budget,
    )
}

/// The vectors `base + Σ xᵢ · periods[i]` of `size` naturals, for the members x of `set`.
pub fn image(
    set: &Dfa,
    base: Exponents,
    periods: &[Exponents],
    size: usize,
    budget: &mut Budget,
) -> BuiltDfa {
    let gain = |column: Symbol| -> Exponents {
        std::array::from_fn(|at| bits(column.0.into()).map(|track| periods[track][at]).sum())
    };
    let gains: Vec<Exponents> = Symbol::all(set.symbols).map(gain).collect();
    let mut nfa = Nfa::new(1 << size, 1 << size);
    let start = nfa.add_state(budget)?;
    nfa.starts.push(start);
    let mut numbers = FxHashMap::from_iter([((set.start, base), start)]);
    let mut open = vec![(set.start, base, start)];
    while let Some((state, carry, from)) = open.pop() {
        budget.spend(4 * set.symbols)?;
        nfa.accepting[from as usize] = set.is_accepting(state) && carry == Exponents::default();
        let mut edges = Vec::new();
        for column in Symbol::all(set.symbols).filter(|&column| set.next(state, column) != DEAD) {
            let sum: Exponents = std::array::from_fn(|at| carry[at] + gains[column.index()][at]);
            let next = (set.next(state, column), sum.map(|total| total >> 1));
            let fresh = nfa.len() as u32;
            let to = *numbers.entry(next).or_insert(fresh);
            if to == fresh {
                open.push((next.0, next.1, nfa.add_state(budget)?));
            }
            edges.push((lowest_digits(&sum), to));
        }
        edges.sort_unstable();
        edges.dedup();
        edges.into_iter().for_each(|(column, to)| nfa.add_edge(from, Some(column), to));
    }
    nfa.minimal(budget).map(unpadded)
}

fn lowest_digits(vector: &Exponents) -> Symbol {
    Symbol((0..MOST_BLOCKS).map(|at| ((vector[at] & 1) as u32) << at).sum())
}

pub fn contains(set: &Dfa, vector: &Exponents) -> bool {
    let (mut state, mut rest) = (set.start, *vector);
    while rest != Exponents::default() {
        (state, rest) = (set.next(state, lowest_digits(&rest)), rest.map(|exponent| exponent >> 1));
    }
    set.is_accepting(state)
}

/// The member with the least sum, by Bellman and Ford's relaxation. `Ok(None)` if there is none.
pub fn least(set: &Dfa, budget: &mut Budget) -> Result<Option<Exponents>, Exhausted> {
    let rank = |vector: &Exponents| (vector.iter().sum::<i64>(), Reverse(*vector));
    let mut best: Vec<Option<Exponents>> =
        set.accepting.iter().map(|&accepts| accepts.then(Exponents::default)).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        budget.spend(set.table.len())?;
        for (from, column, to) in set.edges() {
            let Some(rest) = best[to as usize].filter(|rest| rank(rest).0 < 1 << 60) else {
                continue;
            };
            let vector = std::array::from_fn(|at| 2 * rest[at] + i64::from(column.0 >> at & 1));
            if best[from as usize].is_none_or(|known| rank(&vector) < rank(&known)) {
                (best[from as usize], has_changed) = (Some(vector), true);
            }
        }
    }
    match best[set.start as usize] {
        None if !set.is_empty() => Err(Exhausted),
        least => Ok(least),
    }
}
