//! What was read for one exercise: a machine, or steps.

use std::sync::Arc;

use super::judgement::Judgement;
use super::verdict::Verdict;
use formats::answer::steps::StepText;
use formats::diagnostic::Diagnostic;
use formats::document::Document;
use theory::machine::Machine;

pub enum Response {
    Machine(Box<Document>),
    Steps(Box<Worksheet>),
}

/// The lines of an answer that is worked out by hand.
#[derive(Default)]
pub struct Worksheet {
    pub steps: StepText,
    /// The automaton that the same file or section has, where the task may be answered with one.
    pub drawn: Option<Machine>,
    /// `None` until the student's own machine, which it is about, is at hand.
    pub judgement: Option<Arc<Judgement>>,
    pub text: String,
    pub is_excerpt: bool,
    pub notes: Vec<Diagnostic>,
    pub doubt: Option<Diagnostic>,
}

impl Response {
    pub fn document(&self) -> Option<&Document> {
        if let Self::Machine(document) = self { Some(document) } else { None }
    }

    /// The file's text, and whether it has only the lines that were graded.
    pub fn text(&self) -> (&str, bool) {
        match self {
            Self::Machine(own) => (&own.text, own.is_excerpt),
            Self::Steps(own) => (&own.text, own.is_excerpt),
        }
    }

    pub fn cut_to(&mut self, excerpt: String) {
        match self {
            Self::Machine(own) => (own.text, own.is_excerpt) = (excerpt, true),
            Self::Steps(own) => (own.text, own.is_excerpt) = (excerpt, true),
        }
    }

    /// Its notes, and why it may have been misread.
    pub fn remarks(&mut self) -> (&mut Vec<Diagnostic>, &mut Option<Diagnostic>) {
        match self {
            Self::Machine(own) => (&mut own.notes, &mut own.doubt),
            Self::Steps(own) => (&mut own.notes, &mut own.doubt),
        }
    }

    /// Whether it is plainly an answer. Any text at all is one for a person to read, which says little.
    pub fn is_sure(&self) -> bool {
        match self {
            Self::Machine(own) => own.doubt.is_none(),
            Self::Steps(own) => {
                own.doubt.is_none()
                    && own.judgement.as_ref().is_some_and(|own| {
                        matches!(own.comparison.verdict, Verdict::Correct | Verdict::Incorrect)
                    })
            }
        }
    }

    pub fn is_unreadable(&self) -> bool {
        let Self::Steps(sheet) = self else { return false };
        sheet.judgement.as_ref().is_some_and(|own| own.comparison.verdict == Verdict::Unreadable)
    }

    pub fn says_the_same_as(&self, other: &Self) -> bool {
        let texts = |own: &Worksheet| {
            own.steps.lines.iter().map(|line| line.text.clone()).collect::<Vec<_>>()
        };
        match (self, other) {
            (Self::Machine(a), Self::Machine(b)) => a.machine == b.machine,
            (Self::Steps(a), Self::Steps(b)) => texts(a) == texts(b),
            _ => false,
        }
    }
}
