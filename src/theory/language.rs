//! A machine compiled for answering questions about its language.

use std::sync::OnceLock;

use super::alphabet::{Symbol, Word};
use super::budget::{Budget, Effort, Exhausted};
use super::context_free::binary::Binary;
use super::context_free::cyk::Chart;
use super::context_free::grammar::Grammar;
use super::context_free::proof::regularity;
use super::context_free::sample::{Sampler, covering_words};
use super::context_free::slicing;
use super::context_free::triples::{Origin, to_grammar};
use super::machine::{Machine, Model};
use super::random::Random;
use super::regular::determinize::{Subsets, determinize};
use super::regular::dfa::Dfa;
use super::regular::nfa::Nfa;
use super::slices::{Depth, Slices};

/// Every comparison goes this far, even after a difference, for examples and for the overlap.
pub const SHALLOW_LENGTH: usize = 12;

/// What a machine does with a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Accepts,
    Rejects,
    /// The budget ran out.
    Unknown,
}

impl Outcome {
    pub fn of(accepts: bool) -> Self {
        if accepts { Self::Accepts } else { Self::Rejects }
    }

    pub fn accepted(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self == Self::Accepts)
    }
}

#[derive(Debug)]
pub struct ContextFree {
    pub grammar: Grammar,
    pub binary: Binary,
    /// For a PDA's grammar, what each rule stands for.
    pub origins: Vec<Origin>,
}

impl ContextFree {
    fn new(grammar: Grammar, origins: Vec<Origin>) -> Box<Self> {
        Box::new(Self { binary: Binary::new(&grammar), grammar, origins })
    }
}

#[derive(Debug)]
pub enum Engine {
    Regular(Nfa),
    ContextFree(Box<ContextFree>),
}

/// What is costly is computed on first use and kept, so a target's share of the work is done
/// once for a whole class.
#[derive(Debug)]
pub struct Language {
    pub engine: Engine,
    /// The number of symbols, and how many of them the exercise declares.
    pub symbols: usize,
    pub sigma: usize,
    pub effort: Effort,
    dfa: OnceLock<Option<Dfa>>,
    right_linear: OnceLock<Option<Box<ContextFree>>>,
    shallow: OnceLock<Box<Slices>>,
    deep: OnceLock<Box<Slices>>,
}

impl Language {
    /// Fails only when the machine is too large even to be set up.
    pub fn of(machine: &Machine, effort: &Effort) -> Result<Self, Exhausted> {
        let (alphabet, budget) = (&machine.alphabet, &mut Budget::new(effort.automaton_steps));
        let engine = match &machine.model {
            Model::Automaton(automaton) => {
                Engine::Regular(Nfa::from_automaton(automaton, alphabet, budget)?)
            }
            Model::Regex(regex) => Engine::Regular(Nfa::from_regex(regex, alphabet, budget)?),
            Model::Grammar(grammar) => {
                Engine::ContextFree(ContextFree::new(grammar.clone(), Vec::new()))
            }
            Model::Pda(pda) => {
                let (grammar, origins) = to_grammar(pda, budget)?;
                Engine::ContextFree(ContextFree::new(grammar, origins))
            }
        };
        Ok(Self::new(engine, alphabet.len(), alphabet.sigma(), effort))
    }

    /// The language of another grammar over the same symbols.
    pub fn with_grammar(&self, grammar: Grammar) -> Self {
        Self::new(
            Engine::ContextFree(ContextFree::new(grammar, Vec::new())),
            self.symbols,
            self.sigma,
            &self.effort,
        )
    }

    fn new(engine: Engine, symbols: usize, sigma: usize, effort: &Effort) -> Self {
        let (dfa, right_linear, shallow, deep) = Default::default();
        Self { engine, symbols, sigma, effort: effort.clone(), dfa, right_linear, shallow, deep }
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.effort.automaton_steps)
    }

    /// The canonical DFA, if the language is regular by structure and the budget lasts.
    pub fn dfa(&self) -> Option<&Dfa> {
        let build = || {
            let budget = &mut self.budget();
            let dfa = match &self.engine {
                Engine::Regular(nfa) => determinize(nfa, budget),
                Engine::ContextFree(own) => determinize(
                    &regularity::to_nfa(&own.grammar, self.symbols, budget).ok()??,
                    budget,
                ),
            };
            Some(dfa.ok()?.minimized())
        };
        self.dfa.get_or_init(build).as_ref()
    }

    /// A grammar for the language: its own, or that of its DFA.
    pub fn context_free(&self) -> Option<&ContextFree> {
        let build = || Some(ContextFree::new(Grammar::from_dfa(self.dfa()?), Vec::new()));
        match &self.engine {
            Engine::ContextFree(own) => Some(own),
            Engine::Regular(_) => self.right_linear.get_or_init(build).as_deref(),
        }
    }

    /// Runs the machine itself, never its slices or its DFA, so it can confirm what they say.
    pub fn run(&self, word: &[Symbol]) -> Outcome {
        match &self.engine {
            Engine::Regular(nfa) => Outcome::of(nfa.accepts(word)),
            Engine::ContextFree(own) => Chart::parse(&own.binary, word)
                .map_or(Outcome::Unknown, |chart| Outcome::of(chart.accepts())),
        }
    }

    pub fn slices(&self, max_length: usize) -> Slices {
        let depth = Depth::new(max_length, self.sigma, &self.effort);
        match &self.engine {
            Engine::Regular(nfa) => match self.dfa() {
                Some(dfa) => Slices::of_automaton(dfa, depth),
                None => Slices::of_automaton(Subsets::new(nfa), depth),
            },
            Engine::ContextFree(own) => slicing::slices(&own.binary, self.symbols, depth),
        }
    }

    pub fn shallow(&self) -> &Slices {
        self.shallow.get_or_init(|| Box::new(self.slices(SHALLOW_LENGTH)))
    }

    pub fn deep(&self) -> &Slices {
        self.deep.get_or_init(|| Box::new(self.slices(self.effort.max_length)))
    }

    /// Seeded words of the language that are longer than `length`.
    pub fn long_words(&self, length: usize, random: &mut Random) -> Vec<Word> {
        let count = self.effort.samples;
        let Some(own) = self.context_free().filter(|_| count > 0) else { return Vec::new() };
        let sampler = Sampler::new(&own.binary);
        let mut words = covering_words(&own.binary);
        words.retain(|word| word.len() > length);
        words.truncate(count);
        words.extend((0..count).filter_map(|_| sampler.word(length + 1..=2 * length + 8, random)));
        words
    }
}
