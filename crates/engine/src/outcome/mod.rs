//! What judging gives. It is plain data, with each message worded once.

pub mod comparison;
pub mod feedback;
pub mod figure;
pub mod judgement;
pub mod response;
pub mod verdict;
