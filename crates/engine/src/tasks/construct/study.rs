//! The costly part of a judgement: all that does not depend on the answer's names, lines or order.

use super::diagnosis::Diagnosis;
use super::form::{self, WordSearch};
use super::keys::{Construction, Target};
use super::{described, fix, score, slips, verdict};
use crate::course::settings::Hints;
use crate::exercise::answer::Answer;
use crate::judging::convention::Convention;
use crate::judging::mistakes;
use crate::outcome::feedback::Hint;
use crate::outcome::judgement::Score;
use crate::outcome::verdict::Comparison;
use theory::finding::{Difference, Finding};
use theory::fingerprint::Fingerprint;
use theory::repair::Repair;

pub struct Study {
    pub comparison: Comparison,
    pub result: LanguageResult,
    /// Where the overview groups the answer with others.
    pub likeness: Option<Fingerprint>,
}

pub enum LanguageResult {
    Right(WordSearch),
    Wrong(Difference, Box<Fault>),
    Open,
}

/// What is known of a wrong language, as far as the course's `hints` level shows it.
pub struct Fault {
    pub score: Score,
    /// The teacher's message, if they foresaw it.
    pub mistake: Option<Hint>,
    pub convention: Option<Convention>,
    /// About the language as a whole.
    pub remarks: Vec<Hint>,
    pub wrong_words: Vec<Hint>,
    pub repair: Option<Repair>,
}

impl Study {
    pub fn of(answer: Answer, task: &Construction) -> Self {
        let finding = verdict::against_target(task, &answer.machine.alphabet, answer.language);
        let comparison = Comparison::of(&finding, &answer.machine.alphabet);
        let result = match finding {
            Finding::Differ(difference) => {
                let fault = Box::new(Fault::of(answer, task, &difference));
                LanguageResult::Wrong(difference, fault)
            }
            Finding::Undecided { .. } => LanguageResult::Open,
            _ => LanguageResult::Right(form::search_words(answer, task)),
        };
        // With examples alone, the overview compares the answers that pass, too.
        let is_grouped =
            matches!(result, LanguageResult::Wrong(..)) || matches!(task.target, Target::Examples);
        Self {
            likeness: is_grouped.then(|| mistakes::likeness(answer, &comparison)),
            comparison,
            result,
        }
    }
}

impl Fault {
    fn of(answer: Answer, task: &Construction, difference: &Difference) -> Self {
        let diagnosis = Diagnosis::of(answer, task, difference);
        let measured = || score::incorrect(answer, task, diagnosis.nearest(answer));
        let score = diagnosis.preset.clone().unwrap_or_else(measured);
        let Diagnosis { mistake, convention, repair, .. } = diagnosis;
        let target = task.target.reference().map(|target| &target.language);
        let mut remarks = Vec::new();
        if answer.shows(Hints::Location) {
            if convention.is_none() {
                let slip = target.and_then(|target| slips::find(answer, target, difference));
                remarks.extend(slip.or_else(|| mistakes::other_exercise(answer, difference)));
            }
            remarks.extend(described::hint(answer));
        }
        let shows_fix = answer.shows(Hints::Fix);
        let wrong_words =
            target.filter(|_| shows_fix).map(|target| fix::wrong_words(answer, target));
        Self {
            score,
            mistake: mistake.map(mistakes::hint),
            convention,
            remarks,
            wrong_words: wrong_words.unwrap_or_default(),
            repair: repair.filter(|_| shows_fix),
        }
    }
}
