//! The parts that `grader.toml` and an exercise's file are made of, each read and checked.

pub mod alphabet;
pub mod config;
pub mod examples;
pub mod fields;
pub mod given;
pub mod mistake;
pub mod named;
pub mod points;
pub mod problem;
pub mod reference;
pub mod requirements;
pub mod sealed;
pub mod settings;
pub mod stated;
