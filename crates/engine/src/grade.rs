//! The result for one answer.

use std::sync::Arc;

use crate::outcome::judgement::Judgement;
use crate::reading::response::Response;
use formats::context::Context;
use formats::diagnostic::Diagnostic;
use theory::machine::Machine;

/// What grading a reading gives.
pub struct Graded<'a> {
    pub grade: Grade,
    /// `None` if nothing could be read, or a person must say what was meant.
    pub judged: Option<JudgedAnswer<'a>>,
}

/// The part of a result that is small enough to keep for a whole class.
#[derive(Clone, Debug)]
pub struct Grade {
    /// Shared by all who handed in the same machine.
    pub judgement: Arc<Judgement>,
    /// What was noticed about the file, as opposed to the machine in it.
    pub notes: Vec<Diagnostic>,
    /// For a file that could not be read, the lines that its errors point at.
    pub excerpts: Vec<(u32, String)>,
}

impl Graded<'_> {
    /// A judgement with no answer to show.
    pub fn bare(judgement: Arc<Judgement>) -> Self {
        Self { grade: Grade { judgement, notes: Vec::new(), excerpts: Vec::new() }, judged: None }
    }
}

impl Grade {
    /// The judgement's diagnostics and the notes, the most serious first.
    pub fn ranked_diagnostics(&self) -> Vec<&Diagnostic> {
        let mut all: Vec<&Diagnostic> =
            self.judgement.diagnostics.iter().chain(&self.notes).collect();
        all.sort_by_key(|diagnostic| diagnostic.severity);
        all
    }
}

/// A student's answer with its judgement. It is kept for one report and then dropped, so a large
/// class is never all in memory.
pub struct JudgedAnswer<'a> {
    pub response: Response,
    pub judgement: Arc<Judgement>,
    pub context: &'a Context,
}

impl JudgedAnswer<'_> {
    /// The machine that was judged, if the answer is one.
    pub fn machine(&self) -> Option<&Machine> {
        let document = self.response.document()?;
        let other = document.other_reading.as_ref().filter(|_| self.judgement.is_other_reading);
        Some(other.map_or(&document.machine, |(_, machine)| machine))
    }
}
