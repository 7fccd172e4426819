//! Exponents against the grammars' own words.

use super::digits;
use super::shape::{Blocks, InBlocks};
use crate::alphabet::Symbol;
use crate::machine::Model;
use crate::random::Random;
use crate::testing::{grammar, has_word, language, plenty, words};

#[test]
fn the_exponents_of_a_grammar_are_those_of_its_words_in_the_blocks() {
    let (random, mut solved) = (&mut Random::new(1), 0);
    for round in 0..600 {
        let generated = language(Model::Grammar(grammar(random)));
        let blocks = Blocks(
            [&[0][..], &[0, 1], &[1, 0, 1], &[0, 1, 0, 1]][round % 4]
                .iter()
                .copied()
                .map(Symbol)
                .collect(),
        );
        let Some(exponents) = generated.exponents(&blocks) else { continue };
        let least = digits::least(&exponents, &mut plenty())
            .unwrap()
            .map(|least| blocks.word(&least).len());
        let (outline, inside) = (blocks.dfa(2), InBlocks { blocks, exponents });
        let mut members = words(9);
        members.retain(|word| {
            let is_member = outline.accepts(word) && generated.shallow().contains(word).unwrap();
            assert_eq!(has_word(&inside, word), is_member, "round {round}, {word:?}");
            is_member
        });
        assert_eq!(members.first().map(Vec::len), least.filter(|&length| length <= 9));
        solved += 1;
    }
    assert!(solved > 570, "{solved}");
}

#[test]
fn blocks_are_found_just_where_they_hold_every_word() {
    let random = &mut Random::new(2);
    let found =
        (0..300).filter_map(|_| {
            let generated = language(Model::Grammar(grammar(random)));
            let outline = generated.blocks()?.dfa(2);
            assert!(
                words(10).iter().all(|word| outline.accepts(word)
                    || generated.shallow().contains(word) == Some(false))
            );
            Some(())
        });
    assert!(found.count() > 50);
}
