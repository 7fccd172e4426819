//! Machines as files. What is written reads back as the same language.

pub mod drawn;
pub mod jff;
pub mod names;
pub mod regex;
pub mod set;
pub mod text;
pub mod turing;
