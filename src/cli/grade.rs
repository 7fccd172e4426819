//! `nerode grade`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::failure::{Failure, load_course};
use super::{CommandResult, on_threads, print, summary};
use crate::class::grader::ClassGrader;
use crate::class::results::Results;
use crate::course::Course;
use crate::lms::system::Lms;
use crate::report::archive::Archive;
use crate::report::folder::{Folder, WriteError, file_stems};
use crate::report::json::{self, StoredResults};
use crate::report::overview::Overview;
use crate::report::{csv, html, markdown, view};
use crate::submissions::Class;
use crate::submissions::layout::Layout;
use formats::lexical::keywords::choose;
use formats::wording::{ShownPath, counted};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ReportFormat {
    Html,
    Md,
    Csv,
    Json,
}

#[derive(Clone, clap::Args)]
pub struct ClassArguments {
    /// The course's folder, or its grader.toml
    #[arg(default_value = ".")]
    pub course: PathBuf,
    /// A folder or a zip of submissions, in place of the course's own
    #[arg(long, value_name = "PATH")]
    pub submissions: Option<PathBuf>,
    /// How the submissions are laid out [default: detected]
    #[arg(long, value_parser = layouts())]
    pub layout: Option<Layout>,
}

impl ClassArguments {
    /// The call of `review` for the same class.
    fn review_command(&self) -> String {
        let quoted = |path: &PathBuf| match path.to_string_lossy() {
            path if path.chars().all(|c| c.is_alphanumeric() || "/._-:".contains(c)) => {
                path.into_owned()
            }
            path => format!("\"{path}\""),
        };
        let mut words = vec!["nerode review".to_owned()];
        words.extend((self.course.as_os_str() != ".").then(|| quoted(&self.course)));
        words.extend(self.submissions.iter().map(|path| format!("--submissions {}", quoted(path))));
        words.extend(self.layout.map(|layout| format!("--layout {}", layout.name())));
        words.join(" ")
    }
}

#[derive(clap::Args)]
pub struct GradeArguments {
    #[command(flatten)]
    class: ClassArguments,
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

/// What is printed after grading.
pub struct RunSummary {
    summary: String,
    /// Where the reports are, and what had to be moved for them.
    pub places: String,
    /// How many answers still need a person.
    pub open: usize,
}

pub fn run(arguments: GradeArguments) -> CommandResult {
    let RunSummary { summary, places, open } = on_threads(arguments.jobs, || grade(&arguments))?;
    print(&format!("{summary}\n{places}"))?;
    if open > 0 {
        let (answers, command) = (counted(open, "answer"), arguments.class.review_command());
        print(&format!("To settle {answers}, run: {command}\n"))?;
    }
    Ok(true)
}

/// Writes all the reports into the course's own folder for them.
pub fn write_reports(class: &ClassArguments) -> Result<RunSummary, Failure> {
    let format = ReportFormat::value_variants().to_vec();
    grade(&GradeArguments { class: class.clone(), out: None, format, jobs: None })
}

fn grade(arguments: &GradeArguments) -> Result<RunSummary, Failure> {
    let course = load_course(&arguments.class.course)?;
    let grader = ClassGrader::new(&course)?;
    let submissions = arguments.class.submissions.as_ref().unwrap_or(&course.submissions);
    let class = grader.gather(submissions, arguments.class.layout)?;
    let out = arguments.out.as_ref().unwrap_or(&course.reports);
    if out
        .canonicalize()
        .is_ok_and(|out| submissions.canonicalize().is_ok_and(|submissions| submissions == out))
    {
        let message =
            "the reports cannot go into the folder of submissions; name another with `--out`";
        return Err(message.to_owned().into());
    }
    let has_earlier = || {
        StoredResults::read(&out.join("results.json"))
            .is_ok_and(|stored| !stored.students.is_empty())
    };
    if class.students.is_empty() && has_earlier() {
        let summary = format!(
            "No student was found in {}, so the last run's reports were kept. To grade a download, pass `--submissions`.\n",
            submissions.shown()
        );
        return Ok(RunSummary { summary, places: format!("Reports: {}\n", out.shown()), open: 0 });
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
        || StoredResults::read(&out.join("results.json")).ok(),
    );
    let results = results?;
    let exercises = course.exercises.par_iter().enumerate();
    let overviews: Vec<Overview> =
        exercises.map(|(index, exercise)| Overview::of(index, exercise, &results)).collect();

    let place =
        if reports.wants(ReportFormat::Html) { out.join("index.html") } else { out.clone() };
    let mut places = format!("Reports: {}\n", place.shown());
    if let Some(lms) = lms
        && let Some(name) = reports.write_feedback_zip(lms, &results)?
    {
        places += &format!("Feedback for {}: {}\n", lms.name(), out.join(name).shown());
    }
    reports.write_for_class(&results, &overviews)?;
    for path in reports.folder.commit()? {
        places += &format!("A file was in the way, and is now {}.\n", path.shown());
    }
    let changes = earlier.map(|earlier| summary::changes(&earlier, &results)).unwrap_or_default();
    let summary = summary::of_class(&course, &results, &overviews) + &changes;
    Ok(RunSummary { summary, places, open: results.open_answers() })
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
    fn grade_class(&self, grader: &ClassGrader, class: Class) -> Result<Results, WriteError> {
        let style = ProgressStyle::with_template("Grading {bar:40} {pos}/{len} students")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let progress = ProgressBar::new(self.stems.len() as u64)
            .with_style(style)
            .with_finish(indicatif::ProgressFinish::AndClear);
        grader.grade_class(class, |index, student, judged| {
            let (title, stem) = (&self.course.title, &self.stems[index]);
            let views = view::views(self.course, student, judged);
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
