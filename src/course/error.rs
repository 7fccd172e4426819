//! Why a course could not be loaded.

use std::fmt;

use annotate_snippets::Renderer;

use engine::Problem;

/// Everything that is wrong with a course. It displays as a compiler's messages do.
#[derive(Debug)]
pub struct CourseError {
    pub(crate) problems: Vec<Problem>,
}

impl CourseError {
    pub(crate) fn new(problems: Vec<Problem>) -> Self {
        Self { problems }
    }
}

impl fmt::Display for CourseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let rendered: Vec<String> =
            self.problems.iter().map(|problem| problem.render(&Renderer::plain())).collect();
        f.write_str(&rendered.join("\n\n"))
    }
}

impl std::error::Error for CourseError {}
