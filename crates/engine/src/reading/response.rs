//! What reading gives: a machine, some steps, or a refusal.

use formats::answer::steps::StepText;
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::document::Document;
use formats::wording::shortened;
use theory::machine::Machine;

pub type Reading = Result<Response, Refusal>;

/// What a student answered.
pub enum Response {
    Machine(Box<Document>),
    Steps(Box<WrittenSteps>),
}

/// The lines of an answer that is worked out by hand.
#[derive(Default)]
pub struct WrittenSteps {
    pub steps: StepText,
    /// The automaton that the same file or section has, where the task may be answered with one.
    pub drawn: Option<Machine>,
    pub text: String,
    pub is_excerpt: bool,
    pub notes: Vec<Diagnostic>,
    pub doubt: Option<Diagnostic>,
}

/// Why no answer could be read.
pub struct Refusal {
    /// There is at least one, and the first is the cause.
    pub errors: Vec<Diagnostic>,
    /// The typed lines that the errors point at, with their numbers.
    pub excerpts: Vec<(u32, String)>,
}

impl Refusal {
    /// `text` is that of the file, whose lines the errors may point at.
    pub fn new(errors: Vec<Diagnostic>, text: &str) -> Self {
        Self { excerpts: excerpts(text, &errors), errors }
    }

    pub fn cause(&self) -> Code {
        self.errors[0].code
    }
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Self {
        Self { errors: vec![error], excerpts: Vec::new() }
    }
}

/// The lines of a text that the errors point at.
pub fn excerpts(text: &str, errors: &[Diagnostic]) -> Vec<(u32, String)> {
    let line = |number: u32| {
        Some((number, shortened(text.lines().nth(number.checked_sub(1)? as usize)?, 200)))
    };
    errors.iter().filter_map(|error| line(error.line?)).collect()
}

impl Response {
    pub fn document(&self) -> Option<&Document> {
        if let Self::Machine(document) = self { Some(document) } else { None }
    }

    /// The file's text, and whether it has only the lines that were graded.
    pub fn text(&self) -> (&str, bool) {
        match self {
            Self::Machine(document) => (&document.text, document.is_excerpt),
            Self::Steps(written) => (&written.text, written.is_excerpt),
        }
    }

    pub fn cut_to(&mut self, excerpt: String) {
        match self {
            Self::Machine(document) => (document.text, document.is_excerpt) = (excerpt, true),
            Self::Steps(written) => (written.text, written.is_excerpt) = (excerpt, true),
        }
    }

    /// Its notes, and why it may have been misread.
    pub fn remarks(&mut self) -> (&mut Vec<Diagnostic>, &mut Option<Diagnostic>) {
        match self {
            Self::Machine(document) => (&mut document.notes, &mut document.doubt),
            Self::Steps(written) => (&mut written.notes, &mut written.doubt),
        }
    }

    /// What was noticed while it was read.
    pub fn notes(&self) -> &[Diagnostic] {
        match self {
            Self::Machine(document) => &document.notes,
            Self::Steps(written) => &written.notes,
        }
    }

    /// Whether it may have been misread.
    pub fn is_in_doubt(&self) -> bool {
        match self {
            Self::Machine(document) => document.doubt.is_some(),
            Self::Steps(written) => written.doubt.is_some(),
        }
    }

    pub fn says_the_same_as(&self, other: &Self) -> bool {
        let texts = |written: &WrittenSteps| {
            written.steps.lines.iter().map(|line| line.text.clone()).collect::<Vec<_>>()
        };
        match (self, other) {
            (Self::Machine(a), Self::Machine(b)) => a.machine == b.machine,
            (Self::Steps(a), Self::Steps(b)) => texts(a) == texts(b),
            _ => false,
        }
    }
}
