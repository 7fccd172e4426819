//! Self-contained pages: no network, and no script except the one that sorts the class table.

pub mod index;
pub mod questions;
pub mod student;
