//! Verdicts, requirements, hints and scores, and the parallel run over a class.
//!
//! From the top down: `class`, `student` and `grader` run `tasks`, which are made of `steps`.
//! All of them give the plain data of `outcome`, with each message worded once.

#[cfg(test)]
mod block_tests;
pub mod class;
pub mod comparison;
mod corrections;
pub mod decisions;
pub mod grader;
pub mod hand_in;
pub mod outcome;
mod passages;
mod sheet_files;
mod sheets;
pub mod steps;
pub mod student;
pub mod tasks;
mod uploads;
mod worksheets;
