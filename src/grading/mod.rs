//! Verdicts, requirements, hints and scores, and the parallel run over a class.
//! Everything that comes out is plain data, with each message worded once.

mod behaviour;
pub mod class;
mod computation;
pub mod feedback;
pub mod judge;
mod lint;
pub mod overview;
mod requirements;
pub mod results;
mod score;
pub mod verdict;
pub mod work;
