//! A judged answer as a student sees it.

pub mod diagram;
pub mod feedback;
pub mod html;
pub mod listing;
pub mod sketch;
pub mod view;
