//! What people type: labels, regular expressions, sets, and whole machines and grammars as text.

mod label;
pub mod regex;
pub mod set_builder;
pub mod spelling;
pub mod steps;
pub mod text;
