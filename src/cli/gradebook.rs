//! `nerode gradebook`

use std::path::PathBuf;

use super::failure::load_course;
use super::summary::section;
use super::{CommandResult, print};
use crate::report::folder::write_whole;
use crate::report::gradebook::fill;
use crate::report::json::StoredResults;
use formats::wording::{ShownPath, code, counted};

#[derive(clap::Args)]
pub struct GradebookArguments {
    /// The gradebook, as exported from Canvas, Moodle, Blackboard or Brightspace
    #[arg(value_name = "EXPORT.csv")]
    export: PathBuf,
    /// The column to fill [default: the only column of grades, or the one with the course's title]
    #[arg(long, value_name = "TITLE")]
    column: Option<String>,
    /// The course that was graded
    #[arg(long, default_value = ".")]
    course: PathBuf,
    /// The results to take the grades from [default: results.json in the course's reports]
    #[arg(long, value_name = "FILE")]
    results: Option<PathBuf>,
    /// Scale the grades to what the gradebook says that the column is worth
    #[arg(long)]
    scale: bool,
    /// The new file [default: the export's name with -filled]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub fn run(arguments: GradebookArguments) -> CommandResult {
    let export = &arguments.export;
    let (path, inputs) = match arguments.results {
        Some(path) => (path, Vec::new()),
        None => {
            let course = load_course(&arguments.course)?;
            let inputs = course.sources().cloned().chain(course.corrections.files()).collect();
            (course.reports.join("results.json"), inputs)
        }
    };
    let results = StoredResults::read(&path).map_err(|cause| {
        format!(
            "cannot read {}: {cause}; `nerode grade` writes it, unless `--format` leaves out json",
            path.shown()
        )
    })?;
    let out = arguments.out.unwrap_or_else(|| {
        let mut name = export.file_stem().unwrap_or_default().to_owned();
        name.push("-filled.");
        name.push(export.extension().unwrap_or("csv".as_ref()));
        export.with_file_name(name)
    });
    let bytes = std::fs::read(export)
        .map_err(|error| format!("cannot read {}: {error}", export.shown()))?;
    if out.canonicalize().is_ok_and(|out| export.canonicalize().is_ok_and(|export| export == out)) {
        return Err("the export itself is never overwritten; give `--out` another name"
            .to_owned()
            .into());
    }
    let mut filled = fill(&bytes, &results, arguments.column.as_deref(), arguments.scale)
        .map_err(|cause| format!("cannot fill {}: {cause}", export.shown()))?;
    write_whole(&out, &filled.bytes)?;
    let changed = |path: &PathBuf| path.metadata().and_then(|data| data.modified()).ok();
    let newer = inputs.iter().find(|input| changed(input) > changed(&path));
    filled.warnings.extend(newer.map(|input| {
        format!("{} is newer than the grades. Run `nerode grade` again.", input.shown())
    }));
    let lists = filled
        .remarks
        .into_iter()
        .map(|(remark, people)| (remark.heading(), people))
        .chain([("Before you upload it:", filled.warnings)])
        .map(|(heading, lines)| section(heading, lines, usize::MAX));
    let (grades, column) = (counted(filled.count, "grade"), code(&filled.column));
    print(&format!(
        "{}: filled {grades} into {column}.\n{}\nWrote {}\n",
        filled.system,
        lists.collect::<String>(),
        out.shown()
    ))?;
    Ok(true)
}
