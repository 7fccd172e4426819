//! Compares an answer's language with what its exercise asks for.

use crate::course::task::construction::{Construction, Target};
use crate::theory::alphabet::{Alphabet, Word};
use crate::theory::compare;
use crate::theory::finding::{Difference, Finding};
use crate::theory::language::{Engine, Language};
use crate::theory::slices::contrast::Tally;

pub fn against_target(task: &Construction, alphabet: &Alphabet, answer: &Language) -> Finding {
    match &task.target {
        Target::Language(reference) => compare::compare(answer, &reference.language),
        Target::Sealed(seal) => {
            seal.compare(answer, alphabet, || against_words(&seal.words, answer).0)
        }
        Target::Examples => match &answer.engine {
            Engine::Turing(subject) => subject.pass(&task.examples),
            _ => against_words(&task.examples, answer).0,
        },
    }
}

/// Runs the answer on words whose outcome is known.
pub fn against_words(words: &[(Word, bool)], answer: &Language) -> (Finding, Tally) {
    let (mut found, mut tally, mut unknown) = (Difference::default(), Tally::default(), None);
    for (word, wanted) in words {
        match answer.gets_right(word, *wanted).map(|is_right| is_right == *wanted) {
            None => unknown = unknown.or(Some(word)),
            Some(accepts) => {
                *match (accepts, wanted) {
                    (true, true) => &mut tally.both,
                    (true, false) => &mut tally.only_answer,
                    (false, true) => &mut tally.only_target,
                    (false, false) => &mut tally.neither,
                } += 1.0;
                if accepts != *wanted {
                    found.add(word.clone(), accepts);
                }
            }
        }
    }
    let comparison = match unknown {
        _ if !found.is_empty() => Finding::Differ(found),
        Some(word) => Finding::Undecided { length: None, word: Some(word.clone()) },
        None => Finding::Passes { words: words.len() },
    };
    (comparison, tally)
}
