//! A file or a section that may be a student's answer to an exercise.

use std::sync::Arc;

use crate::submissions::Upload;
use engine::{Exercise, Judgement, Reading, Refusal, Response, Verdict, judge_steps};

/// What was read, and where. Of an exercise's candidates, one is chosen and graded.
pub struct Candidate {
    /// The file's path, as a report names it.
    pub path: String,
    pub late: bool,
    pub passage: Option<Passage>,
    pub reading: Reading,
    /// Only their task can tell whether some lines are steps at all, so steps are judged before a
    /// candidate is chosen. This is `None` for a machine, and for steps about another answer.
    pub judgement: Option<Arc<Judgement>>,
}

/// The part of a sheet that is about one exercise.
#[derive(Clone)]
pub struct Passage {
    /// Its source, from its heading on.
    pub text: String,
    /// The path of the whole sheet.
    pub sheet: String,
    /// The paths of the student's files that it shows or points to.
    pub files: Vec<String>,
}

impl Candidate {
    pub fn new(upload: &Upload, exercise: &Exercise, reading: Reading) -> Self {
        let judgement = match &reading {
            Ok(Response::Steps(written)) if exercise.basis().is_none() => {
                Some(Arc::new(judge_steps(exercise, written, None)))
            }
            _ => None,
        };
        Self {
            path: upload.file.path.clone(),
            late: upload.late,
            passage: None,
            reading,
            judgement,
        }
    }

    pub fn refused(upload: &Upload, refusal: Refusal) -> Self {
        Self {
            path: upload.file.path.clone(),
            late: upload.late,
            passage: None,
            reading: Err(refusal),
            judgement: None,
        }
    }

    fn verdict(&self) -> Option<Verdict> {
        self.judgement.as_ref().map(|judgement| judgement.comparison.verdict)
    }

    pub fn is_read(&self) -> bool {
        self.reading.is_ok() && self.verdict() != Some(Verdict::Unreadable)
    }

    /// Whether it is plainly an answer. Steps that only a person can grade are not, since any text
    /// would pass for them.
    pub fn is_sure(&self) -> bool {
        let Ok(response) = &self.reading else { return false };
        let is_decided = matches!(self.verdict(), Some(Verdict::Correct | Verdict::Incorrect));
        !response.is_in_doubt() && (response.document().is_some() || is_decided)
    }
}
