//! What judging gives. It is plain data, with each message worded once.

pub mod assessment;
pub mod comparison;
pub mod feedback;
pub mod figure;
pub mod judgement;
pub mod outline;
pub mod verdict;
