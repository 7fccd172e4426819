//! The parts of judging an answer that do not depend on its task.

pub mod convention;
pub mod copies;
pub mod credit;
pub mod lint;
mod matches;
pub mod mistakes;
pub mod plus;
pub mod renaming;
pub mod shape;
pub mod sharing;
mod tapes;
pub mod trace;
pub mod worked;
