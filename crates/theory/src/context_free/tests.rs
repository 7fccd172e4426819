//! The context-free algorithms against naive ones, on seeded random grammars and PDAs.

use std::collections::{BTreeSet, HashSet};

use super::ambiguity::{Ambiguity, first_ambiguity};
use super::binary::BinaryGrammar;
use super::cyk::Chart;
use super::forms::{Form, offending_rules};
use super::grammar::{Grammar, Item};
use super::intersect::first_common_word;
use super::normalize::chomsky;
use super::pda::{Acceptance, Move, Pda};
use super::triples::Origin;
use crate::alphabet::{Alphabet, Symbol, Word};
use crate::budget::Effort;
use crate::compare::{compare, slice_difference};
use crate::finding::Finding;
use crate::machine::Model;
use crate::outcome::Outcome;
use crate::random::Random;
use crate::slices::SliceLimits;
use crate::slices::contrast::SurplusSearch;
use crate::state::StateId;
use crate::testing::*;

fn replay(grammar: &Grammar, rules: &[usize]) -> Word {
    let mut form = vec![Item::Variable(grammar.start)];
    for rule in rules.iter().map(|&index| &grammar.rules[index]) {
        let at = form.iter().position(|item| item.variable().is_some()).unwrap();
        assert_eq!(
            form.splice(at..=at, rule.right.clone()).next(),
            Some(Item::Variable(rule.left))
        );
    }
    form.iter().map(|item| item.terminal().unwrap()).collect()
}

#[test]
fn slices_cyk_and_derivations_agree_with_the_definition() {
    let (random, words) = (&mut Random::new(1), words(6));
    let nothing = language(Model::Grammar(Grammar::empty())).slices(6);
    for _ in 0..400 {
        let grammar = grammar(random);
        let (expected, generated) =
            (tree_counts(&grammar, 6), language(Model::Grammar(grammar.clone())));
        let slices = generated.slices(6);
        let mut all = SurplusSearch::new(&slices, &nothing, usize::MAX);
        (0..=6).for_each(|length| all.collect(length));
        assert!(
            all.words.iter().eq(words.iter().filter(|word| expected.contains_key(*word))),
            "{grammar:?}"
        );
        let binary = BinaryGrammar::new(&grammar);
        for word in &words {
            let derived = Chart::parse(&binary, word)
                .unwrap()
                .derivation()
                .map(|rules| replay(&grammar, &rules));
            assert_eq!(
                derived.as_ref(),
                expected.contains_key(word).then_some(word),
                "{grammar:?}"
            );
        }
        assert!(
            generated
                .long_words(31, random)
                .iter()
                .take(6)
                .all(|word| word.len() > 30 && generated.run(word) == Outcome::Accepts)
        );
    }
}

#[test]
fn counterexamples_between_grammars_are_real_and_the_first() {
    let (random, words) = (&mut Random::new(2), words(6));
    for _ in 0..200 {
        let (a, b) = (grammar(random), grammar(random));
        let (in_a, in_b) = (tree_counts(&a, 6), tree_counts(&b, 6));
        let first = words.iter().find(|word| in_a.contains_key(*word) != in_b.contains_key(*word));
        match compare(&language(Model::Grammar(a)), &language(Model::Grammar(b))) {
            Finding::Differ(found) => assert_eq!(
                found.first().filter(|(word, _)| word.len() <= 6),
                first.map(|word| (word, in_a.contains_key(word)))
            ),
            other => assert!(other.agrees() && first.is_none()),
        }
    }
}

#[test]
fn the_first_ambiguous_word_is_the_first_with_two_trees() {
    let (random, words) = (&mut Random::new(3), words(5));
    let mut ambiguous = 0;
    for _ in 0..600 {
        let grammar = grammar(random);
        let (counts, binary) = (tree_counts(&grammar, 5), BinaryGrammar::new(&grammar));
        let first = words.iter().find(|word| counts.get(*word) == Some(&2));
        assert_eq!(
            first_ambiguity(&binary, 2, SliceLimits::new(5, 2, &Effort::default())),
            first.cloned().map_or(Ambiguity::NoneBelow(6), Ambiguity::Found),
            "{grammar:?}"
        );
        if let Some(word) = first {
            let chart = Chart::parse(&binary, word).unwrap();
            let trees = [chart.derivation().unwrap(), chart.other_derivation().unwrap()];
            assert!(
                trees[0] != trees[1] && trees.iter().all(|rules| replay(&grammar, rules) == *word)
            );
            ambiguous += 1;
        }
    }
    assert!((100..500).contains(&ambiguous));
}

#[test]
fn the_first_word_shared_with_a_dfa_is_found() {
    let (random, words) = (&mut Random::new(4), words(6));
    for _ in 0..500 {
        let (grammar, dfa) = (grammar(random), dfa(random, 3).as_dfa(2).unwrap());
        let members = tree_counts(&grammar, 6);
        let found = first_common_word(&BinaryGrammar::new(&grammar), &dfa, &mut plenty())
            .unwrap()
            .and_then(|witness| witness.word());
        assert_eq!(
            found.as_ref().filter(|word| word.len() <= 6),
            words.iter().find(|word| members.contains_key(*word) && dfa.accepts(word))
        );
    }
}

#[test]
fn normal_form_and_the_top_down_pda_keep_the_language() {
    let random = &mut Random::new(5);
    for _ in 0..300 {
        let grammar = grammar(random);
        let normal = chomsky(&grammar, &mut plenty()).unwrap();
        assert_eq!(offending_rules(&normal, Form::Chomsky), [0usize; 0]);
        let pda = Pda::from_grammar(&grammar, &Alphabet::new(["a", "b"]));
        let expected = language(Model::Grammar(grammar)).slices(8);
        for model in MODES
            .map(|acceptance| Model::Pda(Pda { acceptance, ..pda.clone() }))
            .into_iter()
            .chain([Model::Grammar(normal)])
        {
            assert!(slice_difference(&language(model).slices(8), &expected).is_empty());
        }
    }
}

const MODES: [Acceptance; 4] =
    [Acceptance::FinalState, Acceptance::EmptyStack, Acceptance::Both, Acceptance::Any];

/// Tries every configuration with a stack of at most nine symbols.
fn simulate(pda: &Pda, word: &[Symbol]) -> BTreeSet<(bool, bool)> {
    let (mut open, mut seen): (Vec<_>, _) =
        (pda.starts.iter().map(|&start| pda.initial(start)).collect(), HashSet::new());
    while let Some(at) = open.pop() {
        if at.stack.len() <= 9 && seen.insert(at.clone()) {
            open.extend(pda.moves.iter().filter_map(|step| pda.apply(&at, step, word)));
        }
    }
    seen.iter()
        .filter(|at| at.read == word.len())
        .map(|at| (pda.states[at.state.index()].accepting, at.stack.is_empty()))
        .collect()
}

#[test]
fn a_pdas_grammar_agrees_with_simulating_it_in_every_mode() {
    let (random, words) = (&mut Random::new(6), words(3));
    let mut accepted = 0;
    for _ in 0..200 {
        let string = |random: &mut Random, most: usize| -> Word {
            (0..random.below(most + 1)).map(|_| letter(random)).collect()
        };
        let state = |random: &mut Random| StateId(random.below(3) as u32);
        let moves = (0..7)
            .map(|_| Move {
                from: state(random),
                read: string(random, 2),
                pop: string(random, 2),
                to: state(random),
                push: string(random, 3),
                line: None,
            })
            .collect();
        let pda = Pda {
            moves,
            states: states(random, 3),
            starts: vec![StateId(0)],
            stack_alphabet: Alphabet::new(["X", "Y"]),
            initial_stack: string(random, 2),
            ..Pda::default()
        };
        let endings: Vec<_> = words.iter().map(|word| simulate(&pda, word)).collect();
        for acceptance in MODES {
            let language = language(Model::Pda(Pda { acceptance, ..pda.clone() }));
            let context_free = language.context_free().unwrap();
            for (word, endings) in words.iter().zip(&endings) {
                // The simulation is bounded, so an acceptance is checked by replaying its run.
                let Some(rules) = Chart::parse(&context_free.binary, word).unwrap().derivation()
                else {
                    assert!(
                        !endings
                            .iter()
                            .any(|&(is_final, is_empty)| acceptance.accepts(is_final, is_empty)),
                        "{pda:?} {acceptance:?} {word:?}"
                    );
                    continue;
                };
                let end =
                    rules.iter().fold(pda.initial(StateId(0)), |at, &rule| {
                        match context_free.origins[rule] {
                            Origin::Move(index) => pda.apply(&at, &pda.moves[index], word).unwrap(),
                            _ => at,
                        }
                    });
                assert!(
                    end.read == word.len()
                        && acceptance
                            .accepts(pda.states[end.state.index()].accepting, end.stack.is_empty())
                );
                accepted += 1;
            }
        }
    }
    assert!(accepted > 500);
}
