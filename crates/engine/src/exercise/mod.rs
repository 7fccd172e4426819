//! An exercise, compiled once for the whole class, and the two traits that a task implements.

pub mod answer;
pub mod step_exercise;
pub mod step_task;
pub mod task;

use std::path::PathBuf;

use self::step_exercise::{Basis, StepExercise};
use self::step_task::Checking;
use self::task::Task;
use crate::course::given::Given;
use crate::course::points::Points;
use crate::course::sealed::{self, some};
use crate::course::settings::Settings;
use formats::answer::question::Question;
use formats::context::Context;
use formats::kind::Kind;
use formats::sheet::names::SectionNames;
use formats::wording::listed;
use theory::alphabet::Alphabet;

#[derive(Debug)]
pub struct Exercise {
    pub id: String,
    pub title: Option<String>,
    pub prompt: Option<String>,
    pub points: Points,
    /// Patterns for the names of answers, besides the id.
    pub files: Vec<String>,
    /// The sections of a sheet that answer it, besides those of its id and its title.
    pub sections: Vec<String>,
    pub section_names: SectionNames,
    /// What a student may have copied from it.
    pub question: Question,
    /// The alphabet, the kinds that are allowed, and how answers are read.
    pub context: Context,
    pub settings: Settings,
    pub given: Option<Given>,
    pub task: Task,
    /// Its own file, and then those that it names.
    pub sources: Vec<PathBuf>,
    pub has_absolute_source: bool,
}

impl Exercise {
    pub fn alphabet(&self) -> &Alphabet {
        &self.context.alphabet
    }

    /// Whether only a person grades it. Any file then counts as an answer, even one that is not text.
    pub fn is_for_a_person(&self) -> bool {
        self.task.steps().is_some_and(|worked| worked.task.checking() == Checking::ByAPerson)
    }

    /// The id of another exercise, if this one is done on the student's answer to that.
    pub fn basis(&self) -> Option<&str> {
        let Basis::StudentsAnswer(id) = &self.task.steps()?.basis else { return None };
        Some(id)
    }

    /// The exercise's file for a sealed course. It is built from values alone, so that no comment,
    /// mistake or solution can slip into it.
    pub fn sealed(&self, salt: &str) -> String {
        let alphabet = self.alphabet();
        let kinds: Vec<&str> = self.context.kinds.iter().map(|kind| kind.name()).collect();
        let mut entries = vec![
            ("title", self.title.clone().and_then(some)),
            ("prompt", self.prompt.clone().and_then(some)),
            ("alphabet", some(alphabet.names().to_vec()).filter(|_| alphabet.len() > 0)),
            ("answer", some(kinds).filter(|_| self.task.steps().is_none())),
            ("points", some(self.points.value())),
            ("files", some(self.files.clone())),
        ];
        // Left out where it is empty, so that the release before can still open the course.
        entries
            .push(("sections", some(self.sections.clone()).filter(|_| !self.sections.is_empty())));
        entries.extend(self.given.iter().flat_map(|given| given.sealed.clone()));
        entries.extend(sealed::of_settings(&self.settings));
        entries.extend(self.task.sealed(alphabet, format!("{salt}/{}", self.id)));
        let file = sealed::table(entries);
        file.as_ref().and_then(toml::Value::as_table).map(ToString::to_string).unwrap_or_default()
    }

    /// What to hand in, in a sentence or two. `None` where any kind of machine will do.
    pub fn instruction(&self) -> Option<String> {
        let kinds = listed(self.context.kinds.iter().map(|kind| kind.phrase().to_owned()), "or");
        let for_machines = (!kinds.is_empty()).then(|| format!("Hand in {kinds}."));
        self.task.steps().map(StepExercise::instruction).or(for_machines)
    }

    /// How an answer of this kind is typed, with the exercise's own symbols. It is no one's solution.
    pub fn example(&self) -> String {
        if let Some(task) = self.task.steps() {
            return task.example().to_owned();
        }
        let plain =
            |name: &&String| name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit());
        let names: Vec<&String> = self.alphabet().names().iter().filter(plain).collect();
        let a = names.first().map_or("a", |name| name);
        let b = names.get(1).map_or(a, |name| name);
        match self.context.kinds.first().copied().unwrap_or(Kind::Nfa) {
            Kind::Regex => format!("one line like {a}({b}{b}|{a})*{b}"),
            Kind::Set => format!("one line like {{ {b}^i {a} {b}^j : i >= j + 3 }}"),
            Kind::Pda => {
                format!("start: p, accept: q, then lines like p {a} eps -> q X")
            }
            Kind::Tm => {
                format!("start: p, accept: q, then lines like p {a} -> q X R")
            }
            Kind::RegularGrammar | Kind::Cfg | Kind::Grammar => {
                format!("lines like S -> {b}{b}T | {a} | eps")
            }
            Kind::Dfa | Kind::Nfa | Kind::Gnfa => {
                format!("start: p, accept: q, then lines like p {a} -> q")
            }
        }
    }
}
