//! Grades a class: which of a student's files or sections answers each exercise, the teacher's
//! corrections and overrides, and the parallel run. The engine judges each answer.

mod candidate;
mod chosen;
mod corrections;
pub mod decisions;
pub mod grader;
pub mod hand_in;
mod parallel;
mod passages;
pub mod results;
mod sections;
mod sheet_files;
mod sheets;
pub mod student;
pub mod teacher_input;
mod uploads;
