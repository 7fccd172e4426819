//! Every machine that is one edit away from a given one.
//!
//! The set of neighbours does not depend on names or order. They are visited one at a time, and
//! [`work`] estimates what trying them all costs.

use super::expressions::expressions;
use crate::alphabet::{Symbol, Word};
use crate::context_free::grammar::{Grammar, Item, Rule, Variable};
use crate::context_free::pda::{Move, Pda};
use crate::machine::{Machine, Model};
use crate::regular::automaton::{Automaton, Label, Transition};
use crate::regular::regex::Regex;
use crate::state::{State, StateId};
use crate::turing::machine::{Action, Instruction, Read, Shift, TuringMachine};

/// Looks at a neighbour, and returns true to stop.
type Visitor<'a> = &'a mut dyn FnMut(&Model) -> bool;

/// Whether to try changes of the part with this index. The index past the last stands for new parts.
type PartFilter<'a> = &'a dyn Fn(usize) -> bool;

/// About the number of neighbours times the cost of trying one. It depends on sizes alone.
pub fn work(machine: &Machine) -> usize {
    let symbols = machine.alphabet.sigma() + 1;
    let (count, size) = match &machine.model {
        Model::Automaton(automaton) => {
            let (states, arrows) = (automaton.states.len(), automaton.transitions.len());
            let labels = automaton.transitions.iter().map(|transition| match &transition.label {
                Label::Word(word) => word.len(),
                Label::Regex(regex) => expanded_size(regex),
                Label::Empty | Label::Symbol(_) => 1,
            });
            (
                states * states * symbols + arrows * (2 * states + symbols),
                labels.fold(states, usize::saturating_add),
            )
        }
        Model::Regex(regex) => {
            (regex.leaves() * 8 * symbols, expanded_size(regex).saturating_mul(4))
        }
        Model::Grammar(grammar) => {
            let size: usize = grammar.rules.iter().map(|rule| rule.right.len() + 1).sum();
            let items = symbols + grammar.names.len();
            (2 * size * items + grammar.names.len() * items * items, 2 * size)
        }
        Model::Turing(turing) => {
            let (states, cells) = (turing.states.len(), turing.tape_alphabet.len());
            (
                turing.instructions.len() * turing.tapes * (states + 2 * cells + 3)
                    + 3 * states * states * cells * 2,
                turing.instructions.len() * turing.tapes * turing.tapes + states,
            )
        }
        Model::Unrestricted(_) | Model::Set(_) => (usize::MAX, 1),
        Model::Pda(pda) => {
            let (states, stack) = (pda.states.len(), pda.stack_alphabet.len() + 1);
            let size: usize = pda
                .moves
                .iter()
                .map(|step| 1 + step.read.len() + step.pop.len() + step.push.len())
                .sum();
            (2 * size * stack + states * states * symbols * stack * 3, 2 * size)
        }
    };
    count.saturating_mul(size)
}

fn expanded_size(regex: &Regex) -> usize {
    let copies = match regex {
        Regex::Repeat { min, max, .. } => max.unwrap_or(*min).max(1) as usize,
        _ => 1,
    };
    regex
        .children()
        .iter()
        .map(expanded_size)
        .fold(0, usize::saturating_add)
        .max(1)
        .saturating_mul(copies)
}

/// Calls `visitor` on each neighbour until it returns true, and says whether it did. `suspects` is asked
/// only where a part more never takes a word away.
pub fn visit(machine: &Machine, suspects: PartFilter, visitor: Visitor) -> bool {
    let symbols: Vec<Symbol> = Symbol::all(machine.alphabet.sigma()).collect();
    let parts = machine.model.part_lines().len();
    let drops_a_part = (0..parts).any(|index| visitor(&machine.model.without_part(index)));
    drops_a_part
        || match &machine.model {
            Model::Automaton(automaton) => automata(automaton, &symbols, suspects, visitor),
            Model::Regex(regex) => expressions(regex, &symbols)
                .into_iter()
                .any(|edited| visitor(&Model::Regex(edited))),
            Model::Grammar(grammar) => grammars(grammar, &symbols, suspects, visitor),
            Model::Pda(pda) => pushdown(pda, &symbols, suspects, visitor),
            Model::Turing(turing_machine) => turing(turing_machine, visitor),
            Model::Unrestricted(_) | Model::Set(_) => false,
        }
}

/// The string with one item dropped, changed, inserted, or swapped with the next.
fn strings<T: Copy + PartialEq>(string: &[T], items: &[T]) -> Vec<Vec<T>> {
    let spliced = |at: usize, dropped: usize, new: &[T]| {
        [&string[..at], new, &string[at + dropped..]].concat()
    };
    let mut edited = Vec::new();
    for at in 0..string.len() {
        edited.push(spliced(at, 1, &[]));
        edited.extend(items.iter().map(|&item| spliced(at, 1, &[item])));
        edited.extend(string.get(at + 1).map(|&next| spliced(at, 2, &[next, string[at]])));
    }
    edited.extend(
        (0..=string.len()).flat_map(|at| items.iter().map(move |&item| spliced(at, 0, &[item]))),
    );
    edited.retain(|other| other != string);
    edited
}

/// The states with one flipped, or with another start.
fn markings<'a>(
    states: &'a [State],
    starts: &'a [StateId],
) -> impl Iterator<Item = (Vec<State>, Vec<StateId>)> + 'a {
    StateId::all(states.len()).flat_map(move |state| {
        let mut flipped = states.to_vec();
        flipped[state.index()].accepting ^= true;
        [(flipped, starts.to_vec()), (states.to_vec(), vec![state])]
    })
}

/// Visits `model` with each of `variants` in the place of part `index`, or added at the end.
fn with_each<P>(
    mut model: Model,
    parts: fn(&mut Model) -> Option<&mut Vec<P>>,
    index: usize,
    variants: impl IntoIterator<Item = P>,
    visitor: Visitor,
) -> bool {
    variants.into_iter().any(|variant| {
        match parts(&mut model) {
            Some(list) if index < list.len() => list[index] = variant,
            Some(list) => list.push(variant),
            None => {}
        }
        visitor(&model)
    })
}

fn automata(
    automaton: &Automaton,
    symbols: &[Symbol],
    suspects: PartFilter,
    visitor: Visitor,
) -> bool {
    let states = || StateId::all(automaton.states.len());
    let labels: Vec<Label> =
        symbols.iter().copied().map(Label::Symbol).chain([Label::Empty]).collect();
    if markings(&automaton.states, &automaton.starts).any(|(states, starts)| {
        visitor(&Model::Automaton(Automaton {
            states,
            starts,
            transitions: automaton.transitions.clone(),
        }))
    }) {
        return true;
    }
    let changes = automaton.transitions.iter().map(|old| {
        let mut variants: Vec<Transition> =
            states().map(|to| Transition { to, ..old.clone() }).collect();
        variants
            .extend(labels.iter().map(|label| Transition { label: label.clone(), ..old.clone() }));
        variants.extend(states().map(|from| Transition { from, ..old.clone() }));
        variants.push(Transition { from: old.to, to: old.from, ..old.clone() });
        variants
    });
    let ends = states().flat_map(|from| states().map(move |to| (from, to)));
    let added = ends.flat_map(|(from, to)| {
        labels.iter().map(move |label| Transition { from, label: label.clone(), to, line: None })
    });
    changes.chain([added.collect()]).enumerate().any(|(index, variants)| {
        let parts: fn(&mut Model) -> Option<&mut Vec<Transition>> = |model| {
            if let Model::Automaton(edited) = model { Some(&mut edited.transitions) } else { None }
        };
        suspects(index)
            && with_each(Model::Automaton(automaton.clone()), parts, index, variants, visitor)
    })
}

fn grammars(grammar: &Grammar, symbols: &[Symbol], suspects: PartFilter, visitor: Visitor) -> bool {
    let variables = || Variable::all(grammar.names.len());
    let items: Vec<Item> = symbols
        .iter()
        .copied()
        .map(Item::Terminal)
        .chain(variables().map(Item::Variable))
        .collect();
    if variables().any(|start| visitor(&Model::Grammar(Grammar { start, ..grammar.clone() }))) {
        return true;
    }
    let changes = grammar.rules.iter().map(|old| {
        let rights =
            strings(&old.right, &items).into_iter().chain((old.right.len() > 1).then(Vec::new));
        rights.map(|right| Rule { right, ..old.clone() }).collect::<Vec<_>>()
    });
    changes
        .chain(suspects(grammar.rules.len()).then(|| added_rules(grammar, &items)))
        .enumerate()
        .any(|(index, variants)| {
            let parts: fn(&mut Model) -> Option<&mut Vec<Rule>> = |model| {
                if let Model::Grammar(edited) = model { Some(&mut edited.rules) } else { None }
            };
            suspects(index)
                && with_each(Model::Grammar(grammar.clone()), parts, index, variants, visitor)
        })
}

/// Each rule of at most two items; and the mirror image and the twins of each rule that is there,
/// which is what a forgotten rule often is.
fn added_rules(grammar: &Grammar, items: &[Item]) -> Vec<Rule> {
    let mut rights = vec![Vec::new()];
    rights.extend(items.iter().map(|&item| vec![item]));
    for &first in items {
        rights.extend(items.iter().map(|&second| vec![first, second]));
    }
    let mut added = Vec::new();
    for right in rights {
        added.extend(Variable::all(grammar.names.len()).map(|left| Rule::new(left, right.clone())));
    }
    for old in &grammar.rules {
        added.push(Rule::new(old.left, old.right.iter().rev().copied().collect()));
        let Some(&first) = old.right.first() else { continue };
        for &twin in items {
            let right = old.right.iter().map(|&item| if item == first { twin } else { item });
            added.push(Rule::new(old.left, right.collect()));
        }
    }
    added
}

fn pushdown(pda: &Pda, symbols: &[Symbol], suspects: PartFilter, visitor: Visitor) -> bool {
    let states = || StateId::all(pda.states.len());
    let stack: Vec<Symbol> = Symbol::all(pda.stack_alphabet.len()).collect();
    if markings(&pda.states, &pda.starts)
        .any(|(states, starts)| visitor(&Model::Pda(Pda { states, starts, ..pda.clone() })))
    {
        return true;
    }

    let changes = pda.moves.iter().map(|old| {
        let mut variants: Vec<Move> = states().map(|to| Move { to, ..old.clone() }).collect();
        variants.extend(at_most_one(symbols).into_iter().map(|read| Move { read, ..old.clone() }));
        variants.extend(at_most_one(&stack).into_iter().map(|pop| Move { pop, ..old.clone() }));
        variants.extend(
            strings(&old.push, &stack).into_iter().map(|push| Move { push, ..old.clone() }),
        );
        variants
    });
    changes
        .chain(suspects(pda.moves.len()).then(|| added_moves(pda, symbols, &stack)))
        .enumerate()
        .any(|(index, variants)| {
            let parts: fn(&mut Model) -> Option<&mut Vec<Move>> =
                |model| if let Model::Pda(edited) = model { Some(&mut edited.moves) } else { None };
            suspects(index) && with_each(Model::Pda(pda.clone()), parts, index, variants, visitor)
        })
}

fn at_most_one(symbols: &[Symbol]) -> Vec<Word> {
    symbols.iter().map(|&symbol| vec![symbol]).chain([Word::new()]).collect()
}

/// Each move that reads and pops at most one symbol, and pushes nothing or at most one more.
fn added_moves(pda: &Pda, symbols: &[Symbol], stack: &[Symbol]) -> Vec<Move> {
    let mut labels = Vec::new();
    for read in at_most_one(symbols) {
        for pop in at_most_one(stack) {
            let pushes = at_most_one(stack).into_iter().map(|top| [top, pop.clone()].concat());
            labels
                .extend(pushes.chain([Word::new()]).map(|push| (read.clone(), pop.clone(), push)));
        }
    }
    let mut added = Vec::new();
    for from in StateId::all(pda.states.len()) {
        for to in StateId::all(pda.states.len()) {
            for (read, pop, push) in labels.iter().cloned() {
                added.push(Move { from, read, pop, to, push, line: None });
            }
        }
    }
    added
}

fn turing(machine: &TuringMachine, visitor: Visitor) -> bool {
    if markings(&machine.states, &machine.starts).any(|(states, starts)| {
        visitor(&Model::Turing(TuringMachine { states, starts, ..machine.clone() }))
    }) {
        return true;
    }
    let changes = machine.instructions.iter().map(|old| changed_instructions(machine, old));
    changes.chain([added_instructions(machine)]).enumerate().any(|(index, variants)| {
        let parts: fn(&mut Model) -> Option<&mut Vec<Instruction>> = |model| {
            if let Model::Turing(edited) = model { Some(&mut edited.instructions) } else { None }
        };
        with_each(Model::Turing(machine.clone()), parts, index, variants, visitor)
    })
}

const SHIFTS: [Shift; 3] = [Shift::Left, Shift::Right, Shift::Stay];

/// The instruction with another next state; or on one tape with another write, read or move.
fn changed_instructions(machine: &TuringMachine, old: &Instruction) -> Vec<Instruction> {
    let states = StateId::all(machine.states.len());
    let mut variants: Vec<Instruction> =
        states.map(|to| Instruction { to, ..old.clone() }).collect();
    for (tape, action) in old.actions.iter().enumerate() {
        let mut actions = Vec::new();
        for cell in Symbol::all(machine.tape_alphabet.len()) {
            actions.push(Action { write: Some(cell), ..action.clone() });
            actions.push(Action { read: Read::OneOf(vec![cell]), ..action.clone() });
        }
        actions.extend(SHIFTS.map(|shift| Action { shift, ..action.clone() }));
        for changed in actions {
            let mut variant = old.clone();
            variant.actions[tape] = changed;
            variants.push(variant);
        }
    }
    variants
}

/// On one tape, a new instruction for a symbol that has none; it keeps or erases the cell.
fn added_instructions(machine: &TuringMachine) -> Vec<Instruction> {
    if machine.tapes > 1 {
        return Vec::new();
    }
    let states = || StateId::all(machine.states.len());
    let has_move = |from, cell| {
        machine
            .instructions
            .iter()
            .any(|step| step.from == from && step.actions[0].read.matches(cell))
    };
    let mut added = Vec::new();
    for from in states() {
        for cell in Symbol::all(machine.tape_alphabet.len()).filter(|&cell| !has_move(from, cell)) {
            for write in [cell, machine.blank] {
                for shift in SHIFTS {
                    let actions =
                        vec![Action { read: Read::OneOf(vec![cell]), write: Some(write), shift }];
                    added.extend(states().map(|to| Instruction {
                        from,
                        to,
                        actions: actions.clone(),
                        line: None,
                    }));
                }
            }
        }
    }
    added
}
