//! The library's entry points: thin wrappers that keep the inner types free to change.

use std::convert::Infallible;

use crate::class::grader::ClassGrader;
use crate::{Comparison, Course, CourseError, Diagnostic, Results};
use engine::compare_machines;
use formats::context::Context;
use theory::budget::Effort;
use theory::machine::Machine;

/// An automaton, regular expression, grammar or Turing machine.
#[derive(Clone, Debug)]
pub struct OpaqueMachine(Machine);

/// Why no machine could be read.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", diagnostics.iter().map(|found| &found.message[..]).collect::<Vec<_>>().join("\n"))]
#[non_exhaustive]
pub struct ReadError {
    /// Everything that was noticed, errors first.
    pub diagnostics: Vec<Diagnostic>,
}

impl OpaqueMachine {
    /// Reads a file's contents, in any format that students may use, under the default
    /// conventions. A `+` whose meaning nothing settles is a union.
    ///
    /// # Errors
    /// If the contents are no machine, or are past a size limit.
    pub fn read(contents: impl AsRef<[u8]>) -> Result<Self, ReadError> {
        let document = formats::read(contents.as_ref(), &Context::default());
        document.map(|document| Self(document.machine)).map_err(|diagnostics| ReadError {
            diagnostics: diagnostics.iter().map(Diagnostic::of).collect(),
        })
    }
}

/// Compares two languages over all the symbols that either machine uses, with the default limits.
pub fn compare(answer: &OpaqueMachine, target: &OpaqueMachine) -> Comparison {
    compare_machines(&answer.0, &target.0, &Effort::default())
}

/// Grades the course's submissions, in parallel, and writes nothing.
///
/// # Errors
/// If the submissions or the roster cannot be listed. Nothing that a student hands in is an error.
pub fn grade(course: &Course) -> Result<Results, CourseError> {
    let grader = ClassGrader::new(course)?;
    let Ok(results) = grader
        .grade_class(grader.gather(&course.submissions, None)?, |_, _, _| Ok::<(), Infallible>(()));
    Ok(results)
}
