//! Which states and parts of a machine can ever be used. `A -> A` and an empty loop do nothing.
//!
//! For a machine with states it is a least fixed point: a move is live if its state is reached, and live
//! moves can provide what it pops or reads. That errs on the side of live. Each round takes time linear in the
//! machine, and finds at least one new symbol.

use rustc_hash::FxHashSet;

use super::alphabet::Symbol;
use super::context_free::grammar::Item;
use super::machine::{Graph, Machine, Model};
use super::regular::automaton::Label;
use super::turing::machine::{Action, Read};

pub struct Usage {
    /// Empty for a model without states.
    pub states: Vec<bool>,
    /// For each transition, move or rule.
    pub parts: Vec<bool>,
}

impl Usage {
    pub fn of(machine: &Machine) -> Self {
        match &machine.model {
            Model::Grammar(grammar) => {
                let rules = grammar.rules.iter().zip(grammar.useful_rules());
                let parts = rules.map(|(rule, is_useful)| {
                    is_useful && rule.right != [Item::Variable(rule.left)]
                });
                Self { states: Vec::new(), parts: parts.collect() }
            }
            Model::Automaton(_)
            | Model::Regex(_)
            | Model::Pda(_)
            | Model::Turing(_)
            | Model::Unrestricted(_)
            | Model::Set(_) => Self::of_graph(machine),
        }
    }

    /// The least fixed point. In a model without states, every part counts as used.
    fn of_graph(machine: &Machine) -> Self {
        let Some(graph) = machine.model.graph() else {
            return Self {
                states: Vec::new(),
                parts: vec![true; machine.model.part_lines().len()],
            };
        };
        let mut parts = vec![false; graph.arrows.len()];
        loop {
            let can_fire = firing(machine, &parts);
            let usage = Self::reached(&graph, &can_fire);
            if usage.parts == parts || !can_fire.contains(&false) {
                return usage;
            }
            parts = usage.parts;
        }
    }

    /// How many states and parts can never be used.
    pub fn unused(&self) -> usize {
        self.states.iter().chain(&self.parts).filter(|is_used| !**is_used).count()
    }

    fn reached(graph: &Graph, can_fire: &[bool]) -> Self {
        let arrows = graph.arrows.iter().zip(can_fire).filter(|(_, fires)| **fires);
        let live = Graph { arrows: arrows.map(|(&arrow, _)| arrow).collect(), ..*graph };
        let states: Vec<bool> = live.depths().iter().map(Option::is_some).collect();
        let parts = graph
            .arrows
            .iter()
            .zip(can_fire)
            .map(|(&(from, ..), &fires)| fires && states[from.index()])
            .collect();
        Self { states, parts }
    }
}

/// The moves whose symbols are there at the start, or are provided by the `live` ones.
fn firing(machine: &Machine, live: &[bool]) -> Vec<bool> {
    match &machine.model {
        Model::Pda(pda) => {
            let pushes = pda
                .moves
                .iter()
                .zip(live)
                .filter(|(_, live)| **live)
                .flat_map(|(step, _)| &step.push);
            let stack: FxHashSet<&Symbol> = pushes.chain(&pda.initial_stack).collect();
            pda.moves
                .iter()
                .map(|step| step.pop.iter().all(|symbol| stack.contains(symbol)))
                .collect()
        }
        Model::Turing(turing) => {
            let actions = turing
                .instructions
                .iter()
                .zip(live)
                .filter(|(_, live)| **live)
                .flat_map(|(step, _)| &step.actions);
            let inputs =
                machine.alphabet.names().iter().filter_map(|name| turing.tape_alphabet.find(name));
            let tape: FxHashSet<Symbol> = actions
                .filter_map(|action| action.write)
                .chain(inputs)
                .chain([turing.blank])
                .collect();
            let can_read = |action: &Action| match &action.read {
                Read::OneOf(symbols) => symbols.iter().any(|symbol| tape.contains(symbol)),
                Read::NoneOf(_) => true,
            };
            turing
                .instructions
                .iter()
                .map(|step| !turing.stops_in(step.from) && step.actions.iter().all(can_read))
                .collect()
        }
        Model::Automaton(automaton) => automaton
            .transitions
            .iter()
            .map(|t| t.label != Label::Empty || t.from != t.to)
            .collect(),
        Model::Regex(_) | Model::Grammar(_) | Model::Unrestricted(_) | Model::Set(_) => {
            vec![true; live.len()]
        }
    }
}
