//! The teacher's own grades, which win over ours: a CSV of student, exercise, points and comment.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::exercise::Exercise;
use super::points::Points;
use super::problem::Problem;
use crate::formats::spreadsheet::{Row, Spreadsheet, number};
use crate::formats::wording::code;

#[derive(Clone, Debug)]
pub struct Override {
    /// The student's id or name.
    pub student: String,
    /// The exercise's place in the course.
    pub exercise: usize,
    /// Without points, only the comment is added.
    pub points: Option<Points>,
    pub comment: String,
}

/// Where a file keeps the parts of an override.
struct OverrideColumns {
    student: usize,
    exercise: usize,
    points: usize,
    comment: Option<usize>,
    count: usize,
}

impl OverrideColumns {
    fn of(header: &Row) -> Option<Self> {
        Some(Self {
            student: header.column("student id name")?,
            exercise: header.column("exercise problem question")?,
            points: header.column("points score marks grade")?,
            comment: header.column("comment comments note feedback"),
            count: header.cells.len(),
        })
    }

    /// On failure, the cause.
    fn read(&self, row: &Row, exercises: &[Exercise]) -> Result<Override, String> {
        let (id, text) = (row.cell(self.exercise), row.cell(self.points));
        let exercise = exercises.iter().position(|known| known.id.eq_ignore_ascii_case(id));
        let exercise =
            exercise.ok_or_else(|| format!("the course has no exercise {}", code(id)))?;
        let most = exercises[exercise].points;
        let points =
            number(text).map(Points::new).filter(|given| (Points::ZERO..=most).contains(given));
        if points.is_none() && !text.is_empty() {
            return Err(format!(
                "the points must be a number from 0 to {most}, not {}",
                code(text)
            ));
        }
        if row.cells.iter().skip(self.count).any(|cell| !cell.trim().is_empty()) {
            let advice = "put a comment or number that has a comma in quotes";
            return Err(format!("this row has more cells than the first; {advice}"));
        }
        let comment = self.comment.map_or("", |column| row.cell(column)).to_owned();
        Ok(Override { student: row.cell(self.student).to_owned(), exercise, points, comment })
    }
}

/// On failure, the cause.
fn open(path: &Path) -> Result<(OverrideColumns, Spreadsheet), String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    let sheet = Spreadsheet::read(&bytes, |row| OverrideColumns::of(row).is_some())?;
    let found = sheet.and_then(|sheet| Some((OverrideColumns::of(&sheet.header)?, sheet)));
    found.ok_or_else(|| "its first row must be `student,exercise,points,comment`".to_owned())
}

pub(super) fn load(
    path: &Path,
    exercises: &[Exercise],
    problems: &mut Vec<Problem>,
) -> Vec<Override> {
    let (columns, sheet) = match open(path) {
        Ok(found) => found,
        Err(cause) => {
            problems.push(Problem::about(path, format!("cannot read the overrides: {cause}")));
            return Vec::new();
        }
    };
    if let Some(encoding) = sheet.guessed {
        let problem =
            Problem::about(path, format!("the file is not UTF-8, so it was read as {encoding}"));
        problems.push(
            problem
                .help("if a name or comment looks wrong, save it as CSV in UTF-8")
                .into_warning(),
        );
    }
    let (mut overrides, mut seen) = (Vec::new(), FxHashSet::default());
    for row in &sheet.rows {
        let message = match columns.read(row, exercises) {
            Ok(entry) if seen.insert((entry.student.clone(), entry.exercise)) => {
                overrides.push(entry);
                continue;
            }
            Ok(_) => "this student and exercise already have an override".to_owned(),
            Err(message) => message,
        };
        problems.push(Problem::about(path, message).at(&sheet.text, row.span.clone()));
    }
    overrides
}
