//! What grading gives: plain data, which imports nothing else of `grading`.

pub mod feedback;
pub mod figure;
pub mod judgement;
pub mod response;
pub mod results;
pub mod verdict;
