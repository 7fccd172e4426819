//! `nerode check`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::failure::{Failure, load_course};
use super::{CommandResult, print};
use crate::class::grader::ClassGrader;
use crate::class::results::{AnswerResult, StudentResult};
use crate::class::student::GradedStudent;
use crate::class::teacher_input::TeacherInput;
use crate::course::Course;
use crate::report::ci::{Check, autograder, github, junit, terminal};
use crate::report::folder::write_whole;
use crate::report::{json, view};
use crate::submissions::files::{self, File};
use crate::submissions::{Student, Upload};
use engine::Verdict;
use formats::lexical::keywords::choose;
use formats::markup::Markup;
use formats::wording::ShownPath;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum CheckFormat {
    /// For people
    Text,
    /// The format of results.json, with one student
    Json,
    /// Annotations and a job summary for GitHub Actions
    Github,
    /// JUnit XML, as GitLab reads it
    Junit,
    /// Gradescope's results.json
    Gradescope,
    /// PrairieLearn's results.json
    Prairielearn,
}

#[derive(clap::Args)]
pub struct CheckArguments {
    /// One student's folders or files
    #[arg(default_value = ".", value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The course [default: .nerode if it exists, and otherwise the current folder]
    #[arg(long)]
    course: Option<PathBuf>,
    /// The form of the output [default: github inside GitHub Actions, and otherwise text]
    #[arg(long, value_name = "F")]
    format: Option<CheckFormat>,
    /// Write that form to a file, and print the text form
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Check only these exercises, with commas between them
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    exercise: Vec<String>,
    /// Pass with this share of the points, from 0 to 100, even if not all is correct
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    pass_mark: Option<u8>,
    /// Do not fail for exercises that have no answer yet
    #[arg(long)]
    allow_missing: bool,
    /// Exit with 0 once the results are written, whatever they are, as PrairieLearn needs
    #[arg(long)]
    exit_zero: bool,
}

fn percentage(text: &str) -> Result<u8, &'static str> {
    text.trim_end_matches('%')
        .parse()
        .ok()
        .filter(|&mark| mark <= 100)
        .ok_or("it must be a whole percentage, such as 80")
}

/// The files under the paths, without those of the course itself.
fn uploads(paths: &[PathBuf], course: &Course) -> Result<Vec<Upload>, Failure> {
    let real = |path: &Path| Path::new(".").join(path).canonicalize().ok();
    let of_course: Vec<PathBuf> = course
        .sources()
        .chain([&course.submissions, &course.reports])
        .filter_map(|path| real(path))
        .collect();
    let mut uploads = Vec::new();
    for path in paths {
        let cannot = |cause: String| format!("cannot read {}: {cause}", path.shown());
        path.symlink_metadata().map_err(|error| cannot(error.to_string()))?;

        let Some(root) = real(path).filter(|_| path.is_dir()) else {
            let file = File::named(path);
            uploads.push(Upload::plain(file.clone(), file.path));
            continue;
        };
        let skipped: Vec<&Path> = of_course
            .iter()
            .filter_map(|path| path.strip_prefix(&root).ok())
            .filter(|path| *path != "")
            .collect();
        for mut file in files::list(path, &[]).map_err(cannot)? {
            if file.is_folder() {
                continue;
            }
            let name = std::mem::take(&mut file.path);
            let shown = path.join(&name);
            file.path = shown
                .strip_prefix(".")
                .unwrap_or(&shown)
                .to_string_lossy()
                .replace(std::path::MAIN_SEPARATOR, "/");
            let is_skipped = skipped.iter().any(|path| Path::new(&name).starts_with(path));
            uploads.extend((!is_skipped).then(|| Upload::plain(file, name)));
        }
    }
    Ok(uploads)
}

pub fn run(arguments: CheckArguments) -> CommandResult {
    let default = if Path::new(".nerode").is_dir() { ".nerode" } else { "." };
    let course = load_course(arguments.course.as_deref().unwrap_or(default.as_ref()))?;
    let chosen = chosen_exercises(&arguments.exercise, &course)?;
    let mut uploads = uploads(&arguments.paths, &course)?;
    // One file that is named for one exercise answers it, whatever it is called.
    if let ([id], [upload], true) = (&chosen[..], &mut uploads[..], arguments.paths[0].is_file())
        && !upload.file.is_archive()
    {
        let extension =
            upload.name.rsplit_once('.').filter(|_| Markup::by_name(&upload.name).is_some());
        upload.name = format!("{id}.{}", extension.map_or("txt", |(_, extension)| extension));
    }
    let author = Student { id: "student".to_owned(), person: Default::default(), uploads };
    let GradedStudent { result: all, judged, .. } =
        ClassGrader::new(&course)?.grade_student(author, &TeacherInput::default());
    let mut views = view::views(&course, &all, &judged);
    views.retain(|view| chosen.is_empty() || chosen.contains(&&view.exercise.id[..]));
    let student = StudentResult {
        answers: views.iter().map(|view| view.answer.clone()).collect(),
        ..all.clone()
    };
    let check = Check {
        title: &course.title,
        student: &student,
        views: &views,
        passes: passes(&student, &arguments),
        allows_missing: arguments.allow_missing,
    };
    deliver(&check, &arguments)?;
    Ok(check.passes || arguments.exit_zero)
}

fn chosen_exercises<'a>(named: &[String], course: &'a Course) -> Result<Vec<&'a str>, String> {
    let ids: Vec<(&str, &str)> =
        course.exercises.iter().map(|exercise| (&exercise.id[..], &exercise.id[..])).collect();
    named
        .iter()
        .map(|id| choose(&ids, id).map_err(|cause| format!("--exercise: {cause}")))
        .collect()
}

fn passes(student: &StudentResult, arguments: &CheckArguments) -> bool {
    let is_excused = |answer: &AnswerResult| {
        arguments.allow_missing && answer.verdict() == Verdict::Missing
            || answer.awaits_the_teacher()
    };
    let answers = || student.answers.iter().filter(|answer| !is_excused(answer));
    let Some(mark) = arguments.pass_mark else {
        return answers().all(|answer| answer.verdict() == Verdict::Correct);
    };
    let earned: f64 = answers().filter_map(AnswerResult::points).sum();
    let most: f64 = answers().map(AnswerResult::max_points).sum();
    earned * 100.0 + 1e-6 >= most * f64::from(mark)
}

/// Prints or writes the results in the format that was asked for.
fn deliver(check: &Check, arguments: &CheckArguments) -> Result<(), Failure> {
    let in_actions = std::env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true");
    let format = arguments.format.unwrap_or(if in_actions {
        CheckFormat::Github
    } else {
        CheckFormat::Text
    });
    let output = match format {
        CheckFormat::Text => terminal::report(check),
        CheckFormat::Json => json::for_student(check.title, check.student, check.views)
            .map_err(|error| error.to_string())?,
        CheckFormat::Github => github::log(check),
        CheckFormat::Junit => junit::report(check),
        CheckFormat::Gradescope => autograder::gradescope(check),
        CheckFormat::Prairielearn => autograder::prairielearn(check),
    };
    // In JSON this is the same string, and a CI runner cannot take it for a command.
    let output = output.replace("##[", "#\\u0023[");
    if let Some(path) =
        std::env::var_os("GITHUB_STEP_SUMMARY").filter(|_| format == CheckFormat::Github)
    {
        let file = std::fs::OpenOptions::new().create(true).append(true).open(&path);
        file.and_then(|mut file| file.write_all(github::summary(check).as_bytes()))
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    match &arguments.out {
        Some(path) => {
            write_whole(path, anstream::adapter::strip_str(&output).to_string().as_bytes())?;
            print(&terminal::report(check))
        }
        None => print(&output),
    }
}
