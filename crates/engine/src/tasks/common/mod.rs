//! What several tasks use.

pub mod derivations;
pub mod families;
pub mod keys;
pub mod state_sets;
