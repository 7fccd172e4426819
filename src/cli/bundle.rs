//! `nerode bundle`

use std::path::{Component, Path, PathBuf};

use super::failure::load_course;
use super::{CommandResult, elf, print};
use crate::report::archive::Archive;
use crate::report::folder::write_whole;
use formats::wording::ShownPath;

#[derive(clap::Args)]
pub struct BundleArguments {
    /// The course's folder, or its grader.toml
    #[arg(default_value = ".")]
    course: PathBuf,
    /// The zip to upload to Gradescope. It holds the model solutions, so keep it from students
    #[arg(long, value_name = "FILE.zip")]
    out: PathBuf,
    /// A Nerode binary for x86-64 Linux [default: this one]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

/// An absolute path without `.` and `..`, by its spelling alone, as it will be in the zip.
fn normal(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in std::path::absolute(Path::new(".").join(path)).unwrap_or_default().components() {
        if part == Component::ParentDir { _ = normal.pop() } else { normal.push(part) }
    }
    normal
}

pub fn run(arguments: BundleArguments) -> CommandResult {
    let course = load_course(&arguments.course)?;
    let read = |path: &Path| {
        std::fs::read(path).map_err(|error| format!("cannot read {}: {error}", path.shown()))
    };
    let path = arguments
        .binary
        .map_or_else(std::env::current_exe, Ok)
        .map_err(|error| format!("cannot find this program's own file: {error}"))?;
    let binary = elf::read_portable(&path, "Gradescope")?;

    let included = || course.exercises.iter().flat_map(|exercise| &exercise.sources);
    if let Some(exercise) = course.exercises.iter().find(|exercise| exercise.has_absolute_source) {
        return Err(format!("exercise {} names a file by an absolute path, which Gradescope does not have; make it relative", exercise.id).into());
    }
    // The files keep their places relative to each other, below the folder that holds them all.
    let mut files: Vec<(PathBuf, &PathBuf)> = included().map(|path| (normal(path), path)).collect();
    let exercises = files[0].0.parent().unwrap_or(Path::new("")).to_owned();
    let top = exercises
        .ancestors()
        .find(|folder| files.iter().all(|(path, _)| path.starts_with(folder)))
        .unwrap_or(Path::new(""));
    let inside = |path: &Path| {
        format!(
            "files/{}",
            path.strip_prefix(top).unwrap_or(path).to_string_lossy().replace('\\', "/")
        )
    };
    let mut config = course.shared_settings.clone();
    config.insert("title".to_owned(), course.title.clone().into());
    config.insert("exercises".to_owned(), inside(&exercises).into());
    files.sort();
    files.dedup_by(|a, b| a.0 == b.0);
    let mut entries = vec![
        ("setup.sh".to_owned(), include_bytes!("templates/setup.sh").to_vec(), true),
        ("run_autograder".to_owned(), include_bytes!("templates/run_autograder").to_vec(), true),
        ("nerode".to_owned(), binary, true),
        ("course/grader.toml".to_owned(), config.to_string().into_bytes(), false),
    ];
    for (place, path) in &files {
        entries.push((format!("course/{}", inside(place)), read(path)?, false));
    }
    let mut archive = Archive::new();
    let zipped = entries
        .iter()
        .try_for_each(|(name, contents, is_executable)| archive.add(name, contents, *is_executable))
        .and_then(|()| archive.finish());
    write_whole(&arguments.out, &zipped.map_err(|error| format!("cannot make the zip: {error}"))?)?;
    print(&format!(
        "Wrote {}. Upload it as the assignment's autograder.\n",
        arguments.out.shown()
    ))?;
    Ok(true)
}
