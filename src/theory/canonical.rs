//! A grammar, PDA or Turing machine without its author's names, lines and order.
//!
//! Variables, states and stack symbols are coloured by the parts that they stand in until no class splits
//! (colour refinement), and a class that keeps several members is split at its first. The colours give the new
//! numbers, and the parts are sorted. A round costs the size of the machine.
//!
//! Colours only choose the renumbering. The form is the whole machine, renumbered, so two machines with
//! equal forms are the same up to names and order whatever the colours were. Two such machines get
//! different forms only where such a split goes different ways, and that costs only time.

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

/// A part as numbers that must stay, and the things in it that may be renumbered: first the nodes,
/// and after them the stack symbols.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Outline {
    things: Vec<usize>,
    fixed: Vec<u32>,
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
            Model::Turing(own) => tape_places(own),
            _ => ranks(&colours[nodes..]),
        };
        let numbering = Numbering { nodes: ranks(&colours[..nodes]), symbols };
        let mut model = numbering.applied_to(&original.model);
        let outlines = outlines(&model);
        let mut places: Vec<usize> = (0..outlines.len()).collect();
        places.sort_by_key(|&place| &outlines[place]);
        arrange(&mut model, places.iter().zip(1..).map(|(&place, line)| (place, Some(line))));
        forget_names(&mut model);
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

/// Never changed, so that a grade does not depend on the platform's hasher.
fn mix(hash: u64, value: u64) -> u64 {
    let mixed = (hash.rotate_left(27) ^ value).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mixed ^ mixed >> 31
}

/// The number of nodes, and each thing's colour by its marks alone.
fn first_colours(model: &Model) -> Option<(usize, Vec<u64>)> {
    let of_states = |states: &[State], starts: &[StateId], rejecting: &[StateId]| -> Vec<u64> {
        let colour = |(id, state): (StateId, &State)| {
            let marks = [state.accepting, starts.contains(&id), rejecting.contains(&id)];
            marks.into_iter().fold(1, |colour, mark| 2 * colour + u64::from(mark))
        };
        StateId::all(states.len()).zip(states).map(colour).collect()
    };
    Some(match model {
        Model::Grammar(Grammar { names, start, .. }) => {
            (names.len(), (0..names.len()).map(|own| u64::from(own == start.index())).collect())
        }
        Model::Pda(pda) => {
            let depth = |symbol| pda.initial_stack.iter().position(|&own| own == symbol);
            let symbols = Symbol::all(pda.stack_alphabet.len());
            let mut colours = of_states(&pda.states, &pda.starts, &[]);
            colours.extend(symbols.map(|symbol| depth(symbol).map_or(0, |at| 16 + at as u64)));
            (pda.states.len(), colours)
        }
        Model::Turing(own) => {
            (own.states.len(), of_states(&own.states, &own.starts, &own.rejecting))
        }
        _ => return None,
    })
}

/// The place of each tape symbol once they are sorted by name.
fn tape_places(machine: &TuringMachine) -> Vec<u32> {
    let (names, declared) = (machine.tape_alphabet.names(), machine.tape_alphabet.declared());
    let key = |(place, name): (usize, _)| (place.min(declared), name);
    ranks(&names.iter().enumerate().map(key).collect::<Vec<(usize, &String)>>())
}

fn outlines(model: &Model) -> Vec<Outline> {
    let mut all = Vec::new();
    match model {
        Model::Grammar(grammar) => {
            for rule in &grammar.rules {
                let variables = [rule.left].into_iter().chain(rule.variables());
                let letter = |item: &Item| item.terminal().map_or(0, |symbol| symbol.0 + 1);
                let things = variables.map(|variable| variable.index()).collect();
                all.push(Outline { things, fixed: rule.right.iter().map(letter).collect() });
            }
        }
        Model::Pda(pda) => {
            for step in &pda.moves {
                let stack =
                    step.pop.iter().chain(&step.push).map(|own| pda.states.len() + own.index());
                let things =
                    [step.from.index(), step.to.index()].into_iter().chain(stack).collect();
                let read = step.read.iter().map(|symbol| symbol.0);
                all.push(Outline { things, fixed: read.chain([step.pop.len() as u32]).collect() });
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
                all.push(Outline { things: vec![step.from.index(), step.to.index()], fixed });
            }
        }
        _ => {}
    }
    all
}

/// Refines until each thing has a colour of its own.
fn distinct_colours(mut colours: Vec<u64>, parts: &[Outline]) -> Vec<u64> {
    let shape = |part: &Outline| part.fixed.iter().fold(0, |hash, &own| mix(hash, own.into()));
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
fn ranks(values: &[impl Ord]) -> Vec<u32> {
    let mut order: Vec<u32> = (0..values.len() as u32).collect();
    order.sort_by_key(|&place| &values[place as usize]);
    inverse(&order)
}

fn inverse(numbers: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; numbers.len()];
    numbers.iter().zip(0..).for_each(|(&new, old)| inverse[new as usize] = old);
    inverse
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
            _ => {}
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
        Model::Grammar(own) => put(&mut own.rules, order, |rule| &mut rule.line),
        Model::Pda(own) => put(&mut own.moves, order, |step| &mut step.line),
        Model::Turing(own) => put(&mut own.instructions, order, |step| &mut step.line),
        _ => {}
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
        Model::Grammar(own) => own.names = numbered(own.names.len()).collect(),
        Model::Pda(own) => {
            rename(&mut own.states);
            own.stack_alphabet = Alphabet::new(numbered(own.stack_alphabet.len()));
        }
        Model::Turing(own) => {
            rename(&mut own.states);
            own.tape_alphabet = own.tape_alphabet.sorted();
        }
        _ => {}
    }
}

fn take_names(model: &mut Model, from: &Model) {
    let rename = |states: &mut [State], named: &[State]| {
        for (state, named) in states.iter_mut().zip(named) {
            *state = State { accepting: state.accepting, ..named.clone() };
        }
    };
    match (model, from) {
        (Model::Grammar(own), Model::Grammar(from)) => own.names.clone_from(&from.names),
        (Model::Pda(own), Model::Pda(from)) => {
            rename(&mut own.states, &from.states);
            own.stack_alphabet.clone_from(&from.stack_alphabet);
        }
        (Model::Turing(own), Model::Turing(from)) => {
            rename(&mut own.states, &from.states);
            own.tape_alphabet.clone_from(&from.tape_alphabet);
        }
        _ => {}
    }
}
