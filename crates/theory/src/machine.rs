//! What every format is read into: one of a few models, in its author's own names.

use super::alphabet::{Alphabet, Symbol};
use super::context_free::grammar::{Grammar, Item};
use super::context_free::pda::Pda;
use super::place::Line;
use super::regular::automaton::{Automaton, Label};
use super::regular::regex::Regex;
use super::sets::SetDescription;
use super::state::{State, StateId};
use super::turing::machine::TuringMachine;
use super::turing::rewriting::Unrestricted;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Model {
    Automaton(Automaton),
    Regex(Regex),
    Grammar(Grammar),
    Pda(Pda),
    Turing(TuringMachine),
    Unrestricted(Unrestricted),
    Set(Box<SetDescription>),
}

/// The states and arrows of a model, without their labels.
pub struct Graph<'a> {
    pub states: &'a [State],
    pub starts: &'a [StateId],
    /// One for each transition or move, in the model's order.
    pub arrows: Vec<(StateId, StateId, Line)>,
}

impl Graph<'_> {
    /// Each state's distance from a start state; `None` where no arrows lead to it.
    pub fn depths(&self) -> Vec<Option<usize>> {
        let mut successors = vec![Vec::new(); self.states.len()];
        for &(from, to, _) in &self.arrows {
            successors[from.index()].push(to);
        }
        let mut depths = vec![None; self.states.len()];
        let mut queue: std::collections::VecDeque<_> =
            self.starts.iter().map(|&s| (s, 0)).collect();
        while let Some((state, depth)) = queue.pop_front() {
            if depths[state.index()].is_none() {
                depths[state.index()] = Some(depth);
                queue.extend(successors[state.index()].iter().map(|&next| (next, depth + 1)));
            }
        }
        depths
    }
}

impl Model {
    pub fn graph(&self) -> Option<Graph<'_>> {
        match self {
            Self::Automaton(automaton) => Some(Graph {
                states: &automaton.states,
                starts: &automaton.starts,
                arrows: automaton.transitions.iter().map(|t| (t.from, t.to, t.line)).collect(),
            }),
            Self::Pda(pda) => Some(Graph {
                states: &pda.states,
                starts: &pda.starts,
                arrows: pda.moves.iter().map(|m| (m.from, m.to, m.line)).collect(),
            }),
            Self::Turing(machine) => Some(Graph {
                states: &machine.states,
                starts: &machine.starts,
                arrows: machine.instructions.iter().map(|i| (i.from, i.to, i.line)).collect(),
            }),
            Self::Regex(_) | Self::Grammar(_) | Self::Unrestricted(_) | Self::Set(_) => None,
        }
    }

    /// The source line of each transition, move or rule. These are the model's *parts*.
    pub fn part_lines(&self) -> Vec<Line> {
        match self {
            Self::Automaton(automaton) => {
                automaton.transitions.iter().map(|transition| transition.line).collect()
            }
            Self::Pda(pda) => pda.moves.iter().map(|step| step.line).collect(),
            Self::Turing(machine) => machine.instructions.iter().map(|step| step.line).collect(),
            Self::Grammar(grammar) => grammar.rules.iter().map(|rule| rule.line).collect(),
            Self::Unrestricted(grammar) => grammar.rules.iter().map(|rule| rule.line).collect(),
            Self::Regex(_) | Self::Set(_) => vec![None],
        }
    }

    /// Whether a part names this input symbol itself.
    pub fn part_uses(&self, index: usize, symbol: Symbol) -> bool {
        match self {
            Self::Automaton(automaton) => match &automaton.transitions[index].label {
                Label::Word(word) => word.contains(&symbol),
                label => *label == Label::Symbol(symbol),
            },
            Self::Regex(_) | Self::Turing(_) | Self::Set(_) => false,
            Self::Unrestricted(grammar) => {
                grammar.rules[index].right.contains(&Item::Terminal(symbol))
            }
            Self::Grammar(grammar) => grammar.rules[index].right.contains(&Item::Terminal(symbol)),
            Self::Pda(pda) => pda.moves[index].read.contains(&symbol),
        }
    }

    pub fn without_part(&self, index: usize) -> Self {
        let mut model = self.clone();
        match &mut model {
            Self::Automaton(automaton) => drop(automaton.transitions.remove(index)),
            Self::Regex(regex) => *regex = Regex::Nothing,
            Self::Grammar(grammar) => drop(grammar.rules.remove(index)),
            Self::Pda(pda) => drop(pda.moves.remove(index)),
            Self::Turing(machine) => drop(machine.instructions.remove(index)),
            Self::Unrestricted(grammar) => drop(grammar.rules.remove(index)),
            Self::Set(_) => {}
        }
        model
    }

    pub fn for_each_symbol(&mut self, visit: &mut impl FnMut(&mut Symbol)) {
        match self {
            Self::Automaton(automaton) => {
                for transition in &mut automaton.transitions {
                    match &mut transition.label {
                        Label::Empty => {}
                        Label::Symbol(symbol) => visit(symbol),
                        Label::Word(word) => word.iter_mut().for_each(&mut *visit),
                        Label::Regex(regex) => regex.for_each_symbol(visit),
                    }
                }
            }
            Self::Regex(regex) => regex.for_each_symbol(visit),
            Self::Grammar(grammar) => grammar
                .rules
                .iter_mut()
                .flat_map(|rule| &mut rule.right)
                .filter_map(terminal)
                .for_each(visit),
            Self::Unrestricted(grammar) => grammar
                .rules
                .iter_mut()
                .flat_map(|rule| rule.left.iter_mut().chain(&mut rule.right))
                .filter_map(terminal)
                .for_each(visit),
            // A tape has its own alphabet, and a set is only ever read over its exercise's.
            Self::Turing(_) | Self::Set(_) => {}
            Self::Pda(pda) => pda.moves.iter_mut().flat_map(|m| &mut m.read).for_each(visit),
        }
    }
}

fn terminal(item: &mut Item) -> Option<&mut Symbol> {
    if let Item::Terminal(symbol) = item { Some(symbol) } else { None }
}

/// A model with the alphabet that names its symbols.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Machine {
    pub alphabet: Alphabet,
    pub model: Model,
}

impl Machine {
    /// The same machine, with its symbols numbered by `alphabet`, which gains any that it lacks.
    pub fn over(mut self, mut alphabet: Alphabet) -> Self {
        if alphabet.names() != self.alphabet.names() {
            let renumbered: Vec<Symbol> =
                self.alphabet.names().iter().map(|name| alphabet.intern(name)).collect();
            self.model.for_each_symbol(&mut |symbol| *symbol = renumbered[symbol.index()]);
        }
        Self { alphabet, model: self.model }
    }

    pub fn with_model(&self, model: Model) -> Self {
        Self { alphabet: self.alphabet.clone(), model }
    }
}
