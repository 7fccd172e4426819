//! Reads an exercise's file, checks it against itself, and compiles it.

mod machine_task;
mod step_task;

use std::iter::once;
use std::path::Path;

use self::step_task::TaskKeys;
use crate::course::fields::{Fields, Presence, TomlFile};
use crate::course::given::Given;
use crate::course::points::Points;
use crate::course::problem::Problem;
use crate::course::settings::Settings;
use crate::course::stated::Stated;
use crate::course::{alphabet, named};
use crate::exercise::Exercise;
use crate::exercise::step_exercise::{Basis, StepExercise};
use crate::exercise::task::Task;
use crate::files::Files;
use formats::answer::question::Question;
use formats::context::Context;
use formats::kind::Kind;
use formats::markup::with_plain_maths;
use formats::notation::spelling;
use formats::sheet::names::SectionNames;
use formats::wording::code;

impl Exercise {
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
        let has_target = top.has("target");
        let keys = top.optional_table("task", |table| TaskKeys::read(table, has_target));
        let mut for_given = context.clone();
        for_given.kinds.extend(
            matches!(&keys, Presence::Fine(keys) if keys.is_on_a_grammar()).then_some(Kind::Cfg),
        );
        let stated = top.optional_table("given", |table| Stated::read(table, &for_given, &names));
        let task = match keys {
            Presence::Absent => {
                machine_task::read(&mut top, &stated, &mut context, &settings, &names, points)
                    .map(Task::Machine)
            }
            Presence::Fine(keys) => step_task::read(keys, &mut top, &stated, &mut context, &names)
                .map(Box::new)
                .map(Task::Steps),
            Presence::Broken => top.take("target").and(None),
        };
        let given = stated
            .fine()
            .zip(task.as_ref())
            .and_then(|(stated, task)| Given::of(stated, task.language(), &context, &names, file));
        top.finish();

        let included = file.included.take();
        let beside = included.iter().map(|name| file.path.with_file_name(name));
        let machine = given.as_ref().map(|given| &given.machine);
        let instruction = task.as_ref().and_then(Task::steps).map(StepExercise::instruction);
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
    let Some(StepExercise { basis: Basis::StudentsAnswer(id), task, .. }) =
        exercises[index].task.steps()
    else {
        return Ok(());
    };
    let other = exercises.iter().find(|other| other.id == *id && other.task.steps().is_none());
    let other = other.ok_or_else(|| {
        format!("`of` must name an exercise that asks for a machine, and {} is none", code(id))
    })?;
    if let Some(word) =
        task.words().iter().find(|word| spelling::word(word, other.alphabet()).is_none())
    {
        return Err(format!("{} is not a word over the alphabet of {}", code(word), code(id)));
    }
    exercises[index].context.alphabet = other.alphabet().clone();
    Ok(())
}
