//! Verdicts, requirements, hints and scores, and the parallel run over a class.
//!
//! From the top down: `class` runs `tasks`, which are made of `steps`. All of them give the plain data
//! of `outcome`, with each message worded once.

#[cfg(test)]
mod block_tests;
pub mod class;
pub mod comparison;
pub mod outcome;
mod sheet_files;
mod sheets;
pub mod steps;
pub mod tasks;
mod uploads;
mod worksheets;
