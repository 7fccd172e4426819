//! What every reader is built from: the state of one reading, and builders that keep the size limits.

pub mod builder;
pub mod pda;
pub mod reader;
pub mod turing;
pub mod twice;
