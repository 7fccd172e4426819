//! The states that automata, pushdown automata and Turing machines all have.

use super::place::Line;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StateId(pub u32);

impl StateId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn all(count: usize) -> impl Iterator<Item = StateId> + Clone {
        (0..count as u32).map(StateId)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub name: String,
    pub accepting: bool,
    pub line: Line,
}

impl State {
    pub fn new(name: impl Into<String>, accepting: bool) -> Self {
        Self { name: name.into(), accepting, line: None }
    }
}

/// `stem`, with as many primes as it takes to be a name that is not `taken`.
pub fn fresh_name(stem: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut name = stem.to_owned();
    while taken(&name) {
        name.push('\'');
    }
    name
}
