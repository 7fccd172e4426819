//! Compares an answer with what its exercise asks for, and puts the outcome into words.

use super::computation;
use super::results::{Comparison, Evidence, Verdict};
use crate::course::exercise::Exercise;
use crate::course::target::Target;
use crate::formats::wording::{code, counted};
use crate::theory::alphabet::{Alphabet, Word};
use crate::theory::budget::Effort;
use crate::theory::compare;
use crate::theory::finding::{Difference, Finding, Method};
use crate::theory::language::Language;
use crate::theory::machine::Machine;
use crate::theory::slices::contrast::Tally;

pub fn against_target(exercise: &Exercise, alphabet: &Alphabet, answer: &Language) -> Finding {
    match &exercise.target {
        Target::Language(reference) => compare::compare(answer, &reference.language),
        Target::Function(function) => computation::compare(exercise, function, answer).0,
        Target::Sealed(seal) => {
            seal.compare(answer, alphabet, || against_words(&seal.words, answer).0)
        }
        Target::Examples => against_words(&exercise.examples, answer).0,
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

/// How far a claim about a language was checked, to follow that claim; nothing for a proof.
pub fn caveat(comparison: &Finding) -> String {
    match comparison {
        Finding::Agree { length, .. } => {
            format!(" (checked on every word up to length {length})")
        }
        _ => String::new(),
    }
}

impl Comparison {
    pub(crate) fn bare(verdict: Verdict, summary: impl Into<String>) -> Self {
        Self {
            verdict,
            evidence: None,
            checked_length: None,
            method: None,
            wrongly_accepted: Vec::new(),
            wrongly_rejected: Vec::new(),
            wrong_outputs: Vec::new(),
            counterexample_length: None,
            summary: summary.into(),
        }
    }

    /// Compares two machines that belong to no exercise. Unless they declare an alphabet, it
    /// is all the symbols that either uses.
    pub(crate) fn between(answer: &Machine, target: &Machine, effort: &Effort) -> Self {
        if answer.alphabet != target.alphabet {
            let mut shared = [&answer.alphabet, &target.alphabet]
                .map(Alphabet::clone)
                .into_iter()
                .max_by_key(Alphabet::declared)
                .unwrap_or_default();
            answer
                .alphabet
                .names()
                .iter()
                .chain(target.alphabet.names())
                .for_each(|name| _ = shared.intern(name));
            if shared.len() <= Alphabet::MAX {
                let [answer, target] =
                    [answer, target].map(|machine| machine.clone().over(shared.sorted()));
                return Self::between(&answer, &target, effort);
            }
        } else if let (Ok(ours), Ok(theirs)) =
            (Language::of(answer, effort), Language::of(target, effort))
        {
            return Self::of(&compare::compare(&ours, &theirs), &answer.alphabet);
        }
        Self::bare(Verdict::Undecided, "The machines are too large to compare.")
    }

    pub(crate) fn of(comparison: &Finding, alphabet: &Alphabet) -> Self {
        let correct = |evidence, summary: String| Self {
            evidence: Some(evidence),
            ..Self::bare(Verdict::Correct, summary)
        };
        match comparison {
            Finding::Equal(method) => {
                let (name, how) = match method {
                    Method::Automata => ("automata", "by comparing finite automata"),
                    Method::Hash => {
                        ("hash", "as its minimal DFA has the hash that the course stores")
                    }
                    Method::Renaming => {
                        ("renaming", "as both reduce to the same grammar, up to renaming")
                    }
                    Method::Induction => ("induction", "by induction on the length of a word"),
                };
                Self {
                    method: Some(name),
                    ..correct(Evidence::Proof, format!("Proved for all words, {how}."))
                }
            }
            Finding::Agree { length, samples } => {
                let longer = if *samples == 0 {
                    String::new()
                } else {
                    format!(" and on {}", counted(*samples, "longer word"))
                };
                let summary = format!(
                    "Checked on every word up to length {length}{longer}. This is not a proof for all words."
                );
                Self { checked_length: Some(*length), ..correct(Evidence::Bounded, summary) }
            }
            Finding::Passes { words } => correct(
                Evidence::Examples,
                format!(
                    "Checked on the exercise's {} alone, and on no other word.",
                    counted(*words, "example")
                ),
            ),
            Finding::Differ(difference) => {
                let spelled =
                    |words: &[Word]| words.iter().map(|word| alphabet.spell(word)).collect();
                let length = difference.unshown_length.filter(|_| difference.first().is_none());
                let summary = match length {
                    Some(u64::MAX) => {
                        "The languages differ on a word that is too long to show.".to_owned()
                    }
                    Some(length) => format!(
                        "The languages differ on a word of length {length}, which cannot be shown here."
                    ),
                    None if !difference.miscomputed.is_empty() => {
                        "The function is not the one that was asked for.".to_owned()
                    }
                    None => "The language is not the one that was asked for.".to_owned(),
                };
                Self {
                    evidence: Some(Evidence::Counterexample),
                    wrongly_accepted: spelled(&difference.extra),
                    wrongly_rejected: spelled(&difference.missing),
                    counterexample_length: length.filter(|&length| length < u64::MAX),
                    ..Self::bare(Verdict::Incorrect, summary)
                }
            }
            Finding::Undecided { length, word } => {
                let stop = match (word, length) {
                    (Some(word), _) => format!("on the word {}", code(&alphabet.show(word))),
                    (None, Some(length)) => format!("after the words up to length {length}"),
                    (None, None) => "before any word was checked".to_owned(),
                };
                let summary = format!(
                    "No difference was found, but the check ran out of steps {stop}. A person should look."
                );
                Self { checked_length: *length, ..Self::bare(Verdict::Undecided, summary) }
            }
        }
    }
}
