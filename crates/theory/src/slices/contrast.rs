//! Two languages' slices side by side: the words that only one has, and how much they overlap.
//!
//! Both walk two acyclic DFAs in step and remember pairs of nodes, so the cost is at most the product
//! of their sizes, however many words they hold.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Slices;
use super::store::{Slice, Store};
use crate::alphabet::{Symbol, Word};

/// Finds the words of one language that the other lacks.
pub struct SurplusSearch<'a> {
    ours: &'a Slices,
    theirs: &'a Slices,
    /// Pairs of sets where ours is known to lie within theirs.
    within: FxHashSet<(Slice, Slice)>,
    wanted: usize,
    pub words: Vec<Word>,
}

impl<'a> SurplusSearch<'a> {
    pub fn new(ours: &'a Slices, theirs: &'a Slices, wanted: usize) -> Self {
        Self { ours, theirs, within: FxHashSet::default(), wanted, words: Vec::new() }
    }

    /// Adds the surplus words of one length, in the alphabet's order, until there are enough.
    pub fn collect(&mut self, length: usize) {
        self.descend(self.ours.roots[length], self.theirs.roots[length], &mut Word::new());
    }

    fn descend(&mut self, a: Slice, b: Slice, prefix: &mut Word) {
        let before = self.words.len();
        if a == Slice::NONE || before >= self.wanted || self.within.contains(&(a, b)) {
            return;
        }
        if a == Slice::EPSILON && b == Slice::NONE {
            return self.words.push(prefix.clone());
        }
        for symbol in Symbol::all(self.ours.store.symbols()) {
            prefix.push(symbol);
            self.descend(
                self.ours.store.child(a, symbol),
                self.theirs.store.child(b, symbol),
                prefix,
            );
            prefix.pop();
        }
        if self.words.len() == before {
            self.within.insert((a, b));
        }
    }
}

/// Counts the words that two sets share, among those over the first `symbols` symbols.
struct SharedWordCounter<'a> {
    stores: (&'a Store, &'a Store),
    symbols: usize,
    counted: FxHashMap<(Slice, Slice), f64>,
}

impl<'a> SharedWordCounter<'a> {
    fn new(a: &'a Slices, b: &'a Slices, symbols: usize) -> Self {
        Self { stores: (&a.store, &b.store), symbols, counted: FxHashMap::default() }
    }

    fn count(&mut self, a: Slice, b: Slice) -> f64 {
        if a == Slice::NONE || b == Slice::NONE {
            return 0.0;
        }
        if a == Slice::EPSILON {
            return 1.0;
        }
        if let Some(&count) = self.counted.get(&(a, b)) {
            return count;
        }
        let (left, right) = self.stores;
        let count = Symbol::all(self.symbols)
            .map(|s| self.count(left.child(a, s), right.child(b, s)))
            .sum();
        self.counted.insert((a, b), count);
        count
    }
}

/// How many words of one length (or of one list) fall into each class.
#[derive(Clone, Copy, Debug, Default)]
pub struct OverlapCounts {
    pub both: f64,
    pub only_answer: f64,
    pub only_target: f64,
    pub neither: f64,
}

/// One tally for each length that both sides reach. `sigma` is the exercise's number of symbols;
/// an accepted word with a foreign symbol counts against the answer.
pub fn tallies(answer: &Slices, target: &Slices, sigma: usize) -> Vec<OverlapCounts> {
    let mut shared = SharedWordCounter::new(answer, target, sigma);
    let mut answers = SharedWordCounter::new(answer, answer, answer.store.symbols());
    let mut natives = SharedWordCounter::new(answer, answer, sigma);
    let mut targets = SharedWordCounter::new(target, target, sigma);
    let mut all = 1.0;
    let tally = |(&a, &t): (&Slice, &Slice)| {
        let both = shared.count(a, t);
        let only_target = targets.count(t, t) - both;
        let neither = (all - natives.count(a, a) - only_target).max(0.0);
        all *= sigma as f64;
        OverlapCounts { both, only_answer: answers.count(a, a) - both, only_target, neither }
    };
    answer.roots.iter().zip(&target.roots).map(tally).collect()
}

/// The smaller of the Jaccard index of two languages and that of their complements, each
/// averaged over the tallies at which it is defined.
pub fn overlap(tallies: &[OverlapCounts]) -> f64 {
    let index = |agreed: fn(&OverlapCounts) -> f64| {
        let ratios =
            tallies.iter().map(|t| agreed(t) / (agreed(t) + t.only_answer + t.only_target));
        let defined: Vec<f64> = ratios.filter(|ratio| !ratio.is_nan()).collect();
        (!defined.is_empty()).then(|| defined.iter().sum::<f64>() / defined.len() as f64)
    };
    match (index(|t| t.both), index(|t| t.neither)) {
        (Some(inside), Some(outside)) => inside.min(outside),
        _ => 0.0,
    }
}
