//! What a tutor would say about an answer.

use serde::Serialize;

use super::figure::Figure;
use theory::machine::Machine;
use theory::outcome::Outcome;
use theory::place::Line;
use theory::state::StateId;

#[derive(Clone, Debug, Serialize)]
pub struct Hint {
    pub code: &'static str,
    pub message: String,
    pub line: Line,
}

impl Hint {
    pub fn new(code: &'static str, line: Line, message: String) -> Self {
        Self { code, message, line }
    }
}

#[derive(Debug, Default)]
pub struct Feedback {
    /// The first counterexample, run on the student's own machine.
    pub trace: Option<Box<Trace>>,
    /// What shows a violation, such as the two trees of an ambiguous word.
    pub evidence: Vec<Figure>,
    pub hints: Vec<Hint>,
    pub fix: Option<Box<Fix>>,
}

#[derive(Debug)]
pub struct Trace {
    pub outcome: Outcome,
    /// What happens, in a sentence.
    pub caption: String,
    pub figures: Vec<Figure>,
    /// The transitions, moves or rules that the run uses.
    pub parts: Vec<usize>,
    pub last_state: Option<StateId>,
}

impl Trace {
    /// A run of which only the outcome is told.
    pub fn bare(outcome: Outcome, caption: String) -> Self {
        Self { outcome, caption, figures: Vec::new(), parts: Vec::new(), last_state: None }
    }
}

#[derive(Debug)]
pub struct Fix {
    pub summary: String,
    /// One sentence for each edit.
    pub steps: Vec<String>,
    pub machine: Machine,
    pub new_parts: Vec<usize>,
    pub changed_states: Vec<StateId>,
}
