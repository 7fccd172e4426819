//! Sets of words of one length, as hash-consed acyclic DFAs. Equal sets are the same node.
//!
//! As in a binary decision diagram, each operation recurses on the children and remembers its results,
//! so it costs at most the product of its operands' sizes.

use rustc_hash::FxHashMap;

use crate::alphabet::{Symbol, Word};
use crate::budget::Exhausted;
use crate::interner::Interner;

/// A node of a [`Store`]. Its children have smaller numbers than it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slice(u32);

impl Slice {
    pub const NONE: Self = Self(0);
    pub const EPSILON: Self = Self(1);
}

type Memo = FxHashMap<(Slice, Slice), Slice>;

#[derive(Clone, Debug)]
pub struct Store {
    symbols: usize,
    nodes: Interner,
    /// The children of the nodes under construction, innermost last.
    pending: Vec<u32>,
    unions: Memo,
    /// The empty set stands for a pair that is not disjoint.
    disjoint_unions: Memo,
    intersections: Memo,
    concatenations: Memo,
    spent: u64,
    allowed: u64,
}

impl Store {
    pub fn new(symbols: usize) -> Self {
        let mut nodes = Interner::new();
        nodes.intern(&vec![0; symbols]);
        nodes.intern(&vec![0; symbols + 1]);
        let (unions, disjoint_unions, intersections, concatenations) = Default::default();
        let pending = Vec::new();
        Self {
            symbols,
            nodes,
            pending,
            unions,
            disjoint_unions,
            intersections,
            concatenations,
            spent: 0,
            allowed: 0,
        }
    }

    pub fn symbols(&self) -> usize {
        self.symbols
    }

    /// Sets the total number of steps that may have been spent.
    pub fn allow(&mut self, steps: u64) {
        self.allowed = steps;
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.spent += steps as u64;
        if self.spent > self.allowed { Err(Exhausted) } else { Ok(()) }
    }

    /// Frees the memory that only further operations would use.
    pub fn forget_operations(&mut self) {
        (self.unions, self.disjoint_unions, self.intersections, self.concatenations) =
            Default::default();
    }

    /// What may follow `symbol` in the words of `slice`.
    #[inline]
    pub fn child(&self, slice: Slice, symbol: Symbol) -> Slice {
        if symbol.index() >= self.symbols {
            return Slice::NONE;
        }
        // The two leaves have no children, and their rows are one cell longer than two others.
        Slice(self.nodes.cells()[slice.0 as usize * self.symbols + 1 + symbol.index()])
    }

    /// The set of each symbol followed by the words of `rest(symbol)`.
    #[inline]
    pub fn branch(
        &mut self,
        mut rest: impl FnMut(&mut Self, Symbol) -> Result<Slice, Exhausted>,
    ) -> Result<Slice, Exhausted> {
        self.spend(1 + self.symbols / 8)?;
        let base = self.pending.len();
        for symbol in Symbol::all(self.symbols) {
            let child = rest(self, symbol)?;
            self.pending.push(child.0);
        }
        let node = self.nodes.intern(&self.pending[base..]);
        self.pending.truncate(base);
        Ok(Slice(node))
    }

    pub fn symbol(&mut self, only: Symbol) -> Result<Slice, Exhausted> {
        self.branch(|_, symbol| Ok(if symbol == only { Slice::EPSILON } else { Slice::NONE }))
    }

    /// The words of both sets have the same length.
    #[inline]
    pub fn union(&mut self, a: Slice, b: Slice) -> Result<Slice, Exhausted> {
        let (a, b) = (a.min(b), a.max(b));
        if a == Slice::NONE || a == b { Ok(b) } else { self.merge(a, b) }
    }

    fn merge(&mut self, a: Slice, b: Slice) -> Result<Slice, Exhausted> {
        if let Some(&known) = self.unions.get(&(a, b)) {
            return Ok(known);
        }
        let union = self.branch(|store, s| store.union(store.child(a, s), store.child(b, s)))?;
        self.unions.insert((a, b), union);
        Ok(union)
    }

    /// The union, if no word is in both sets. It does the work of two operations, and costs as much.
    pub fn disjoint_union(&mut self, a: Slice, b: Slice) -> Result<Option<Slice>, Exhausted> {
        let (a, b) = (a.min(b), a.max(b));
        if a == Slice::NONE || a == b {
            return Ok((a == Slice::NONE).then_some(b));
        }
        if let Some(&known) = self.disjoint_unions.get(&(a, b)) {
            return Ok((known != Slice::NONE).then_some(known));
        }
        self.spend(1 + self.symbols / 8)?;
        let mut are_disjoint = true;
        let union = self.branch(|store, s| {
            let rest =
                are_disjoint.then(|| store.disjoint_union(store.child(a, s), store.child(b, s)));
            let rest = rest.transpose()?.flatten();
            are_disjoint = rest.is_some();
            Ok(rest.unwrap_or(Slice::NONE))
        })?;
        self.disjoint_unions.insert((a, b), if are_disjoint { union } else { Slice::NONE });
        Ok(are_disjoint.then_some(union))
    }

    /// The words of both sets have the same length.
    pub fn intersection(&mut self, a: Slice, b: Slice) -> Result<Slice, Exhausted> {
        let (a, b) = (a.min(b), a.max(b));
        if a == Slice::NONE || a == b {
            return Ok(a);
        }
        if let Some(&known) = self.intersections.get(&(a, b)) {
            return Ok(known);
        }
        let common =
            self.branch(|store, s| store.intersection(store.child(a, s), store.child(b, s)))?;
        self.intersections.insert((a, b), common);
        Ok(common)
    }

    #[inline]
    pub fn concat(&mut self, a: Slice, b: Slice) -> Result<Slice, Exhausted> {
        match (a, b) {
            (Slice::NONE, _) | (_, Slice::NONE) => Ok(Slice::NONE),
            (Slice::EPSILON, other) | (other, Slice::EPSILON) => Ok(other),
            _ => self.append(a, b),
        }
    }

    fn append(&mut self, a: Slice, b: Slice) -> Result<Slice, Exhausted> {
        if let Some(&known) = self.concatenations.get(&(a, b)) {
            return Ok(known);
        }
        let joined = self.branch(|store, symbol| store.concat(store.child(a, symbol), b))?;
        self.concatenations.insert((a, b), joined);
        Ok(joined)
    }

    /// The set of sorted words of one length, without their first `depth` symbols, which they share.
    pub fn of_sorted(&mut self, mut words: &[Word], depth: usize) -> Result<Slice, Exhausted> {
        match words.first() {
            None => Ok(Slice::NONE),
            Some(word) if word.len() == depth => Ok(Slice::EPSILON),
            Some(_) => self.branch(|store, symbol| {
                let (with_symbol, rest) =
                    words.split_at(words.partition_point(|word| word[depth] <= symbol));
                words = rest;
                store.of_sorted(with_symbol, depth + 1)
            }),
        }
    }

    /// The words of one length over the first `sigma` symbols that are marked, in the alphabet's order.
    pub fn of_marked(
        &mut self,
        marks: &[bool],
        sigma: usize,
        length: usize,
    ) -> Result<Slice, Exhausted> {
        if !marks.contains(&true) {
            return Ok(Slice::NONE);
        }
        if length == 0 {
            return Ok(Slice::EPSILON);
        }
        let mut by_symbol = marks.chunks(marks.len() / sigma);
        self.branch(|store, _| {
            store.of_marked(by_symbol.next().unwrap_or_default(), sigma, length - 1)
        })
    }

    /// The word of `slice` that `choose` spells, given the symbols that can come next.
    pub fn walk(
        &self,
        mut slice: Slice,
        mut choose: impl FnMut(&[Symbol]) -> usize,
    ) -> Option<Word> {
        let mut word = Word::new();
        while slice != Slice::EPSILON {
            let open = |&symbol: &Symbol| self.child(slice, symbol) != Slice::NONE;
            let options: Word = Symbol::all(self.symbols).filter(open).collect();
            let symbol = *options.get(choose(&options))?;
            word.push(symbol);
            slice = self.child(slice, symbol);
        }
        Some(word)
    }
}
