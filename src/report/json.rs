//! `results.json`: writing it, and reading back what a regrade or a gradebook needs.

use std::io::{self, Write};
use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::view::View;
use crate::class::results::{AnswerResult, Corrected, Overridden, Results, StudentResult};
use crate::course::Course;
use crate::lms::people::Person;
use engine::{Comparison, Hint, Points, Verdict};
use formats::diagnostic::Diagnostic;

pub const FORMAT: u32 = 1;

#[derive(Serialize)]
struct AnswerRecord<'a> {
    exercise: &'a str,
    file: Option<&'a str>,
    kind: Option<&'static str>,
    #[serde(flatten)]
    comparison: std::borrow::Cow<'a, Comparison>,
    points: Option<Points>,
    max_points: Points,
    points_reason: Option<&'a str>,
    #[serde(rename = "override")]
    overridden: Option<&'a Overridden>,
    correction: Option<&'a Corrected>,
    late: bool,
    diagnostics: Vec<&'a Diagnostic>,
    hints: &'a [Hint],
    fix: Option<&'a [String]>,
}

impl<'a> AnswerRecord<'a> {
    fn of(answer: &'a AnswerResult) -> Self {
        let judgement = &*answer.grade.judgement;
        Self {
            exercise: answer.exercise(),
            file: answer.file(),
            kind: judgement.kind,
            comparison: std::borrow::Cow::Borrowed(&judgement.comparison),
            points: answer.earned(),
            max_points: answer.max_points,
            points_reason: judgement.score.reason.as_deref(),
            overridden: answer.overridden.as_deref(),
            correction: answer.corrected.as_deref(),
            late: answer.late,
            diagnostics: answer.grade.ranked_diagnostics(),
            hints: &judgement.feedback.hints,
            fix: judgement.feedback.fix.as_ref().map(|fix| &fix.steps[..]),
        }
    }
}

#[derive(Serialize)]
struct StudentRecord<'a> {
    id: &'a str,
    name: Option<&'a str>,
    keys: &'a [String],
    lms_id: Option<&'a str>,
    points: Points,
    max_points: Points,
    open: bool,
    unmatched_files: Vec<&'a str>,
    answers: Vec<AnswerRecord<'a>>,
}

impl<'a> StudentRecord<'a> {
    fn of(student: &'a StudentResult) -> Self {
        Self {
            id: &student.id,
            name: student.person.name.as_deref(),
            keys: &student.person.keys,
            lms_id: student.person.lms_id.as_deref(),
            points: student.earned(),
            max_points: student.most(),
            open: student.is_open(),
            unmatched_files: student.unmatched.iter().map(|(path, _)| &path[..]).collect(),
            answers: student.answers.iter().map(AnswerRecord::of).collect(),
        }
    }
}

/// Everything but the students, who follow one to a line.
fn opening(
    title: &str,
    layout: &str,
    strays: &[String],
    notes: &[String],
) -> serde_json::Result<String> {
    let [title, layout] = [title, layout].map(serde_json::Value::from);
    let (strays, notes) = (serde_json::to_string(strays)?, serde_json::to_string(notes)?);
    Ok(format!(
        r#"{{"format":{FORMAT},"title":{title},"layout":{layout},"unmatched_files":{strays},"notes":{notes},"students":["#
    ))
}

pub fn results(course: &Course, results: &Results, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(
        opening(&course.title, results.layout, &results.strays, &results.notes)?.as_bytes(),
    )?;
    let mut separator = "\n";
    for batch in results.students.chunks(256) {
        for line in batch
            .par_iter()
            .map(|student| serde_json::to_vec(&StudentRecord::of(student)))
            .collect::<Vec<_>>()
        {
            out.write_all(std::mem::replace(&mut separator, ",\n").as_bytes())?;
            out.write_all(&line?)?;
        }
    }
    out.write_all(b"\n]}\n")
}

/// The same format for one student's own eyes, so within the `hints` level.
pub fn for_student(
    title: &str,
    student: &StudentResult,
    views: &[View],
) -> serde_json::Result<String> {
    let mut record = StudentRecord::of(student);
    for (answer, _) in record.answers.iter_mut().zip(views).filter(|(_, view)| !view.shows_words())
    {
        let comparison = answer.comparison.to_mut();
        (comparison.wrongly_accepted, comparison.wrongly_rejected, comparison.wrong_outputs) =
            Default::default();
    }
    Ok(format!(
        "{}\n{}\n]}}\n",
        opening(title, "folders", &[], &[])?,
        serde_json::to_string(&record)?
    ))
}

/// The part of a `results.json` that later commands use. Other fields are skipped.
#[derive(Deserialize)]
pub struct StoredResults {
    format: u32,
    #[serde(default)]
    pub title: String,
    #[serde(default)]
    pub layout: String,

    pub students: Vec<StoredStudent>,
}

#[derive(Deserialize)]
pub struct StoredStudent {
    pub id: String,
    #[serde(default)]
    name: Option<String>,
    #[serde(default)]
    keys: Vec<String>,
    #[serde(default)]
    lms_id: Option<String>,
    #[serde(default)]
    pub unmatched_files: Vec<String>,
    pub points: f64,
    pub max_points: f64,
    pub answers: Vec<StoredAnswer>,
}

#[derive(Deserialize)]
pub struct StoredAnswer {
    pub exercise: String,
    pub verdict: Verdict,
    pub points: Option<f64>,
}

impl StoredStudent {
    pub fn person(&self) -> Person {
        Person { name: self.name.clone(), keys: self.keys.clone(), lms_id: self.lms_id.clone() }
            .known_as(&self.id)
    }

    /// Whether they handed in no file, and no override gave them points.
    pub fn has_nothing(&self) -> bool {
        self.points == 0.0
            && self.unmatched_files.is_empty()
            && self.answers.iter().all(|answer| answer.verdict == Verdict::Missing)
    }
}

impl StoredResults {
    /// On failure, the cause.
    pub fn read(path: &Path) -> Result<Self, String> {
        let file = std::fs::File::open(path).map_err(|error| error.to_string())?;
        let stored: Self = serde_json::from_reader(io::BufReader::with_capacity(1 << 16, file))
            .map_err(|error| error.to_string())?;
        if stored.format > FORMAT {
            return Err(format!("it has format {}, which needs a newer Nerode", stored.format));
        }
        Ok(stored)
    }
}
