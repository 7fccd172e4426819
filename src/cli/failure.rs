//! The one place that prints errors.

use std::path::Path;

use annotate_snippets::Renderer;
use anstyle::AnsiColor;

use crate::course::Course;
use crate::course::error::CourseError;
use crate::report::folder::WriteError;
use engine::Problem;
use formats::diagnostic::Severity;
use formats::wording::counted;

pub enum Failure {
    Message(String),
    Problems(Vec<Problem>),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::Message(error.to_string())
    }
}

impl From<CourseError> for Failure {
    fn from(error: CourseError) -> Self {
        Self::Problems(error.problems)
    }
}

pub fn print_problems(problems: &[Problem]) {
    problems
        .iter()
        .for_each(|problem| anstream::eprintln!("{}\n", problem.render(&Renderer::styled())));
}

/// Loads a course, and prints its warnings.
pub fn load_course(path: &Path) -> Result<Course, Failure> {
    let course = Course::load(path)?;
    print_problems(&course.warnings);
    Ok(course)
}

impl Failure {
    /// Without colours.
    pub fn into_text(self) -> String {
        match self {
            Self::Message(message) => message,
            Self::Problems(problems) => CourseError::new(problems).to_string(),
        }
    }

    pub fn print(&self) {
        let red = AnsiColor::Red.on_default().bold();
        match self {
            Self::Message(message) => anstream::eprintln!("{red}error{red:#}: {message}"),
            Self::Problems(problems) => {
                print_problems(problems);
                let errors =
                    problems.iter().filter(|problem| problem.severity == Severity::Error).count();
                anstream::eprintln!(
                    "{red}error{red:#}: stopped at {}; nothing was written",
                    counted(errors, "error")
                );
            }
        }
    }
}
