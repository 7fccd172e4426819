//! A set with all that could be compiled of it: a DFA, else exponents and a grammar, else the search.

use std::sync::OnceLock;

use super::SetBuilder;
use super::compile::CompileFailure;
use crate::blocks::shape::InBlocks;
use crate::blocks::stratified;
use crate::budget::Budget;
use crate::context_free::grammar::Grammar;
use crate::regular::dfa::Dfa;
use crate::slices::{SliceLimits, Slices};

#[derive(Debug)]
pub struct Decider {
    pub set: SetBuilder,
    symbols: usize,
    /// What each way of compiling may cost.
    steps: u64,
    dfa: OnceLock<Result<Dfa, CompileFailure>>,
    in_blocks: OnceLock<Option<InBlocks>>,
    grammar: OnceLock<Option<Grammar>>,
}

impl Decider {
    pub fn new(set: SetBuilder, symbols: usize, steps: u64) -> Self {
        let (dfa, in_blocks, grammar) = Default::default();
        Self { set, symbols, steps, dfa, in_blocks, grammar }
    }

    fn budget(&self) -> Budget {
        Budget::new(self.steps)
    }

    pub fn dfa(&self) -> Result<&Dfa, CompileFailure> {
        self.dfa
            .get_or_init(|| self.set.dfa(self.symbols, &mut self.budget()))
            .as_ref()
            .map_err(|cause| *cause)
    }

    pub fn in_blocks(&self) -> Option<&InBlocks> {
        let build = || {
            let blocks = self.set.blocks()?;
            Some(InBlocks { exponents: self.set.exponents(&blocks, &mut self.budget())?, blocks })
        };
        self.in_blocks.get_or_init(build).as_ref()
    }

    pub fn grammar(&self) -> Option<&Grammar> {
        self.grammar
            .get_or_init(|| stratified::grammar(self.in_blocks()?, &mut self.budget()).ok())
            .as_ref()
    }

    /// From a DFA that is right about short words, or by search where that reaches further.
    pub fn slices(&self, symbols: usize, depth: SliceLimits) -> Slices {
        let known = self.set.approximation(self.symbols, depth.max_length, &mut self.budget()).ok();
        let compiled = known.map(|known| known.slices(depth));
        let reach = compiled.as_ref().map_or(0, |slices| slices.roots.len());
        let searched =
            (reach <= depth.max_length).then(|| self.set.searched_slices(symbols, depth));
        let deepest = compiled.into_iter().chain(searched).max_by_key(|slices| slices.roots.len());
        deepest.expect("the search is made where nothing was compiled")
    }
}
