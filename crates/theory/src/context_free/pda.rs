//! Pushdown automata. In a pop, a push and a stack, the first symbol is the top.

use super::grammar::{Grammar, Item};
use crate::alphabet::{Alphabet, Symbol, Word};
use crate::place::Line;
use crate::state::{State, StateId, fresh_name};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Acceptance {
    #[default]
    FinalState,
    EmptyStack,
    /// A final state with an empty stack.
    Both,
    /// A final state or an empty stack.
    Any,
}

impl Acceptance {
    pub fn accepts(self, in_final_state: bool, stack_is_empty: bool) -> bool {
        match self {
            Self::FinalState => in_final_state,
            Self::EmptyStack => stack_is_empty,
            Self::Both => in_final_state && stack_is_empty,
            Self::Any => in_final_state || stack_is_empty,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move {
    pub from: StateId,
    pub read: Word,
    /// Symbols of the stack alphabet, like `push`.
    pub pop: Word,
    pub to: StateId,
    pub push: Word,
    pub line: Line,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pda {
    pub states: Vec<State>,
    pub starts: Vec<StateId>,
    pub stack_alphabet: Alphabet,
    pub initial_stack: Word,
    pub moves: Vec<Move>,
    pub acceptance: Acceptance,
}

/// Where a run is: its state, how many symbols it has read, and its stack.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PdaConfiguration {
    pub state: StateId,
    pub read: usize,
    pub stack: Word,
}

impl Pda {
    pub fn initial(&self, state: StateId) -> PdaConfiguration {
        PdaConfiguration { state, read: 0, stack: self.initial_stack.clone() }
    }

    /// The configuration after a move, if the move applies.
    pub fn apply(
        &self,
        at: &PdaConfiguration,
        step: &Move,
        word: &[Symbol],
    ) -> Option<PdaConfiguration> {
        if step.from != at.state || !word[at.read..].starts_with(&step.read) {
            return None;
        }
        let stack = [&step.push, at.stack.strip_prefix(&step.pop[..])?].concat();
        Some(PdaConfiguration { state: step.to, read: at.read + step.read.len(), stack })
    }

    /// A run on a prefix of the word that gets as far as a bounded breadth-first search finds:
    /// its start state and its moves. It explains a rejection and decides nothing.
    pub fn furthest_run(&self, word: &[Symbol]) -> Option<(StateId, Vec<usize>)> {
        let mut visits: Vec<_> =
            self.starts.iter().map(|&start| (self.initial(start), None)).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        let mut budget = crate::budget::Budget::new(500_000);
        let mut at = 0;
        while at < visits.len() && budget.spend(self.moves.len()).is_ok() {
            for (index, step) in self.moves.iter().enumerate() {
                if let Some(next) = self.apply(&visits[at].0, step, word)
                    && budget.spend(20 + next.stack.len()).is_ok()
                    && seen.insert(next.clone())
                {
                    visits.push((next, Some((at, index))));
                }
            }
            at += 1;
        }
        let progress =
            |&at: &usize| (visits[at].0.read, std::cmp::Reverse(visits[at].0.stack.len()));
        let mut at = (0..visits.len()).rev().max_by_key(progress)?;
        let mut moves = Vec::new();
        while let Some((previous, index)) = visits[at].1 {
            moves.push(index);
            at = previous;
        }
        moves.reverse();
        Some((visits[at].0.state, moves))
    }

    /// The pairs of moves that can both apply in one configuration.
    pub fn conflicts(&self) -> impl Iterator<Item = (usize, usize)> {
        let overlap = |a: &Word, b: &Word| a.starts_with(b) || b.starts_with(a);
        let pairs =
            (0..self.moves.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        pairs.filter(move |&(first, second)| {
            let (a, b) = (&self.moves[first], &self.moves[second]);
            a.from == b.from && overlap(&a.read, &b.read) && overlap(&a.pop, &b.pop)
        })
    }

    /// The top-down parser of a grammar. It ends in its final state with an empty stack, and its
    /// stack is never empty before that, so every mode of acceptance gives the same language.
    pub fn from_grammar(grammar: &Grammar, alphabet: &Alphabet) -> Self {
        let mut stack_alphabet = Alphabet::default();
        let mut add = |stem: &str| {
            let name = fresh_name(stem, |name| stack_alphabet.find(name).is_some());
            stack_alphabet.intern(&name)
        };
        let terminals: Word = alphabet.names().iter().map(|name| add(name)).collect();
        let variables: Word = grammar.names.iter().map(|name| add(name)).collect();
        let bottom = add("Z");
        let on_stack = |item: &Item| match *item {
            Item::Terminal(symbol) => terminals[symbol.index()],
            Item::Variable(variable) => variables[variable.index()],
        };
        let step = |from, read: &[Symbol], pop, to, push| Move {
            from: StateId(from),
            read: read.to_vec(),
            pop: vec![pop],
            to: StateId(to),
            push,
            line: None,
        };
        let mut moves =
            vec![step(0, &[], bottom, 1, vec![variables[grammar.start.index()], bottom])];
        moves.extend(grammar.rules.iter().map(|rule| {
            step(1, &[], variables[rule.left.index()], 1, rule.right.iter().map(on_stack).collect())
        }));
        moves.extend(
            Symbol::all(alphabet.len())
                .map(|s| step(1, &[s], terminals[s.index()], 1, Word::new())),
        );
        moves.push(step(1, &[], bottom, 2, Word::new()));
        Self {
            states: vec![State::new("q0", false), State::new("q1", false), State::new("q2", true)],
            starts: vec![StateId(0)],
            stack_alphabet,
            initial_stack: vec![bottom],
            moves,
            acceptance: Acceptance::FinalState,
        }
    }
}
