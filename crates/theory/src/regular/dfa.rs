//! Deterministic automata as dense tables.

use crate::alphabet::{Symbol, Word};
use crate::budget::{Budget, Exhausted};
use crate::cycles::has_cycle;
use crate::interner::Interner;

/// The implicit state that rejects everything: the target of every missing transition.
pub const DEAD: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dfa {
    pub symbols: usize,
    pub start: u32,
    pub accepting: Vec<bool>,
    /// `table[state * symbols + symbol]`
    pub table: Vec<u32>,
}

impl Dfa {
    pub fn everything(symbols: usize) -> Self {
        Self { symbols, start: 0, accepting: vec![true], table: vec![0; symbols] }
    }

    /// The words that begin with `prefix`.
    pub fn starting_with(prefix: &[Symbol], symbols: usize) -> Self {
        let last = prefix.len() as u32;
        let row = |state: u32| {
            let wanted = prefix.get(state as usize);
            Symbol::all(symbols).map(move |symbol| match wanted {
                None => last,
                Some(&wanted) if wanted == symbol => state + 1,
                Some(_) => DEAD,
            })
        };
        Self {
            symbols,
            start: 0,
            accepting: (0..=last).map(|state| state == last).collect(),
            table: (0..=last).flat_map(row).collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    /// A symbol that the table does not know leads to [`DEAD`].
    #[inline]
    pub fn next(&self, state: u32, symbol: Symbol) -> u32 {
        if state == DEAD || symbol.index() >= self.symbols {
            return DEAD;
        }
        self.table[state as usize * self.symbols + symbol.index()]
    }

    #[inline]
    pub fn is_accepting(&self, state: u32) -> bool {
        state != DEAD && self.accepting[state as usize]
    }

    pub fn after(&self, word: &[Symbol]) -> u32 {
        word.iter().fold(self.start, |state, &symbol| self.next(state, symbol))
    }

    pub fn accepts(&self, word: &[Symbol]) -> bool {
        self.is_accepting(self.after(word))
    }

    pub fn edges(&self) -> impl Iterator<Item = (u32, Symbol, u32)> {
        let cells = self.table.iter().enumerate().filter(|&(_, &to)| to != DEAD);
        cells.map(|(at, &to)| ((at / self.symbols) as u32, Symbol((at % self.symbols) as u32), to))
    }

    /// The same language over the first `symbols` symbols, with a real dead state if it needs one.
    pub fn completed(&self, symbols: usize) -> Self {
        let dead = self.len() as u32;
        let mut table: Vec<u32> = (0..dead)
            .flat_map(|state| Symbol::all(symbols).map(move |s| self.next(state, s).min(dead)))
            .collect();
        let mut accepting = self.accepting.clone();
        if table.contains(&dead) {
            accepting.push(false);
            table.extend(std::iter::repeat_n(dead, symbols));
        }
        Self { symbols, start: self.start, accepting, table }
    }

    /// The words over the first `symbols` symbols that this automaton rejects.
    pub fn complement(&self, symbols: usize) -> Self {
        let mut complete = self.completed(symbols);
        complete.accepting.iter_mut().for_each(|accepting| *accepting = !*accepting);
        complete
    }

    /// Runs both automata side by side; `keep` says which pairs of outcomes accept.
    pub fn product(
        &self,
        other: &Dfa,
        keep: impl Fn(bool, bool) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let symbols = self.symbols.max(other.symbols);
        let mut product = Self { symbols, start: 0, accepting: Vec::new(), table: Vec::new() };
        let mut pairs = Interner::new();
        pairs.intern(&[self.start, other.start]);
        while product.len() < pairs.len() {
            budget.spend(4 * symbols)?;
            let pair = pairs.row(product.len() as u32);
            let (p, q) = (pair[0], pair[1]);
            product.accepting.push(keep(self.is_accepting(p), other.is_accepting(q)));
            let row =
                Symbol::all(symbols).map(|s| pairs.intern(&[self.next(p, s), other.next(q, s)]));
            product.table.extend(row);
        }
        Ok(product)
    }

    /// For a minimal DFA, in which every state leads to acceptance: whether its words are finitely many.
    pub fn is_finite(&self) -> bool {
        let mut successors = vec![Vec::new(); self.len()];
        self.edges().for_each(|(from, _, to)| successors[from as usize].push(to as usize));
        !self.accepting.contains(&true) || !has_cycle(&successors)
    }

    /// For each state, the first word that leads to it.
    pub fn access_words(&self) -> Vec<Option<Word>> {
        let mut words = vec![None; self.len()];
        words[self.start as usize] = Some(Word::new());
        let mut queue = std::collections::VecDeque::from([self.start]);
        while let Some(state) = queue.pop_front() {
            for symbol in Symbol::all(self.symbols) {
                let next = self.next(state, symbol);
                if next != DEAD && words[next as usize].is_none() {
                    let word = words[state as usize].iter().flatten().copied().chain([symbol]);
                    words[next as usize] = Some(word.collect());
                    queue.push_back(next);
                }
            }
        }
        words
    }
}

impl Deterministic for &Dfa {
    fn symbols(&self) -> usize {
        self.symbols
    }

    fn start(&self) -> u32 {
        self.start
    }

    #[inline]
    fn step(&mut self, state: u32, symbol: Symbol, _: &mut Budget) -> Result<u32, Exhausted> {
        Ok(self.next(state, symbol))
    }

    #[inline]
    fn accepts_in(&self, state: u32) -> bool {
        self.is_accepting(state)
    }
}

/// A deterministic automaton that may be built as it is explored. [`DEAD`] is a valid state.
pub trait Deterministic {
    fn symbols(&self) -> usize;
    fn start(&self) -> u32;
    fn step(&mut self, state: u32, symbol: Symbol, budget: &mut Budget) -> Result<u32, Exhausted>;
    fn accepts_in(&self, state: u32) -> bool;
}
