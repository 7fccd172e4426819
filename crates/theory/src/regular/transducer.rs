//! Finite transducers. Most operations on one language are the image under one, and an image keeps a
//! language regular or context-free (Nivat).
//!
//! The image of a DFA is the product of the two, with the written words on its edges.

use rustc_hash::FxHashMap;

use super::dfa::{DEAD, Dfa};
use super::nfa::Nfa;
use super::operations::BuiltDfa;
use crate::alphabet::{Symbol, Word};
use crate::budget::Budget;

#[derive(Clone, Debug)]
pub struct TransducerMove {
    pub read: Option<Symbol>,
    pub write: Word,
    pub to: u32,
}

/// It starts in state 0.
#[derive(Clone, Debug)]
pub struct Transducer {
    pub accepting: Vec<bool>,
    pub moves: Vec<Vec<TransducerMove>>,
}

impl Transducer {
    pub fn new(accepting: Vec<bool>) -> Self {
        Self { moves: vec![Vec::new(); accepting.len()], accepting }
    }

    pub fn add(&mut self, from: u32, read: Option<Symbol>, write: &[Symbol], to: u32) {
        self.moves[from as usize].push(TransducerMove { read, write: write.to_vec(), to });
    }

    /// Runs a minimal DFA, which starts in state 0, and reads and writes what `label` says.
    fn along(dfa: &Dfa, label: impl Fn(Symbol) -> Option<Symbol>) -> Self {
        let mut transducer = Self::new(dfa.accepting.clone());
        dfa.edges()
            .for_each(|(from, symbol, to)| transducer.add(from, label(symbol), &[symbol], to));
        transducer
    }

    /// Lets the words of a DFA through.
    pub fn filter(dfa: &Dfa) -> Self {
        Self::along(&dfa.minimized(), Some)
    }

    /// Puts the symbols of one of the DFA's words anywhere between those that it reads.
    pub fn shuffle(dfa: &Dfa) -> Self {
        let mut transducer = Self::along(&dfa.minimized(), |_| None);
        for state in 0..transducer.accepting.len() as u32 {
            Symbol::all(dfa.symbols)
                .for_each(|symbol| transducer.add(state, Some(symbol), &[symbol], state));
        }
        transducer
    }

    /// Goes through its phases in order, copying in those that are true and dropping in the others.
    pub fn phases(symbols: usize, copies: &[bool]) -> Self {
        let mut transducer = Self::new(vec![true; copies.len()]);
        for (to, &is_copied) in copies.iter().enumerate() {
            for (from, symbol) in
                (0..=to).flat_map(|from| Symbol::all(symbols).map(move |symbol| (from, symbol)))
            {
                transducer.add(
                    from as u32,
                    Some(symbol),
                    is_copied.then_some(symbol).as_slice(),
                    to as u32,
                );
            }
        }
        transducer
    }

    /// Drops an ending that the DFA accepts.
    pub fn quotient(dfa: &Dfa) -> Self {
        let mut transducer = Self::new([&[dfa.has_empty_word()], &dfa.accepting[..]].concat());
        Symbol::all(dfa.symbols).for_each(|symbol| transducer.add(0, Some(symbol), &[symbol], 0));
        for (from, symbol, to) in dfa.edges() {
            transducer.add(from + 1, Some(symbol), &[], to + 1);
            if from == dfa.start {
                transducer.add(0, Some(symbol), &[], to + 1);
            }
        }
        transducer
    }

    /// Writes each symbol's image.
    pub fn map(images: &[Word]) -> Self {
        let mut transducer = Self::new(vec![true]);
        Symbol::all(images.len())
            .for_each(|symbol| transducer.add(0, Some(symbol), &images[symbol.index()], 0));
        transducer
    }

    /// Reads a symbol's image, and writes the symbol.
    pub fn unmap(images: &[Word]) -> Self {
        let mut transducer = Self::new(vec![true]);
        for (symbol, image) in Symbol::all(images.len()).zip(images) {
            let mut from = 0;
            for &read in &image[..image.len().saturating_sub(1)] {
                let to = transducer.accepting.len() as u32;
                transducer.accepting.push(false);
                transducer.moves.push(Vec::new());
                transducer.add(from, Some(read), &[], to);
                from = to;
            }
            transducer.add(from, image.last().copied(), &[symbol], 0);
        }
        transducer
    }

    pub fn image(&self, dfa: &Dfa, budget: &mut Budget) -> BuiltDfa {
        let mut nfa = Nfa::new(dfa.symbols, dfa.symbols);
        let start = nfa.add_state(budget)?;
        nfa.starts.push(start);
        let mut numbers = FxHashMap::from_iter([((dfa.start, 0), start)]);
        let mut open = vec![(dfa.start, 0, start)];
        while let Some((state, transducer_state, from)) = open.pop() {
            nfa.accepting[from as usize] =
                dfa.is_accepting(state) && self.accepting[transducer_state as usize];
            for TransducerMove { read, write, to } in &self.moves[transducer_state as usize] {
                budget.spend(4)?;
                let next = read.map_or(state, |symbol| dfa.next(state, symbol));
                if next == DEAD {
                    continue;
                }
                let fresh = nfa.len() as u32;
                let end = *numbers.entry((next, *to)).or_insert(fresh);
                if end == fresh {
                    open.push((next, *to, nfa.add_state(budget)?));
                }
                let (last, before) = write.split_last().unzip();
                let from = nfa.add_path(from, before.unwrap_or_default(), budget)?;
                nfa.add_edge(from, last.copied(), end);
            }
        }
        nfa.minimal(budget)
    }
}
