//! The trait of the tasks that are worked out by hand, and what they are given to do their part.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::course::sealed::SealedEntry;
use crate::outcome::assessment::{Assessed, Unassessed};
use formats::context::Context;
use formats::kind::Kind;
use formats::notation::steps::line::StepLine;
use formats::wording::code;
use theory::alphabet::{Symbol, Word};
use theory::context_free::grammar::Grammar;
use theory::language::Language;
use theory::machine::{Machine, Model};
use theory::stepwise::subsets::WordTransitions;

/// One kind of `[task]`, with the keys that an exercise gave it.
///
/// Where a method takes an optional [`Material`] or [`Model`], it is `None` if the task needs none, or
/// if that is a student's machine which is not at hand.
pub trait StepTask: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// What it is done on; `None` if its keys say everything.
    fn needs(&self) -> Option<Needs>;

    /// What to hand in, in a sentence or two.
    fn instruction(&self, model: Option<&Model>) -> String;

    /// How an answer is typed. It has placeholders, so that it is no one's solution.
    fn example(&self, model: Option<&Model>) -> &'static str;

    /// Reads a student's steps and checks them.
    fn assess(&self, steps: Steps, on: Option<Material>) -> Assessed;

    /// A model answer, as a student would type it, if one can be computed.
    fn solution(&self, on: Option<Material>) -> Option<String>;

    /// Its keys in a sealed course, without any that give the answer away.
    fn sealed(&self) -> Vec<SealedEntry> {
        Vec::new()
    }

    /// The words among its keys. They stay text, since a student's machine may be what spells them.
    fn words(&self) -> &[String] {
        &[]
    }

    /// Why it cannot be done on this material, if so.
    fn obstacle(&self, _on: Material) -> Option<Obstacle> {
        None
    }

    /// What to tell the teacher, where the exercise may have no right answer.
    fn warning(&self, _on: Option<Material>) -> Option<String> {
        None
    }

    fn checking(&self) -> Checking {
        Checking::Exact
    }

    /// Whether trying the few possible answers would give the right one away. A sealed course does
    /// not grade such a task.
    fn is_guessable(&self) -> bool {
        false
    }

    /// The kind of machine that may be handed in instead of steps, drawn with any tool.
    fn drawn_as(&self) -> Option<Kind> {
        None
    }
}

/// What a task is done on, each with the phrase that an error uses for it.
#[derive(Clone, Copy)]
pub enum Needs {
    /// Only the words matter, and not how they are stated. So a `[target]` wins over a `[given]`.
    Language(&'static str),
    /// The states and transitions matter.
    Machine(&'static str),
    /// The rules matter, and a left side such as `NP` is one variable.
    Grammar,
}

impl Needs {
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Language(phrase) | Self::Machine(phrase) => phrase,
            Self::Grammar => "a context-free grammar",
        }
    }
}

/// Why a task cannot be done on some material.
pub enum Obstacle {
    /// It is not what [`StepTask::needs`] names.
    WrongKind,
    Because(String),
}

/// How far answers are checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Checking {
    Exact,
    /// Only for some values of a number in a proof.
    Bounded,
    /// Not at all. Any file counts as an answer, even one that is not text.
    ByAPerson,
}

/// What a student wrote.
#[derive(Clone, Copy)]
pub struct Steps<'a> {
    pub lines: &'a [StepLine],
    /// The same answer read as a machine, for a task that has [`StepTask::drawn_as`].
    pub drawn: Option<&'a Machine>,
}

/// The material of a task that needs some. Without it, only a person can grade the answer.
pub fn needed(on: Option<Material>) -> Result<Material, Unassessed> {
    on.ok_or(Unassessed::ForTheTeacher)
}

/// The machine, grammar or language that a task is done on.
#[derive(Clone, Copy)]
pub struct Material<'a> {
    /// The exercise's alphabet and conventions.
    pub context: &'a Context,
    pub machine: &'a Machine,
    pub language: &'a Language,
    /// The task's words, over the machine's alphabet.
    pub words: &'a [Word],
}

impl<'a> Material<'a> {
    pub fn grammar(&self) -> Result<&'a Grammar, Unassessed> {
        let Model::Grammar(grammar) = &self.machine.model else {
            return Err(Unassessed::Open("There is no grammar.".to_owned()));
        };
        Ok(grammar)
    }

    pub fn automaton(&self) -> Result<WordTransitions<'a>, Unassessed> {
        let Model::Automaton(automaton) = &self.machine.model else {
            return Err(Unassessed::Open("There is no finite automaton.".to_owned()));
        };
        Ok(WordTransitions::of(automaton, self.language.sigma))
    }

    /// A word, for a message.
    pub fn shown(&self, word: &[Symbol]) -> String {
        code(&self.machine.alphabet.show(word))
    }

    pub fn has(&self, word: &[Symbol]) -> Result<bool, Unassessed> {
        let cause = || Unassessed::Open(format!("The steps ran out on {}.", self.shown(word)));
        self.language
            .run_briefly(word)
            .accepted()
            .or_else(|| self.language.run(word).accepted())
            .ok_or_else(cause)
    }
}
