//! What `check` prints: for a person at a terminal, and for the systems that run it.

pub mod autograder;
pub mod github;
pub mod junit;
pub mod terminal;

use super::view::{View, total};
use crate::class::results::StudentResult;
use engine::Verdict;

pub struct Check<'a> {
    pub title: &'a str,
    pub student: &'a StudentResult,
    pub views: &'a [View<'a>],
    pub passes: bool,
    pub allows_missing: bool,
}

impl Check<'_> {
    fn tally(&self) -> String {
        let correct =
            self.views.iter().filter(|view| view.answer.verdict() == Verdict::Correct).count();
        let waiting = self.views.iter().filter(|view| view.answer.awaits_the_teacher()).count();
        let left =
            if waiting > 0 { format!(", {waiting} left to the teacher") } else { String::new() };
        format!(
            "{correct} of {} correct{left}, {}",
            self.views.len() - waiting,
            total(self.student)
        )
    }

    /// Whether an exercise has no answer yet and need not have, or has one that only the teacher grades.
    fn excuses(&self, view: &View) -> bool {
        self.allows_missing && view.answer.verdict() == Verdict::Missing
            || view.answer.awaits_the_teacher()
    }
}

/// GitHub's runner obeys a line that starts with `::`, and `##[` anywhere. This breaks up both.
fn defused(text: &str) -> String {
    let line = |line: &str| {
        if line.trim_start().starts_with("::") {
            line.replacen("::", ": :", 1)
        } else {
            line.to_owned()
        }
    };
    text.replace("##[", "## [").split_inclusive('\n').map(line).collect()
}
