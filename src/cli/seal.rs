//! `nerode seal`

use std::hash::BuildHasher;
use std::path::PathBuf;

use rayon::prelude::*;

use super::failure::load_course;
use super::{CommandResult, print};
use crate::report::folder::Folder;
use engine::StepExercise;
use formats::wording::{ShownPath, code, counted};

#[derive(clap::Args)]
pub struct SealArguments {
    /// The course's folder, or its grader.toml
    #[arg(default_value = ".")]
    course: PathBuf,
    /// The folder for the sealed course; in a student's repository, `check` finds it as .nerode
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The salt of the hashes, to get the same files again [default: random]
    #[arg(long, value_name = "TEXT")]
    salt: Option<String>,
}

const HEADING: &str = "# A sealed course, written by `nerode seal`. It holds no model solution.\n";

pub fn run(arguments: SealArguments) -> CommandResult {
    let (course, out) = (load_course(&arguments.course)?, &arguments.out);
    let is_sealed = std::fs::read_to_string(out.join("grader.toml"))
        .is_ok_and(|text| text.starts_with(HEADING.trim_end()));
    let present = std::fs::read_dir(out).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_of_a_course = |path: &PathBuf| {
        path.ends_with("exercises") || path.extension().is_some_and(|extension| extension == "toml")
    };
    if let Some(taken) = present.filter(|path| !is_sealed && is_of_a_course(path)).min() {
        return Err(format!(
            "{} exists and is not part of a sealed course; name another folder",
            taken.shown()
        )
        .into());
    }
    // The standard library seeds its hash maps from the system's randomness.
    let salt = arguments
        .salt
        .unwrap_or_else(|| format!("{:016x}", std::hash::RandomState::new().hash_one(())));
    let folder = Folder::open(out, "exercises")?;
    folder.write("grader.toml", |file| {
        writeln!(file, "{HEADING}title = {}", toml::Value::from(course.title.clone()))
    })?;
    course.exercises.par_iter().try_for_each(|exercise| {
        folder.write(&format!("exercises/{}.toml", exercise.id), |file| {
            file.write_all(exercise.sealed(&salt).as_bytes())
        })
    })?;
    folder.commit()?;
    for exercise in course
        .exercises
        .iter()
        .filter(|exercise| exercise.task.steps().is_some_and(StepExercise::reveals_a_machine))
    {
        anstream::eprintln!(
            "note: the sealed {} shows its `[target]`, since its task cannot be checked without; a `set` shows no more than the question does",
            code(&exercise.id)
        );
    }
    print(&format!(
        "Sealed {} into {}\n",
        counted(course.exercises.len(), "exercise"),
        out.shown()
    ))?;
    Ok(true)
}
