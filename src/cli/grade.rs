//! `nerode grade`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::failure::{Failure, load_course};
use super::{CommandResult, print, summary};
use crate::course::Course;
use crate::formats::keywords::choose;
use crate::grading::grader::Grader;
use crate::grading::outcome::results::Results;
use crate::lms::system::Lms;
use crate::report::archive::Archive;
use crate::report::folder::{Folder, WriteError, file_stems};
use crate::report::json::{self, Stored};
use crate::report::overview::Overview;
use crate::report::{csv, html, markdown, view};
use crate::submissions::Class;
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
    let layouts: Vec<(&str, Layout)> =
        Layout::all().map(|layout| (layout.name(), layout)).collect();
    PossibleValuesParser::new(Layout::all().map(Layout::name))
        .try_map(move |name| choose(&layouts, &name))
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
        let message =
            "the reports cannot go into the folder of submissions; name another with `--out`";
        return Err(message.to_owned().into());
    }
    let lms = class.layout.lms();
    let reports = Reports {
        course: &course,
        formats: &arguments.format,
        stems: file_stems(class.students.iter().map(|student| &student.id[..])),
        folder: Folder::open(out, "students")?,
    };
    let (results, earlier) = rayon::join(
        || reports.grade_class(&grader, class),
        || Stored::read(&out.join("results.json")).ok(),
    );
    let results = results?;
    let exercises = course.exercises.par_iter().enumerate();
    let overviews: Vec<Overview> =
        exercises.map(|(index, exercise)| Overview::of(index, exercise, &results)).collect();

    let place =
        if reports.wants(ReportFormat::Html) { out.join("index.html") } else { out.clone() };
    let mut places = format!("Reports: {}\n", place.display());
    if let Some(lms) = lms
        && let Some(name) = reports.write_feedback_zip(lms, &results)?
    {
        places += &format!("Feedback for {}: {}\n", lms.name(), out.join(name).display());
    }
    reports.write_for_class(&results, &overviews)?;
    for path in reports.folder.commit()? {
        print(&format!("A file was in the way, and is now {}.\n", path.display()))?;
    }
    let changes = earlier.map(|earlier| summary::changes(&earlier, &results)).unwrap_or_default();
    print(&format!("{}{changes}\n{places}", summary::of_class(&course, &results, &overviews)))
}

/// The folder of reports while it is written.
struct Reports<'a> {
    course: &'a Course,
    formats: &'a [ReportFormat],
    /// The name of each student's files.
    stems: Vec<String>,
    folder: Folder,
}

impl Reports<'_> {
    fn wants(&self, format: ReportFormat) -> bool {
        self.formats.contains(&format)
    }

    fn write(&self, name: &str, text: String) -> Result<(), WriteError> {
        self.folder.write(name, |file| file.write_all(text.as_bytes()))
    }

    /// Writes each student's reports as soon as they are graded.
    fn grade_class(&self, grader: &Grader, class: Class) -> Result<Results, WriteError> {
        let style = ProgressStyle::with_template("Grading {bar:40} {pos}/{len} students")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let progress = ProgressBar::new(self.stems.len() as u64)
            .with_style(style)
            .with_finish(indicatif::ProgressFinish::AndClear);
        grader.grade_class(class, |index, student, works| {
            let (title, stem) = (&self.course.title, &self.stems[index]);
            let views = view::views(self.course, student, works);
            if self.wants(ReportFormat::Html) {
                self.write(
                    &format!("students/{stem}.html"),
                    html::student::student(title, student, &views),
                )?;
            }
            if self.wants(ReportFormat::Md) {
                self.write(
                    &format!("students/{stem}.md"),
                    markdown::student(title, student, &views),
                )?;
            }
            progress.inc(1);
            Ok(())
        })
    }

    fn write_for_class(&self, results: &Results, overviews: &[Overview]) -> Result<(), WriteError> {
        let Self { course, stems, folder, .. } = self;
        let wanted =
            ReportFormat::value_variants().par_iter().filter(|&&format| self.wants(format));
        wanted.try_for_each(|format| match format {
            ReportFormat::Html => {
                self.write("index.html", html::index::index(course, results, stems, overviews))
            }
            ReportFormat::Csv => {
                folder.write("grades.csv", |file| file.write_all(&csv::grades(course, results)?))
            }
            ReportFormat::Json => {
                folder.write("results.json", |file| json::results(course, results, file))
            }
            ReportFormat::Md => Ok(()),
        })
    }

    /// The students' pages as the LMS takes them back, if it does. Returns the zip's name.
    fn write_feedback_zip(
        &self,
        lms: &dyn Lms,
        results: &Results,
    ) -> Result<Option<String>, WriteError> {
        let Some(path_of) = lms.feedback_paths().filter(|_| self.wants(ReportFormat::Html)) else {
            return Ok(None);
        };
        let name = format!("{}-feedback.zip", lms.layout());
        self.folder.write(&name, |file| {
            let mut archive = Archive::new();
            for (student, stem) in results.students.iter().zip(&self.stems) {
                let Some(path) = path_of(&student.id) else { continue };
                let page = std::fs::read(self.folder.staged(&format!("students/{stem}.html")))?;
                archive.add(&path, &page, false)?;
            }
            file.write_all(&archive.finish()?)
        })?;
        Ok(Some(name))
    }
}
