//! What students work out by hand, one step at a time: runs, derivations, tables and games.

pub mod correspondence;
pub mod forms;
pub mod pumping;
pub mod runs;
pub mod subsets;
pub mod table;
