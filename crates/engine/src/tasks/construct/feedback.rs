//! What a tutor would say about a wrong language, up to the course's `hints` level.

use super::keys::Construction;
use super::study::{Fault, Study};
use super::{fix, location};
use crate::course::settings::Hints;
use crate::exercise::answer::Answer;
use crate::judging::sharing::Studied;
use crate::judging::trace;
use crate::outcome::feedback::{Feedback, Hint};
use theory::finding::Difference;

pub fn on_difference(
    answer: Answer,
    task: &Construction,
    difference: &Difference,
    fault: &Fault,
    studied: &Studied<Study>,
) -> Feedback {
    let trace = difference.first().and_then(|(word, _)| trace::if_shown(answer, word));
    let mut hints: Vec<Hint> = fault.mistake.iter().cloned().collect();
    if answer.shows(Hints::Location) {
        let restore = |machine: &_| studied.restore(machine);
        hints.extend(
            fault.convention.as_ref().map(|convention| convention.hint(answer.machine, restore)),
        );
        hints.extend_from_slice(&fault.remarks);
        hints.extend(
            trace.as_ref().and_then(|trace| location::find(answer, task, difference, trace)),
        );
    }
    hints.extend_from_slice(&fault.wrong_words);
    let fix = fault.repair.as_ref().map(|repair| {
        Box::new(fix::described(answer.machine, studied.restore(&repair.machine), repair))
    });
    Feedback { trace, evidence: Vec::new(), hints, fix }
}
