//! The one reader of LaTeX: its tokens, its arguments, the author's macros and what its commands
//! mean. `line` makes plain text of a line with these, and `markup::latex` a page of a document.

pub(crate) mod commands;
pub mod line;
pub(crate) mod macros;
pub(crate) mod stream;
pub mod symbols;
pub(crate) mod tokens;
