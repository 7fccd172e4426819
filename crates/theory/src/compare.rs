//! Compares two languages of any kinds, and says how much the result is worth.
//!
//! The methods are tried from the surest down: the product of two automata, inclusion in a regular
//! side, the provers for grammars and for blocks, slices up to a length, and long sampled words. Only the
//! first three give `Equal`. Each counterexample is confirmed by running both machines. Every method has
//! its own budget in `Effort`, so the cost is at most their sum.

use super::alphabet::{Word, shortlex};
use super::blocks::shape::Blocks;
use super::budget::Budget;
use super::context_free::intersect::first_common_word;
use super::context_free::proof::induction::{self, Goal};
use super::context_free::proof::same_up_to_renaming;
use super::context_free::sample::LONGEST_SAMPLE;
use super::cuts::{agree_across_cut, agree_in};
use super::finding::{Difference, EXAMPLES, Finding, Method};
use super::language::{Engine, Language, SHALLOW_LENGTH};
use super::outcome::Outcome;
use super::random::Random;
use super::regular::determinize::Subsets;
use super::regular::dfa::Dfa;
use super::regular::difference::{Disagreement, first_differences};
use super::slices::Slices;
use super::slices::contrast::SurplusSearch;
use super::turing::examination::ExpectedLanguage;
use super::turing::trial::MachineUnderTest;

/// The target's symbols must be the first of the answer's.
pub fn compare(answer: &Language, target: &Language) -> Finding {
    if let Engine::Turing(subject) = &answer.engine {
        return compare_machine(subject, target);
    }
    let mut agreed_lengths = 0;
    if let Some(search) = search_product(answer, target) {
        let found = Difference {
            extra: search.only_left,
            missing: search.only_right,
            ..Difference::default()
        };
        match search.stopped_at {
            _ if !found.is_empty() => return confirmed(found, answer, target),
            None => return Finding::Equal(Method::Automata),
            Some(length) => agreed_lengths = length,
        }
    }
    let mut found = slice_difference(answer.shallow(), target.shallow());
    let answer_within = found.extra.is_empty() && within_regular(answer, target, true, &mut found);
    let target_within =
        found.missing.is_empty() && within_regular(target, answer, false, &mut found);
    if found.extra.is_empty() && answer.symbols > target.symbols {
        within(answer, &Dfa::everything(target.symbols), true, &mut found);
    }
    if found.is_empty()
        && let Some(method) = prove(answer, target, [answer_within, target_within], &mut found)
    {
        return Finding::Equal(method);
    }
    if found.first().is_some_and(|(word, _)| word.len() <= SHALLOW_LENGTH) {
        return confirmed(found, answer, target);
    }
    let theirs = target.deep();
    let ours = answer.slices(theirs.roots.len().saturating_sub(1));
    let deeper = slice_difference(&ours, theirs);
    deeper.extra.into_iter().for_each(|word| found.add(word, true));
    deeper.missing.into_iter().for_each(|word| found.add(word, false));
    let lengths = agreed_lengths.max(ours.roots.len().min(theirs.roots.len()));
    for (word, is_member) in target.examples.iter().filter(|(word, _)| word.len() >= lengths) {
        if answer.run(word).accepted() == Some(!is_member) {
            found.add(word.clone(), !is_member);
        }
    }
    let samples =
        if found.is_empty() { try_long_words(answer, target, lengths, &mut found) } else { 0 };
    if !found.is_empty() {
        return confirmed(found, answer, target);
    }
    Finding::bounded(lengths, samples, target.effort.least_length(target.sigma))
}

/// A Turing machine is run on the target's words, and then the target on the machine's.
fn compare_machine(answer: &MachineUnderTest, target: &Language) -> Finding {
    let expected = ExpectedLanguage {
        short: target.deep(),
        examples: &target.examples,
        samples: target.probes(),
    };
    let finding = answer.compare(&expected);
    if matches!(finding, Finding::Differ(_)) {
        return finding;
    }
    let mut found = Difference::default();
    for word in answer.long_members(target.effort.open_input_steps()) {
        if target.contains(&word) == Some(false)
            && answer.run_patiently(&word).outcome == Outcome::Accepts
        {
            found.add(word, true);
        }
    }
    for word in past_the_states(answer, target) {
        if answer.run_briefly(&word).outcome.accepted() == Some(false) {
            found.add(word, false);
        }
    }
    if found.is_empty() { finding } else { Finding::Differ(found) }
}

/// A machine with many states may only list the words up to `max_length`. These are longer members.
pub fn past_the_states(answer: &MachineUnderTest, target: &Language) -> Vec<Word> {
    let (states, longest) = (answer.program.machine.states.len(), target.effort.max_length);
    if states <= longest / 2 {
        return Vec::new();
    }
    let (random, far) = (&mut Random::new(8), states.min(LONGEST_SAMPLE / 2).max(longest + 1));
    [target.long_words(longest + 1, random), target.long_words(far, random)].concat()
}

/// Like `compare(..).agrees()`, but quick to say no to two automata.
pub fn agreement(answer: &Language, target: &Language) -> Option<Finding> {
    let differ = answer
        .dfa()
        .zip(target.dfa())
        .is_some_and(|(a, t)| a.accepting != t.accepting || a.symbols == t.symbols && a != t);
    (!differ).then(|| compare(answer, target)).filter(Finding::agrees)
}

/// The exact search, when both sides are regular. Automata too large to determinise are
/// explored lazily, so that a wrong one still gets its counterexample.
fn search_product(answer: &Language, target: &Language) -> Option<Disagreement> {
    // For a single comparison of small automata, minimising costs more than it saves.
    if let Some(t) = target.quick_dfa()
        && let Some(a) = answer.quick_dfa()
    {
        let search = first_differences(&a, &t, EXAMPLES, &mut answer.budget());
        if search.stopped_at.is_none() {
            return Some(search);
        }
    }
    let budget = &mut answer.budget();
    Some(match (answer.dfa(), target.dfa()) {
        (Some(a), Some(t)) if a == t => Disagreement::default(),
        (Some(a), Some(t)) => first_differences(a, t, EXAMPLES, budget),
        (Some(a), None) => first_differences(a, lazy_subsets(target)?, 1, budget),
        (None, Some(t)) => first_differences(lazy_subsets(answer)?, t, 1, budget),
        (None, None) => first_differences(lazy_subsets(answer)?, lazy_subsets(target)?, 1, budget),
    })
}

/// The subset construction, carried out on demand, for a language that is given by an NFA.
fn lazy_subsets(language: &Language) -> Option<Subsets<'_>> {
    match &language.engine {
        Engine::Regular(nfa) => Some(Subsets::new(nfa)),
        Engine::ContextFree(_)
        | Engine::Turing(_)
        | Engine::Rewriting(_)
        | Engine::Set(_)
        | Engine::Truncated(_) => None,
    }
}

pub fn slice_difference(answer: &Slices, target: &Slices) -> Difference {
    let mut extra = SurplusSearch::new(answer, target, EXAMPLES);
    let mut missing = SurplusSearch::new(target, answer, EXAMPLES);
    for length in 0..answer.roots.len().min(target.roots.len()) {
        extra.collect(length);
        missing.collect(length);
    }
    Difference { extra: extra.words, missing: missing.words, ..Difference::default() }
}

fn within_regular(
    inner: &Language,
    outer: &Language,
    is_answer: bool,
    found: &mut Difference,
) -> bool {
    outer.dfa().is_some_and(|dfa| within(inner, dfa, is_answer, found))
}

/// Whether a context-free language is proved to lie within a regular one. If it does not, its
/// first word outside is recorded, however long that is.
pub fn within(inner: &Language, outer: &Dfa, is_answer: bool, found: &mut Difference) -> bool {
    let Some(context_free) = inner.context_free() else { return false };
    let outside = outer.complement(inner.symbols.max(outer.symbols));
    let Ok(witness) = first_common_word(&context_free.binary, &outside, &mut inner.budget()) else {
        return false;
    };
    let Some(witness) = witness else { return true };
    let length = witness.length;
    match witness.word() {
        Some(word) => found.add(word, is_answer),
        None => found.unshown_length = Some(length),
    }
    false
}

/// The prover for blocks is complete, so where it gives no proof it may record a counterexample.
fn prove(
    answer: &Language,
    target: &Language,
    [answer_within, target_within]: [bool; 2],
    found: &mut Difference,
) -> Option<Method> {
    let grammars =
        answer.context_free().zip(target.context_free()).map(|(a, t)| (&a.grammar, &t.grammar));
    let steps = target.effort.proof_steps;
    if grammars
        .is_some_and(|(a, t)| same_up_to_renaming(a, t, &mut Budget::new(steps / 10)) == Ok(true))
    {
        return Some(Method::Renaming);
    }
    if answer_within && target_within {
        return Some(Method::Automata);
    }
    if shared_blocks(answer, target, found)
        .is_some_and(|blocks| agree_in(&blocks, answer, target, found))
    {
        return Some(Method::Blocks);
    }
    let (a, t) = grammars.filter(|_| found.is_empty())?;
    let (first, second, goal) = match (answer_within, target_within) {
        (true, _) => (t, a, Goal::FirstInSecond),
        (_, true) => (a, t, Goal::FirstInSecond),
        _ => (a, t, Goal::BothWays),
    };
    if induction::prove(first, second, goal, &mut Budget::new(steps)) == Ok(true) {
        return Some(Method::Induction);
    }
    agree_across_cut(answer, target, found).then_some(Method::Blocks)
}

/// Blocks that hold both languages. A word of the answer that is outside the target's is recorded.
fn shared_blocks(answer: &Language, target: &Language, found: &mut Difference) -> Option<Blocks> {
    let theirs = &target.in_blocks()?.blocks;
    if matches!(answer.engine, Engine::Set(_)) {
        return Blocks::holding(&[theirs.0.clone(), answer.blocks()?.0]);
    }
    within(answer, &theirs.dfa(target.symbols), true, found).then(|| theirs.clone())
}

/// Tests long words from both sides, and their near misses. Returns how many agreed.
fn try_long_words(
    answer: &Language,
    target: &Language,
    lengths: usize,
    found: &mut Difference,
) -> usize {
    let random = &mut Random::new(1);
    let mut words =
        [target.long_words(lengths, random), answer.long_words(lengths, random)].concat();
    let near: Vec<Word> = words.iter().map(|word| random.near_miss(word, target.sigma)).collect();
    words.extend(near.into_iter().filter(|word| word.len() >= lengths));
    words.sort_by(shortlex);
    words.dedup();
    let mut agreed = 0;
    for word in words {
        match (answer.run(&word).accepted(), target.run(&word).accepted()) {
            (Some(ours), Some(theirs)) if ours == theirs => agreed += 1,
            (Some(ours), Some(_)) => found.add(word, ours),
            // A search has its words at hand, but each longer parse would run out of steps too.
            _ if matches!(answer.engine, Engine::Rewriting(_)) => {}
            _ => break,
        }
    }
    agreed
}

/// Runs both machines on each counterexample. One that they do not bear out is our fault,
/// and gives no verdict.
fn confirmed(found: Difference, answer: &Language, target: &Language) -> Finding {
    let claims =
        found.extra.iter().map(|w| (w, true)).chain(found.missing.iter().map(|w| (w, false)));
    for (word, accepts) in claims {
        if answer.run(word).accepted() == Some(!accepts)
            || target.run(word).accepted() == Some(accepts)
        {
            return Finding::Undecided { length: None, word: Some(word.clone()) };
        }
    }
    Finding::Differ(found)
}
