//! Bytes into machines and back. The content decides the format, and a file's name only where the
//! content leaves it open.
//!
//! From the top down: `patch`; `file` and `sheet`, which find an answer in a file and in a section
//! of one; `answer`; `tools` and `notation`, which read; `markup`; `write`; `reading`; and the small
//! files that all of them use.
//!
//! This is an inner part of the `nerode` crate. It promises nothing to other programs.

// The fuzzing tests take their number of rounds from the environment.
#![cfg_attr(test, allow(clippy::disallowed_methods))]

pub mod answer;
pub mod code;
pub mod context;
pub mod conventions;
pub mod decode;
pub mod diagnostic;
pub mod document;
pub mod file;
pub mod kind;
#[cfg(test)]
mod latex_tests;
pub mod lexical;
pub mod markup;
mod named_variants;
pub mod notation;
pub mod patch;
mod reading;
pub mod sheet;
pub mod spreadsheet;
pub mod spreadsheet_edit;
#[cfg(test)]
mod tests;
mod tools;
pub mod wording;
pub mod write;

pub use self::file::read;
