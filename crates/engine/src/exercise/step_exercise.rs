//! An exercise with a `[task]`: that task, and what it is done on.

use super::step_task::{Checking, Material, Obstacle, StepTask};
use crate::course::given::Given;
use crate::course::reference::Reference;
use crate::course::sealed::{self, SealedEntry};
use crate::outcome::outline::Outline;
use formats::context::Context;
use formats::kind::Kind;
use formats::notation::spelling;
use formats::wording::code;
use theory::alphabet::Word;
use theory::machine::{Machine, Model};

/// The most symbols in a word that a task states, or that a student lists.
pub const LONGEST_WORD: usize = 200;

#[derive(Debug)]
pub struct StepExercise {
    /// The task's `kind`, as the registry spells it.
    pub kind: &'static str,
    pub(crate) task: Box<dyn StepTask>,
    pub(crate) basis: Basis,
    /// A sealed course lacks what it would take to grade this.
    pub(crate) is_withheld: bool,
    /// The `[target]`, as a sealed course keeps it.
    pub(crate) target: Option<Given>,
}

/// Where the machine, grammar or language that a task is done on comes from.
#[derive(Debug)]
pub enum Basis {
    Nothing,
    /// The exercise states it. The words are the task's, over its alphabet.
    Stated(Box<Reference>, Vec<Word>),
    /// The student's answer to the exercise with this id.
    StudentsAnswer(String),
}

impl StepExercise {
    /// What to hand in, in a sentence or two.
    pub fn instruction(&self) -> String {
        let instruction = self.task.instruction(self.stated_model());
        match &self.basis {
            Basis::StudentsAnswer(id) => {
                format!("Use your own answer to {}. {instruction}", code(id))
            }
            Basis::Nothing | Basis::Stated(..) => instruction,
        }
    }

    pub(super) fn example(&self) -> &'static str {
        self.task.example(self.stated_model())
    }

    /// A model answer, if one can be computed. `context` is the exercise's.
    pub fn solution(&self, context: &Context) -> Option<String> {
        if self.is_withheld { None } else { self.task.solution(self.material(context)) }
    }

    /// Whether a sealed course must show a `[target]` that could be the solution to another question.
    pub fn reveals_a_machine(&self) -> bool {
        self.sealed_target().is_some_and(|target| !matches!(target.machine.model, Model::Set(_)))
    }

    fn stated_model(&self) -> Option<&Model> {
        let Basis::Stated(reference, _) = &self.basis else { return None };
        Some(&reference.machine.model)
    }

    /// What the task is done on, if the exercise states that.
    pub(crate) fn material<'a>(&'a self, context: &'a Context) -> Option<Material<'a>> {
        let Basis::Stated(reference, words) = &self.basis else { return None };
        Some(Material {
            context,
            machine: &reference.machine,
            language: &reference.language,
            words,
        })
    }

    /// The task's words over a machine's alphabet. On failure, the index of a word and the cause.
    pub(crate) fn words_over(&self, machine: &Machine) -> Result<Vec<Word>, (usize, String)> {
        let spell = |(index, text): (usize, &String)| match spelling::word(text, &machine.alphabet)
        {
            Some(word) if word.len() <= LONGEST_WORD => Ok(word),
            Some(_) => Err((index, format!("a task's word has at most {LONGEST_WORD} symbols"))),
            None => Err((index, format!("{} is not a word over the alphabet", code(text)))),
        };
        self.task.words().iter().enumerate().map(spell).collect()
    }

    /// Why the task cannot be done on this material, if so.
    pub(crate) fn obstacle(&self, on: Material) -> Option<String> {
        if let Some(word) = on.words.iter().find(|word| on.language.run(word).accepted().is_none())
        {
            return Some(format!("the steps run out on {}", on.shown(word)));
        }
        Some(match self.task.obstacle(on)? {
            Obstacle::WrongKind => {
                format!("the task `{}` needs {}", self.kind, self.task.needs()?.phrase())
            }
            Obstacle::Because(cause) => cause,
        })
    }

    /// The `[target]`, if a sealed course needs it to grade the task.
    fn sealed_target(&self) -> Option<&Given> {
        let is_needed = !self.task.is_guessable() && matches!(self.basis, Basis::Stated(..));
        self.target.as_ref().filter(|_| is_needed)
    }

    pub(super) fn sealed(&self) -> Vec<SealedEntry> {
        let of = if let Basis::StudentsAnswer(id) = &self.basis {
            sealed::some(id.clone())
        } else {
            None
        };
        let mut keys = self.task.sealed();
        keys.extend([
            ("kind", sealed::some(self.kind)),
            ("sealed", self.task.is_guessable().then_some(true.into())),
            ("of", of),
        ]);
        let mut entries = vec![("task", sealed::table(keys))];
        if let Some(target) = self.sealed_target() {
            let [(_, table), languages] = target.sealed.clone();
            entries.extend([("target", table), languages]);
        }
        entries
    }

    pub(super) fn outline(&self) -> Outline {
        let (target, words) = match &self.basis {
            Basis::Nothing => (String::new(), Vec::new()),
            Basis::StudentsAnswer(id) => (format!("the student's own {id}"), Vec::new()),
            Basis::Stated(reference, words) => (
                Kind::of(&reference.machine.model).name().to_owned(),
                if words.is_empty() { reference.short_words() } else { words }.to_vec(),
            ),
        };
        let verdicts = match self.task.checking() {
            _ if self.is_withheld => "withheld",
            Checking::Exact => "exact",
            Checking::Bounded => "bounded",
            Checking::ByAPerson => "by a person",
        };
        Outline { target, verdicts, words }
    }
}
