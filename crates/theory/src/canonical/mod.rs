//! A grammar, PDA or Turing machine without its author's names, lines and order.
//!
//! The form is the whole machine, renumbered and sorted. So two machines with equal forms are the same up
//! to names and order, however the numbers were chosen. Two such machines get different forms only where the
//! choice is a guess, and that costs only time.

mod colours;
#[cfg(test)]
mod tests;

use self::colours::{distinct_colours, first_colours, inverse, outlines, ranks, tape_places};
use super::alphabet::{Alphabet, Symbol, Word};
use super::context_free::grammar::{Grammar, Item};
use super::context_free::pda::Pda;
use super::machine::{Machine, Model};
use super::place::Line;
use super::state::{State, StateId};
use super::turing::machine::{Read, TuringMachine};

/// Larger machines seldom repeat, and refining them takes cubic time at worst.
const MOST_PARTS: usize = 400;
const MOST_THINGS: usize = 150;

pub struct Canonical<'a> {
    /// Its lines number its parts from 1. A Turing machine keeps the names of its tape symbols, on
    /// which its inputs, outputs and blank depend.
    pub machine: Machine,
    original: &'a Machine,
    numbering: Numbering,
    /// For each of its parts, that part's place in the original.
    places: Vec<usize>,
}

/// The new number of each state or variable, and of each symbol of the stack or tape.
struct Numbering {
    nodes: Vec<u32>,
    symbols: Vec<u32>,
}

impl<'a> Canonical<'a> {
    /// `None` for a large machine, and for the kinds that are judged faster than they are renumbered.
    pub fn of(original: &'a Machine) -> Option<Self> {
        let (nodes, colours) = first_colours(&original.model)?;
        if colours.len() > MOST_THINGS || original.model.part_lines().len() > MOST_PARTS {
            return None;
        }
        let colours = distinct_colours(colours, &outlines(&original.model));
        let symbols = match &original.model {
            Model::Turing(machine) => tape_places(machine),
            Model::Automaton(_)
            | Model::Regex(_)
            | Model::Grammar(_)
            | Model::Pda(_)
            | Model::Unrestricted(_)
            | Model::Set(_) => ranks(&colours[nodes..]),
        };
        let numbering = Numbering { nodes: ranks(&colours[..nodes]), symbols };
        let mut model = numbering.applied_to(&original.model);
        forget_names(&mut model);
        let outlines = outlines(&model);
        let mut places: Vec<usize> = (0..outlines.len()).collect();
        places.sort_by_key(|&place| &outlines[place]);
        arrange(&mut model, places.iter().zip(1..).map(|(&place, line)| (place, Some(line))));
        Some(Self { machine: original.with_model(model), original, numbering, places })
    }

    /// An edit of [`Self::machine`] that adds no state or variable, in the original's names, lines and order.
    pub fn restore(&self, edited: &Machine) -> Machine {
        let mut model = self.numbering.inverse().applied_to(&edited.model);
        let old_place = |line: Line| line.map(|number| self.places[number as usize - 1]);
        let old_places: Vec<Option<usize>> =
            model.part_lines().into_iter().map(old_place).collect();
        let mut order: Vec<usize> = (0..old_places.len()).collect();
        order.sort_by_key(|&part| old_places[part].unwrap_or(usize::MAX));
        let lines = self.original.model.part_lines();
        let line = |part: usize| old_places[part].and_then(|place| lines[place]);
        arrange(&mut model, order.into_iter().map(|part| (part, line(part))));
        take_names(&mut model, &self.original.model);
        self.original.with_model(model)
    }
}

impl Numbering {
    fn inverse(&self) -> Self {
        Self { nodes: inverse(&self.nodes), symbols: inverse(&self.symbols) }
    }

    /// Names are left as they were, and so are wrong until they are replaced.
    fn applied_to(&self, model: &Model) -> Model {
        let state = |state: &mut StateId| state.0 = self.nodes[state.index()];
        let symbol = |symbol: &mut Symbol| symbol.0 = self.symbols[symbol.index()];
        let word = |word: &mut Word| word.iter_mut().for_each(symbol);
        let reorder = |states: &mut Vec<State>| {
            *states = inverse(&self.nodes).iter().map(|&old| states[old as usize].clone()).collect()
        };
        let mut model = model.clone();
        match &mut model {
            Model::Grammar(Grammar { start, rules, .. }) => {
                start.0 = self.nodes[start.index()];
                for rule in rules {
                    rule.left.0 = self.nodes[rule.left.index()];
                    for item in &mut rule.right {
                        if let Item::Variable(variable) = item {
                            variable.0 = self.nodes[variable.index()];
                        }
                    }
                }
            }
            Model::Pda(Pda { states, starts, initial_stack, moves, .. }) => {
                reorder(states);
                starts.iter_mut().for_each(state);
                word(initial_stack);
                for step in moves {
                    [&mut step.from, &mut step.to].into_iter().for_each(state);
                    [&mut step.pop, &mut step.push].into_iter().for_each(word);
                }
            }
            Model::Turing(TuringMachine {
                states, starts, rejecting, blank, instructions, ..
            }) => {
                reorder(states);
                starts.iter_mut().chain(rejecting).for_each(state);
                symbol(blank);
                for step in instructions {
                    [&mut step.from, &mut step.to].into_iter().for_each(state);
                    for action in &mut step.actions {
                        let (Read::OneOf(read) | Read::NoneOf(read)) = &mut action.read;
                        read.iter_mut().chain(&mut action.write).for_each(symbol);
                    }
                }
            }
            Model::Automaton(_) | Model::Regex(_) | Model::Unrestricted(_) | Model::Set(_) => {}
        }
        model
    }
}

/// Puts the parts into an order, each with a new line.
fn arrange(model: &mut Model, order: impl Iterator<Item = (usize, Line)>) {
    fn put<P: Clone>(
        parts: &mut Vec<P>,
        order: impl Iterator<Item = (usize, Line)>,
        line_of: fn(&mut P) -> &mut Line,
    ) {
        let moved = |(place, line): (usize, Line)| {
            let mut part = parts[place].clone();
            *line_of(&mut part) = line;
            part
        };
        *parts = order.map(moved).collect();
    }
    match model {
        Model::Grammar(grammar) => put(&mut grammar.rules, order, |rule| &mut rule.line),
        Model::Pda(pda) => put(&mut pda.moves, order, |step| &mut step.line),
        Model::Turing(machine) => put(&mut machine.instructions, order, |step| &mut step.line),
        Model::Automaton(_) | Model::Regex(_) | Model::Unrestricted(_) | Model::Set(_) => {}
    }
}

fn forget_names(model: &mut Model) {
    let numbered = |count: usize| (0..count).map(|number| format!("<{number}>"));
    let rename = |states: &mut [State]| {
        for (name, state) in numbered(states.len()).zip(states) {
            *state = State::new(name, state.accepting);
        }
    };
    match model {
        Model::Grammar(grammar) => grammar.names = numbered(grammar.names.len()).collect(),
        Model::Pda(pda) => {
            rename(&mut pda.states);
            pda.stack_alphabet = Alphabet::new(numbered(pda.stack_alphabet.len()));
        }
        Model::Turing(machine) => {
            rename(&mut machine.states);
            machine.tape_alphabet = machine.tape_alphabet.sorted();
        }
        Model::Automaton(_) | Model::Regex(_) | Model::Unrestricted(_) | Model::Set(_) => {}
    }
}

fn take_names(model: &mut Model, from: &Model) {
    let rename = |states: &mut [State], named: &[State]| {
        for (state, named) in states.iter_mut().zip(named) {
            *state = State { accepting: state.accepting, ..named.clone() };
        }
    };
    match model {
        Model::Grammar(grammar) => {
            let Model::Grammar(from) = from else { return };
            grammar.names.clone_from(&from.names);
        }
        Model::Pda(pda) => {
            let Model::Pda(from) = from else { return };
            rename(&mut pda.states, &from.states);
            pda.stack_alphabet.clone_from(&from.stack_alphabet);
        }
        Model::Turing(machine) => {
            let Model::Turing(from) = from else { return };
            rename(&mut machine.states, &from.states);
            machine.tape_alphabet.clone_from(&from.tape_alphabet);
        }
        Model::Automaton(_) | Model::Regex(_) | Model::Unrestricted(_) | Model::Set(_) => {}
    }
}
