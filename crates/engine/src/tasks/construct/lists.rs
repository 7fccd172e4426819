//! Answers that list some short words of an infinite language. On short words they look nearly right,
//! so what they earn is limited.

use super::diagnosis::NearestRightAnswer;
use super::keys::{Construction, Target};
use super::size::{self, SMALLEST_ATTEMPT};
use crate::exercise::answer::Answer;
use formats::patch::parts;
use theory::alphabet::{Word, members_among};
use theory::compare::past_the_states;
use theory::context_free::grammar::Variable;
use theory::cycles::has_cycle;
use theory::language::{Engine, Language, SHALLOW_LENGTH};
use theory::machine::Model;
use theory::random::Random;
use theory::regular::dfa::Dfa;
use theory::usage::Usage;

/// What shows that the answer's right words come to an end, though the language's do not.
pub fn evidence(answer: Answer, task: &Construction) -> Option<&'static str> {
    let target = task.target.reference().map(|target| &target.language);
    let (language, finite) =
        (answer.language, "It accepts only finitely many of the language's words");
    if let Some((ours, theirs)) = language.dfa().zip(target.and_then(Language::dfa)) {
        if theirs.is_finite() {
            return None;
        }
        let shared = Dfa::product(ours, theirs, |a, b| a && b, &mut language.budget()).ok()?;
        return shared.minimized().is_finite().then_some(finite);
    }
    let is_recursive =
        matches!(language.engine, Engine::ContextFree(_)) && language.dfa().is_none();
    if is_recursive || target.and_then(Language::is_finite) == Some(true) {
        return None;
    }
    let mut members = long_members(task);
    if let (Engine::Turing(subject), Some(target)) = (&language.engine, target) {
        members.extend(past_the_states(subject, target));
    }
    let longest = members.iter().map(Word::len).max()?;
    if language.is_finite() == Some(true) && 4 * longest > 3 * language.effort.max_length {
        return Some(finite);
    }
    let from = (3 * longest).div_ceil(4);
    let mut tried: Vec<Word> = members.into_iter().filter(|word| word.len() >= from).collect();
    if let Some(target) = target
        && language.is_finite() == Some(false)
    {
        let accepted = language.long_words(from, &mut Random::new(1)).into_iter();
        tried.extend(accepted.filter(|word| target.contains(word) == Some(true)));
    }
    let accepts_none = tried.iter().all(|word| language.is_quickly_right(word, false));
    accepts_none.then_some("It accepts none of the longest words of the language that were tried")
}

/// Known members that are too long to count in the overlap.
fn long_members(task: &Construction) -> Vec<Word> {
    let members = |words: &[(Word, bool)], from: usize| -> Vec<Word> {
        members_among(words).filter(|word| word.len() >= from).cloned().collect()
    };
    match &task.target {
        Target::Language(target) => {
            let (from, deep) = (target.language.shallow().roots.len(), target.language.deep());
            let firsts =
                deep.roots.iter().skip(from).filter_map(|&root| deep.store.walk(root, |_| 0));
            firsts.chain(members(target.language.probes(), from)).collect()
        }
        Target::Sealed(seal) => members(&seal.words, seal.slices.len().min(SHALLOW_LENGTH + 1)),
        Target::Examples => Vec::new(),
    }
}

/// Whether a repair only turns a list into an answer. It does not if the answer is a few parts or
/// more but no larger than the target, and so has one forgotten loop or star.
pub fn is_repair_of_list(
    language: &Language,
    task: &Construction,
    repair: &NearestRightAnswer,
) -> bool {
    let size = size::used(repair.from, repair.machine);
    let of_target = size::of_target(task, repair.machine);
    if repair.edits == 1 && size >= SMALLEST_ATTEMPT && of_target.is_some_and(|most| size <= most) {
        return false;
    }
    // Unused rules do not excuse a long list beside them.
    let is_long = matches!(repair.from.model, Model::Grammar(_))
        && size::used(repair.from, repair.from) > of_target.unwrap_or(0).max(SMALLEST_ATTEMPT);
    is_long && language.is_finite() == Some(true) || lacks_a_loop(language, repair)
}

/// Whether the repair would supply all the repetition that the language needs. A slip that cuts off
/// the student's own loop, or misspells the variable that would close one, does not make a list.
fn lacks_a_loop(language: &Language, repair: &NearestRightAnswer) -> bool {
    let [before, after] = [repair.from, repair.machine].map(Usage::of);
    let revives_rules =
        matches!(repair.from.model, Model::Grammar(_)) && after.unused() < before.unused();
    if revives_rules || language.is_finite() == Some(false) {
        return false;
    }
    let (written, is_used) = (parts(repair.from), after.parts);
    let is_kept: Vec<bool> = parts(repair.machine)
        .iter()
        .zip(is_used)
        .map(|(part, is_used)| is_used && written.contains(part))
        .collect();
    let kept = || (0..is_kept.len()).filter(|&index| is_kept[index]);
    let mut successors;
    match (&repair.machine.model, repair.machine.model.graph()) {
        (Model::Grammar(grammar), _) => {
            successors = vec![Vec::new(); grammar.names.len()];
            for rule in kept().map(|index| &grammar.rules[index]) {
                successors[rule.left.index()].extend(rule.variables().map(Variable::index));
            }
        }
        (model, Some(graph)) => {
            successors = vec![Vec::new(); graph.states.len()];
            for (from, to, _) in kept().map(|index| graph.arrows[index]) {
                successors[from.index()].push(to.index());
            }
            // Every complete DFA for a list has a dead state, which loops.
            for (state, next) in successors.iter_mut().enumerate() {
                if matches!(model, Model::Automaton(_)) && next.iter().all(|&to| to == state) {
                    next.clear();
                }
            }
        }
        (_, None) => return true,
    }
    !has_cycle(&successors)
}
