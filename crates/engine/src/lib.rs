//! Loads an exercise from its text, and judges an answer to it from its bytes. It does no I/O and
//! starts no threads: files reach it through [`Files`].
//!
//! 1. [`CourseConfig::load`] and [`Exercise::load`] read a course's files.
//! 2. [`read_answer`] turns a student's file into a [`Reading`].
//! 3. [`Grader::grade`] judges that, and gives the result.
//! 4. [`feedback_html`] shows the result through a [`FeedbackView`].
//!
//! This is an inner part of the `nerode` crate. It promises nothing to other programs.

// The fuzzing tests take their number of rounds from the environment.
#![cfg_attr(test, allow(clippy::disallowed_methods))]

mod course;
mod exercise;
mod files;
mod grade;
mod grader;
mod judging;
mod load;
mod outcome;
mod reading;
mod render;
mod studies;
mod tasks;
#[cfg(test)]
mod tests;

pub use self::course::config::CourseConfig;
pub use self::course::given::spelled_out;
pub use self::course::points::Points;
pub use self::course::problem::Problem;
pub use self::course::sealed::hex;
pub use self::course::settings::Settings;
pub use self::exercise::Exercise;
pub use self::exercise::step_exercise::StepExercise;
pub use self::exercise::task::Task;
pub use self::files::Files;
pub use self::grade::{Grade, Graded, JudgedAnswer};
pub use self::grader::Grader;
pub use self::judging::trace::trace_of;
pub use self::judging::worked::judge_steps;
pub use self::load::link_to_basis;
pub use self::outcome::comparison::compare_machines;
pub use self::outcome::feedback::Hint;
pub use self::outcome::figure::{
    Branch, Figure, Snapshot, Table, TapeWindow, shown_word, with_gaps,
};
pub use self::outcome::judgement::{Grouping, HeldAgainst, Judgement};
pub use self::outcome::outline::Outline;
pub use self::outcome::verdict::{
    Comparison, Evidence, VERDICTS, Verdict, WrongOutput, verdict_name, verdict_sign,
};
pub use self::reading::file::read_answer;
pub use self::reading::response::{Reading, Refusal, Response};
pub use self::reading::worked::steps_in_section;
pub use self::render::diagram::svg::svg_document;
pub use self::render::feedback::{diagram_html, feedback_html, given_html};
pub use self::render::html::{badge, html_head, html_page, message};
pub use self::render::listing::given_lines;
pub use self::render::sketch::Sketch;
pub use self::render::view::{FeedbackView, RemarkKind};
