//! Automata theory: the models, and the algorithms on them. No I/O and no wording for people.

pub mod alphabet;
pub mod budget;
pub mod compare;
pub mod context_free;
pub mod fingerprint;
mod interner;
pub mod language;
pub mod machine;
pub mod random;
pub mod regular;
pub mod repair;
pub mod seal;
pub mod sets;
pub mod slices;
#[cfg(test)]
pub mod testing;
pub mod turing;
