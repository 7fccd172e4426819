//! `[task]`: an exercise whose answer is worked out by hand, and is no machine.

pub mod checks;
pub mod job;
mod wording;

use std::ops::Range;

use self::job::Job;
use super::{Description, Outline};
use crate::course::alphabet;
use crate::course::fields::{Fields, Located, Presence, TomlFile};
use crate::course::given::Given;
use crate::course::reference::Reference;
use crate::course::sealed::{self, SealedEntry};
use crate::course::stated::{NamedLanguages, Stated};
use formats::context::Context;
use formats::kind::Kind;
use formats::wording::code;
use theory::alphabet::{Alphabet, Word};
use theory::context_free::ambiguity::{Ambiguity, first_ambiguity};
use theory::language::SHALLOW_LENGTH;
use theory::machine::Model;
use theory::slices::SliceLimits;
use theory::stepwise::correspondence::shortest_match;

#[derive(Debug)]
pub struct Worked {
    pub job: Job,
    pub basis: Basis,
    /// A sealed course lacks what it would take to grade this.
    pub is_withheld: bool,
    /// The `[target]`, as a sealed course keeps it.
    target: Option<Given>,
}

/// The machine, grammar or language that a task is done on.
#[derive(Debug)]
pub enum Basis {
    Nothing,
    /// With the task's words.
    Stated(Box<Reference>, Vec<Word>),
    /// The student's own answer to the exercise with this id.
    Own(String),
}

/// The keys of `[task]`.
pub(in crate::course) struct TaskKeys {
    job: Job,
    span: Range<usize>,
    word_spans: Vec<Range<usize>>,
    of: Option<Located<String>>,
    is_sealed: bool,
}

impl TaskKeys {
    /// In such a grammar, a left side such as `NP` is one variable.
    pub(in crate::course) fn is_on_a_grammar(&self) -> bool {
        matches!(self.job, Job::Derivation { .. } | Job::Ambiguity | Job::Cyk { .. })
    }

    pub(in crate::course) fn read(table: &mut Fields) -> Option<Self> {
        let (of, is_sealed) =
            (table.text("of"), table.flag("sealed").is_some_and(|flag| flag.value));
        let (job, word_spans) = Job::read(table, is_sealed)?;
        Some(Self {
            is_sealed: is_sealed && job.is_guessable(),
            job,
            span: table.span.clone(),
            word_spans,
            of,
        })
    }
}

impl Worked {
    /// The task is done on the `[target]`, or else on the given.
    pub(super) fn read(
        keys: TaskKeys,
        top: &mut Fields,
        given: &Presence<Stated>,
        context: &mut Context,
        names: &NamedLanguages,
    ) -> Option<Self> {
        let file = top.file;
        let target = top.optional_table("target", |table| Stated::read(table, context, names));
        if !context.kinds.is_empty() {
            return file.fail(
                keys.span,
                "`answer` is for exercises that ask for a machine; one with a `[task]` has none",
            );
        }
        let stated = if target.is_absent() || !keys.job.is_about_words() && !given.is_absent() {
            given
        } else {
            &target
        };
        if context.alphabet.declared() == 0 && matches!(stated, Presence::Fine(_)) {
            context.alphabet = alphabet::inferred(stated, &[], file);
        }
        let basis = match (keys.job.needs(), &keys.of, stated) {
            (_, _, Presence::Broken) => return None,
            (None, Some(of), _) => {
                return file.fail(
                    of.span.clone(),
                    format!("the task `{}` is not done on a machine", keys.job.name()),
                );
            }
            (_, Some(of), _) => Basis::Own(of.value.clone()),
            (None, ..) => Basis::Nothing,
            (_, _, Presence::Fine(stated)) => {
                Self::stated(&keys, stated.clone(), context, names, file)?
            }
            _ if keys.is_sealed => Basis::Nothing,
            (Some(needed), ..) => {
                return file.fail(
                    keys.span,
                    format!(
                        "this task needs {needed}: add `[given]`, or `of` for the student's own"
                    ),
                );
            }
        };
        if matches!(&keys.job, Job::Correspondence { tiles } if shortest_match(tiles).is_none()) {
            let cause = "no match was found for these tiles, so there may be no right answer";
            file.report(file.problem(keys.span, cause).into_warning());
        }
        let reference =
            if let Basis::Stated(reference, _) = &basis { Some(&**reference) } else { None };
        let target =
            target.fine().and_then(|target| Given::of(target, reference, context, names, file));
        Some(Self { job: keys.job, basis, is_withheld: keys.is_sealed, target })
    }

    fn stated(
        keys: &TaskKeys,
        stated: Stated,
        context: &Context,
        names: &NamedLanguages,
        file: &TomlFile,
    ) -> Option<Basis> {
        let reference = stated.compile(file, &context.alphabet, &names.effort, |_| true)?;
        let Reference { machine, language, .. } = &reference;
        let words = keys
            .job
            .spelled(machine)
            .map_or_else(|(index, cause)| file.fail(keys.word_spans[index].clone(), cause), Some)?;
        if let Some(cause) = keys.job.obstacle(machine, language, &words) {
            return file.fail(keys.span.clone(), cause);
        }
        let depth = SliceLimits::new(SHALLOW_LENGTH, language.sigma, &language.effort);
        if let (Job::Ambiguity, Some(own)) = (&keys.job, language.context_free())
            && let Ambiguity::NoneBelow(length) =
                first_ambiguity(&own.binary, language.symbols, depth)
        {
            let message = format!(
                "no word shorter than {length} has two parse trees, so there may be no right answer"
            );
            file.report(file.problem(keys.span.clone(), message).into_warning());
        }
        Some(Basis::Stated(Box::new(reference), words))
    }

    /// Whether `classes` is about the states of a DFA. A `[target]` makes it about words.
    pub fn is_about_states(&self, model: Option<&Model>) -> bool {
        self.target.is_none() && model.is_none_or(|model| Kind::of(model) == Kind::Dfa)
    }

    fn is_known_to_be_about_states(&self) -> bool {
        self.is_about_states(if let Basis::Stated(reference, _) = &self.basis {
            Some(&reference.machine.model)
        } else {
            None
        })
    }

    /// What to hand in, in a sentence or two.
    pub fn instruction(&self) -> String {
        let instruction = self.job.instruction(self.is_known_to_be_about_states());
        match &self.basis {
            Basis::Own(id) => format!("Use your own answer to {}. {instruction}", code(id)),
            _ => instruction,
        }
    }

    pub fn example(&self) -> &'static str {
        self.job.example(self.is_known_to_be_about_states())
    }

    /// Whether a sealed course must show a `[target]` that could be the solution to another question.
    pub fn reveals_a_machine(&self) -> bool {
        !self.job.is_guessable()
            && matches!(self.basis, Basis::Stated(..))
            && self.target.as_ref().is_some_and(|own| !matches!(own.machine.model, Model::Set(_)))
    }
}

impl Description for Worked {
    fn sealed(&self, _: &Alphabet, _: String) -> Vec<SealedEntry> {
        let of = if let Basis::Own(id) = &self.basis { sealed::some(id.clone()) } else { None };
        let mut entries =
            vec![("task", sealed::table(self.job.sealed().into_iter().chain([("of", of)])))];
        if let Some(target) = self
            .target
            .as_ref()
            .filter(|_| !self.job.is_guessable() && matches!(self.basis, Basis::Stated(..)))
        {
            let [(_, table), languages] = target.sealed.clone();
            entries.extend([("target", table), languages]);
        }
        entries
    }

    fn outline(&self, _: &[Kind]) -> Outline {
        let (target, words) = match &self.basis {
            Basis::Nothing => (String::new(), Vec::new()),
            Basis::Own(id) => (format!("the student's own {id}"), Vec::new()),
            Basis::Stated(reference, words) => (
                Kind::of(&reference.machine.model).name().to_owned(),
                if words.is_empty() { reference.short_words() } else { words }.to_vec(),
            ),
        };
        let verdicts = match self.job {
            _ if self.is_withheld => "withheld",
            Job::Manual => "by a person",
            Job::Pumping { .. } | Job::FoolingSet => "bounded",
            _ => "exact",
        };
        Outline { target, verdicts, words }
    }
}
