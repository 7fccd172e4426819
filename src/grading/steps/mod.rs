//! The steps of grading a machine that do not depend on what it was asked to do.

pub mod answer;
pub mod assessment;
pub mod convention;
pub mod copies;
pub mod credit;
pub mod derivations;
pub mod families;
pub mod lint;
mod matches;
pub mod mistakes;
pub mod renaming;
pub mod shape;
pub mod sharing;
pub mod subsets;
mod tapes;
pub mod trace;
