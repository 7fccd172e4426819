//! `grader.toml` and the exercises, validated and compiled once.

mod alphabet;
pub mod config;
mod examples;
pub mod exercise;
mod fields;
pub mod given;
pub mod mistake;
mod named;
pub mod points;
pub mod problem;
pub mod reference;
pub mod requirements;
pub mod sealed;
pub mod settings;
mod stated;
pub mod task;
