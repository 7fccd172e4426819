//! A Turing machine as its author wrote it, with the conventions that it runs under.

use crate::alphabet::{Alphabet, Symbol};
use crate::place::Line;
use crate::state::{State, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shift {
    Left,
    Stay,
    Right,
}

impl Shift {
    pub fn delta(self) -> isize {
        self as isize - 1
    }
}

/// Symbols of the tape alphabet. A wildcard is kept as one, since an input may have symbols
/// that the machine never names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Read {
    OneOf(Vec<Symbol>),
    NoneOf(Vec<Symbol>),
}

impl Read {
    pub fn matches(&self, symbol: Symbol) -> bool {
        match self {
            Self::OneOf(symbols) => symbols.contains(&symbol),
            Self::NoneOf(symbols) => !symbols.contains(&symbol),
        }
    }

    /// What this matches and `other` does not.
    pub fn without(&self, other: &Self) -> Self {
        let kept = |symbols: &[Symbol]| {
            symbols.iter().copied().filter(|&s| self.matches(s) && !other.matches(s)).collect()
        };
        match (self, other) {
            (Self::NoneOf(excluded), Self::OneOf(more)) => Self::NoneOf(
                [
                    excluded.clone(),
                    more.iter().copied().filter(|s| !excluded.contains(s)).collect(),
                ]
                .concat(),
            ),
            (Self::OneOf(symbols), _) | (_, Self::NoneOf(symbols)) => Self::OneOf(kept(symbols)),
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::OneOf(Vec::new())
    }
}

/// What an instruction does on one tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    pub read: Read,
    /// `None` leaves the cell as it is.
    pub write: Option<Symbol>,
    pub shift: Shift,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    pub from: StateId,
    pub to: StateId,
    pub actions: Vec<Action>,
    pub line: Line,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum TuringAcceptance {
    /// As soon as an accepting state is entered.
    #[default]
    ByEntering,
    /// When no move is left in an accepting state.
    HaltedInFinal,
    /// When no move is left, in any state but a rejecting one.
    ByHalting,
}

impl TuringAcceptance {
    /// For formats whose machines go on from an accepting state while they have a move.
    pub fn only_on_halting(self) -> Self {
        if self == Self::ByEntering { Self::HaltedInFinal } else { self }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum LeftEnd {
    /// The tape is infinite both ways.
    #[default]
    Open,
    /// A move to the left of the first cell stays on it.
    Stays,
    /// Such a move rejects.
    Crashes,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TuringConventions {
    pub accepts: TuringAcceptance,
    pub left_end: LeftEnd,
    /// The head starts on a blank before the input, and not on its first symbol.
    pub starts_before: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TuringMachine {
    pub states: Vec<State>,
    pub starts: Vec<StateId>,
    /// States that halt and reject at once.
    pub rejecting: Vec<StateId>,
    /// Input symbols are found here by name.
    pub tape_alphabet: Alphabet,
    pub blank: Symbol,
    pub tapes: usize,
    pub instructions: Vec<Instruction>,
    pub customs: TuringConventions,
}

impl TuringMachine {
    /// Whether the machine stops in this state, whatever instructions it has.
    pub fn stops_in(&self, state: StateId) -> bool {
        self.rejecting.contains(&state)
            || (self.customs.accepts == TuringAcceptance::ByEntering
                && self.states[state.index()].accepting)
    }

    /// Whether the machine accepts if it has no move in this state.
    pub fn accepts_in(&self, state: StateId) -> bool {
        !self.rejecting.contains(&state)
            && (self.customs.accepts == TuringAcceptance::ByHalting
                || self.states[state.index()].accepting)
    }

    /// For each state, the instructions that can be used in it.
    pub fn by_state(&self) -> Vec<Vec<usize>> {
        let mut by_state = vec![Vec::new(); self.states.len()];
        self.instructions
            .iter()
            .enumerate()
            .for_each(|(index, step)| by_state[step.from.index()].push(index));
        StateId::all(self.states.len())
            .filter(|&state| self.stops_in(state))
            .for_each(|state| by_state[state.index()].clear());
        by_state
    }

    /// The first pair of instructions in each state that can both apply in one configuration.
    pub fn conflicts(&self) -> impl Iterator<Item = (usize, usize)> {
        let overlap = |a: &Action, b: &Action| match (&a.read, &b.read) {
            (Read::OneOf(symbols), other) | (other, Read::OneOf(symbols)) => {
                symbols.iter().any(|&symbol| other.matches(symbol))
            }
            _ => true,
        };
        self.by_state().into_iter().filter_map(move |outgoing| {
            let mut pairs = outgoing
                .iter()
                .enumerate()
                .flat_map(|(at, &second)| outgoing[..at].iter().map(move |&first| (first, second)));
            pairs.find(|&(first, second)| {
                self.instructions[first]
                    .actions
                    .iter()
                    .zip(&self.instructions[second].actions)
                    .all(|(a, b)| overlap(a, b))
            })
        })
    }
}
