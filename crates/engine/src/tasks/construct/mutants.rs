//! One-instruction mutants of Turing machines, against the machines themselves as targets.
//!
//! The survey is cut short here, so that most mutants first fail past it. Running both machines on every
//! word of the next lengths says which they are.

use formats::context::Context;
use formats::write::text;
use theory::alphabet::{Alphabet, words_of_length};
use theory::budget::Effort;
use theory::compare::compare;
use theory::language::Language;
use theory::machine::Machine;
use theory::outcome::Outcome;
use theory::random::Random;
use theory::repair::neighbours;

/// Each machine's alphabet, the length to which all words are run here, and its instructions.
const MACHINES: [(&str, usize, &str); 4] = [
    // aⁿbⁿcⁿ
    (
        "abc",
        7,
        "s a -> p X R; s Y -> e Y R; s _ -> yes _ R; p a -> p a R; p Y -> p Y R; p b -> q Y R; \
         q b -> q b R; q Z -> q Z R; q c -> r Z L; r a -> r a L; r b -> r b L; r Y -> r Y L; \
         r Z -> r Z L; r X -> s X R; e Y -> e Y R; e Z -> e Z R; e _ -> yes _ R",
    ),
    // Palindromes
    (
        "ab",
        8,
        "s a -> p _ R; s b -> q _ R; s _ -> yes _ R; p a -> p a R; p b -> p b R; p _ -> u _ L; \
         q a -> q a R; q b -> q b R; q _ -> v _ L; u a -> r _ L; u _ -> yes _ R; v b -> r _ L; \
         v _ -> yes _ R; r a -> r a L; r b -> r b L; r _ -> s _ R",
    ),
    // w#w
    (
        "ab#",
        7,
        "s a -> p X R; s b -> q X R; s # -> e # R; p a -> p a R; p b -> p b R; p # -> u # R; \
         q a -> q a R; q b -> q b R; q # -> v # R; u X -> u X R; u a -> r X L; v X -> v X R; \
         v b -> r X L; r X -> r X L; r # -> l # L; l a -> l a L; l b -> l b L; l X -> s X R; \
         e X -> e X R; e _ -> yes _ R",
    ),
    // Palindromes, on two tapes
    (
        "ab",
        7,
        "s a _ -> s a a R R; s b _ -> s b b R R; s _ _ -> r _ _ L S; r a _ -> r a _ L S; \
         r b _ -> r b _ L S; r _ _ -> c _ _ R L; c a a -> c a a R L; c b b -> c b b R L; \
         c _ _ -> yes _ _ S S",
    ),
];

fn read(symbols: &str, instructions: &str) -> Machine {
    let context = Context {
        alphabet: Alphabet::new(symbols.chars().map(String::from)),
        ..Context::default()
    };
    let text = format!("start: s\naccept: yes\nblank: _\n{}", instructions.replace("; ", "\n"));
    formats::read(text.as_bytes(), &context).unwrap().machine
}

#[test]
fn mutants_that_first_fail_past_the_survey_are_caught() {
    let effort = Effort {
        test_words: 7,
        min_length: Some(1),
        max_length: 14,
        machine_steps: 10,
        ..Effort::default()
    };
    let (random, mut late) = (&mut Random::new(1), Vec::new());
    for (symbols, longest, instructions) in MACHINES {
        let machine = read(symbols, instructions);
        let target = Language::of(&machine, &effort).unwrap();
        let words = (0..=longest).flat_map(|length| words_of_length(symbols.len(), length));
        let words: Vec<_> =
            words.map(|word| (target.run(&word) == Outcome::Accepts, word)).collect();
        let mut count = 0;
        neighbours::visit(&machine, &|_| true, &mut |model| {
            if random.below(2) > 0 {
                return false;
            }
            let mutant = Language::of(&machine.with_model(model.clone()), &effort).unwrap();
            let first_fault =
                words.iter().find(|(is_member, word)| !mutant.is_quickly_right(word, *is_member));
            if let Some((_, word)) = first_fault
                && word.len() > effort.tested_length(symbols.len())
            {
                let finding = compare(&mutant, &target);
                assert!(
                    !finding.agrees(),
                    "{}\nfails on {word:?}",
                    text::machine(&machine.with_model(model.clone()))
                );
                count += 1;
            }
            false
        });
        late.push(count);
    }
    assert!(!late.contains(&0) && late.iter().sum::<usize>() > 50, "{late:?}");
}
