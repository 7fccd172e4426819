//! Regular languages, where every question has an exact answer.

pub mod automaton;
pub mod determinize;
pub mod dfa;
pub mod difference;
pub mod eliminate;
mod minimize;
pub mod nerode;
pub mod nfa;
pub mod operations;
pub mod path;
pub mod regex;
#[cfg(test)]
mod tests;
mod thompson;
pub mod transducer;
