//! Puts what a comparison found into words.

use super::verdict::{Comparison, Evidence, Verdict};
use formats::wording::{code, counted};
use theory::alphabet::{Alphabet, Word};
use theory::budget::Effort;
use theory::compare;
use theory::finding::{Difference, Finding, Method};
use theory::language::Language;
use theory::machine::Machine;

/// How far a claim about a language was checked, to follow that claim; nothing for a proof.
pub fn caveat(comparison: &Finding) -> String {
    match comparison {
        Finding::Agree { length, .. } => {
            format!(" (checked on every word up to length {length})")
        }
        _ => String::new(),
    }
}

/// Compares two machines that belong to no exercise. Unless they declare an alphabet, it
/// is all the symbols that either uses.
pub fn compare_machines(answer: &Machine, target: &Machine, effort: &Effort) -> Comparison {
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
            return compare_machines(&answer, &target, effort);
        }
    } else if let (Ok(ours), Ok(theirs)) =
        (Language::of(answer, effort), Language::of(target, effort))
    {
        return Comparison::of(&compare::compare(&ours, &theirs), &answer.alphabet);
    }
    Comparison::bare(Verdict::Undecided, "The machines are too large to compare.")
}

impl Comparison {
    pub(crate) fn of(finding: &Finding, alphabet: &Alphabet) -> Self {
        match finding {
            Finding::Equal(method) => Self::proved(*method),
            Finding::Agree { length, samples } => Self::bounded(*length, *samples),
            Finding::Passes { words } => {
                let examples = counted(*words, "example");
                let summary =
                    format!("Checked on the exercise's {examples} alone, and on no other word.");
                Self::correct(Evidence::Examples, summary)
            }
            Finding::Differ(difference) => Self::different(difference, alphabet),
            Finding::Undecided { length, word } => {
                Self::undecided(*length, word.as_ref(), alphabet)
            }
        }
    }

    /// The same comparison, for an answer that breaks a requirement.
    pub(crate) fn in_wrong_form(self) -> Self {
        let summary = format!("The language is right, but the form is not. {}", self.summary);
        Self { verdict: Verdict::WrongForm, summary, ..self }
    }

    fn correct(evidence: Evidence, summary: String) -> Self {
        Self { evidence: Some(evidence), ..Self::bare(Verdict::Correct, summary) }
    }

    fn proved(method: Method) -> Self {
        let (name, how) = match method {
            Method::Automata => ("automata", "by comparing finite automata"),
            Method::Hash => ("hash", "as its minimal DFA has the hash that the course stores"),
            Method::Renaming => ("renaming", "as both reduce to the same grammar, up to renaming"),
            Method::Blocks => ("blocks", "by comparing the exponents of their blocks of letters"),
            Method::Induction => ("induction", "by induction on the length of a word"),
        };
        let summary = format!("Proved for all words, {how}.");
        Self { method: Some(name), ..Self::correct(Evidence::Proof, summary) }
    }

    fn bounded(length: usize, samples: usize) -> Self {
        let longer = match samples {
            0 => String::new(),
            _ => format!(" and on {}", counted(samples, "longer word")),
        };
        let summary = format!(
            "Checked on every word up to length {length}{longer}. This is not a proof for all words."
        );
        Self { checked_length: Some(length), ..Self::correct(Evidence::Bounded, summary) }
    }

    fn different(difference: &Difference, alphabet: &Alphabet) -> Self {
        let spelled = |words: &[Word]| words.iter().map(|word| alphabet.spell(word)).collect();
        let length = difference.unshown_length.filter(|_| difference.first().is_none());
        let summary = match length {
            Some(u64::MAX) => "The languages differ on a word that is too long to show.".to_owned(),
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

    fn undecided(length: Option<usize>, word: Option<&Word>, alphabet: &Alphabet) -> Self {
        let stop = match (word, length) {
            (Some(word), _) => format!("on the word {}", code(&alphabet.show(word))),
            (None, Some(length)) => format!("after the words up to length {length}"),
            (None, None) => "before any word was checked".to_owned(),
        };
        let summary = format!(
            "No difference was found, but the check ran out of steps {stop}. A person should look."
        );
        Self { checked_length: length, ..Self::bare(Verdict::Undecided, summary) }
    }
}
