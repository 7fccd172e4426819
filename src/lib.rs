//! Nerode grades automata-theory homework. This library is the part of it that programs can
//! rely on: load a course and grade it, or read two machines and compare them.
//!
//! ```
//! use nerode::{Machine, Verdict, compare};
//!
//! let answer = Machine::read("S -> aSb | ab")?;
//! let target = Machine::read("S -> aSb | ε")?;
//! let comparison = compare(&answer, &target);
//! assert_eq!(comparison.verdict, Verdict::Incorrect);
//! assert_eq!(comparison.wrongly_rejected, [""]);
//!
//! // The package's own folder is an example course.
//! let course = nerode::Course::load(".")?;
//! for student in nerode::grade(&course)?.students() {
//!     println!("{}: {}", student.id(), student.points());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod api;
mod class;
mod cli;
mod course;
mod diagnostic;
mod lms;
mod report;
mod review;
mod submissions;

pub use api::{OpaqueMachine as Machine, ReadError, compare, grade};
pub use class::results::{AnswerResult, Results, StudentResult};
#[doc(hidden)] // The binary's entry point, and no part of the library's promise.
pub use cli::main as command_line;
pub use course::{Course, error::CourseError};
pub use diagnostic::{Diagnostic, Severity};
pub use engine::{Comparison, Evidence, Verdict, WrongOutput};
