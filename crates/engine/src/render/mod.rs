//! A judged answer as a student sees it.

pub mod diagram;
pub mod listing;
pub mod sketch;
