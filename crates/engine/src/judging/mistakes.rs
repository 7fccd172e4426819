//! Wrong answers that are known: foreseen by the teacher, meant for another exercise, or shared
//! with other students.

use crate::course::mistake::Mistake;
use crate::exercise::Exercise;
use crate::exercise::answer::Answer;
use crate::outcome::comparison::caveat;
use crate::outcome::feedback::Hint;
use crate::outcome::judgement::{Grouping, HeldAgainst};
use crate::outcome::verdict::Comparison;
use formats::wording::code;
use theory::alphabet::Word;
use theory::compare::agreement;
use theory::finding::Difference;
use theory::fingerprint::{self, Fingerprint};
use theory::language::Language;

pub fn foreseen<'a>(answer: Answer, mistakes: &'a [Mistake]) -> Option<&'a Mistake> {
    let ours = answer.machine.alphabet.names();
    mistakes.iter().find(|Mistake { reference, .. }| {
        ours.starts_with(reference.machine.alphabet.names())
            && agreement(answer.language, &reference.language).is_some()
    })
}

pub fn hint(mistake: &Mistake) -> Hint {
    Hint::new("known-mistake", None, mistake.message.clone())
}

/// Whether `other` agrees with the answer on the counterexamples, each changed by `change`.
pub fn is_plausible(other: &Language, difference: &Difference, change: fn(&Word) -> Word) -> bool {
    let gives = |words: &[Word], accepts: bool| {
        words.iter().all(|word| other.run(&change(word)).accepted() == Some(accepts))
    };
    gives(&difference.extra, true) && gives(&difference.missing, false)
}

pub fn other_exercise(answer: Answer, difference: &Difference) -> Option<Hint> {
    let is_alike = |other: &&Exercise| {
        other.id != answer.exercise.id && other.alphabet() == answer.exercise.alphabet()
    };
    answer.course.iter().filter(is_alike).find_map(|other| {
        let target = &other.task.language()?.language;
        if !is_plausible(target, difference, Word::clone) {
            return None;
        }
        let (id, caveat) = (code(&other.id), caveat(&agreement(answer.language, target)?));
        let message =
            format!("This is the language of exercise {id}{caveat}. Were two files mixed up?");
        Some(Hint::new("other-exercise", None, message))
    })
}

/// What the class's overview groups an answer by.
pub fn likeness(answer: Answer, comparison: &Comparison) -> Fingerprint {
    let Answer { machine, language, .. } = answer;
    match language.dfa() {
        Some(dfa) => fingerprint::of_dfa(dfa, &machine.alphabet, ""),
        None => {
            let slices = fingerprint::of_slices(&language.estimate(), &machine.alphabet, "");
            let outputs: Vec<_> =
                comparison.wrong_outputs.iter().map(|case| (&case.input, &case.actual)).collect();
            fingerprint::of_value(&(
                slices,
                &comparison.wrongly_accepted,
                &comparison.wrongly_rejected,
                outputs,
            ))
        }
    }
}

pub fn grouping(
    answer: Answer,
    fingerprint: Fingerprint,
    held_against: HeldAgainst,
    is_foreseen: bool,
) -> Box<Grouping> {
    Box::new(Grouping {
        machine: Some(answer.machine.clone()),
        fingerprint,
        is_foreseen,
        held_against,
    })
}
