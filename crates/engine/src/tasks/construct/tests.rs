//! What each hint claims, held against the words of seeded random answers. The hints about DFAs
//! and the repairs have their own tests, beside their algorithms.

use std::collections::{BTreeMap, BTreeSet};

use crate::exercise::Exercise;
use crate::judging::plus::judge_machine;
use crate::outcome::feedback::Hint;
use crate::studies::Studies;
use formats::context::Context;
use formats::notation::spelling;
use formats::write::names::name_variables;
use formats::write::regex::regex as printed;
use formats::write::text;
use theory::alphabet::Word;
use theory::machine::{Machine, Model};
use theory::random::Random;
use theory::testing::*;

const LONGEST: usize = 6;

/// The short words of a model, by its naive definition.
fn members(model: &Model) -> BTreeSet<Word> {
    let all = words(LONGEST).into_iter();
    match model {
        Model::Automaton(automaton) => {
            all.filter(|word| automaton_accepts(automaton, word)).collect()
        }
        Model::Regex(regex) => all.filter(|word| regex_matches(regex, word)).collect(),
        Model::Grammar(grammar) => tree_counts(grammar, LONGEST).into_keys().collect(),
        Model::Unrestricted(_) | Model::Pda(_) | Model::Turing(_) | Model::Set(_) => unreachable!(),
    }
}

/// Whether the claim holds on short words; `None` for a hint that is not tested here.
fn holds(hint: &Hint, answer: &Machine, targets: &[BTreeSet<Word>]) -> Option<bool> {
    let (accepted, target) = (members(&answer.model), &targets[0]);
    let quoted: Vec<&str> = hint.message.split('`').skip(1).step_by(2).collect();
    let word = |index: usize| {
        spelling::word(quoted[index], &answer.alphabet).filter(|word| word.len() <= LONGEST)
    };
    let described = || {
        let context = Context { alphabet: answer.alphabet.clone(), ..Default::default() };
        members(&formats::read(quoted[0].as_bytes(), &context).unwrap().machine.model)
    };
    Some(match hint.code {
        "only-empty-word" => accepted.symmetric_difference(target).eq([&Word::new()]),
        "complement" => {
            words(LONGEST).iter().all(|word| accepted.contains(word) != target.contains(word))
        }
        "reverse" => {
            accepted
                .iter()
                .map(|word| word.iter().rev().copied().collect())
                .collect::<BTreeSet<Word>>()
                == *target
        }
        "other-exercise" => accepted == targets[1],
        "accepted-words" => described() == &accepted - target,
        "rejected-words" => described() == target - &accepted,
        "dead-end" if hint.message.starts_with("No word") => {
            let beginning = word(0)?;
            accepted.iter().all(|member| !member.starts_with(&beginning))
        }
        "needed-parts" if hint.message.starts_with("Every") => {
            let (wrong, parts) = (word(0)?, 0..answer.model.part_lines().len());
            let named: Vec<usize> = parts
                .filter(|&index| quoted[1..].contains(&&text::part(answer, index)[..]))
                .collect();
            !named.is_empty()
                && named
                    .iter()
                    .all(|&index| !members(&answer.model.without_part(index)).contains(&wrong))
        }
        _ => return None,
    })
}

#[test]
fn what_a_hint_claims_is_true() {
    let random = &mut Random::new(1);
    let mut seen = BTreeMap::<&str, usize>::new();
    for _ in 0..120 {
        let stated = [regex(random, 2), regex(random, 1)];
        let course = [("q0.toml", &stated[0]), ("q1.toml", &stated[1])].map(|(name, target)| {
            let regex = printed(target, &over_ab(Model::Regex(target.clone())).alphabet);
            let text =
                format!("alphabet = 'ab'\nfeedback.hints = 'fix'\n[target]\nregex = '{regex}'");
            Exercise::load(name.as_ref(), &Default::default(), &[(name, &text[..])]).0.unwrap()
        });
        let (exercise, targets) = (&course[0], stated.map(|regex| members(&Model::Regex(regex))));
        let right = &exercise.task.language().unwrap().language;
        let complement =
            theory::regular::automaton::Automaton::from_dfa(&right.dfa().unwrap().complement(2));
        for model in [
            Model::Automaton(nfa(random, 3)),
            Model::Automaton(nfa(random, 3)),
            Model::Automaton(complement),
            Model::Grammar(grammar(random)),
            Model::Grammar(right.context_free().unwrap().grammar.reversed()),
        ] {
            let mut written = over_ab(model);
            if let Model::Grammar(grammar) = &mut written.model {
                name_variables(grammar, &written.alphabet, |_| false);
            }
            let document =
                formats::read(text::machine(&written).as_bytes(), &exercise.context).unwrap();
            for hint in
                judge_machine(&course, exercise, &document, &Studies::new(|| false)).feedback.hints
            {
                let claim = holds(&hint, &document.machine, &targets);
                assert_ne!(claim, Some(false), "{}\n{}", hint.message, document.text);
                *seen.entry(hint.code).or_default() += usize::from(claim.is_some());
            }
        }
    }
    assert_eq!(seen.values().filter(|&&count| count > 2).count(), 8, "{seen:?}");
}
