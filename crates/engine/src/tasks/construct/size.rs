//! The size that the edits of a repair are measured against.

use super::keys::Construction;
use crate::course::reference::Reference;
use formats::patch::parts;
use theory::machine::{Machine, Model};
use theory::usage::Usage;

/// A repair is measured against at least this many parts, if the answer has them, so that one
/// slip in a machine of five states keeps most of the marks even where the target is smaller.
const FAIR_SIZE: usize = 5;

/// With fewer parts than this, being one edit from right says little.
pub const SMALLEST_ATTEMPT: usize = 4;

/// A model's size, and the name of what is counted.
fn written(model: &Model) -> (usize, &'static str) {
    match model {
        Model::Automaton(automaton) => (automaton.states.len(), "state"),
        Model::Regex(regex) => (regex.leaves(), "symbol"),
        Model::Grammar(grammar) => (grammar.rules.len(), "rule"),
        Model::Unrestricted(grammar) => (grammar.rules.len(), "rule"),
        Model::Pda(_) | Model::Turing(_) => (model.part_lines().len(), "move"),
        Model::Set(_) => (FAIR_SIZE, "part"),
    }
}

/// The repaired answer's size, without what neither it nor the student's own can ever use.
pub fn used(original: &Machine, repaired: &Machine) -> usize {
    let [before, after] = [original, repaired].map(Usage::of);
    match &repaired.model {
        Model::Automaton(_) => (0..after.states.len())
            .filter(|&state| after.states[state] || before.states.get(state) == Some(&true))
            .count(),
        Model::Regex(regex) => regex.leaves(),
        Model::Grammar(_)
        | Model::Unrestricted(_)
        | Model::Pda(_)
        | Model::Turing(_)
        | Model::Set(_) => {
            if !after.parts.contains(&false) {
                return after.parts.len();
            }
            let was_used: Vec<_> = parts(original)
                .into_iter()
                .zip(before.parts)
                .filter_map(|(part, is_used)| is_used.then_some(part))
                .collect();
            parts(repaired)
                .iter()
                .zip(after.parts)
                .filter(|(part, is_used)| *is_used || was_used.contains(part))
                .count()
        }
    }
}

/// A regular set has the size of its minimal DFA, however it is spelled.
fn stated(target: &Reference) -> (usize, &'static str) {
    let model = &target.machine.model;
    match target.language.dfa().filter(|_| matches!(model, Model::Set(_))) {
        Some(dfa) => (dfa.completed(dfa.symbols).len(), "state"),
        None => written(model),
    }
}

/// The target's size, if it can be counted as that of `answer` is.
pub fn of_target(task: &Construction, answer: &Machine) -> Option<usize> {
    let (target, (_, unit)) = (task.target.reference()?, written(&answer.model));
    let (size, same_unit) = stated(target);
    match target.language.dfa() {
        Some(dfa) if unit == "state" => Some(dfa.completed(dfa.symbols).len()),
        _ => (same_unit == unit).then_some(size),
    }
}

/// The repaired answer's size, but not far above the target's.
pub fn yardstick(
    task: &Construction,
    original: &Machine,
    repaired: &Machine,
) -> (usize, &'static str) {
    let (size, (_, unit)) = (used(original, repaired), written(&repaired.model));
    let in_other_unit = task.target.reference().map(|target| 2 * stated(target).0);
    let of_target = of_target(task, repaired).or(in_other_unit).unwrap_or(size);
    (size.min(of_target.max(FAIR_SIZE)), unit)
}
