//! Repairs work, are as small as they claim, and do not depend on how states are numbered.

use super::{find, neighbours};
use crate::compare::compare;
use crate::finding::Finding;
use crate::language::Language;
use crate::machine::{Machine, Model};
use crate::random::Random;
use crate::regular::automaton::Automaton;
use crate::state::StateId;
use crate::testing::*;

/// `None` if the answer is right; otherwise the number of edits, if a repair was found.
fn edits(answer: &Machine, target: &Language) -> Option<Option<usize>> {
    let answered = language(answer.model.clone());
    let Finding::Differ(difference) = compare(&answered, target) else { return None };
    let repair = find((answer, &answered), target, &difference, |_| true);
    Some(repair.map(|repair| {
        let repaired = language(repair.machine.model);
        assert!(words(7).iter().all(|word| repaired.run(word) == target.run(word)), "{answer:?}");
        repair.edits
    }))
}

fn some_neighbour(machine: &Machine, random: &mut Random) -> Machine {
    let mut all = Vec::new();
    neighbours::visit(machine, &|_| true, &mut |model| {
        all.push(model.clone());
        false
    });
    machine.with_model(random.pick(&all).unwrap().clone())
}

#[test]
fn one_slip_in_an_automaton_takes_one_edit() {
    let random = &mut Random::new(1);
    let mut wrong = 0;
    for _ in 0..300 {
        let right = over_ab(Model::Automaton(dfa(random, 5)));
        if let Some(found) = edits(&some_neighbour(&right, random), &language(right.model)) {
            assert_eq!(found, Some(1));
            wrong += 1;
        }
    }
    assert!(wrong > 100);
}

#[test]
fn repairs_of_grammars_and_regexes_work() {
    let random = &mut Random::new(2);
    let mut repaired = 0;
    for round in 0..120 {
        let right = over_ab(if round % 2 == 0 {
            Model::Grammar(grammar(random))
        } else {
            Model::Regex(regex(random, 2))
        });
        repaired += usize::from(
            edits(&some_neighbour(&right, random), &language(right.model)) == Some(Some(1)),
        );
    }
    assert!(repaired > 40);
}

#[test]
fn the_number_of_edits_ignores_the_order_of_states_and_transitions() {
    let random = &mut Random::new(3);
    let mut several = 0;
    for _ in 0..200 {
        let (answer, target) = (dfa(random, 5), language(Model::Automaton(dfa(random, 4))));
        let mut mirrored: Automaton = answer.clone();
        let mirror = |state: &mut StateId| state.0 = 4 - state.0;
        mirrored.states.reverse();
        mirrored.transitions.reverse();
        mirrored
            .transitions
            .iter_mut()
            .flat_map(|t| [&mut t.from, &mut t.to])
            .chain(&mut mirrored.starts)
            .for_each(mirror);
        let found = edits(&over_ab(Model::Automaton(answer)), &target);
        assert_eq!(found, edits(&over_ab(Model::Automaton(mirrored)), &target));
        several += usize::from(found > Some(Some(1)));
    }
    assert!(several > 50);
}
