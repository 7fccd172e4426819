//! `nerode grade`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::failure::{Failure, load_course};
use super::{CommandResult, print, summary};
use crate::formats::keywords::choose;
use crate::grading::class::Grader;
use crate::report::archive::{Archive, moodle_feedback_path};
use crate::report::folder::{Folder, WriteError, file_stems};
use crate::report::json::{self, Stored};
use crate::report::overview::Overview;
use crate::report::{csv, html, markdown, view};
use crate::submissions::layout::Layout;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ReportFormat {
    Html,
    Md,
    Csv,
    Json,
}

#[derive(clap::Args)]
pub struct GradeArguments {
    /// The course's folder, or its grader.toml
    #[arg(default_value = ".")]
    course: PathBuf,
    /// A folder or a zip of submissions, in place of the course's own
    #[arg(long, value_name = "PATH")]
    submissions: Option<PathBuf>,
    /// How the submissions are laid out [default: detected]
    #[arg(long, value_parser = layouts())]
    layout: Option<Layout>,
    /// The folder for the reports, in place of the course's own
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The reports to write, with commas between them
    #[arg(long, value_delimiter = ',', default_value = "html,md,csv,json")]
    format: Vec<ReportFormat>,
    /// How many students to grade at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

fn layouts() -> impl TypedValueParser<Value = Layout> {
    PossibleValuesParser::new(Layout::NAMES.iter().map(|&(name, _)| name))
        .try_map(|name| choose(Layout::NAMES, &name))
}

pub fn run(arguments: GradeArguments) -> CommandResult {
    let threads = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.jobs.map_or(0, usize::from))
        .stack_size(super::STACK_SIZE);
    threads
        .build()
        .map_err(|error| format!("cannot start the threads: {error}"))?
        .install(|| grade(&arguments))?;
    Ok(true)
}

fn grade(arguments: &GradeArguments) -> Result<(), Failure> {
    let course = load_course(&arguments.course)?;
    let grader = Grader::new(&course)?;
    let submissions = arguments.submissions.as_ref().unwrap_or(&course.submissions);
    let class = grader.gather(submissions, arguments.layout)?;
    let out = arguments.out.as_ref().unwrap_or(&course.reports);
    if out.canonicalize().is_ok_and(|out| submissions.canonicalize().is_ok_and(|own| own == out)) {
        return Err(
            "the reports cannot go into the folder of submissions; name another with `--out`"
                .to_owned()
                .into(),
        );
    }
    let wants = |format| arguments.format.contains(&format);
    let stems = file_stems(class.students.iter().map(|student| &student.id[..]));
    let is_moodle = class.layout == Layout::Moodle;
    let folder = Folder::open(out, "students")?;
    let write = |name: &str, text: &[u8]| folder.write(name, |file| file.write_all(text));

    let style = ProgressStyle::with_template("Grading {bar:40} {pos}/{len} students")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let progress = ProgressBar::new(stems.len() as u64)
        .with_style(style)
        .with_finish(indicatif::ProgressFinish::AndClear);
    let grade_all = || {
        grader.grade_class(class, |index, student, works| -> Result<(), WriteError> {
            let views = view::views(&course, student, works);
            if wants(ReportFormat::Html) {
                write(
                    &format!("students/{}.html", stems[index]),
                    html::student::student(&course.title, student, &views).as_bytes(),
                )?;
            }
            if wants(ReportFormat::Md) {
                write(
                    &format!("students/{}.md", stems[index]),
                    markdown::student(&course.title, student, &views).as_bytes(),
                )?;
            }
            progress.inc(1);
            Ok(())
        })
    };
    let (results, earlier) =
        rayon::join(grade_all, || Stored::read(&out.join("results.json")).ok());
    progress.finish_and_clear();
    let results = results?;

    let overviews: Vec<Overview> = course
        .exercises
        .par_iter()
        .enumerate()
        .map(|(index, exercise)| Overview::of(index, exercise, &results))
        .collect();
    let write_report = |format: &ReportFormat| match format {
        ReportFormat::Html => write(
            "index.html",
            html::index::index(&course, &results, &stems, &overviews).as_bytes(),
        ),
        ReportFormat::Csv => {
            folder.write("grades.csv", |file| file.write_all(&csv::grades(&course, &results)?))
        }
        ReportFormat::Json => {
            folder.write("results.json", |file| json::results(&course, &results, file))
        }
        ReportFormat::Md => Ok(()),
    };
    if is_moodle && wants(ReportFormat::Html) {
        folder.write("moodle-feedback.zip", |file| {
            let mut archive = Archive::new();
            for (path, stem) in results
                .students
                .iter()
                .zip(&stems)
                .filter_map(|(student, stem)| Some((moodle_feedback_path(student)?, stem)))
            {
                archive.add(
                    &path,
                    &std::fs::read(folder.staged(&format!("students/{stem}.html")))?,
                    false,
                )?;
            }
            file.write_all(&archive.finish()?)
        })?;
    }
    ReportFormat::value_variants()
        .par_iter()
        .filter(|&&format| wants(format))
        .try_for_each(write_report)?;
    for path in folder.commit()? {
        print(&format!("A file was in the way, and is now {}.\n", path.display()))?;
    }

    let place = if wants(ReportFormat::Html) { out.join("index.html") } else { out.clone() };
    let changes = earlier.map(|earlier| summary::changes(&earlier, &results)).unwrap_or_default();
    let feedback = if is_moodle && wants(ReportFormat::Html) {
        format!("Feedback for Moodle: {}\n", out.join("moodle-feedback.zip").display())
    } else {
        String::new()
    };
    print(&format!(
        "{}{changes}\nReports: {}\n{feedback}",
        summary::of_class(&course, &results, &overviews),
        place.display()
    ))
}
