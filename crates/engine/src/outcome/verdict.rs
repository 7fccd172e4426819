//! Verdicts, and what they rest on.
//!
//! The `nerode` crate offers these types to other programs as they are, so a public method or a trait
//! that is added here becomes part of its promise. What only Nerode needs is a free function.

#![warn(missing_docs)]

use serde::{Deserialize, Serialize};

/// The outcome for one answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The right language in the required form.
    Correct,
    /// Another language.
    Incorrect,
    /// The right language, but not the kind or form that was asked for.
    WrongForm,
    /// No machine could be read.
    Unreadable,
    /// There is no file, and no section of a sheet with anything in it.
    Missing,
    /// A budget ran out too early; a person should look.
    Undecided,
}

/// Every verdict, in the order in which reports list them.
pub const VERDICTS: [Verdict; 6] = [
    Verdict::Correct,
    Verdict::Incorrect,
    Verdict::WrongForm,
    Verdict::Unreadable,
    Verdict::Missing,
    Verdict::Undecided,
];

/// A verdict as results spell it.
pub fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Correct => "correct",
        Verdict::Incorrect => "incorrect",
        Verdict::WrongForm => "wrong-form",
        Verdict::Unreadable => "unreadable",
        Verdict::Missing => "missing",
        Verdict::Undecided => "undecided",
    }
}

/// A sign that tells verdicts apart without colour.
pub fn verdict_sign(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Correct => "✓",
        Verdict::Incorrect => "✗",
        Verdict::WrongForm => "≈",
        Verdict::Unreadable => "!",
        Verdict::Missing => "–",
        Verdict::Undecided => "?",
    }
}

/// What a verdict about the language rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Evidence {
    /// The languages are equal.
    Proof,
    /// Every word up to a length agrees.
    Bounded,
    /// The exercise's examples agree, and nothing else was checked.
    Examples,
    /// The languages differ on a word.
    Counterexample,
}

/// How two languages compare, in words over their alphabet.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// `Correct` if no difference was found, `Incorrect` if one was, and otherwise `Undecided`.
    /// In a graded answer it can be any verdict.
    pub verdict: Verdict,
    /// What the verdict rests on.
    pub evidence: Option<Evidence>,
    /// Every word up to this length agrees.
    pub checked_length: Option<usize>,
    /// For a proof: `automata`, `renaming`, `induction`, `blocks` or `hash`.
    pub method: Option<&'static str>,
    /// Words that only the answer (the first machine) accepts, shortest first.
    pub wrongly_accepted: Vec<String>,
    /// Words that only the target (the second machine) accepts, shortest first.
    pub wrongly_rejected: Vec<String>,
    /// Where the exercise asks for a function: the first inputs with a wrong output.
    pub wrong_outputs: Vec<WrongOutput>,
    /// The length of a counterexample that cannot be shown.
    pub counterexample_length: Option<u64>,
    /// The verdict and its evidence, in a sentence or two.
    pub summary: String,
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
}

/// An input on which a Turing machine leaves the wrong tape.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct WrongOutput {
    /// The input.
    pub input: String,
    /// The tape that it should leave.
    pub expected: String,
    /// The tape that it leaves; `None` if it never halts.
    pub actual: Option<String>,
}
