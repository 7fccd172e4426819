//! Worked steps as people type them. `line`, `lexicon`, `chain` and `grid` are shared, and each other
//! file reads one kind of answer. None of them knows what is right.

pub mod chain;
pub mod choice;
pub mod closures;
pub mod configurations;
pub mod cyk;
pub mod derivations;
pub mod families;
pub mod grid;
pub mod lexicon;
pub mod line;
pub mod partition;
pub mod subsets;
pub mod trees;
pub mod word_lists;
