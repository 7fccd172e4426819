//! Automata theory: the models, and the algorithms on them. No I/O and no wording for people.
//!
//! This is an inner part of the `nerode` crate. It promises nothing to other programs.

pub mod alphabet;
pub mod bits;
pub mod blocks;
pub mod budget;
pub mod canonical;
pub mod compare;
pub mod context_free;
mod cuts;
pub mod cycles;
pub mod finding;
pub mod fingerprint;
mod interner;
pub mod isomorphism;
pub mod language;
pub mod machine;
pub mod operations;
pub mod outcome;
pub mod place;
mod probes;
pub mod random;
pub mod regular;
pub mod repair;
pub mod seal;
pub mod sets;
pub mod slices;
pub mod state;
pub mod stepwise;
pub mod testing;
pub mod turing;
pub mod usage;
