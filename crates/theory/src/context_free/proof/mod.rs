//! Proofs that two grammars have the same language. Each method is sound and none is complete,
//! since the question is undecidable: a failure to prove says nothing.

mod claims;
pub mod induction;
pub mod regularity;
#[cfg(test)]
mod tests;

use super::grammar::Grammar;
use super::normalize::{classes, inlined, side_by_side};
use crate::budget::{Budget, Exhausted};

/// Whether the grammars are the same up to renaming, after reduction, inlining and merging.
pub fn same_up_to_renaming(
    a: &Grammar,
    b: &Grammar,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let (both, second_start) = side_by_side(&inlined(a, budget)?, &inlined(b, budget)?);
    let classes = classes(&both, budget)?;
    Ok(classes[both.start.index()] == classes[second_start.index()])
}
