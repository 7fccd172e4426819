//! `grader.toml` and the exercises, validated and compiled once.

pub mod answer_hash;
pub mod corrections;
pub mod error;
pub mod overrides;

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use self::corrections::Corrections;
use self::error::CourseError;
use self::overrides::{Override, OverridesPlace};
use engine::{CourseConfig, Exercise, Files, Problem, Settings, link_to_basis};
use formats::diagnostic::Severity;
use formats::notation::spelling::natural_order;

struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        std::fs::read(path).map_err(|error| error.to_string())
    }
}

/// A set of exercises, with the settings for grading them.
#[derive(Debug)]
pub struct Course {
    pub(crate) title: String,
    /// The folder that holds `grader.toml`.
    pub(crate) root: PathBuf,
    config: PathBuf,
    pub(crate) submissions: PathBuf,
    pub(crate) reports: PathBuf,
    pub(crate) roster: Option<PathBuf>,
    pub(crate) settings: Settings,
    /// The tables of `grader.toml`, which apply to every exercise.
    pub(crate) shared_settings: toml::Table,
    pub(crate) exercises: Vec<Exercise>,
    pub(crate) overrides: Vec<Override>,
    pub(crate) overrides_place: OverridesPlace,
    pub(crate) corrections: Corrections,
    pub(crate) warnings: Vec<Problem>,
}

impl Course {
    /// Loads a course from its folder or its `grader.toml`.
    ///
    /// # Errors
    /// If anything in the course is wrong, the error lists all of it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, CourseError> {
        let (root, config) =
            locate(path.as_ref()).map_err(|problem| CourseError::new(vec![problem]))?;
        let (keys, mut problems) =
            if config.exists() { CourseConfig::load(&config, &Disk) } else { Default::default() };
        let CourseConfig { settings, tables: shared_settings, .. } = keys;
        let title = keys.title.unwrap_or_else(|| "Homework".to_owned());
        let place = |path: Option<String>| path.map(|path| root.join(path.replace('\\', "/")));
        let folder = place(keys.exercises).unwrap_or_else(|| root.join("exercises"));
        let submissions = place(keys.submissions).unwrap_or_else(|| root.join("submissions"));
        let reports = place(keys.reports).unwrap_or_else(|| root.join("reports"));
        let roster = place(keys.roster);
        let overrides_place = match place(keys.overrides) {
            Some(path) => OverridesPlace { path, is_named: true },
            None => OverridesPlace { path: root.join("overrides.csv"), is_named: false },
        };

        let exercises = load_exercises(&folder, &settings, &mut problems);
        let (overrides, found) = match exercises.as_ref().map(|all| overrides_place.read(all)) {
            Some(Ok(file)) => (file.entries, file.warnings),
            Some(Err(errors)) => (Vec::new(), errors),
            None => Default::default(),
        };
        problems.extend(found);
        if problems.iter().any(|problem| problem.severity == Severity::Error) {
            return Err(CourseError::new(problems));
        }
        Ok(Self {
            title,
            corrections: Corrections(root.join("corrections")),
            root,
            config,
            overrides_place,
            shared_settings,
            submissions,
            reports,
            roster,
            settings,
            exercises: exercises.unwrap_or_default(),
            overrides,
            warnings: problems,
        })
    }

    /// One exercise, under the settings of the course that it stands in, if any. Gives the warnings too.
    pub(crate) fn load_exercise(path: &Path) -> Result<(Exercise, Vec<Problem>), CourseError> {
        let folder = std::path::absolute(path).unwrap_or_default();
        let config = folder
            .ancestors()
            .skip(1)
            .take(2)
            .map(|folder| folder.join("grader.toml"))
            .find(|config| config.exists());
        let (settings, mut problems) =
            config.map(|config| CourseConfig::load_settings(&config, &Disk)).unwrap_or_default();
        let has_failed = problems.iter().any(|problem| problem.severity == Severity::Error);
        let (exercise, found) = Exercise::load(path, &settings, &Disk);
        problems.extend(found);
        match exercise {
            Some(exercise) if !has_failed => Ok((exercise, problems)),
            _ => Err(CourseError::new(problems)),
        }
    }

    /// The files that the course is made of.
    pub(crate) fn sources(&self) -> impl Iterator<Item = &PathBuf> {
        let overrides = Some(&self.overrides_place.path).filter(|path| path.exists());
        let exercises = self.exercises.iter().flat_map(|exercise| &exercise.sources);
        exercises.chain([&self.config]).chain(overrides)
    }
}

/// A course's folder and its `grader.toml`, from the path of either.
fn locate(path: &Path) -> Result<(PathBuf, PathBuf), Problem> {
    if !path.exists() {
        return Err(Problem::about(path, "there is no such folder or file"));
    }
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip")) {
        let problem = Problem::about(path, "this is a zip, and a course is a folder");
        return Err(problem.help("for students' answers, pass it after `--submissions`"));
    }
    let plain = |path: &Path| path.strip_prefix(".").unwrap_or(path).to_owned();
    Ok(match path.parent().filter(|_| path.is_file()) {
        Some(parent) => (plain(parent), plain(path)),
        None => (plain(path), plain(&path.join("grader.toml"))),
    })
}

/// All exercises of a folder, unless one of them is broken.
fn load_exercises(
    folder: &Path,
    settings: &Settings,
    problems: &mut Vec<Problem>,
) -> Option<Vec<Exercise>> {
    let paths = exercise_files(folder, problems).unwrap_or_else(|problem| {
        problems.push(problem);
        Vec::new()
    });
    let (exercises, found): (Vec<_>, Vec<_>) =
        paths.par_iter().map(|path| Exercise::load(path, settings, &Disk)).unzip();
    problems.extend(found.into_iter().flatten());
    let mut exercises: Vec<Exercise> = exercises.into_iter().collect::<Option<_>>()?;
    for (index, path) in paths.iter().enumerate() {
        if let Err(cause) = link_to_basis(index, &mut exercises) {
            problems.push(Problem::about(path, cause));
        }
    }
    Some(exercises)
}

/// The `.toml` files of a folder, with `q2` before `q10`.
fn exercise_files(folder: &Path, warnings: &mut Vec<Problem>) -> Result<Vec<PathBuf>, Problem> {
    let advice = "put one `.toml` file there for each exercise, or run `nerode init` for a course to start from";
    let entries = std::fs::read_dir(folder).map_err(|error| {
        Problem::about(folder, format!("cannot read the folder of exercises: {error}")).help(advice)
    })?;
    let is_exercise = |path: &PathBuf| {
        let is_hidden =
            path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'));
        !is_hidden
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
    };
    let (mut paths, others): (Vec<PathBuf>, Vec<_>) =
        entries.flatten().map(|entry| entry.path()).partition(is_exercise);
    for path in others.iter().filter(|path| path.to_string_lossy().ends_with(".toml.txt")) {
        warnings.push(
            Problem::about(path, "this is not read as an exercise")
                .help("remove `.txt` from its name")
                .into_warning(),
        );
    }
    paths.sort_by_cached_key(|path| {
        natural_order(&path.file_stem().unwrap_or_default().to_string_lossy())
    });
    if paths.is_empty() {
        Err(Problem::about(folder, "the course has no exercises").help(advice))
    } else {
        Ok(paths)
    }
}
