//! Chooses the new numbers: variables, states and stack symbols are coloured by the parts that they stand in
//! until no class splits (colour refinement). Where a class keeps several members, its first is set apart.
//! A round costs the size of the machine.

use crate::alphabet::Symbol;
use crate::context_free::grammar::{Grammar, Item};
use crate::machine::Model;
use crate::state::{State, StateId};
use crate::turing::machine::{Read, TuringMachine};

/// A part as numbers that must stay, and the things in it that may be renumbered: first the nodes,
/// and after them the stack symbols.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct PartOutline {
    things: Vec<usize>,
    fixed: Vec<u32>,
}

/// Never changed, so that a grade does not depend on the platform's hasher.
fn mix(hash: u64, value: u64) -> u64 {
    let mixed = (hash.rotate_left(27) ^ value).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ mixed >> 31
}

/// The number of nodes, and each thing's colour by its marks alone.
pub fn first_colours(model: &Model) -> Option<(usize, Vec<u64>)> {
    let of_states = |states: &[State], starts: &[StateId], rejecting: &[StateId]| -> Vec<u64> {
        let colour = |(id, state): (StateId, &State)| {
            let marks = [state.accepting, starts.contains(&id), rejecting.contains(&id)];
            marks.into_iter().fold(1, |colour, mark| 2 * colour + u64::from(mark))
        };
        StateId::all(states.len()).zip(states).map(colour).collect()
    };
    Some(match model {
        Model::Grammar(Grammar { names, start, .. }) => (
            names.len(),
            (0..names.len()).map(|variable| u64::from(variable == start.index())).collect(),
        ),
        Model::Pda(pda) => {
            let depth = |symbol| pda.initial_stack.iter().position(|&stacked| stacked == symbol);
            let symbols = Symbol::all(pda.stack_alphabet.len());
            let mut colours = of_states(&pda.states, &pda.starts, &[]);
            colours.extend(symbols.map(|symbol| depth(symbol).map_or(0, |at| 16 + at as u64)));
            (pda.states.len(), colours)
        }
        Model::Turing(machine) => {
            (machine.states.len(), of_states(&machine.states, &machine.starts, &machine.rejecting))
        }
        Model::Automaton(_) | Model::Regex(_) | Model::Unrestricted(_) | Model::Set(_) => {
            return None;
        }
    })
}

/// The place of each tape symbol once they are sorted by name.
pub fn tape_places(machine: &TuringMachine) -> Vec<u32> {
    let (names, declared) = (machine.tape_alphabet.names(), machine.tape_alphabet.declared());
    let key = |(place, name): (usize, _)| (place.min(declared), name);
    ranks(&names.iter().enumerate().map(key).collect::<Vec<(usize, &String)>>())
}

pub fn outlines(model: &Model) -> Vec<PartOutline> {
    let mut all = Vec::new();
    match model {
        Model::Grammar(grammar) => {
            for rule in &grammar.rules {
                let variables = [rule.left].into_iter().chain(rule.variables());
                let letter = |item: &Item| item.terminal().map_or(0, |symbol| symbol.0 + 1);
                let things = variables.map(|variable| variable.index()).collect();
                all.push(PartOutline { things, fixed: rule.right.iter().map(letter).collect() });
            }
        }
        Model::Pda(pda) => {
            for step in &pda.moves {
                let stack = step
                    .pop
                    .iter()
                    .chain(&step.push)
                    .map(|symbol| pda.states.len() + symbol.index());
                let things =
                    [step.from.index(), step.to.index()].into_iter().chain(stack).collect();
                let read = step.read.iter().map(|symbol| symbol.0);
                all.push(PartOutline {
                    things,
                    fixed: read.chain([step.pop.len() as u32]).collect(),
                });
            }
        }
        Model::Turing(machine) => {
            let places = tape_places(machine);
            for step in &machine.instructions {
                let mut fixed = Vec::new();
                for action in &step.actions {
                    let (Read::OneOf(read) | Read::NoneOf(read)) = &action.read;
                    let is_list = matches!(action.read, Read::OneOf(_));
                    fixed.extend([action.shift as u32, is_list.into(), read.len() as u32]);
                    fixed.extend(read.iter().map(|symbol| places[symbol.index()]));
                    fixed.push(action.write.map_or(0, |symbol| places[symbol.index()] + 1));
                }
                all.push(PartOutline { things: vec![step.from.index(), step.to.index()], fixed });
            }
        }
        Model::Automaton(_) | Model::Regex(_) | Model::Unrestricted(_) | Model::Set(_) => {}
    }
    all
}

/// Refines until each thing has a colour of its own.
pub fn distinct_colours(mut colours: Vec<u64>, parts: &[PartOutline]) -> Vec<u64> {
    let shape =
        |part: &PartOutline| part.fixed.iter().fold(0, |hash, &number| mix(hash, number.into()));
    let shapes: Vec<u64> = parts.iter().map(shape).collect();
    let mut classes = 0;
    for _ in 0..2 * colours.len() {
        let mut next: Vec<u64> = colours.iter().map(|&colour| mix(0, colour)).collect();
        for (part, &shape) in parts.iter().zip(&shapes) {
            let whole = part.things.iter().fold(shape, |hash, &thing| mix(hash, colours[thing]));
            for (&thing, place) in part.things.iter().zip(0..) {
                next[thing] = next[thing].wrapping_add(mix(whole, place));
            }
        }
        colours = next;
        let mut order: Vec<usize> = (0..colours.len()).collect();
        order.sort_by_key(|&thing| colours[thing]);
        let ties: Vec<&[usize]> =
            order.windows(2).filter(|two| colours[two[0]] == colours[two[1]]).collect();
        let Some(tie) = ties.first() else { break };
        if std::mem::replace(&mut classes, colours.len() - ties.len()) == classes {
            colours[tie[0]] = mix(colours[tie[0]], u64::MAX);
        }
    }
    colours
}

/// Each value's place once they are sorted. Equal values keep their order.
pub fn ranks(values: &[impl Ord]) -> Vec<u32> {
    let mut order: Vec<u32> = (0..values.len() as u32).collect();
    order.sort_by_key(|&place| &values[place as usize]);
    inverse(&order)
}

pub fn inverse(numbers: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; numbers.len()];
    numbers.iter().zip(0..).for_each(|(&new, old)| inverse[new as usize] = old);
    inverse
}
