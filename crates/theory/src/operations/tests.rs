//! Each operation against its definition, on regular, context-free and other languages.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Operation, OperationFailure};
use crate::alphabet::{Symbol, Word};
use crate::language::Language;
use crate::machine::Model;
use crate::random::Random;
use crate::regular::dfa::Dfa;
use crate::regular::regex::Regex;
use crate::sets::{BoundedDfa, SetDescription};
use crate::testing::{grammar, language, letter, plenty, regex, words};

const LONGEST: usize = 5;

fn random_language(random: &mut Random) -> Language {
    match random.below(5) {
        0 | 1 => language(Model::Regex(regex(random, 3))),
        2 | 3 => language(Model::Grammar(grammar(random))),
        _ => {
            let short =
                language(Model::Grammar(grammar(random))).shallow().dfa(12, &mut plenty()).unwrap();
            language(Model::Set(Box::new(SetDescription::Known(Arc::new(BoundedDfa {
                dfa: short,
                below: Some(12),
            })))))
        }
    }
}

fn image(word: &[Symbol], images: &[Word]) -> Word {
    word.iter().flat_map(|symbol| images[symbol.index()].clone()).collect()
}

/// For an operation that looks at no word longer than twice the given one.
fn by_definition(
    operation: &Operation,
    a: &dyn Fn(&[Symbol]) -> bool,
    b: &dyn Fn(&[Symbol]) -> bool,
    word: &[Symbol],
) -> bool {
    let picked = |mask: usize| -> Word {
        (0..word.len()).filter(|at| mask >> at & 1 == 1).map(|at| word[at]).collect()
    };
    match operation {
        Operation::Union => a(word) || b(word),
        Operation::Difference => a(word) && !b(word),
        Operation::Intersection => a(word) && b(word),
        Operation::Concatenation => (0..=word.len()).any(|at| a(&word[..at]) && b(&word[at..])),
        Operation::Shuffle => {
            (0..1 << word.len()).any(|mask| a(&picked(mask)) && b(&picked(!mask)))
        }
        Operation::Complement => !a(word),
        Operation::Star => {
            word.is_empty()
                || (1..=word.len())
                    .any(|at| a(&word[..at]) && by_definition(operation, a, b, &word[at..]))
        }
        Operation::Reverse => a(&word.iter().rev().copied().collect::<Word>()),
        Operation::Unmap(images) => a(&image(word, images)),
        _ => unreachable!(),
    }
}

fn random_images(random: &mut Random) -> Vec<Word> {
    (0..2).map(|_| (0..random.below(3)).map(|_| letter(random)).collect()).collect()
}

fn result(operation: &Operation, a: &Language, b: &Language) -> Result<Language, OperationFailure> {
    operation.apply(a, b).map(|described| language(Model::Set(Box::new(described))))
}

#[test]
fn operations_that_look_at_short_words_follow_their_definitions() {
    use Operation::*;
    let random = &mut Random::new(1);
    for round in 0..450 {
        let operation = &[
            Union,
            Difference,
            Intersection,
            Concatenation,
            Shuffle,
            Complement,
            Star,
            Reverse,
            Unmap(random_images(random)),
        ][round % 9];
        let (a, other) = (random_language(random), random_language(random));
        let b = if round % 9 < 5 { &other } else { &a };
        let Ok(result) = result(operation, &a, b) else { continue };
        let (in_a, in_b) = (
            |word: &[Symbol]| a.shallow().contains(word).unwrap(),
            |word: &[Symbol]| b.shallow().contains(word).unwrap(),
        );
        for word in words(LONGEST) {
            assert_eq!(
                result.run(&word).accepted(),
                Some(by_definition(operation, &in_a, &in_b, &word)),
                "{operation:?}, round {round}, {word:?}"
            );
        }
    }
}

/// The words that a long one can decide are asked of the operand by intersection, which has no bound.
#[test]
fn operations_that_look_at_any_word_follow_their_definitions() {
    use Operation::*;
    let (random, mut checked) = (&mut Random::new(2), 0);
    for round in 0..250 {
        let operation =
            &[Prefixes, Suffixes, Factors, Quotient, Map(random_images(random))][round % 5];
        let (a, endings) = (random_language(random), regex(random, 2));
        let b = language(Model::Regex(endings.clone()));
        let Ok(result) = result(operation, &a, if *operation == Quotient { &b } else { &a }) else {
            assert!(a.context_free().is_none());
            continue;
        };
        let mapped = |images| {
            words(9)
                .iter()
                .filter(|word| a.shallow().contains(word).unwrap())
                .map(|word| image(word, images))
                .collect::<BTreeSet<_>>()
        };
        let images = if let Map(images) = operation { mapped(images) } else { BTreeSet::new() };
        for word in words(4) {
            let (literal, any) = (
                Regex::Concat(word.iter().copied().map(Regex::Symbol).collect()),
                Regex::Any.repeat(0, None),
            );
            let sources = match operation {
                Prefixes => vec![literal, any],
                Suffixes => vec![any, literal],
                Factors => vec![any.clone(), literal, any],
                Quotient => vec![literal, endings.clone()],
                _ => vec![],
            };
            let is_member = result.run(&word).accepted().unwrap();
            match operation {
                Map(all) if all.iter().any(Vec::is_empty) => {
                    assert_eq!(is_member, meets(&a, &preimage(&word, all)), "round {round}")
                }
                Map(_) => assert_eq!(is_member, images.contains(&word), "round {round}"),
                _ => assert_eq!(
                    is_member,
                    meets(&a, language(Model::Regex(Regex::Concat(sources))).dfa().unwrap()),
                    "{operation:?}, round {round}"
                ),
            }
            checked += 1;
        }
    }
    assert!(checked > 5000, "{checked}");
}

fn preimage(word: &[Symbol], images: &[Word]) -> Dfa {
    let step = |&at: &usize, symbol: Symbol| {
        word[at..].starts_with(&images[symbol.index()]).then(|| at + images[symbol.index()].len())
    };
    Dfa::explore(2, 0, step, |&at| at == word.len(), &mut plenty()).unwrap()
}

fn meets(language: &Language, dfa: &Dfa) -> bool {
    match language.context_free() {
        Some(context_free) => {
            super::first_common_word(&context_free.binary, dfa, &mut plenty()).unwrap().is_some()
        }
        None => words(11).iter().any(|word| dfa.accepts(word) && language.contains(word).unwrap()),
    }
}
