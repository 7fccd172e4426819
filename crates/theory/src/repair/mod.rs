//! The fewest edits that make an answer right.
//!
//! Partial credit depends on the number of edits, so that number must not depend on the order of
//! states or rules. Each search therefore covers a whole level or none of it.

mod base_cases;
mod expressions;
pub mod neighbours;
mod relabel;
#[cfg(test)]
mod tests;

use std::sync::PoisonError;

use super::alphabet::{Word, length_with_at_most, words_of_length};
use super::budget::Effort;
use super::canonical::Canonical;
use super::compare::compare;
use super::finding::{Difference, Finding};
use super::fingerprint;
use super::language::{Engine, Language, SHALLOW_LENGTH};
use super::machine::{Machine, Model};
use super::usage::Usage;

/// Single edits are not tried when their number times the machine's size is above this.
const MOST_WORK: usize = 400_000;

/// Nor on an automaton or regex whose DFA is larger than this.
const MOST_STATES: usize = 300;

/// Nor are base cases looked for in a grammar with more rules than this.
const MOST_RULES: usize = 200;

/// A Turing machine is first tried up to the length that has this many words.
const FIRST_WORDS: u64 = 100;

#[derive(Debug)]
pub struct Repair {
    pub machine: Machine,
    pub edits: usize,
    /// How far the repaired machine was verified.
    pub comparison: Finding,
}

/// `allowed` says whether an edited machine is still of a kind that will do.
pub fn find(
    answer: (&Machine, &Language),
    target: &Language,
    difference: &Difference,
    allowed: impl Fn(&Machine) -> bool,
) -> Option<Repair> {
    let (machine, language) = answer;
    let mut screen =
        CounterexampleFilter { target, effort: language.effort.brief(), words: Vec::new() };
    screen.learn(difference);
    let mut search = RepairSearch { machine, language, screen, allowed: &allowed };
    let relabelled = search.relabelled();
    if relabelled.as_ref().is_some_and(|repair| repair.edits == 1) {
        return search.single_edit(relabelled, difference);
    }
    search.single_edit(None, difference).or(relabelled).or_else(|| search.base_cases(difference))
}

struct RepairSearch<'a> {
    machine: &'a Machine,
    language: &'a Language,
    screen: CounterexampleFilter<'a>,
    allowed: &'a dyn Fn(&Machine) -> bool,
}

impl RepairSearch<'_> {
    fn relabelled(&mut self) -> Option<Repair> {
        let Model::Automaton(automaton) = &self.machine.model else { return None };
        let (repaired, edits) =
            relabel::repair(automaton, self.machine.alphabet.len(), self.screen.target.dfa()?)?;
        self.screen.verify(self.machine.with_model(Model::Automaton(repaired)), edits)
    }

    fn is_promising(&mut self, candidate: &Machine) -> bool {
        self.screen.passes(candidate) && (self.allowed)(candidate)
    }

    fn has_few_neighbours(&self) -> bool {
        let is_regular = matches!(self.machine.model, Model::Automaton(_) | Model::Regex(_));
        let is_tame =
            !is_regular || self.language.dfa().is_some_and(|dfa| dfa.len() <= MOST_STATES);
        is_tame && neighbours::work(self.machine) <= MOST_WORK
    }

    /// The single edit that brings the fewest unused parts to life. `best` is one that is known.
    fn single_edit(&mut self, mut best: Option<Repair>, difference: &Difference) -> Option<Repair> {
        let unused = Usage::of(self.machine).unused();
        let revived = |repaired: &Machine| {
            if unused == 0 { 0 } else { unused.saturating_sub(Usage::of(repaired).unused()) }
        };
        let mut least = best.as_ref().map_or(usize::MAX, |repair| revived(&repair.machine));
        if least == 0 || !self.has_few_neighbours() {
            return best;
        }
        let mut candidate = self.machine.clone();
        let (machine, effort) = (self.machine, self.screen.effort.clone());
        let suspects = |part: usize| may_mend(machine, part, difference, &effort);
        neighbours::visit(machine, &suspects, &mut |model| {
            candidate.model.clone_from(model);
            if self.is_promising(&candidate)
                && revived(&candidate) < least
                && let Some(repair) = self.screen.verify(candidate.clone(), 1)
            {
                least = revived(&candidate);
                best = Some(repair);
            }
            least == 0
        });
        best
    }

    fn base_cases(&mut self, difference: &Difference) -> Option<Repair> {
        let Model::Grammar(grammar) = &self.machine.model else { return None };
        // More rules never take a word away.
        if !difference.extra.is_empty() || grammar.rules.len() > MOST_RULES {
            return None;
        }
        base_cases::search(grammar, self.language.sigma, &difference.missing, |extended, edits| {
            let candidate = self.machine.with_model(Model::Grammar(extended));
            if self.is_promising(&candidate) { self.screen.verify(candidate, edits) } else { None }
        })
    }
}

/// A word that is wrongly accepted without a part stays so, whatever that part is changed to.
fn may_mend(machine: &Machine, part: usize, difference: &Difference, effort: &Effort) -> bool {
    if difference.extra.is_empty() {
        return true;
    }
    let is_old = part < machine.model.part_lines().len();
    let without = || Language::of(&machine.with_model(machine.model.without_part(part)), effort);
    let accepts_one =
        |rest: Language| difference.extra.iter().any(|word| rest.is_quickly_right(word, true));
    is_old && !without().is_ok_and(accepts_one)
}

/// Turns candidates down on the words that earlier ones got wrong, before any full comparison.
struct CounterexampleFilter<'a> {
    target: &'a Language,
    effort: Effort,
    /// Words, and whether the target has them. The one that last caught a candidate is first.
    words: Vec<(Word, bool)>,
}

impl CounterexampleFilter<'_> {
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

    /// A comparison runs a Turing machine on thousands of words before it looks at the first.
    fn short_counterexample(&self, candidate: &Language) -> Option<(Word, bool)> {
        let Engine::Turing(subject) = &candidate.engine else { return None };
        let longest = length_with_at_most(FIRST_WORDS, self.target.sigma, SHALLOW_LENGTH);
        (0..=longest).flat_map(|length| words_of_length(self.target.sigma, length)).find_map(
            |word| {
                let wanted = self.target.contains(&word)?;
                (subject.run_briefly(&word).outcome.accepted()? != wanted).then_some((word, wanted))
            },
        )
    }

    /// Many wrong answers are repaired into the same right one, so the target remembers the comparisons.
    fn comparison(&self, machine: &Machine, language: &Language) -> Option<Finding> {
        let Some(Canonical { machine, .. }) = Canonical::of(machine) else {
            return Some(compare(language, self.target));
        };
        let key = fingerprint::of_value(&(&machine, &self.effort));
        let known = || self.target.repairs.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(finding) = known().get(&key) {
            return Some(finding.clone());
        }
        let finding = compare(&Language::of(&machine, &self.effort).ok()?, self.target);
        Some(known().entry(key).or_insert(finding).clone())
    }

    fn verify(&mut self, machine: Machine, edits: usize) -> Option<Repair> {
        let language = Language::of(&machine, &self.effort).ok()?;
        if let Some(word) = self.short_counterexample(&language) {
            self.words.push(word);
            return None;
        }
        match self.comparison(&machine, &language)? {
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
