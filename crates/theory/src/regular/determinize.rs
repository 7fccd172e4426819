//! The subset construction, done lazily so that a search can stop before the subsets explode.
//!
//! Every subset is closed under empty moves, and is numbered when it is first met. A step is linear in
//! the edges that leave its subset; n states can have 2ⁿ subsets, which the budget bounds.

use super::dfa::{DEAD, Deterministic, Dfa};
use super::nfa::Nfa;
use crate::alphabet::Symbol;
use crate::bits::bits;
use crate::budget::{Budget, Exhausted};
use crate::interner::Interner;

/// How a subset is written as a row of the interner.
enum Encoding {
    /// Up to 64 states: a bit mask, in two halves. `moves[state * symbols + symbol]` is closed.
    Mask { moves: Vec<u64>, accepting: u64 },
    /// The sorted states, with scratch space for closing them.
    List { next: Vec<u32>, seen: Vec<bool> },
}

pub struct Subsets<'a> {
    nfa: &'a Nfa,
    encoding: Encoding,
    subsets: Interner,
}

fn halves(mask: u64) -> [u32; 2] {
    [mask as u32, (mask >> 32) as u32]
}

fn whole(row: &[u32]) -> u64 {
    u64::from(row[0]) | u64::from(row[1]) << 32
}

impl<'a> Subsets<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        if nfa.len() <= 64 { Self::of_masks(nfa) } else { Self::of_lists(nfa) }
    }

    fn of_masks(nfa: &'a Nfa) -> Self {
        let mut closures = [0u64; 64];
        for (state, closure) in closures[..nfa.len()].iter_mut().enumerate() {
            *closure = nfa.closed(1 << state);
        }
        let (mut moves, mut accepting) = (vec![0; nfa.len() * nfa.symbols], 0);
        for state in 0..nfa.len() {
            accepting |= u64::from(nfa.accepting[state]) << state;
            for edge in nfa.edges(state as u32) {
                if let Some(symbol) = edge.symbol {
                    moves[state * nfa.symbols + symbol.index()] |= closures[edge.to as usize];
                }
            }
        }
        let mut subsets = Interner::new();
        subsets.intern(&halves(nfa.starts.iter().fold(0, |mask, &s| mask | closures[s as usize])));
        Self { nfa, encoding: Encoding::Mask { moves, accepting }, subsets }
    }

    pub(super) fn of_lists(nfa: &'a Nfa) -> Self {
        let (mut next, mut seen) = (nfa.starts.clone(), vec![false; nfa.len()]);
        nfa.close(&mut next, &mut seen);
        next.sort_unstable();
        let mut subsets = Interner::new();
        subsets.intern(&next);
        Self { nfa, encoding: Encoding::List { next, seen }, subsets }
    }

    /// Explores every subset.
    pub fn into_dfa(mut self, budget: &mut Budget) -> Result<Dfa, Exhausted> {
        let symbols = self.nfa.symbols;
        let (accepting, table) = (Vec::with_capacity(32), Vec::with_capacity(32 * symbols));
        let mut dfa = Dfa { symbols, start: 0, accepting, table };
        while dfa.len() < self.subsets.len() {
            let state = dfa.len() as u32;
            dfa.accepting.push(self.accepts_in(state));
            for symbol in Symbol::all(symbols) {
                dfa.table.push(self.step(state, symbol, budget)?);
            }
        }
        Ok(dfa)
    }
}

impl Deterministic for Subsets<'_> {
    fn symbols(&self) -> usize {
        self.nfa.symbols
    }

    fn start(&self) -> u32 {
        0
    }

    #[inline]
    fn step(&mut self, state: u32, symbol: Symbol, budget: &mut Budget) -> Result<u32, Exhausted> {
        let symbols = self.nfa.symbols;
        if state == DEAD || symbol.index() >= symbols {
            return Ok(DEAD);
        }
        let row = self.subsets.row(state);
        match &mut self.encoding {
            Encoding::Mask { moves, .. } => {
                budget.spend(8)?;
                let next = bits(whole(row)).fold(0, |m, q| m | moves[q * symbols + symbol.index()]);
                Ok(if next == 0 { DEAD } else { self.subsets.intern(&halves(next)) })
            }
            Encoding::List { next, seen } => {
                next.clear();
                next.extend(self.nfa.successors(row, symbol));
                budget.spend(8 + (row.len() + next.len() + self.nfa.close(next, seen)) / 4)?;
                next.sort_unstable();
                Ok(if next.is_empty() { DEAD } else { self.subsets.intern(next) })
            }
        }
    }

    #[inline]
    fn accepts_in(&self, state: u32) -> bool {
        state != DEAD
            && match &self.encoding {
                Encoding::Mask { accepting, .. } => whole(self.subsets.row(state)) & accepting != 0,
                Encoding::List { .. } => {
                    self.subsets.row(state).iter().any(|&q| self.nfa.accepting[q as usize])
                }
            }
    }
}

pub fn determinize(nfa: &Nfa, budget: &mut Budget) -> Result<Dfa, Exhausted> {
    Subsets::new(nfa).into_dfa(budget)
}
