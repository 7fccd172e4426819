//! A false proof is the worst fault there is, so each prover faces grammars that differ.

use super::induction::{Goal, prove};
use super::regularity::to_nfa;
use super::same_up_to_renaming;
use crate::budget::Budget;
use crate::compare::slice_difference;
use crate::context_free::grammar::{Grammar, Item, Rule, Variable};
use crate::context_free::normalize::chomsky;
use crate::cuts::{agree_across_cut, agree_in};
use crate::finding::Difference;
use crate::language::Language;
use crate::machine::Model;
use crate::outcome::Outcome;
use crate::random::Random;
use crate::repair::neighbours;
use crate::testing::*;

/// `S=aSb|;A=a`, with the variables S, A and B.
fn written(text: &str) -> Grammar {
    let item = |c: char| match "SAB".find(c) {
        Some(index) => Item::Variable(Variable(index as u32)),
        None => Item::Terminal(crate::alphabet::Symbol(u32::from(c == 'b'))),
    };
    let rules = text.split(';').flat_map(|line| {
        line[2..].split('|').map(move |right| {
            Rule::new(
                item(line.as_bytes()[0] as char).variable().unwrap(),
                right.chars().map(item).collect(),
            )
        })
    });
    Grammar {
        names: ["S", "A", "B"].map(String::from).into(),
        start: Variable(0),
        rules: rules.collect(),
    }
}

/// Pairs with one language that only induction proves equal.
const TWINS: [(&str, &str); 5] = [
    ("S=aSbS|", "S=SS|aSb|"),
    ("S=aSbS|", "S=SaSb|"),
    ("S=aS|A;A=aAb|", "S=AB;A=Aa|;B=aBb|"),
    ("S=aSb|ab", "S=aA;A=aAb|b"),
    ("S=aSa|bSb|a|b|", "S=aA|bB|a|b|;A=Sa;B=Sb"),
];

/// These have one language too, but induction would have to move a cut across any number of b.
const HARD_TWINS: (&str, &str) = ("S=aSbb|B;B=Bb|", "S=AB;A=aAbb|;B=bB|");

/// The words other than aⁱbʲ with i ≤ j: a regular part and a part in blocks.
const CUT_TWINS: (&str, &str) = ("S=aSb|bAaA|Aa;A=aA|bA|", "S=AbaA|B;A=aA|bA|;B=aBb|aB|a");

fn induction(a: &Grammar, b: &Grammar, goal: Goal) -> bool {
    prove(a, b, goal, &mut Budget::new(400_000)) == Ok(true)
}

#[test]
fn induction_proves_textbook_pairs() {
    for (a, b) in TWINS {
        assert!(induction(&written(a), &written(b), Goal::BothWays), "{a} and {b}");
    }
}

/// Runs each prover alone. Returns whether the grammars differ on a short word.
fn challenge(mutant: &Grammar, original: &Grammar, known: &Language) -> bool {
    let difference =
        slice_difference(&language(Model::Grammar(mutant.clone())).slices(12), known.shallow());
    let differs = !difference.is_empty();
    assert!(
        !(differs && same_up_to_renaming(mutant, original, &mut plenty()).unwrap()),
        "{mutant:?} {original:?}"
    );
    assert!(!(differs && induction(mutant, original, Goal::BothWays)), "{mutant:?} {original:?}");
    assert!(
        difference.extra.is_empty() || !induction(mutant, original, Goal::FirstInSecond),
        "{mutant:?} {original:?}"
    );
    assert!(
        difference.missing.is_empty() || !induction(original, mutant, Goal::FirstInSecond),
        "{mutant:?} {original:?}"
    );
    let mutated = language(Model::Grammar(mutant.clone()));
    let blocks = known
        .in_blocks()
        .map(|known| &known.blocks)
        .filter(|&blocks| mutated.blocks().as_ref() == Some(blocks));
    let found = &mut Difference::default();
    let is_proved = blocks.is_some_and(|blocks| agree_in(blocks, &mutated, known, found))
        || agree_across_cut(&mutated, known, found);
    assert!(!(differs && is_proved), "{mutant:?} {original:?}");
    assert!(
        blocks.is_none() || differs || is_proved || !found.is_empty(),
        "{mutant:?} {original:?}"
    );
    differs
}

#[test]
fn no_prover_equates_grammars_that_differ() {
    let random = &mut Random::new(1);
    let twins = TWINS
        .iter()
        .chain([&HARD_TWINS, &CUT_TWINS])
        .flat_map(|&(a, b)| [(written(a), written(b), 1), (written(b), written(a), 1)]);
    let random_pairs: Vec<_> = (0..220)
        .map(|_| grammar(random))
        .map(|source| (source.clone(), chomsky(&source, &mut plenty()).unwrap(), 10))
        .collect();
    let mut differing = 0;
    for (source, original, sparseness) in twins.chain(random_pairs) {
        let known = language(Model::Grammar(original.clone()));
        neighbours::visit(&over_ab(Model::Grammar(source)), &|_| true, &mut |model| {
            if let (Model::Grammar(mutant), 0) = (model, random.below(sparseness)) {
                differing += usize::from(challenge(mutant, &original, &known));
            }
            false
        });
    }
    assert!(differing > 3000, "only {differing} mutants differed");
}

#[test]
fn the_automaton_of_a_structurally_regular_grammar_has_its_language() {
    let (random, words) = (&mut Random::new(2), words(6));
    let mut regular = 0;
    for _ in 0..3000 {
        let grammar = grammar(random);
        if let Some(nfa) = to_nfa(&grammar, 2, &mut plenty()).unwrap() {
            let generated = language(Model::Grammar(grammar.clone()));
            assert!(
                words.iter().all(|word| Outcome::of(nfa.accepts(word)) == generated.run(word)),
                "{grammar:?}"
            );
            regular += 1;
        }
    }
    assert!(regular > 1000);
}
