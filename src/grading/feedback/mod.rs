//! What a tutor would say about a wrong answer, up to the course's `hints` level.

pub mod convention;
pub mod figure;
pub mod fix;
mod location;
mod matches;
mod slips;
mod tapes;
#[cfg(test)]
mod tests;
pub mod trace;

use serde::Serialize;

use self::figure::Figure;
use self::fix::Fix;
use self::trace::Trace;
use super::judge::Answer;
use crate::course::exercise::Mistake;
use crate::course::settings::Hints;
use crate::theory::finding::Difference;
use crate::theory::place::Line;
use crate::theory::repair::Repair;

#[derive(Debug, Serialize)]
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

pub fn on_difference(
    answer: Answer,
    difference: &Difference,
    mistake: Option<&Mistake>,
    repair: Option<Repair>,
    convention: Option<Hint>,
) -> Feedback {
    let level = answer.exercise.settings.hints;
    let mut feedback = Feedback::default();
    feedback
        .hints
        .extend(mistake.map(|mistake| Hint::new("known-mistake", None, mistake.message.clone())));
    if level >= Hints::Examples {
        let first = difference.first().map(|(word, _)| word).or(difference.miscomputed.first());
        feedback.trace =
            first.map(|word| Box::new(trace::of(answer.machine, answer.language, word)));
    }
    if level >= Hints::Location {
        feedback.hints.extend(convention.or_else(|| slips::find(answer, difference)));
        feedback.hints.extend(
            feedback.trace.as_ref().and_then(|trace| location::find(answer, difference, trace)),
        );
    }
    if level >= Hints::Fix {
        feedback.hints.extend(fix::wrong_words(answer));
        feedback.fix = repair.map(|repair| Box::new(Fix::new(answer.machine, repair)));
    }
    feedback
}
