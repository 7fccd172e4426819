//! Slices: all of a language's words of one length, held as one set.
//!
//! Every kind of language has slices, so one mechanism compares any two kinds up to a length.

pub mod contrast;
pub mod store;

use rustc_hash::FxHashMap;

use self::store::{Slice, Store};
use super::alphabet::{Symbol, Word, words_of_length};
use super::budget::{Budget, Effort, Exhausted};
use super::regular::dfa::{DEAD, Deterministic, Dfa};
use super::regular::operations::BuiltDfa;

/// Up to the assured length, slices may take this many times the ordinary steps.
const ASSURED_FACTOR: u64 = 25;

/// How far to go, and at what cost.
#[derive(Clone, Copy, Debug)]
pub struct SliceLimits {
    pub max_length: usize,
    assured_length: usize,
    steps: u64,
}

impl SliceLimits {
    pub fn new(max_length: usize, sigma: usize, effort: &Effort) -> Self {
        Self {
            max_length: max_length.min(effort.max_length),
            assured_length: effort.assured_length(sigma),
            steps: effort.slice_steps,
        }
    }

    /// The total steps allowed by the time that `length` is done.
    pub fn steps_until(&self, length: usize) -> u64 {
        self.steps.saturating_mul(if length <= self.assured_length { ASSURED_FACTOR } else { 1 })
    }
}

/// A language's slices for the lengths `0..roots.len()`.
#[derive(Clone, Debug)]
pub struct Slices {
    pub store: Store,
    pub roots: Vec<Slice>,
}

impl Slices {
    /// Calls `slice` for one length after another, until `depth` is reached or it gives up.
    pub fn build(
        symbols: usize,
        depth: SliceLimits,
        mut slice: impl FnMut(&mut Store, usize) -> Result<Slice, Exhausted>,
    ) -> Self {
        let (mut store, mut roots) = (Store::new(symbols), Vec::new());
        for length in 0..=depth.max_length {
            store.allow(depth.steps_until(length));
            let Ok(root) = slice(&mut store, length) else { break };
            roots.push(root);
        }
        store.forget_operations();
        Self { store, roots }
    }

    /// `None` for a word that is longer than the slices reach.
    pub fn contains(&self, word: &[Symbol]) -> Option<bool> {
        let root = *self.roots.get(word.len())?;
        Some(word.iter().fold(root, |set, &symbol| self.store.child(set, symbol)) == Slice::EPSILON)
    }

    /// Whether each word of a length over the first `sigma` symbols is a member, in the alphabet's order.
    pub fn marks(&self, length: usize, sigma: usize) -> Vec<bool> {
        let mut rests = vec![self.roots[length]];
        for _ in 0..length {
            let mut next = Vec::with_capacity(rests.len() * sigma);
            for rest in rests {
                next.extend(Symbol::all(sigma).map(|symbol| self.store.child(rest, symbol)));
            }
            rests = next;
        }
        rests.into_iter().map(|rest| rest == Slice::EPSILON).collect()
    }

    /// Words u, uv, uvv and so on, as far as the slices can tell them apart, of which no two are followed
    /// by the same endings. It is evidence that the language is not regular, and no proof.
    pub fn growing_classes(&self, symbols: usize) -> Option<Vec<Word>> {
        let short = |lengths: std::ops::Range<usize>| {
            lengths.flat_map(move |length| words_of_length(symbols, length)).take(100)
        };
        let rests = |word: &Word| -> Vec<Slice> {
            let rest = |&root| word.iter().fold(root, |set, &symbol| self.store.child(set, symbol));
            self.roots[word.len()..].iter().map(rest).collect()
        };
        let mut families =
            short(0..3).flat_map(|start| short(1..3).map(move |step| (start.clone(), step)));
        families.find_map(|(start, step)| {
            let count = self.roots.len().saturating_sub(start.len()) / (3 * step.len());
            let words: Vec<Word> =
                (1..=count).map(|times| [start.clone(), step.repeat(times)].concat()).collect();
            let endings: Vec<Vec<Slice>> = words.iter().map(rests).collect();
            let differ = |(a, b): (&Vec<Slice>, &Vec<Slice>)| a.iter().zip(b).any(|(a, b)| a != b);
            let mut pairs =
                (0..count).flat_map(|at| endings[..at].iter().map(move |earlier| (at, earlier)));
            (count >= 5 && pairs.all(|(at, earlier)| differ((earlier, &endings[at]))))
                .then_some(words)
        })
    }

    /// A DFA for the words that are shorter than `below`, which the slices must reach.
    pub fn dfa(&self, below: usize, budget: &mut Budget) -> BuiltDfa {
        let step = |rests: &Vec<Slice>, symbol| {
            let next: Vec<Slice> =
                rests.iter().skip(1).map(|&rest| self.store.child(rest, symbol)).collect();
            next.iter().any(|&rest| rest != Slice::NONE).then_some(next)
        };
        let accepts = |rests: &Vec<Slice>| rests.first() == Some(&Slice::EPSILON);
        Dfa::explore(self.store.symbols(), self.roots[..below].to_vec(), step, accepts, budget)
    }

    pub fn of_automaton(automaton: impl Deterministic, depth: SliceLimits) -> Self {
        let (symbols, start) = (automaton.symbols(), automaton.start());
        let budget = Budget::new(depth.steps_until(0));
        let mut unrolling = Unrolling { automaton, budget, done: FxHashMap::default() };
        Self::build(symbols, depth, |store, length| unrolling.from(store, start, length))
    }
}

struct Unrolling<A> {
    automaton: A,
    budget: Budget,
    done: FxHashMap<(u32, usize), Slice>,
}

impl<A: Deterministic> Unrolling<A> {
    /// The words of this length that lead from `state` to acceptance.
    fn from(&mut self, store: &mut Store, state: u32, length: usize) -> Result<Slice, Exhausted> {
        if length == 0 || state == DEAD {
            return Ok(if self.automaton.accepts_in(state) { Slice::EPSILON } else { Slice::NONE });
        }
        if let Some(&slice) = self.done.get(&(state, length)) {
            return Ok(slice);
        }
        let slice = store.branch(|store, symbol: Symbol| {
            let next = self.automaton.step(state, symbol, &mut self.budget)?;
            self.from(store, next, length - 1)
        })?;
        self.done.insert((state, length), slice);
        Ok(slice)
    }
}
