//! Turing machines and unrestricted grammars, where membership itself can only be tried.

mod closure;
pub mod examination;
pub mod function;
pub mod machine;
pub mod open_input;
pub mod program;
pub mod rewriting;
pub mod simulate;
pub mod standard;
mod table;
pub mod tape;
#[cfg(test)]
mod tests;
pub mod trial;
