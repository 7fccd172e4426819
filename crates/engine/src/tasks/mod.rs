//! The tasks. Each has a file or a folder with its keys, checks, wording, reading, assessment and solution.
//!
//! `construct` and `function` ask for a machine, and are what an exercise without a `[task]` is.
//! Each of the others implements [`StepTask`], and has a line in [`KINDS`].

mod ambiguity;
mod choice;
mod classes;
mod closures;
pub mod common;
pub mod construct;
mod correspondence;
mod cyk;
mod derivation;
mod fooling_set;
pub mod function;
mod manual;
mod membership;
mod pumping;
mod run;
#[cfg(test)]
mod spelling_tests;
mod subsets;
#[cfg(test)]
mod tests;
mod words;

use self::common::keys::TaskTable;
use crate::exercise::step_task::StepTask;

/// Reads a task's keys. On failure, it has reported what is wrong with them.
type ReadKeys = fn(&mut TaskTable) -> Option<Box<dyn StepTask>>;

/// Every `kind` of `[task]`.
pub const KINDS: &[(&str, ReadKeys)] = &[
    ("words", words::read),
    ("membership", membership::read),
    ("run", run::read),
    ("derivation", derivation::read),
    ("ambiguity", ambiguity::read),
    ("cyk", cyk::read),
    ("closures", closures::read),
    ("subsets", subsets::read),
    ("classes", classes::read),
    ("pumping", pumping::read),
    ("fooling-set", fooling_set::read),
    ("correspondence", correspondence::read),
    ("choice", choice::read),
    ("manual", manual::read),
];
