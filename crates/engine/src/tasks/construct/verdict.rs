//! Compares an answer's language with what its exercise asks for.

use super::keys::{Construction, Target};
use theory::alphabet::{Alphabet, Word};
use theory::compare;
use theory::finding::{Difference, Finding};
use theory::language::{Engine, Language};

pub fn against_target(task: &Construction, alphabet: &Alphabet, answer: &Language) -> Finding {
    match (&task.target, &answer.engine) {
        (Target::Language(reference), _) => compare::compare(answer, &reference.language),
        (Target::Sealed(seal), Engine::Turing(subject)) => {
            seal.compare(answer, alphabet, || subject.sample(&seal.words))
        }
        (Target::Sealed(seal), _) => {
            seal.compare(answer, alphabet, || against_words(&seal.words, answer))
        }
        (Target::Examples, Engine::Turing(subject)) => subject.pass(&task.examples),
        (Target::Examples, _) => against_words(&task.examples, answer),
    }
}

/// Runs the answer on words whose outcome is known.
fn against_words(words: &[(Word, bool)], answer: &Language) -> Finding {
    let (mut found, mut unknown) = (Difference::default(), None);
    for (word, is_member) in words {
        match answer.run(word).accepted() {
            None => unknown = unknown.or(Some(word)),
            Some(accepts) if accepts != *is_member => found.add(word.clone(), accepts),
            Some(_) => {}
        }
    }
    match unknown {
        _ if !found.is_empty() => Finding::Differ(found),
        Some(word) => Finding::Undecided { length: None, word: Some(word.clone()) },
        None => Finding::Passes { words: words.len() },
    }
}
