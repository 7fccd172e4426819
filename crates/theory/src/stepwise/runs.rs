//! Configurations of any machine with states, and the steps between them.
//!
//! A step is computed from a configuration alone, and not from the word, so that it can go on from one
//! that a student got wrong. The way to an end is a breadth-first search, within fixed bounds.

use rustc_hash::FxHashSet;

use super::subsets::{StateSet, WordTransitions};
use crate::alphabet::{Symbol, Word};
use crate::context_free::pda::{Pda, PdaConfiguration};
use crate::machine::{Machine, Model};
use crate::state::StateId;
use crate::turing::machine::{LeftEnd, Shift};
use crate::turing::program::Program;

/// Nobody writes out a longer run.
pub const MOST_STEPS: usize = 200;
const MOST_SEARCHED: usize = 20_000;

/// A configuration.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RunConfiguration {
    /// One, except in a run on sets of states.
    pub states: StateSet,
    /// The tape to the left of the head.
    pub left: Word,
    /// The input that is unread, or the tape from the head on.
    pub rest: Word,
    pub stack: Word,
}

pub enum Stepper<'a> {
    Path(WordTransitions<'a>),
    Sets(WordTransitions<'a>),
    Pda(&'a Pda),
    /// It has one tape.
    Turing(Box<Program>),
}

impl<'a> Stepper<'a> {
    pub fn of(machine: &'a Machine) -> Option<Self> {
        match &machine.model {
            Model::Automaton(automaton) if automaton.expressions().next().is_none() => {
                Some(Self::Path(WordTransitions::of(automaton, machine.alphabet.sigma())))
            }
            Model::Pda(pda) => Some(Self::Pda(pda)),
            Model::Turing(turing) if turing.tapes == 1 => {
                Some(Self::Turing(Box::new(Program::new(turing, &machine.alphabet))))
            }
            Model::Automaton(_)
            | Model::Regex(_)
            | Model::Grammar(_)
            | Model::Turing(_)
            | Model::Unrestricted(_)
            | Model::Set(_) => None,
        }
    }

    pub fn starts(&self, word: &[Symbol]) -> Vec<RunConfiguration> {
        let each = |states: &[StateId], rest: Word, stack: &[Symbol]| {
            states
                .iter()
                .map(|&state| RunConfiguration {
                    states: [state].into(),
                    left: Word::new(),
                    rest: rest.clone(),
                    stack: stack.to_vec(),
                })
                .collect()
        };
        match self {
            Self::Path(hops) => each(&hops.automaton.starts, word.to_vec(), &[]),
            Self::Sets(hops) => {
                vec![RunConfiguration {
                    states: hops.start(),
                    rest: word.to_vec(),
                    ..RunConfiguration::default()
                }]
            }
            Self::Pda(pda) => each(&pda.starts, word.to_vec(), &pda.initial_stack),
            Self::Turing(program) => {
                let before = program.machine.customs.starts_before.then_some(program.machine.blank);
                each(
                    &program.machine.starts,
                    before
                        .into_iter()
                        .chain(word.iter().map(|&symbol| program.on_tape(symbol)))
                        .collect(),
                    &[],
                )
            }
        }
    }

    /// Each with the transition, move or instruction that leads to it, where that is a single one.
    pub fn successors(&self, at: &RunConfiguration) -> Vec<(Option<usize>, RunConfiguration)> {
        let to = |state: StateId, read: usize| RunConfiguration {
            states: [state].into(),
            rest: at.rest[read..].to_vec(),
            ..RunConfiguration::default()
        };
        match (self, at.states.first()) {
            (_, None) => Vec::new(),
            (Self::Path(hops), Some(&state)) => {
                let fitting = hops
                    .all
                    .iter()
                    .filter(|hop| hop.from == state && at.rest.starts_with(&hop.word));
                fitting.map(|hop| (Some(hop.part), to(hop.to, hop.word.len()))).collect()
            }
            (Self::Sets(hops), Some(&state)) => at
                .rest
                .first()
                .map(|&symbol| {
                    (
                        None,
                        RunConfiguration { states: hops.next(&at.states, symbol), ..to(state, 1) },
                    )
                })
                .into_iter()
                .collect(),
            (Self::Pda(pda), Some(&state)) => {
                let here = PdaConfiguration { state, read: 0, stack: at.stack.clone() };
                let results =
                    pda.moves.iter().enumerate().filter_map(|(index, step)| {
                        Some((index, pda.apply(&here, step, &at.rest)?))
                    });
                results
                    .map(|(index, next)| {
                        (
                            Some(index),
                            RunConfiguration { stack: next.stack, ..to(next.state, next.read) },
                        )
                    })
                    .collect()
            }
            (Self::Turing(program), Some(&state)) => program
                .instructions_in(state)
                .iter()
                .filter_map(|&index| Some((Some(index), on_tape(program, index, at)?)))
                .collect(),
        }
    }

    /// Whether two configurations are the same, however many blanks they show at the ends.
    pub fn same(&self, a: &RunConfiguration, b: &RunConfiguration) -> bool {
        let Self::Turing(program) = self else { return a == b };
        let trimmed = |at: &RunConfiguration| {
            let is_blank = |symbol: &&Symbol| **symbol == program.machine.blank;
            let (before, after) = (
                at.left.iter().take_while(is_blank).count(),
                at.rest.iter().rev().take_while(is_blank).count(),
            );
            (at.left[before..].to_vec(), at.rest[..at.rest.len() - after].to_vec())
        };
        a.states == b.states && trimmed(a) == trimmed(b)
    }

    pub fn accepts(&self, at: &RunConfiguration) -> bool {
        match self {
            Self::Path(hops) | Self::Sets(hops) => {
                at.rest.is_empty() && hops.accepts_in(&at.states)
            }
            Self::Pda(pda) => {
                at.rest.is_empty()
                    && at.states.iter().any(|state| {
                        pda.acceptance
                            .accepts(pda.states[state.index()].accepting, at.stack.is_empty())
                    })
            }
            Self::Turing(program) => {
                self.is_over(at) && at.states.iter().any(|&state| program.machine.accepts_in(state))
            }
        }
    }

    /// Whether a run that does not accept may stop here.
    pub fn is_over(&self, at: &RunConfiguration) -> bool {
        at.rest.is_empty() && !matches!(self, Self::Turing(_)) || self.successors(at).is_empty()
    }

    /// A shortest run from one of these configurations to one that `is_end` passes.
    pub fn search(
        &self,
        from: Vec<RunConfiguration>,
        is_end: impl Fn(&RunConfiguration) -> bool,
    ) -> Option<Vec<RunConfiguration>> {
        let mut seen: FxHashSet<RunConfiguration> = from.iter().cloned().collect();
        let mut visits: Vec<(RunConfiguration, Option<usize>, usize)> =
            from.into_iter().map(|at| (at, None, 0)).collect();
        let end = (0..MOST_SEARCHED)
            .map_while(|index| {
                let (at, _, depth) = visits.get(index)?.clone();
                let next = self.successors(&at).into_iter().filter(|(_, next)| {
                    depth < MOST_STEPS && seen.len() < MOST_SEARCHED && seen.insert(next.clone())
                });
                visits.extend(next.map(|(_, next)| (next, Some(index), depth + 1)));
                Some(is_end(&at))
            })
            .position(|is_end| is_end)?;
        let mut run: Vec<RunConfiguration> =
            std::iter::successors(Some(end), |&index| visits[index].1)
                .map(|index| visits[index].0.clone())
                .collect();
        run.reverse();
        Some(run)
    }

    /// A run that a student may hand in: an accepting one if there is one, else one that reads all it can.
    pub fn model(&self, word: &[Symbol], is_member: bool) -> Option<Vec<RunConfiguration>> {
        if is_member {
            return self.search(self.starts(word), |at| self.accepts(at));
        }
        let to_the_end =
            self.search(self.starts(word), |at| at.rest.is_empty() && self.is_over(at));
        to_the_end.or_else(|| self.search(self.starts(word), |at| self.is_over(at)))
    }
}

/// `None` if the instruction does not apply, or the head falls off the tape.
fn on_tape(
    program: &Program,
    instruction: usize,
    at: &RunConfiguration,
) -> Option<RunConfiguration> {
    let (machine, mut next) = (&program.machine, at.clone());
    let step = &machine.instructions[instruction];
    let (action, read) = (&step.actions[0], at.rest.first().copied().unwrap_or(machine.blank));
    if !action.read.matches(read) {
        return None;
    }
    next.states = [step.to].into();
    next.rest.splice(..at.rest.len().min(1), [action.write.unwrap_or(read)]);
    match (action.shift, machine.customs.left_end) {
        (Shift::Right, _) => next.left.push(next.rest.remove(0)),
        (Shift::Left, LeftEnd::Crashes) if at.left.is_empty() => return None,
        (Shift::Left, LeftEnd::Stays) if at.left.is_empty() => {}
        (Shift::Left, _) => next.rest.insert(0, next.left.pop().unwrap_or(machine.blank)),
        (Shift::Stay, _) => {}
    }
    Some(next)
}
