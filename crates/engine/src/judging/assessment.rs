//! From the right and wrong steps of a worked answer to its verdict, its points and its feedback.

use super::credit::{self, Credit};
use crate::course::exercise::Exercise;
use crate::course::settings::Hints;
use crate::outcome::feedback::{Feedback, Hint};
use crate::outcome::figure::Figure;
use crate::outcome::judgement::{Judgement, Score, Specimen, Standard};
use crate::outcome::verdict::{Comparison, Evidence, Verdict};
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::wording::{code, counted};
use theory::alphabet::{Symbol, Word};
use theory::context_free::grammar::Grammar;
use theory::fingerprint;
use theory::language::Language;
use theory::machine::{Machine, Model};
use theory::stepwise::subsets::WordTransitions;

/// So many wrong steps are explained.
const EXPLAINED: usize = 3;

/// What a task is done on.
#[derive(Clone, Copy)]
pub struct Material<'a> {
    pub exercise: &'a Exercise,
    pub machine: &'a Machine,
    pub language: &'a Language,
    /// The task's own words.
    pub words: &'a [Word],
}

impl<'a> Material<'a> {
    pub fn grammar(&self) -> Result<&'a Grammar, Unassessed> {
        let Model::Grammar(grammar) = &self.machine.model else {
            return Err(Unassessed::Open("There is no grammar.".to_owned()));
        };
        Ok(grammar)
    }

    pub fn automaton(&self) -> Result<WordTransitions<'a>, Unassessed> {
        let Model::Automaton(own) = &self.machine.model else {
            return Err(Unassessed::Open("There is no finite automaton.".to_owned()));
        };
        Ok(WordTransitions::of(own, self.language.sigma))
    }

    /// A word, for a message.
    pub fn shown(&self, word: &[Symbol]) -> String {
        code(&self.machine.alphabet.show(word))
    }

    pub fn has(&self, word: &[Symbol]) -> Result<bool, Unassessed> {
        let cause = || Unassessed::Open(format!("The steps ran out on {}.", self.shown(word)));
        self.language
            .run_briefly(word)
            .accepted()
            .or_else(|| self.language.run(word).accepted())
            .ok_or_else(cause)
    }
}

/// A step or a cell that is wrong or missing.
#[derive(Clone, Debug)]
pub struct Slip {
    pub line: u32,
    pub reason: String,
    /// What would be right, which gives part of the solution away.
    pub remedy: Option<String>,
}

impl Slip {
    pub fn new(line: u32, reason: impl Into<String>) -> Self {
        Self { line, reason: reason.into(), remedy: None }
    }

    pub fn mended(self, remedy: impl Into<String>) -> Self {
        Self { remedy: Some(remedy.into()), ..self }
    }
}

#[derive(Default)]
pub struct Assessment {
    /// What was checked, to be said where all is right.
    pub checked: String,
    /// Where only some constants were tried, the greatest.
    pub bound: Option<usize>,
    pub slips: Vec<Slip>,
    /// How many steps count as right, of how many, and what one is called. None earns nothing.
    pub tally: Option<(usize, usize, &'static str)>,
    /// The student's own chain or table, with the slips marked.
    pub figure: Option<Figure>,
    pub notes: Vec<Diagnostic>,
    pub doubt: Option<Diagnostic>,
}

/// Why there is no verdict of right or wrong.
pub enum Unassessed {
    Unreadable(Diagnostic),
    /// A person must decide, for this cause.
    Open(String),
}

impl From<Diagnostic> for Unassessed {
    fn from(error: Diagnostic) -> Self {
        Self::Unreadable(error)
    }
}

pub type Assessed = Result<Assessment, Unassessed>;

/// Of several attempts, one that is right; or else the last of the longest, with a doubt if they are several.
pub fn best(attempts: Vec<(usize, Assessed)>) -> Option<Assessed> {
    let is_right = |assessed: &Assessed| assessed.as_ref().is_ok_and(|own| own.slips.is_empty());
    let is_only = attempts.len() == 1;
    let (_, assessed) =
        attempts.into_iter().max_by_key(|(size, assessed)| (is_right(assessed), *size))?;
    Some(assessed.map(|own| match own.slips.first().filter(|_| !is_only) {
        Some(slip) => Assessment {
            doubt: Some(Diagnostic::warning(
                Code::DoubtfulReading,
                Some(slip.line),
                "The steps are in several pieces, and the longest was graded.",
            )),
            ..own
        },
        None => own,
    }))
}

pub fn judgement(exercise: &Exercise, assessed: Assessed) -> Judgement {
    let unreadable = |error| Judgement { diagnostics: vec![error], ..Judgement::unreadable() };
    match assessed {
        Err(Unassessed::Unreadable(error)) => unreadable(error),
        Err(Unassessed::Open(cause)) => Judgement::without_machine(
            Verdict::Undecided,
            &format!("{cause} A person should look."),
        ),
        Ok(Assessment { doubt: Some(doubt), slips, .. }) if !slips.is_empty() => {
            unreadable(doubt.for_a_person())
        }
        Ok(own) if own.slips.is_empty() => {
            let (evidence, method) = if own.bound.is_some() {
                (Evidence::Bounded, None)
            } else {
                (Evidence::Proof, Some("steps"))
            };
            let comparison = Comparison {
                evidence: Some(evidence),
                method,
                checked_length: own.bound,
                ..Comparison::bare(Verdict::Correct, own.checked)
            };
            Judgement {
                diagnostics: own.notes,
                ..Judgement::new(comparison, credit::full(exercise))
            }
        }
        Ok(own) => incorrect(exercise, own),
    }
}

fn incorrect(exercise: &Exercise, own: Assessment) -> Judgement {
    let (scoring, level) = (&exercise.settings.scoring, exercise.settings.hints);
    let score = match own.tally.filter(|_| scoring.partial_credit) {
        Some((right, total, unit)) => {
            let share = right as f64 / total.max(1) as f64;
            let reason = format!(
                "{right} of {} {} as right, which is {}",
                counted(total, unit),
                if right == 1 { "counts" } else { "count" },
                credit::percent(share)
            );
            Credit { share, reason }.weighed(scoring, true).score(exercise)
        }
        None => Score::NOTHING,
    };
    let mut feedback = Feedback {
        evidence: own.figure.into_iter().filter(|_| level >= Hints::Examples).collect(),
        ..Feedback::default()
    };
    for slip in own.slips.iter().take(EXPLAINED).filter(|_| level >= Hints::Examples) {
        feedback.hints.push(Hint::new("wrong-step", Some(slip.line), slip.reason.clone()));
        feedback.hints.extend(
            slip.remedy
                .clone()
                .filter(|_| level >= Hints::Fix)
                .map(|remedy| Hint::new("right-step", Some(slip.line), remedy)),
        );
    }
    let first = own.slips[0].reason.clone();
    let evidence = own.bound.map(|_| Evidence::Bounded);
    let summary = if own.slips.len() == 1 {
        "The answer has a mistake.".to_owned()
    } else {
        format!("The answer has {} mistakes.", own.slips.len())
    };
    Judgement {
        specimen: Some(Box::new(Specimen {
            machine: None,
            fingerprint: fingerprint::of_value(&first),
            is_foreseen: false,
            standard: Standard::Steps(first),
        })),
        diagnostics: own.notes,
        feedback,
        ..Judgement::new(
            Comparison { evidence, ..Comparison::bare(Verdict::Incorrect, summary) },
            score,
        )
    }
}
