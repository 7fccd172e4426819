//! The regular algorithms against naive ones, on seeded random machines.

use super::determinize::{Subsets, determinize};
use super::dfa::{DEAD, Dfa};
use super::eliminate::to_regex;
use super::nerode::{Fault, fault};
use super::nfa::Nfa;
use super::path::best_path;
use super::regex::Regex;
use crate::alphabet::{Alphabet, Symbol};
use crate::budget::Effort;
use crate::compare::compare;
use crate::finding::{EXAMPLES, Finding};
use crate::language::Language;
use crate::machine::Model;
use crate::random::Random;
use crate::testing::*;

#[test]
fn determinising_keeps_the_language() {
    let (random, words) = (&mut Random::new(1), words(6));
    for _ in 0..400 {
        let mut automaton = nfa(random, 6);
        // Past 64 states, sets of states are lists and not bit masks.
        let idle = 64 * random.below(2);
        automaton.states.extend(states(random, idle));
        let nfa =
            Nfa::from_automaton(&automaton, &Alphabet::new(["a", "b"]), &mut plenty()).unwrap();
        let dfa = determinize(&nfa, &mut plenty()).unwrap();
        assert_eq!(Subsets::of_lists(&nfa).into_dfa(&mut plenty()).unwrap(), dfa);
        for word in &words {
            let path = best_path(&nfa, automaton.states.len(), word).unwrap();
            assert_eq!(
                [dfa.accepts(word), nfa.accepts(word), path.accepted],
                [automaton_accepts(&automaton, word); 3],
                "{automaton:?} {word:?}"
            );
            let steps = path.steps.iter().map(|&(index, _)| &automaton.transitions[index]);
            assert!(
                steps
                    .into_iter()
                    .try_fold(path.start, |at, step| (step.from == at).then_some(step.to))
                    .is_some()
            );
        }
    }
}

#[test]
fn minimising_leaves_one_state_for_each_residual() {
    let (random, words) = (&mut Random::new(2), words(7));
    for round in 0..400 {
        let dfa = dfa(random, 1 + round % 7).as_dfa(2).unwrap();
        let residual = |start: u32| {
            words.iter().map(|word| Dfa { start, ..dfa.clone() }.accepts(word)).collect::<Vec<_>>()
        };
        let reached: std::collections::BTreeSet<u32> =
            words.iter().map(|word| dfa.after(word)).collect();
        let live: std::collections::BTreeSet<_> =
            reached.into_iter().map(residual).filter(|row| row.contains(&true)).collect();
        let minimal = dfa.minimized();
        assert_eq!(minimal.len(), live.len().max(1), "{dfa:?}");
        assert!(words.iter().all(|word| minimal.accepts(word) == dfa.accepts(word)));
        assert_eq!(
            dfa.product(&dfa.complement(2), |in_first, _| in_first, &mut plenty())
                .unwrap()
                .minimized(),
            minimal,
            "not canonical"
        );
    }
}

#[test]
fn regexes_compile_to_their_definition_and_back() {
    let (random, words) = (&mut Random::new(3), words(5));
    for _ in 0..500 {
        let regex = regex(random, 3);
        let dfa = language(Model::Regex(regex.clone())).dfa().unwrap().clone();
        assert!(
            words.iter().all(|word| dfa.accepts(word) == regex_matches(&regex, word)),
            "{regex:?}"
        );
        assert_eq!(regex.is_nullable(), dfa.accepts(&[]));
        assert_eq!(
            language(Model::Regex(to_regex(&dfa, &mut plenty()).unwrap())).dfa(),
            Some(&dfa),
            "{regex:?}"
        );
    }
}

#[test]
fn counterexamples_are_real_and_the_first() {
    let (random, words) = (&mut Random::new(4), words(7));
    for _ in 0..400 {
        let (a, b) = (nfa(random, 4), nfa(random, 4));
        let found = match compare(
            &language(Model::Automaton(a.clone())),
            &language(Model::Automaton(b.clone())),
        ) {
            Finding::Differ(found) => found,
            other => {
                assert!(matches!(other, Finding::Equal(_)));
                Default::default()
            }
        };
        for (list, has, lacks) in [(found.extra, &a, &b), (found.missing, &b, &a)] {
            let differs = |word: &&Vec<Symbol>| {
                automaton_accepts(has, word) && !automaton_accepts(lacks, word)
            };
            assert!(list.iter().all(|word| differs(&word)));
            assert!(
                list.iter()
                    .filter(|word| word.len() <= 7)
                    .eq(words.iter().filter(differs).take(EXAMPLES)),
                "{a:?} {b:?}"
            );
        }
    }
}

#[test]
fn an_automaton_too_large_to_determinise_is_refuted_or_bounded_but_never_proved() {
    let from_the_end = |place| {
        Regex::Concat(vec![
            Regex::Any.repeat(0, None),
            Regex::Symbol(Symbol(0)),
            Regex::Any.repeat(place, Some(place)),
        ])
    };
    let effort = Effort { automaton_steps: 50_000, slice_steps: 1000, ..Effort::default() };
    let compiled =
        |place| Language::of(&over_ab(Model::Regex(from_the_end(place))), &effort).unwrap();
    assert!(compiled(40).dfa().is_none());
    assert!(
        matches!(compare(&compiled(40), &compiled(2)), Finding::Differ(found) if found.missing[0].len() == 3)
    );
    assert!(matches!(compare(&compiled(40), &compiled(40)), Finding::Agree { .. }));
}

#[test]
fn every_wrong_dfa_has_a_fault_and_what_it_claims_is_true() {
    let (random, words) = (&mut Random::new(5), words(8));
    for _ in 0..600 {
        let (answer, target) =
            (dfa(random, 4).as_dfa(2).unwrap(), dfa(random, 3).as_dfa(2).unwrap().minimized());
        let Some(word) = words.iter().find(|word| answer.accepts(word) != target.accepts(word))
        else {
            continue;
        };
        match fault(&answer, &target, word, &mut plenty()).unwrap() {
            Fault::Stuck { state, read } => {
                assert_eq!(
                    (
                        answer.after(&word[..read]),
                        answer.after(&word[..=read]),
                        target.accepts(word)
                    ),
                    (state.0, DEAD, true)
                );
            }
            Fault::WrongMark { state } => {
                assert_eq!(answer.after(word), state.0);
                assert!(
                    words
                        .iter()
                        .filter(|word| answer.after(word) == state.0)
                        .all(|word| answer.accepts(word) != target.accepts(word))
                );
            }
            Fault::Merged { state, member, other, suffix } => {
                assert_eq!([answer.after(&member), answer.after(&other)], [state.0; 2]);
                assert!(
                    target.accepts(&[member, suffix.clone()].concat())
                        && !target.accepts(&[other, suffix].concat())
                );
            }
        }
    }
}
