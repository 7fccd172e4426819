//! A machine compiled for answering questions about its language.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::alphabet::{Symbol, Word};
use super::blocks::parikh;
use super::blocks::shape::{Blocks, InBlocks};
use super::budget::{Budget, Effort, Exhausted};
use super::context_free::binary::BinaryGrammar;
use super::context_free::cyk::Chart;
use super::context_free::grammar::Grammar;
use super::context_free::proof::regularity;
use super::context_free::slicing;
use super::context_free::triples::{Origin, to_grammar};
use super::finding::{Difference, Finding};
use super::machine::{Machine, Model};
use super::outcome::Outcome;
use super::regular::determinize::{Subsets, determinize};
use super::regular::dfa::Dfa;
use super::regular::nfa::Nfa;
use super::sets::compile::CompileFailure;
use super::sets::decider::Decider;
use super::sets::{BoundedDfa, SetDescription};
use super::slices::{SliceLimits, Slices};
use super::turing::function::{FunctionRunner, OutputRegion};
use super::turing::program::Program;
use super::turing::rewriting::FormSearch;
use super::turing::trial::MachineUnderTest;

/// Every comparison goes this far, even after a difference, for examples and for the overlap.
pub const SHALLOW_LENGTH: usize = 12;

#[derive(Debug)]
pub struct ContextFree {
    pub grammar: Grammar,
    pub binary: BinaryGrammar,
    /// For a PDA's grammar, what each rule stands for.
    pub origins: Vec<Origin>,
}

impl ContextFree {
    fn new(grammar: Grammar, origins: Vec<Origin>) -> Box<Self> {
        Box::new(Self { binary: BinaryGrammar::new(&grammar), grammar, origins })
    }
}

#[derive(Debug)]
pub enum Engine {
    Regular(Nfa),
    ContextFree(Box<ContextFree>),
    Turing(Box<MachineUnderTest>),
    Rewriting(Box<FormSearch>),
    Set(Box<Decider>),
    /// Only the short words are known.
    Truncated(Arc<BoundedDfa>),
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
    /// Words that every comparison with this language tries, and whether each is a member.
    pub examples: Vec<(Word, bool)>,
    dfa: OnceLock<Option<Dfa>>,
    derived_grammar: OnceLock<Option<Box<ContextFree>>>,
    in_blocks: OnceLock<Option<InBlocks>>,
    shallow: OnceLock<Box<Slices>>,
    deep: OnceLock<Box<Slices>>,
    pub(super) accepted: OnceLock<Vec<Word>>,
    pub(super) cut: OnceLock<Option<(Blocks, Dfa)>>,
    pub(super) probes: OnceLock<Vec<(Word, bool)>>,
    /// How repaired answers compared with this language, by their canonical forms.
    pub(super) repairs: Mutex<FxHashMap<[u8; 32], Finding>>,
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
            Model::Turing(turing) => Engine::Turing(Box::new(MachineUnderTest::new(
                Program::new(turing, alphabet),
                alphabet.sigma(),
                effort,
            ))),
            Model::Unrestricted(grammar) => Engine::Rewriting(Box::new(FormSearch::new(
                grammar,
                effort.max_length,
                effort.automaton_steps,
            ))),
            Model::Set(described) => match &**described {
                SetDescription::Builder(set) => Engine::Set(Box::new(Decider::new(
                    set.clone(),
                    alphabet.len(),
                    effort.automaton_steps,
                ))),
                SetDescription::ContextFree(grammar) => {
                    Engine::ContextFree(ContextFree::new(grammar.clone(), Vec::new()))
                }
                SetDescription::Known(known) if known.below.is_none() => {
                    Engine::Regular(Nfa::of_dfa(&known.dfa, budget)?)
                }
                SetDescription::Known(known) => Engine::Truncated(known.clone()),
            },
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
        let (dfa, derived_grammar, in_blocks, shallow, deep, accepted, cut, probes, repairs) =
            Default::default();
        Self {
            engine,
            symbols,
            sigma,
            effort: effort.clone(),
            examples: Vec::new(),
            dfa,
            derived_grammar,
            in_blocks,
            shallow,
            deep,
            accepted,
            cut,
            probes,
            repairs,
        }
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.effort.automaton_steps)
    }

    /// The canonical DFA, if the language is regular by structure and the budget lasts.
    pub fn dfa(&self) -> Option<&Dfa> {
        let build = || {
            let budget = &mut self.budget();
            let grammar = match &self.engine {
                Engine::Regular(nfa) => return nfa.minimal(budget).ok(),
                Engine::Turing(_) | Engine::Rewriting(_) | Engine::Truncated(_) => return None,
                Engine::ContextFree(context_free) => &context_free.grammar,
                Engine::Set(decider) => match decider.dfa() {
                    Ok(dfa) => return Some(dfa.clone()),
                    Err(_) => decider.grammar()?,
                },
            };
            regularity::to_nfa(grammar, self.symbols, budget).ok()??.minimal(budget).ok()
        };
        self.dfa.get_or_init(build).as_ref()
    }

    /// Whether there is no DFA only because the steps ran out, as far as is known.
    pub fn is_too_large(&self) -> bool {
        self.dfa().is_none()
            && match &self.engine {
                Engine::Set(decider) => decider.dfa() == Err(CompileFailure::TooLarge),
                Engine::Regular(_) => true,
                Engine::ContextFree(_)
                | Engine::Turing(_)
                | Engine::Rewriting(_)
                | Engine::Truncated(_) => false,
            }
    }

    /// Blocks that hold every word, if some are found.
    pub fn blocks(&self) -> Option<Blocks> {
        if let Engine::Set(decider) = &self.engine
            && let Some(in_blocks) = decider.in_blocks()
        {
            return Some(in_blocks.blocks.clone());
        }
        let (binary, slices) = (&self.context_free()?.binary, self.shallow());
        // Words that change their symbol often show soonest that there are none.
        let restless = |&root| {
            let mut turn = 0;
            slices.store.walk(root, |options| {
                turn += 1;
                turn % options.len().max(1)
            })
        };
        Blocks::of_grammar(
            binary,
            self.symbols,
            slices.roots.iter().filter_map(restless).collect(),
            &mut self.budget(),
        )
    }

    /// The language as a set of exponents, if it is one of blocks.
    pub fn in_blocks(&self) -> Option<&InBlocks> {
        let build = || {
            let blocks = self.blocks()?;
            Some(InBlocks { exponents: self.exponents(&blocks)?, blocks })
        };
        self.in_blocks.get_or_init(build).as_ref()
    }

    /// The exponents of those words that lie in the blocks.
    pub fn exponents(&self, blocks: &Blocks) -> Option<Dfa> {
        if let Some(Some(in_blocks)) = self.in_blocks.get()
            && in_blocks.blocks == *blocks
        {
            return Some(in_blocks.exponents.clone());
        }
        if let Engine::Set(decider) = &self.engine
            && let Some(exponents) = decider.set.exponents(blocks, &mut self.budget())
        {
            return Some(exponents);
        }
        parikh::exponents(&self.context_free()?.grammar, blocks, &mut self.budget()).ok()
    }

    /// For an automaton of a few states whose canonical DFA nobody has asked for: any DFA.
    pub fn quick_dfa(&self) -> Option<Dfa> {
        match &self.engine {
            Engine::Regular(nfa) if self.dfa.get().is_none() && nfa.len() <= 10 => {
                determinize(nfa, &mut self.budget()).ok()
            }
            Engine::Regular(_)
            | Engine::ContextFree(_)
            | Engine::Turing(_)
            | Engine::Rewriting(_)
            | Engine::Set(_)
            | Engine::Truncated(_) => None,
        }
    }

    /// A grammar for the language: its own, that of its DFA, or one for its exponents.
    pub fn context_free(&self) -> Option<&ContextFree> {
        let build = || {
            let grammar = match (self.dfa(), &self.engine) {
                (Some(dfa), _) => Grammar::from_dfa(dfa),
                (None, Engine::Set(decider)) => decider.grammar()?.clone(),
                (
                    None,
                    Engine::Regular(_)
                    | Engine::ContextFree(_)
                    | Engine::Turing(_)
                    | Engine::Rewriting(_)
                    | Engine::Truncated(_),
                ) => return None,
            };
            Some(ContextFree::new(grammar, Vec::new()))
        };
        match &self.engine {
            Engine::ContextFree(context_free) => Some(context_free),
            Engine::Regular(_)
            | Engine::Turing(_)
            | Engine::Rewriting(_)
            | Engine::Set(_)
            | Engine::Truncated(_) => self.derived_grammar.get_or_init(build).as_deref(),
        }
    }

    /// Whether the words are finitely many, where the language is regular by structure.
    pub fn is_finite(&self) -> Option<bool> {
        self.dfa().map(Dfa::is_finite)
    }

    /// Only a Turing machine computes a function.
    pub fn computer(&self, region: OutputRegion) -> Option<FunctionRunner<'_>> {
        let Engine::Turing(subject) = &self.engine else { return None };
        Some(FunctionRunner::new(subject, region))
    }

    /// Runs the machine itself, never its slices or its DFA, so it can confirm what they say. A set
    /// is searched, unless it has a DFA and the search would be long.
    pub fn run(&self, word: &[Symbol]) -> Outcome {
        match &self.engine {
            Engine::Regular(nfa) => Outcome::of(nfa.accepts(word)),
            Engine::Turing(subject) => subject.run_patiently(word).outcome,
            Engine::Rewriting(search) => search.outcome(word),
            Engine::Set(decider) => {
                let is_searched = word.len() <= 2 * SHALLOW_LENGTH || self.dfa().is_none();
                let searched = is_searched.then(|| decider.set.contains(word).ok()).flatten();
                searched
                    .or_else(|| Some(self.dfa()?.accepts(word)))
                    .map_or(Outcome::Unknown, Outcome::of)
            }
            Engine::Truncated(known) => known.contains(word).map_or(Outcome::Unknown, Outcome::of),
            Engine::ContextFree(context_free) => Chart::parse(&context_free.binary, word)
                .map_or(Outcome::Unknown, |chart| Outcome::of(chart.accepts())),
        }
    }

    /// Whether the machine does what is wanted with a word; `None` if that stays open. A Turing
    /// machine that has not accepted within its ordinary steps is not held to be wrong.
    pub fn gets_right(&self, word: &[Symbol], wanted: bool) -> Option<bool> {
        match &self.engine {
            Engine::Turing(_) if !wanted => Some(self.run_briefly(word) != Outcome::Accepts),
            Engine::Regular(_)
            | Engine::ContextFree(_)
            | Engine::Turing(_)
            | Engine::Rewriting(_)
            | Engine::Set(_)
            | Engine::Truncated(_) => self.run(word).accepted().map(|accepts| accepts == wanted),
        }
    }

    /// Like [`Self::run`], with no more than a Turing machine's ordinary steps.
    pub fn run_briefly(&self, word: &[Symbol]) -> Outcome {
        match &self.engine {
            Engine::Turing(subject) => subject.run_briefly(word).outcome,
            Engine::Set(_) => {
                self.dfa().map_or_else(|| self.run(word), |dfa| Outcome::of(dfa.accepts(word)))
            }
            Engine::Regular(_)
            | Engine::ContextFree(_)
            | Engine::Rewriting(_)
            | Engine::Truncated(_) => self.run(word),
        }
    }

    /// For screening many candidates, where one that is slow is simply dropped.
    pub fn is_quickly_right(&self, word: &[Symbol], wanted: bool) -> bool {
        self.run_briefly(word).accepted() == Some(wanted)
    }

    /// Whether the machine is seen to be right on each of these counterexamples.
    pub fn mends(&self, difference: &Difference) -> bool {
        let gives = |words: &[Word], accepts: bool| {
            words.iter().all(|word| self.run(word).accepted() == Some(accepts))
        };
        gives(&difference.extra, false) && gives(&difference.missing, true)
    }

    /// Membership by the quickest way, for a target whose deep slices are wanted anyway.
    pub fn contains(&self, word: &[Symbol]) -> Option<bool> {
        self.deep().contains(word).or_else(|| self.run_briefly(word).accepted())
    }

    /// The short words, for estimates only: a Turing machine's unfinished run counts as a rejection.
    pub fn estimate(&self) -> Cow<'_, Slices> {
        match &self.engine {
            Engine::Turing(subject) => Cow::Owned(subject.slices(
                self.symbols,
                SliceLimits::new(SHALLOW_LENGTH, self.sigma, &self.effort),
                true,
            )),
            Engine::Regular(_)
            | Engine::ContextFree(_)
            | Engine::Rewriting(_)
            | Engine::Set(_)
            | Engine::Truncated(_) => Cow::Borrowed(self.shallow()),
        }
    }

    pub fn slices(&self, max_length: usize) -> Slices {
        let depth = SliceLimits::new(max_length, self.sigma, &self.effort);
        match &self.engine {
            Engine::Regular(nfa) => match self.dfa() {
                Some(dfa) => Slices::of_automaton(dfa, depth),
                None => Slices::of_automaton(Subsets::new(nfa), depth),
            },
            Engine::ContextFree(context_free) => {
                slicing::slices(&context_free.binary, self.symbols, depth)
            }
            Engine::Turing(subject) => subject.slices(self.symbols, depth, false),
            Engine::Set(decider) => match (self.dfa(), self.context_free()) {
                (Some(dfa), _) => Slices::of_automaton(dfa, depth),
                (None, Some(context_free)) => {
                    slicing::slices(&context_free.binary, self.symbols, depth)
                }
                (None, None) => decider.slices(self.symbols, depth),
            },
            Engine::Truncated(known) => known.slices(depth),
            Engine::Rewriting(search) => search.slices(self.symbols, depth),
        }
    }

    pub fn shallow(&self) -> &Slices {
        self.shallow.get_or_init(|| Box::new(self.slices(SHALLOW_LENGTH)))
    }

    pub fn deep(&self) -> &Slices {
        self.deep.get_or_init(|| Box::new(self.slices(self.effort.max_length)))
    }
}
