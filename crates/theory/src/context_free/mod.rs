//! Context-free languages: compared on every word up to a length, and proved equal where possible.

pub mod ambiguity;
pub mod binary;
pub mod components;
pub mod cyk;
pub mod derivation;
pub mod forms;
pub mod grammar;
pub mod intersect;
pub mod normalize;
mod operations;
pub mod pda;
pub mod proof;
pub mod sample;
pub mod slicing;
#[cfg(test)]
mod tests;
pub mod triples;
