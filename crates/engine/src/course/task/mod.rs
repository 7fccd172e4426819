//! What an exercise asks a student to do. Each task has a file, and owns what only it needs.

pub mod construction;
mod formula;
pub mod function;
pub mod worked;

use self::construction::{Construction, Target};
use self::function::Function;
use self::worked::{TaskKeys, Worked};
use super::fields::{Fields, Presence};
use super::mistake::{self, Mistake};
use super::points::Points;
use super::problem::Problem;
use super::reference::Reference;
use super::requirements::Requirements;
use super::sealed::{self, SealedEntry};
use super::settings::Settings;
use super::stated::{NamedLanguages, Stated};
use super::{alphabet, examples};
use formats::context::Context;
use formats::kind::Kind;
use theory::alphabet::{Alphabet, Word};

#[derive(Debug)]
pub enum Task {
    /// Give a machine, regex or grammar for a language.
    Construct(Construction),
    /// Give a Turing machine that computes a function.
    Function(Function),
    /// Work something out by hand: a run, a derivation, a table, a proof.
    Worked(Box<Worked>),
}

/// What a task says about itself, so that only its grader has to know which it is.
pub trait Description {
    /// Its tables in a sealed course.
    fn sealed(&self, alphabet: &Alphabet, salt: String) -> Vec<SealedEntry>;

    fn outline(&self, kinds: &[Kind]) -> Outline;

    /// The language that it is about, if that is known whole.
    fn language(&self) -> Option<&Reference> {
        None
    }
}

/// A task as `validate` shows it.
pub struct Outline {
    pub target: String,
    /// What a `correct` will be worth.
    pub verdicts: &'static str,
    pub words: Vec<Word>,
}

impl Task {
    pub fn description(&self) -> &dyn Description {
        match self {
            Self::Construct(task) => task,
            Self::Function(task) => task,
            Self::Worked(task) => &**task,
        }
    }

    pub fn worked(&self) -> Option<&Worked> {
        if let Self::Worked(task) = self { Some(task) } else { None }
    }

    /// Reads the tables of an exercise. They may settle the alphabet and the kinds of `context`.
    pub(super) fn read(
        keys: Presence<TaskKeys>,
        top: &mut Fields,
        given: &Presence<Stated>,
        context: &mut Context,
        settings: &Settings,
        names: &NamedLanguages,
        points: Points,
    ) -> Option<Self> {
        match keys {
            Presence::Absent => Self::of_machine(top, given, context, settings, names, points),
            Presence::Fine(keys) => {
                Worked::read(keys, top, given, context, names).map(Box::new).map(Self::Worked)
            }
            Presence::Broken => top.take("target").and(None),
        }
    }

    /// Where the tables state no language, that of the `given` is the target.
    fn of_machine(
        top: &mut Fields,
        given: &Presence<Stated>,
        context: &mut Context,
        settings: &Settings,
        names: &NamedLanguages,
        points: Points,
    ) -> Option<Self> {
        let file = top.file;
        let written = top.table("examples", examples::read).unwrap_or_default();
        let stated = top.optional_table("target", |table| Stated::read(table, context, names));
        let seal = top.optional_table("sealed", |table| sealed::read(table, &context.alphabet));
        let outputs = top.optional_table("function", |table| {
            if !stated.is_absent() {
                let message = "an exercise has a `[target]` or a `[function]`, not both";
                file.error(table.span.clone(), message);
            }
            function::read_outputs(table, context, settings, names)
        });
        let is_unstated = stated.is_absent() && seal.is_absent() && outputs.is_absent();
        let stated = if is_unstated { given.clone() } else { stated };
        if context.alphabet.declared() == 0 {
            context.alphabet = alphabet::inferred(&stated, &written, file);
        }
        let has_alphabet = context.alphabet.declared() > 0 || !matches!(stated, Presence::Broken);
        let examples = if has_alphabet {
            examples::spelled(&written, &context.alphabet, file)
        } else {
            Vec::new()
        };

        let frame = Frame { context, settings, names, points };
        let target = match (stated, seal) {
            (Presence::Fine(stated), _) => construction::compile(stated, &examples, frame, file),
            (Presence::Absent, Presence::Fine(seal)) => Some(Target::Sealed(seal)),
            (Presence::Broken, _) | (_, Presence::Broken) => None,
            _ if !outputs.is_absent() => {
                return Function::read(top, outputs.fine(), &examples, frame).map(Self::Function);
            }
            _ if written.is_empty() => {
                let problem =
                    Problem::about(&file.path, "the exercise does not say what the language is");
                file.report(
                    problem
                        .help("add a `[target]` table, or `[examples]` with `accept` and `reject`"),
                );
                None
            }
            _ => Some(Target::Examples),
        };
        Construction::read(top, target, &examples, frame).map(Self::Construct)
    }
}

/// What the rest of an exercise's file tells its task.
#[derive(Clone, Copy)]
struct Frame<'a> {
    context: &'a Context,
    settings: &'a Settings,
    names: &'a NamedLanguages,
    points: Points,
}

impl Frame<'_> {
    fn requirements(self, top: &mut Fields, target: Option<&Reference>) -> Requirements {
        let dfa = target.and_then(|target| target.language.dfa());
        top.table("require", |table| Requirements::read(table, &self.context.kinds, dfa))
            .unwrap_or_default()
    }

    fn mistakes(self, top: &mut Fields, target: Option<&Reference>) -> Vec<Mistake> {
        top.tables("mistakes", |table| {
            mistake::read(table, self.points, target, self.context, self.names)
        })
    }
}
