//! What several tasks use.

pub mod derivations;
pub mod families;
pub mod keys;
pub mod state_sets;
pub mod word_lists;
pub mod writing;
pub mod written_derivations;
pub mod written_families;
pub mod written_trees;
