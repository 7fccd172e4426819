//! `nerode handout`

use std::path::PathBuf;

use super::failure::load_course;
use super::{CommandResult, convert, print};
use crate::report::folder::write_whole;
use crate::report::html::questions::questions;
use crate::report::template::{self, AnswerTemplate};
use engine::{Exercise, Grader, Response, Task, Verdict, spelled_out};
use formats::wording::ShownPath;
use formats::write::text;

#[derive(Clone, Copy, clap::ValueEnum)]
enum TemplateFormat {
    /// Markdown
    Md,
    /// LaTeX
    Tex,
    /// Typst
    Typ,
}

#[derive(clap::Args)]
pub struct HandoutArguments {
    /// The course's folder, or its grader.toml
    #[arg(default_value = ".")]
    course: PathBuf,
    /// The folder for sheet.html and the templates; it is made if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The formats of the template for the answers, with commas between them
    #[arg(long, value_name = "F", value_delimiter = ',', default_value = "md")]
    format: Vec<TemplateFormat>,
    /// Also write the model answers, as solutions.md; keep that file from your students
    #[arg(long)]
    solutions: bool,
}

impl TemplateFormat {
    fn template(self) -> &'static AnswerTemplate {
        match self {
            Self::Md => &template::MARKDOWN,
            Self::Tex => &template::LATEX,
            Self::Typ => &template::TYPST,
        }
    }
}

/// For a machine: the target itself, or else the first of its representations that gets full marks.
fn solution(exercise: &Exercise) -> Option<String> {
    let reference = match &exercise.task {
        Task::Steps(task) => return task.solution(&exercise.context),
        Task::Machine(task) => task.reference()?,
    };
    let as_stated = spelled_out(&reference.machine, convert::MOST_INSTRUCTIONS)?.model;
    let others = convert::SOLUTIONS
        .into_iter()
        .filter_map(|to| convert::represent(&reference.machine, &reference.language, to).ok());
    let texts = [as_stated]
        .into_iter()
        .chain(others)
        .map(|model| text::machine(&reference.machine.with_model(model)).trim().to_owned());
    let grader = Grader::new(std::slice::from_ref(exercise));
    let is_right = |text: &String| {
        formats::read(text.as_bytes(), &exercise.context).is_ok_and(|document| {
            grader.judge(0, &Response::Machine(Box::new(document)), None).comparison.verdict
                == Verdict::Correct
        })
    };
    reference.written.iter().cloned().chain(texts).find(is_right)
}

pub fn run(arguments: HandoutArguments) -> CommandResult {
    let course = load_course(&arguments.course)?;
    let mut files = vec![(arguments.out.join("sheet.html"), questions(&course))];
    for template in arguments.format.iter().map(|format| format.template()) {
        let path = arguments.out.join(format!("answers.{}", template.extension));
        let present =
            std::fs::read(&path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        if present.is_ok_and(|text| !template.is_unfilled(&text)) {
            let message = format!(
                "{} exists and may have answers in it; remove it or name another folder",
                path.shown()
            );
            return Err(message.into());
        }
        files.push((path, template.write(&course)));
        if arguments.solutions {
            let path = arguments.out.join(format!("solutions.{}", template.extension));
            if std::fs::read_to_string(&path).is_ok_and(|text| !text.contains(template::SOLUTIONS))
            {
                return Err(format!(
                    "{} exists and was not written by `handout`; remove it or name another folder",
                    path.shown()
                )
                .into());
            }
            files.push((path, template.solved(&course, solution)));
        }
    }
    for (path, text) in files {
        write_whole(&path, text.as_bytes())?;
        print(&format!("Wrote {}\n", path.shown()))?;
    }
    Ok(true)
}
