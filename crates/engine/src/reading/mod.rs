//! From bytes, or a section of a page, to a plain value. Nothing here knows whether an answer is right.

pub mod file;
pub mod response;
pub mod worked;
