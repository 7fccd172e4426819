//! The simulator and the search of sentential forms against their definitions.

use std::collections::{BTreeMap, BTreeSet};

use super::machine::{
    Action, Instruction, LeftEnd, Read, Shift, TuringAcceptance, TuringConventions, TuringMachine,
};
use super::open_input::Ending;
use super::program::Program;
use super::rewriting::{FormSearch, Production, Unrestricted};
use super::standard::standardised;
use super::trial::MachineUnderTest;
use crate::alphabet::{Alphabet, Symbol, Word, words_of_length};
use crate::budget::{Budget, Effort};
use crate::context_free::grammar::{Item, Variable};
use crate::outcome::Outcome;
use crate::random::Random;
use crate::state::{State, StateId};
use crate::testing::{self, letter, words};

const BLANK: Symbol = Symbol(2);

fn with(
    states: Vec<State>,
    instructions: Vec<Instruction>,
    customs: TuringConventions,
) -> TuringMachine {
    TuringMachine {
        states,
        starts: vec![StateId(0)],
        rejecting: Vec::new(),
        tape_alphabet: Alphabet::new(["a", "b", "_"]),
        blank: BLANK,
        tapes: instructions.first().map_or(1, |first| first.actions.len()),
        instructions,
        customs,
    }
}

fn program(machine: &TuringMachine) -> Program {
    Program::new(machine, &Alphabet::new(["a", "b"]))
}

fn machine(random: &mut Random, tapes: usize, is_deterministic: bool) -> TuringMachine {
    let mut instructions = Vec::new();
    for (from, cell) in
        StateId::all(3).flat_map(|from| Symbol::all(3).map(move |cell| (from, cell)))
    {
        for _ in 0..[0, 1, 1, 1, 1, if is_deterministic { 1 } else { 2 }][random.below(6)] {
            let action = |tape: usize| Action {
                read: if tape == 0 {
                    Read::OneOf(vec![cell])
                } else {
                    Read::NoneOf(vec![letter(random)])
                },
                write: Some(Symbol(random.below(4) as u32)).filter(|&symbol| symbol <= BLANK),
                shift: [Shift::Left, Shift::Stay, Shift::Right, Shift::Right][random.below(4)],
            };
            let actions = (0..tapes).map(action).collect();
            instructions.push(Instruction {
                from,
                to: StateId(random.below(3) as u32),
                actions,
                line: None,
            });
        }
    }
    let customs = TuringConventions {
        accepts: [
            TuringAcceptance::ByEntering,
            TuringAcceptance::HaltedInFinal,
            TuringAcceptance::ByHalting,
        ][random.below(3)],
        left_end: [LeftEnd::Open, LeftEnd::Stays, LeftEnd::Crashes][random.below(3)],
        starts_before: random.below(2) == 0,
    };
    with(testing::states(random, 3), instructions, customs)
}

/// Runs all branches in lockstep, on tapes that are maps. `None` while one is still running.
fn naive(machine: &TuringMachine, word: &[Symbol], steps: usize) -> Option<bool> {
    let TuringConventions { accepts, left_end, starts_before } = machine.customs;
    let mut tapes = vec![(0i32, BTreeMap::new()); machine.tapes];
    tapes[0].1.extend((i32::from(starts_before)..).zip(word.iter().copied()));
    let mut branches = BTreeSet::from([(machine.starts[0], tapes)]);
    for _ in 0..steps {
        if branches.len() > 40 {
            return None;
        }
        for (state, tapes) in std::mem::take(&mut branches) {
            let applies = |step: &&Instruction| {
                let mut pairs = step.actions.iter().zip(&tapes);
                step.from == state
                    && pairs.all(|(action, (head, cells))| {
                        action.read.matches(*cells.get(head).unwrap_or(&BLANK))
                    })
            };
            let moves: Vec<_> = machine.instructions.iter().filter(applies).collect();
            let is_final = machine.states[state.index()].accepting;
            if match accepts {
                TuringAcceptance::ByEntering => is_final,
                TuringAcceptance::HaltedInFinal => is_final && moves.is_empty(),
                TuringAcceptance::ByHalting => moves.is_empty(),
            } {
                return Some(true);
            }
            for step in moves {
                let mut next = tapes.clone();
                for (action, (head, cells)) in step.actions.iter().zip(&mut next) {
                    cells.extend(action.write.map(|symbol| (*head, symbol)));
                    *head += action.shift.delta() as i32;
                    *head = if left_end == LeftEnd::Stays { (*head).max(0) } else { *head };
                }
                if left_end != LeftEnd::Crashes || next.iter().all(|&(head, _)| head >= 0) {
                    branches.insert((step.to, next));
                }
            }
        }
    }
    branches.is_empty().then_some(false)
}

#[test]
fn runs_agree_with_the_definition_and_a_proved_loop_never_halts() {
    let (random, words) = (&mut Random::new(1), words(2));
    let (mut halted, mut loops) = (0, 0);
    for round in 0..500 {
        let machine = machine(random, [1, 2, 1, 2, 3][round % 5], round % 3 > 0);
        let program = program(&machine);
        for word in &words {
            let run = program.run(word, 20_000);
            match (naive(&machine, word, 100), run.outcome) {
                (Some(accepts), outcome) => {
                    assert_eq!(outcome, Outcome::of(accepts), "{machine:?} {word:?}");
                    halted += 1;
                }
                (None, Outcome::Loops) => loops += 1,
                (None, Outcome::Hopeless | Outcome::Unknown) => {}
                (None, _) => {
                    assert!(run.steps >= 99 || !program.is_deterministic, "{machine:?} {word:?}")
                }
            }
        }
    }
    assert!(halted > 1500 && loops > 300, "{halted} halted, {loops} looped");
}

#[test]
fn a_hopeless_run_never_comes_to_accept() {
    let (random, words) = (&mut Random::new(3), words(2));
    let mut hopeless = 0;
    for round in 0..500 {
        let machine = machine(random, 1 + round % 2, round % 3 > 0);
        let program = program(&machine);
        for word in words.iter().filter(|word| program.run(word, 1).outcome == Outcome::Hopeless) {
            assert_ne!(naive(&machine, word, 100), Some(true), "{machine:?} {word:?}");
            hopeless += 1;
        }
    }
    assert!(hopeless > 200, "{hopeless}");
}

#[test]
fn the_five_state_busy_beaver_halts_after_its_known_steps() {
    let table = "1RB 1LC 1RC 1RB 1RD 0LE 1LA 1LD 1RF 0LA".split(' ').map(str::as_bytes);
    let symbol = |is_one: bool| if is_one { Symbol(0) } else { BLANK };
    let instruction = |(cell, order): (u32, &[u8])| Instruction {
        from: StateId(cell / 2),
        to: StateId(u32::from(order[2] - b'A')),
        actions: vec![Action {
            read: Read::OneOf(vec![symbol(cell % 2 == 1)]),
            write: Some(symbol(order[0] == b'1')),
            shift: if order[1] == b'L' { Shift::Left } else { Shift::Right },
        }],
        line: None,
    };
    let states = "ABCDEF".chars().map(|name| State::new(name, name == 'F')).collect();
    let beaver = program(&with(
        states,
        (0..).zip(table).map(instruction).collect(),
        TuringConventions::default(),
    ));
    let run = beaver.run(&[], 50_000_000);
    let ones = run.last.tapes[0].cells.iter().filter(|&&cell| cell != BLANK).count();
    assert_eq!((run.outcome, run.steps, ones), (Outcome::Accepts, 47_176_870, 4098));
    assert_eq!(beaver.run(&[], 1_000_000).outcome, Outcome::Unknown);
}

/// The words that are derived through forms of at most `longest` items.
fn derived(grammar: &Unrestricted, longest: usize) -> BTreeSet<Word> {
    let (mut open, mut seen) = (vec![vec![Item::Variable(grammar.start)]], BTreeSet::new());
    while let Some(form) = open.pop() {
        if form.len() <= longest && seen.insert(form.clone()) {
            for rule in &grammar.rules {
                let places = (0..form.len()).filter(|&at| form[at..].starts_with(&rule.left));
                open.extend(
                    places.map(|at| {
                        [&form[..at], &rule.right, &form[at + rule.left.len()..]].concat()
                    }),
                );
            }
        }
    }
    seen.iter().filter_map(|form| form.iter().map(|item| item.terminal()).collect()).collect()
}

#[test]
fn a_search_rejects_no_word_that_can_be_derived_and_shows_its_derivations() {
    let (random, words) = (&mut Random::new(2), words(4));
    let (mut accepted, mut rejected) = (0, 0);
    for _ in 0..300 {
        let plain = testing::grammar(random);
        let mut rules = Vec::new();
        for rule in &plain.rules {
            let mut left = vec![Item::Variable(rule.left)];
            left.extend(
                [Item::Terminal(letter(random)), Item::Variable(Variable(0))].get(random.below(7)),
            );
            rules.push(Production { left, right: rule.right.clone(), line: None });
        }
        let grammar = Unrestricted { names: plain.names, start: plain.start, rules };
        let (search, known) = (FormSearch::new(&grammar, 5, 30_000), derived(&grammar, 6));
        let never_shrinks = grammar.rules.iter().all(|rule| rule.left.len() <= rule.right.len());
        for word in &words {
            match search.outcome(word) {
                Outcome::Accepts => {
                    let mut form = vec![Item::Variable(grammar.start)];
                    for (next, rule) in search.derivation(word) {
                        let Production { left, right, .. } = &grammar.rules[rule];
                        let gives_next = |at: usize| {
                            form[at..]
                                .strip_prefix(&left[..])
                                .is_some_and(|rest| [&form[..at], right, rest].concat() == next)
                        };
                        assert!((0..form.len()).any(gives_next), "{grammar:?} {word:?}");
                        form = next;
                    }
                    assert!(form.into_iter().eq(word.iter().copied().map(Item::Terminal)));
                    accepted += 1;
                }
                Outcome::Rejects => {
                    assert!(!known.contains(word), "{grammar:?} {word:?}");
                    rejected += 1;
                }
                _ => assert!(!never_shrinks, "{grammar:?} {word:?}"),
            }
        }
    }
    assert!(accepted > 300 && rejected > 3000, "{accepted} accepted, {rejected} rejected");
}

#[test]
fn every_word_of_a_template_ends_as_promised_and_a_member_is_found() {
    let random = &mut Random::new(4);
    let effort = Effort { max_length: 4, samples: 1000, ..Effort::default() };
    let (mut promised, mut fruitful) = (0, 0);
    for round in 0..400 {
        let machine = machine(random, 1 + round % 2, round % 3 > 0);
        let subject = MachineUnderTest::new(program(&machine), 2, &effort);
        let templates = subject.templates(4, Ending::Accepting, 200_000);
        for template in templates.iter().take(8).flat_map(|template| [template; 3]) {
            let word = template.word(random);
            assert_ne!(naive(&machine, &word, 100), Some(false), "{machine:?} {word:?}");
            promised += 1;
        }
        if subject.program.is_deterministic
            && words_of_length(2, 4).any(|word| naive(&machine, &word, 100) == Some(true))
        {
            assert!(!templates.is_empty(), "{machine:?}");
            fruitful += 1;
        }
    }
    assert!(promised > 1000 && fruitful > 80, "{promised} words, {fruitful} machines");
}

#[test]
fn a_standardised_machine_has_the_same_language() {
    let (random, words) = (&mut Random::new(5), words(2));
    let mut compared = 0;
    for round in 0..600 {
        let machine = machine(random, 1 + round % 2, round % 3 > 0);
        let mut plain = TuringMachine { instructions: Vec::new(), ..machine.clone() };
        plain.instructions = machine
            .by_state()
            .concat()
            .iter()
            .map(|&index| machine.instructions[index].clone())
            .collect();
        let Some(standard) = standardised(&plain, "<", 1000) else { continue };
        assert_eq!(standard.customs, TuringConventions::default());
        for word in &words {
            if let Some(accepts) = naive(&machine, word, 30)
                && let Some(ours) = naive(&standard, word, 70)
            {
                assert_eq!(ours, accepts, "{machine:?} {word:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > 1500, "{compared}");
}

#[test]
fn a_closed_set_never_hides_an_accepting_run() {
    let (random, words) = (&mut Random::new(6), words(3));
    let (mut proved, mut accepted) = (0, 0);
    for round in 0..600 {
        let machine = machine(random, 1, round % 2 > 0);
        let program = program(&machine);
        for word in &words {
            let is_proved = program
                .never_accepts(&[program.initial(StateId(0), word)], &mut Budget::new(20_000));
            let accepts = naive(&machine, word, 60) == Some(true);
            assert!(!(is_proved && accepts), "{machine:?} {word:?}");
            proved += usize::from(is_proved);
            accepted += usize::from(accepts);
        }
    }
    assert!(proved > 1000 && accepted > 1000, "{proved} proved, {accepted} accepted");
}

#[test]
fn a_machine_that_writes_on_for_ever_on_its_second_tape_is_proved_to_loop() {
    let step = |read: u32, shift| {
        let stays = Action { read: Read::OneOf(vec![Symbol(read)]), write: None, shift };
        let copies = Action {
            read: Read::NoneOf(Vec::new()),
            write: Some(Symbol(read)),
            shift: Shift::Right,
        };
        Instruction { from: StateId(0), to: StateId(0), actions: vec![stays, copies], line: None }
    };
    let instructions = vec![step(0, Shift::Right), step(1, Shift::Left)];
    let machine = with(vec![State::new("s", false)], instructions, TuringConventions::default());
    assert_eq!(program(&machine).run(&[Symbol(0), Symbol(1)], 1000).outcome, Outcome::Loops);
}
