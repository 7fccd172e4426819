//! What a tutor would say about a wrong language, up to the course's `hints` level.

use super::diagnosis::Diagnosis;
use super::{described, fix, location, slips};
use crate::course::settings::Hints;
use crate::course::task::construction::Construction;
use crate::grading::outcome::feedback::{Feedback, Hint};
use crate::grading::steps::answer::Answer;
use crate::grading::steps::{mistakes, trace};
use crate::theory::finding::Difference;

pub fn on_difference(
    answer: Answer,
    task: &Construction,
    difference: &Difference,
    diagnosis: Diagnosis,
) -> Feedback {
    let target = task.target.reference().map(|target| &target.language);
    let trace = difference.first().and_then(|(word, _)| trace::if_shown(answer, word));
    let mut hints: Vec<Hint> = diagnosis.mistake.map(mistakes::hint).into_iter().collect();
    if answer.shows(Hints::Location) {
        let slip = diagnosis
            .convention
            .or_else(|| slips::find(answer, target?, difference))
            .or_else(|| mistakes::other_exercise(answer, difference));
        hints.extend(slip);
        hints.extend(described::hint(answer));
        hints.extend(
            trace.as_ref().and_then(|trace| location::find(answer, task, difference, trace)),
        );
    }
    let mut fix = None;
    if answer.shows(Hints::Fix) {
        hints.extend(target.into_iter().flat_map(|target| fix::wrong_words(answer, target)));
        fix = diagnosis.repair.map(|repair| Box::new(fix::described(answer.machine, repair)));
    }
    Feedback { trace, evidence: Vec::new(), hints, fix }
}
