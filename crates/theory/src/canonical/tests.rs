//! Equal forms against the naive test: some renaming of one machine's text gives the other's.

use super::*;
use crate::context_free::grammar::{Rule, Variable};
use crate::context_free::pda::{Acceptance, Move};
use crate::random::Random;
use crate::repair::neighbours;
use crate::testing::over_ab;
use crate::turing::machine::{Action, Instruction, Shift, TuringConventions};

const ORDERS: [[u32; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// A machine of any kind as numbers below 3. The first row has the marks, and each other is a part.
type MachinePlan = Vec<[u32; 6]>;

/// How an author numbers the states or variables, and the working symbols.
type AuthorNumbering = [[u32; 3]; 2];

fn rule([left, length, first, second, letter, _]: [u32; 6], nodes: [u32; 3], line: Line) -> Rule {
    let variable = |number: u32| Item::Variable(Variable(nodes[number as usize]));
    let items = [Item::Terminal(Symbol(letter % 2)), variable(first), variable(second)];
    Rule { left: Variable(nodes[left as usize]), right: items[..=length as usize].to_vec(), line }
}

fn written(
    kind: usize,
    plan: &MachinePlan,
    [nodes, symbols]: AuthorNumbering,
    author: &str,
) -> Machine {
    let state = |number: u32| StateId(nodes[number as usize]);
    let symbol = |number: u32| Symbol(symbols[number as usize]);
    let (marks, parts) = (plan[0], plan[1..].iter().copied().zip((7..).map(Some)));
    let names = || (0..3).map(|number| format!("{author}{number}"));
    let accepts = |id: StateId| id == state(marks[1]);
    let states =
        StateId::all(3).zip(names()).map(|(id, name)| State::new(name, accepts(id))).collect();
    let starts = vec![state(marks[0])];
    over_ab(match kind {
        0 => Model::Grammar(Grammar {
            names: names().collect(),
            start: Variable(starts[0].0),
            rules: parts.map(|(part, line)| rule(part, nodes, line)).collect(),
        }),
        1 => {
            let step = |([from, to, read, cut, first, second], line): ([u32; 6], Line)| {
                let stack = [symbol(first), symbol(second)];
                let (pop, push) = (stack[..cut as usize].to_vec(), stack[cut as usize..].to_vec());
                let read = Symbol::all(2).skip(read as usize).take(1).collect();
                Move { from: state(from), read, pop, to: state(to), push, line }
            };
            let acceptance = [Acceptance::FinalState, Acceptance::EmptyStack, Acceptance::Both]
                [marks[3] as usize];
            let (stack_alphabet, initial_stack) = (Alphabet::new(names()), vec![symbol(marks[2])]);
            Model::Pda(Pda {
                states,
                starts,
                stack_alphabet,
                initial_stack,
                moves: parts.map(step).collect(),
                acceptance,
            })
        }
        _ => {
            let mut tape_alphabet = Alphabet::default();
            for number in inverse(&symbols) {
                tape_alphabet.intern(["a", "b", "_"][number as usize]);
            }
            let step = |([from, to, read, write, shift, _], line): ([u32; 6], Line)| {
                let shift = [Shift::Left, Shift::Stay, Shift::Right][shift as usize];
                let action = Action {
                    read: Read::OneOf(vec![symbol(read)]),
                    write: Some(symbol(write)),
                    shift,
                };
                Instruction { from: state(from), to: state(to), actions: vec![action], line }
            };
            let (rejecting, blank) = (vec![state(marks[2])], symbol(marks[3]));
            let (instructions, customs) = (parts.map(step).collect(), TuringConventions::default());
            Model::Turing(TuringMachine {
                states,
                starts,
                rejecting,
                tape_alphabet,
                blank,
                tapes: 1,
                instructions,
                customs,
            })
        }
    })
}

/// All of a machine but its order and lines.
fn as_set(machine: &Machine) -> Vec<String> {
    let alone = |part: usize| {
        let mut model = machine.model.clone();
        arrange(&mut model, [(part, None)].into_iter());
        format!("{model:?}")
    };
    let mut parts: Vec<String> = (0..machine.model.part_lines().len()).map(alone).collect();
    parts.sort();
    parts
}

fn random_plan(random: &mut Random) -> MachinePlan {
    (0..2 + random.below(5)).map(|_| [0; 6].map(|_| random.below(3) as u32)).collect()
}

fn random_style(random: &mut Random) -> AuthorNumbering {
    [0; 2].map(|_| ORDERS[random.below(6)])
}

#[test]
fn two_machines_have_one_form_exactly_when_they_are_the_same_up_to_names_and_order() {
    let (random, mut counts) = (&mut Random::new(1), [0, 0]);
    for round in 0..900 {
        let (kind, plan) = (round % 3, random_plan(random));
        let mut other = plan.clone();
        for place in 2..other.len() {
            other.swap(place, 1 + random.below(place));
        }
        if random.below(3) > 0 {
            other[random.below(plan.len())][random.below(6)] = random.below(3) as u32;
        }
        let plain = as_set(&written(kind, &plan, [ORDERS[0]; 2], ""));
        let mut styles = ORDERS.iter().flat_map(|&nodes| ORDERS.map(|symbols| [nodes, symbols]));
        let are_the_same = styles.any(|style| as_set(&written(kind, &other, style, "")) == plain);

        let first = written(kind, &plan, random_style(random), "ada");
        let second = written(kind, &other, random_style(random), "ben");
        let [ours, theirs] =
            [&first, &second].map(|machine| Canonical::of(machine).unwrap().machine);
        assert_eq!(ours == theirs, are_the_same, "{first:?}\n{second:?}");
        assert!(!format!("{ours:?}").contains("ada"));
        counts[usize::from(are_the_same)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn the_edits_of_a_form_are_restored_to_the_edits_of_the_original() {
    let random = &mut Random::new(2);
    for round in 0..30 {
        let original = written(round % 3, &random_plan(random), random_style(random), "ada");
        let canonical = Canonical::of(&original).unwrap();
        assert_eq!(canonical.restore(&canonical.machine), original);
        let edits = |of: &Machine, restore: &dyn Fn(Machine) -> Machine| {
            let mut all = rustc_hash::FxHashSet::default();
            neighbours::visit(of, &|_| true, &mut |model| {
                all.insert(restore(of.with_model(model.clone())));
                false
            });
            all
        };
        assert!(
            edits(&canonical.machine, &|edited| canonical.restore(&edited))
                == edits(&original, &|edited| edited)
        );
    }
}
