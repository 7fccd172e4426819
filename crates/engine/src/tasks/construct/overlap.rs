//! The words on which an answer's overlap with the target is measured.

use super::keys::{Construction, Target};
use super::trivial::Trivial;
use crate::judging::credit::{Credit, LIST_SHARE, percent};
use theory::alphabet::Word;
use theory::language::{Engine, Language};
use theory::slices::contrast::{self, OverlapCounts, tallies};

/// The short words are not enough if fewer lengths than this have a word of the language.
const FEWEST_LENGTHS: usize = 3;

/// Longer words are added until so many lengths have one.
const MOST_LENGTHS: usize = 6;

pub struct Overlap {
    tallies: Vec<OverlapCounts>,
    /// What to call the words that were tallied.
    pub scope: String,
    /// Only long words were, since all short ones are right.
    is_right_on_short_words: bool,
}

impl Overlap {
    fn on(tallies: Vec<OverlapCounts>, scope: impl Into<String>) -> Self {
        Self { tallies, scope: scope.into(), is_right_on_short_words: false }
    }

    pub fn of(answer: &Language, task: &Construction) -> Self {
        let mut overlap = match &task.target {
            Target::Language(target) => by_length(answer, &target.language),
            Target::Sealed(seal) => {
                return Self::on(
                    vec![of_words(&seal.words, answer)],
                    "the sealed course's sample of words",
                );
            }
            Target::Examples => {
                return Self::on(vec![of_words(&task.examples, answer)], "the examples");
            }
        };
        if matches!(&answer.engine, Engine::Turing(subject) if subject.has_open_runs()) {
            overlap.scope += " (with a guess for the runs that did not finish)";
        }
        overlap
    }

    pub fn trivial(&self, answer: &Language) -> Option<Trivial> {
        Trivial::of(answer, &self.tallies)
            .filter(|_| answer.dfa().is_some() || !self.is_right_on_short_words)
    }

    /// Getting all short words right earns what a list of them does.
    pub fn credit(&self) -> Credit {
        let share = contrast::overlap(&self.tallies);
        let reason =
            format!("On {}, the overlap with the right language is {}", self.scope, percent(share));
        if self.is_right_on_short_words && share < LIST_SHARE {
            return Credit {
                share: LIST_SHARE,
                reason: format!(
                    "{reason}; being right on the short words earns {}",
                    percent(LIST_SHARE)
                ),
            };
        }
        Credit { share, reason }
    }
}

/// Words whose outcome stays open are left out.
fn of_words(words: &[(Word, bool)], answer: &Language) -> OverlapCounts {
    let mut tally = OverlapCounts::default();
    for (word, is_member) in words {
        match (answer.run_briefly(word).accepted(), is_member) {
            (Some(true), true) => tally.both += 1.0,
            (Some(true), false) => tally.only_answer += 1.0,
            (Some(false), true) => tally.only_target += 1.0,
            (Some(false), false) => tally.neither += 1.0,
            (None, _) => {}
        }
    }
    tally
}

fn populated(tallies: &[OverlapCounts]) -> usize {
    tallies.iter().filter(|tally| tally.both + tally.only_target > 0.0).count()
}

/// The short words. Longer ones are added where the language has hardly any short ones, and take
/// their place where the answer gets all of them right.
fn by_length(answer: &Language, target: &Language) -> Overlap {
    let short = tallies(&answer.estimate(), target.shallow(), target.sigma);
    let (last, is_sparse) = (short.len().saturating_sub(1), populated(&short) < FEWEST_LENGTHS);
    let is_flawless = short.iter().all(|tally| tally.only_answer + tally.only_target == 0.0);
    let long =
        if is_flawless || is_sparse { longer(answer, target, short.len()) } else { Vec::new() };
    if populated(&long) == 0 {
        Overlap::on(short, format!("the words up to length {last}"))
    } else if is_flawless {
        let scope = format!("the words above length {last} that were tried");
        Overlap { tallies: long, scope, is_right_on_short_words: populated(&short) > 0 }
    } else {
        Overlap::on(
            [short, long].concat(),
            format!("the words up to length {last} and some longer ones"),
        )
    }
}

/// From a length on: all words where both sides can list them, and otherwise the target's samples.
fn longer(answer: &Language, target: &Language, from: usize) -> Vec<OverlapCounts> {
    let is_machine = matches!(answer.engine, Engine::Turing(_));
    let deep =
        if is_machine { Vec::new() } else { tallies(answer.deep(), target.deep(), target.sigma) };
    let listed = deep.len().max(from);
    let groups = std::iter::once_with(|| target.probes())
        .flat_map(|words| words.chunk_by(|a, b| a.0.len() == b.0.len()));
    let sampled =
        groups.filter(|words| words[0].0.len() >= listed).map(|words| of_words(words, answer));
    let mut long = Vec::new();
    for tally in deep.into_iter().skip(from).chain(sampled) {
        long.push(tally);
        if populated(&long) == MOST_LENGTHS {
            break;
        }
    }
    long
}
