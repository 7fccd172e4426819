//! The real binary, used as teachers, students and CI jobs use it. A file for each behaviour.

mod bad_input;
mod browser;
mod check;
mod commands;
mod compatibility;
mod downloads;
mod feedback;
mod forms;
mod gradebooks;
mod handout;
mod manual;
mod points;
mod reports;
mod review;
#[cfg(target_os = "linux")]
mod runners;
mod sandbox;
mod sealing;
mod sets;
mod sharing;
mod sheets;
mod tasks;
mod tools;
mod turing;
