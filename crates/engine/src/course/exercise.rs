//! One exercise: its file read, checked against itself, and compiled.

use std::iter::once;
use std::path::{Path, PathBuf};

use super::fields::{Fields, Presence, TomlFile};
use super::given::Given;
use super::points::Points;
use super::problem::Problem;
use super::sealed::{self, some};
use super::settings::Settings;
use super::stated::Stated;
use super::task::Task;
use super::task::worked::Basis;
use super::task::worked::{TaskKeys, Worked};
use super::{alphabet, named};
use crate::files::Files;
use formats::answer::question::Question;
use formats::context::Context;
use formats::kind::Kind;
use formats::markup::with_plain_maths;
use formats::notation::spelling;
use formats::sheet::names::SectionNames;
use formats::wording::code;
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

    /// The exercise's file for a sealed course. It is built from values alone, so that no comment,
    /// mistake or solution can slip into it.
    pub fn sealed(&self, salt: &str) -> String {
        let alphabet = self.alphabet();
        let kinds: Vec<&str> = self.context.kinds.iter().map(|kind| kind.name()).collect();
        let mut entries = vec![
            ("title", self.title.clone().and_then(some)),
            ("prompt", self.prompt.clone().and_then(some)),
            ("alphabet", some(alphabet.names().to_vec()).filter(|_| alphabet.len() > 0)),
            ("answer", some(kinds).filter(|_| self.task.worked().is_none())),
            ("points", some(self.points.value())),
            ("files", some(self.files.clone())),
        ];
        // Left out where it is empty, so that the release before can still open the course.
        entries
            .push(("sections", some(self.sections.clone()).filter(|_| !self.sections.is_empty())));
        entries.extend(self.given.iter().flat_map(|given| given.sealed.clone()));
        entries.extend(sealed::of_settings(&self.settings));
        entries.extend(self.task.description().sealed(alphabet, format!("{salt}/{}", self.id)));
        let file = sealed::table(entries);
        file.as_ref().and_then(toml::Value::as_table).map(ToString::to_string).unwrap_or_default()
    }

    /// The exercise in a file, under the settings of its course, and all that is wrong with it. Its id
    /// is the file's name.
    pub fn load(path: &Path, course: &Settings, files: &dyn Files) -> (Option<Self>, Vec<Problem>) {
        let file = TomlFile::read(path, files);
        let exercise = Self::read(&file, course).filter(|_| !file.has_failed());
        (exercise, file.into_problems())
    }

    fn read(file: &TomlFile, course: &Settings) -> Option<Self> {
        let mut top = file.parse();
        if file.has_failed() {
            return None;
        }
        let id = file.path.file_stem()?.to_string_lossy().into_owned();
        let [title, prompt] = ["title", "prompt"]
            .map(|key| top.text(key).map(|text| with_plain_maths(text.value.trim())));
        let points =
            Points::new(top.number("points", 0.0..=100_000.0).map_or(1.0, |points| points.value));
        let patterns = top.texts("files").unwrap_or_default();
        let sections: Vec<String> =
            top.texts("sections").into_iter().flatten().map(|name| name.value).collect();
        let kinds = answer_kinds(&mut top);
        let settings = course.clone().with(&mut top);
        let mut context = Context {
            alphabet: alphabet::read(&mut top),
            conventions: settings.conventions.clone(),
            sizes: settings.sizes.clone(),
            kinds,
            is_answer: false,
            assumes_start: false,
        };
        let names = named::read(&mut top, &context, &settings.effort)?;
        let keys = top.optional_table("task", TaskKeys::read);
        let mut for_given = context.clone();
        for_given.kinds.extend(
            matches!(&keys, Presence::Fine(keys) if keys.is_on_a_grammar()).then_some(Kind::Cfg),
        );
        let stated = top.optional_table("given", |table| Stated::read(table, &for_given, &names));
        let task = Task::read(keys, &mut top, &stated, &mut context, &settings, &names, points);
        let given = stated.fine().zip(task.as_ref()).and_then(|(stated, task)| {
            Given::of(stated, task.description().language(), &context, &names, file)
        });
        top.finish();

        let included = file.included.take();
        let beside = included.iter().map(|name| file.path.with_file_name(name));
        let machine = given.as_ref().map(|given| &given.machine);
        let instruction = task.as_ref().and_then(Task::worked).map(Worked::instruction);
        let question =
            Question::new(title.as_deref(), prompt.as_deref(), machine, &context.alphabet)
                .with_instruction(instruction.as_deref());
        Some(Self {
            section_names: SectionNames::new(&id, title.as_deref(), &sections),
            question,
            sections,
            id,
            title,
            prompt,
            points,
            files: patterns.into_iter().map(|pattern| pattern.value).collect(),
            context: Context { is_answer: true, ..context },
            settings,
            given,
            task: task?,
            sources: once(file.path.clone()).chain(beside).collect(),
            has_absolute_source: included.iter().any(|path| path.is_absolute()),
        })
    }
}

fn answer_kinds(top: &mut Fields) -> Vec<Kind> {
    let names = top.texts("answer").unwrap_or_default();
    names.iter().filter_map(|name| top.chosen(name, Kind::NAMES)).collect()
}

/// Checks an exercise's `of`, and gives it the alphabet of the exercise that it names.
pub fn link_to_basis(index: usize, exercises: &mut [Exercise]) -> Result<(), String> {
    let Some(Worked { basis: Basis::Own(id), job, .. }) = exercises[index].task.worked() else {
        return Ok(());
    };
    let other = exercises.iter().find(|other| other.id == *id && other.task.worked().is_none());
    let other = other.ok_or_else(|| {
        format!("`of` must name an exercise that asks for a machine, and {} is none", code(id))
    })?;
    if let Some(word) =
        job.words().iter().find(|word| spelling::word(word, other.alphabet()).is_none())
    {
        return Err(format!("{} is not a word over the alphabet of {}", code(word), code(id)));
    }
    exercises[index].context.alphabet = other.alphabet().clone();
    Ok(())
}
