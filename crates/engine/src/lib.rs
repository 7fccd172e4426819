//! Loads an exercise from its text, and judges an answer to it from its bytes. It does no I/O and
//! starts no threads: files reach it through [`Files`].
//!
//! This is an inner part of the `nerode` crate. It promises nothing to other programs.

mod course;
mod files;
mod judging;
mod outcome;
mod studies;
mod tasks;
pub mod worksheets;

pub use self::course::config::CourseConfig;
pub use self::course::exercise::{Exercise, link_to_basis};
pub use self::course::given::Given;
pub use self::course::points::Points;
pub use self::course::problem::Problem;
pub use self::course::sealed::hex;
pub use self::course::settings::{Hints, Settings};
pub use self::course::task::worked::job::Job;
pub use self::course::task::worked::{Basis, Worked};
pub use self::course::task::{Outline, Task};
pub use self::files::Files;
pub use self::judging::trace::trace_of;
pub use self::outcome::comparison::compare_machines;
pub use self::outcome::feedback::{Feedback, Hint};
pub use self::outcome::figure::{Branch, Figure, Snapshot, Strip, Table, WRONG, with_gaps};
pub use self::outcome::judgement::{Judgement, Specimen, Standard};
pub use self::outcome::response::Response;
pub use self::outcome::verdict::{
    Comparison, Evidence, VERDICTS, Verdict, WrongOutput, verdict_name, verdict_sign,
};
pub use self::studies::Studies;
pub use self::tasks::{judge, judge_steps, solution};
