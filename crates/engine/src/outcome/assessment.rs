//! What a task finds in worked steps: the slips, and how much is right.

use super::figure::Figure;
use formats::code::Code;
use formats::diagnostic::Diagnostic;

/// A step or a cell that is wrong or missing.
#[derive(Clone, Debug)]
pub struct Slip {
    pub line: u32,
    pub reason: String,
    /// What would be right, which gives part of the solution away.
    pub remedy: Option<String>,
}

impl Slip {
    pub fn new(line: u32, reason: impl Into<String>) -> Self {
        Self { line, reason: reason.into(), remedy: None }
    }

    pub fn mended(self, remedy: impl Into<String>) -> Self {
        Self { remedy: Some(remedy.into()), ..self }
    }
}

#[derive(Default)]
pub struct Assessment {
    /// The sentence that says what was checked. It is shown if there is no slip.
    pub checked: String,
    /// Where only some constants were tried, the greatest.
    pub bound: Option<usize>,
    pub slips: Vec<Slip>,
    /// How many steps count as right, of how many, and what one is called. Without a tally, a wrong
    /// answer earns no points.
    pub tally: Option<(usize, usize, &'static str)>,
    /// The student's own chain or table, with the slips marked.
    pub figure: Option<Figure>,
    pub notes: Vec<Diagnostic>,
    pub doubt: Option<Diagnostic>,
}

/// Why there is no verdict of right or wrong.
pub enum Unassessed {
    Unreadable(Diagnostic),
    /// A person must decide, for this cause.
    Open(String),
    /// It is left to the teacher on purpose.
    ForTheTeacher,
}

impl From<Diagnostic> for Unassessed {
    fn from(error: Diagnostic) -> Self {
        Self::Unreadable(error)
    }
}

pub type Assessed = Result<Assessment, Unassessed>;

/// Of several attempts, one that is right; or else the last of the longest, with a doubt if they are several.
pub fn best(attempts: Vec<(usize, Assessed)>) -> Option<Assessed> {
    let is_right =
        |assessed: &Assessed| assessed.as_ref().is_ok_and(|assessment| assessment.slips.is_empty());
    let is_only = attempts.len() == 1;
    let (_, assessed) =
        attempts.into_iter().max_by_key(|(size, assessed)| (is_right(assessed), *size))?;
    Some(assessed.map(|assessment| match assessment.slips.first().filter(|_| !is_only) {
        Some(slip) => Assessment {
            doubt: Some(Diagnostic::warning(
                Code::DoubtfulReading,
                Some(slip.line),
                "The steps are in several pieces, and the longest was graded.",
            )),
            ..assessment
        },
        None => assessment,
    }))
}
