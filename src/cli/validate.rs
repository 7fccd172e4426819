//! `nerode validate`

use std::path::PathBuf;

use super::failure::load_course;
use super::{CommandResult, print};
use crate::class::grader::ClassGrader;
use crate::report::plain;
use crate::submissions::roster;
use engine::{Exercise, Outline, Table};
use formats::wording::{ShownPath, counted};

#[derive(clap::Args)]
pub struct ValidateArguments {
    /// The course's folder, or its grader.toml
    #[arg(default_value = ".")]
    course: PathBuf,
}

pub fn run(arguments: ValidateArguments) -> CommandResult {
    let course = load_course(&arguments.course)?;
    ClassGrader::new(&course)?;
    if let Some(path) = &course.roster {
        roster::read(path, None)
            .map_err(|cause| format!("cannot read {}: {cause}", path.shown()))?;
    }
    let head = ["exercise", "answer", "points", "target", "verdicts", "some of its words"]
        .map(String::from)
        .into();
    let table =
        plain::table(&Table::new(head, course.exercises.iter().map(row).collect())).join("\n");
    print(&format!(
        "{table}\n\n{}: {}, no errors.\n",
        course.title,
        counted(course.exercises.len(), "exercise")
    ))?;
    Ok(true)
}

fn row(exercise: &Exercise) -> Vec<String> {
    let kinds: Vec<&str> = exercise.context.kinds.iter().map(|kind| kind.name()).collect();
    let Outline { target, verdicts, words } = exercise.task.outline(&exercise.context.kinds);
    let words: Vec<String> =
        words.iter().take(4).map(|word| exercise.alphabet().show(word)).collect();
    let unlisted = exercise.task.steps().map_or("any", |task| task.kind);
    let kinds = if kinds.is_empty() { unlisted.to_owned() } else { kinds.join(", ") };
    vec![
        exercise.id.clone(),
        kinds,
        exercise.points.to_string(),
        target,
        verdicts.to_owned(),
        words.join(", "),
    ]
}
