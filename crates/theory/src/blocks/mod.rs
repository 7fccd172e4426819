//! Languages of blocks: those inside a₁\*…aₖ\*. A word is then its vector of exponents, and for
//! grammars and for sets with linear conditions every question has an exact answer.

pub mod digits;
pub mod guess;
pub mod parikh;
mod semilinear;
pub mod shape;
pub mod stratified;
#[cfg(test)]
mod tests;
