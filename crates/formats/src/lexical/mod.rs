//! The signs, words, tokens and cells that every reader meets. Each is known here and nowhere else.

pub mod empty_word;
pub mod keywords;
pub mod latex;
pub mod numeral;
pub mod prose;
pub mod scan;
pub mod signs;
pub mod table;
pub mod tidy;
pub(crate) mod tokens;
pub mod vocabulary;
