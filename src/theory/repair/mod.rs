//! The fewest edits that make an answer right.
//!
//! Partial credit depends on the number of edits, so that number must not depend on the order of
//! states or rules. Each search therefore covers a whole level or none of it.

mod base_cases;
pub mod neighbours;
mod relabel;
#[cfg(test)]
mod tests;

use std::cell::LazyCell;

use super::alphabet::Word;
use super::compare::compare;
use super::finding::{Difference, Finding};
use super::language::Language;
use super::machine::{Machine, Model};
use super::usage::Usage;

/// Single edits are not tried when their number times the machine's size is above this.
const MOST_WORK: usize = 400_000;

/// Nor on an automaton or regex whose DFA is larger than this.
const MOST_STATES: usize = 300;

/// Nor are base cases looked for in a grammar with more rules than this.
const MOST_RULES: usize = 200;

#[derive(Debug)]
pub struct Repair {
    pub machine: Machine,
    pub edits: usize,
    /// How far the repaired machine was verified.
    pub comparison: Finding,
}

/// `allowed` says whether an edited machine is still of a kind that will do. Of the single
/// edits, the one is taken that brings the fewest unused parts to life.
pub fn find(
    answer: (&Machine, &Language),
    target: &Language,
    difference: &Difference,
    allowed: impl Fn(&Machine) -> bool,
) -> Option<Repair> {
    let (machine, language) = answer;
    let mut screen = Screen { target, effort: language.effort.brief(), words: Vec::new() };
    screen.learn(difference);
    let several = match (&machine.model, target.dfa()) {
        (Model::Automaton(automaton), Some(dfa)) => {
            relabel::repair(automaton, machine.alphabet.len(), dfa)
        }
        _ => None,
    };
    let several = several.and_then(|(automaton, edits)| {
        screen.verify(machine.with_model(Model::Automaton(automaton)), edits)
    });
    let is_regular = matches!(machine.model, Model::Automaton(_) | Model::Regex(_));
    let is_tame = !is_regular || language.dfa().is_some_and(|dfa| dfa.len() <= MOST_STATES);
    let unused = LazyCell::new(|| Usage::of(machine).unused());
    let revived = |repaired: &Machine| {
        if *unused == 0 { 0 } else { unused.saturating_sub(Usage::of(repaired).unused()) }
    };
    let (mut single, several) = match several {
        Some(repair) if repair.edits == 1 => (Some(repair), None),
        several => (None, several),
    };
    let mut least = single.as_ref().map_or(usize::MAX, |repair| revived(&repair.machine));
    if least == 0 {
        return single;
    }
    let mut candidate = machine.clone();
    let mut attempt = |model: &Model, edits: usize, to_beat: usize| {
        candidate.model.clone_from(model);
        let is_promising =
            screen.passes(&candidate) && allowed(&candidate) && revived(&candidate) < to_beat;
        is_promising.then(|| screen.verify(candidate.clone(), edits)).flatten()
    };

    if is_tame && neighbours::work(machine) <= MOST_WORK {
        neighbours::visit(machine, &mut |model| {
            if let Some(repair) = attempt(model, 1, least) {
                least = revived(&repair.machine);
                single = Some(repair);
            }
            least == 0
        });
    }
    single.or(several).or_else(|| match &machine.model {
        Model::Grammar(grammar)
            if difference.extra.is_empty() && grammar.rules.len() <= MOST_RULES =>
        {
            base_cases::search(grammar, language.sigma, &difference.missing, |grammar, edits| {
                attempt(&Model::Grammar(grammar), edits, usize::MAX)
            })
        }
        _ => None,
    })
}

/// Turns candidates down on the words that earlier ones got wrong, before any full comparison.
struct Screen<'a> {
    target: &'a Language,
    effort: super::budget::Effort,
    /// Words, and whether the target has them. The one that last caught a candidate is first.
    words: Vec<(Word, bool)>,
}

impl Screen<'_> {
    fn learn(&mut self, difference: &Difference) {
        self.words.extend(difference.extra.iter().map(|word| (word.clone(), false)));
        self.words.extend(difference.missing.iter().map(|word| (word.clone(), true)));
    }

    fn passes(&mut self, candidate: &Machine) -> bool {
        let Ok(language) = Language::of(candidate, &self.effort) else { return false };
        let caught =
            self.words.iter().position(|(word, wanted)| !language.is_quickly_right(word, *wanted));
        caught.map(|at| self.words[..=at].rotate_right(1)).is_none()
    }

    fn verify(&mut self, machine: Machine, edits: usize) -> Option<Repair> {
        match compare(&Language::of(&machine, &self.effort).ok()?, self.target) {
            Finding::Differ(difference) => {
                self.learn(&difference);
                None
            }
            Finding::Undecided { word: Some(word), .. } => {
                self.words.extend(self.target.contains(&word).map(|is_member| (word, is_member)));
                None
            }
            comparison => comparison.agrees().then_some(Repair { machine, edits, comparison }),
        }
    }
}
