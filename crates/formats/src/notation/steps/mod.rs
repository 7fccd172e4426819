//! What the readers of worked steps share: lines, chains, tables and names. Each task has its own reader,
//! in the engine.

pub mod chain;
pub mod grid;
pub mod lexicon;
pub mod line;
