//! The teacher's own grades, which win over ours: a CSV of student, exercise, points and comment.

use std::path::Path;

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

/// The columns of the student, the exercise and the points.
fn columns(header: &Row) -> Option<[usize; 3]> {
    Some([
        header.column("student id name")?,
        header.column("exercise problem question")?,
        header.column("points score marks grade")?,
    ])
}

pub(super) fn load(
    path: &Path,
    exercises: &[Exercise],
    problems: &mut Vec<Problem>,
) -> Vec<Override> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string());
    let sheet = bytes.and_then(|bytes| Spreadsheet::read(&bytes, |row| columns(row).is_some()));
    let found = sheet.and_then(|sheet| {
        let with_columns = sheet.and_then(|sheet| Some((columns(&sheet.header)?, sheet)));
        with_columns
            .ok_or_else(|| "its first row must be `student,exercise,points,comment`".to_owned())
    });
    let ([student, exercise, points], sheet) = match found {
        Ok(found) => found,
        Err(cause) => {
            problems.push(Problem::about(path, format!("cannot read the overrides: {cause}")));
            return Vec::new();
        }
    };
    let comment = sheet.header.column("comment comments note feedback");
    let mut overrides: Vec<Override> = Vec::new();
    for row in &sheet.rows {
        let read = || {
            let (id, text) = (row.cell(exercise), row.cell(points));
            let index = exercises.iter().position(|known| known.id.eq_ignore_ascii_case(id));
            let index = index.ok_or_else(|| format!("the course has no exercise {}", code(id)))?;
            let most = exercises[index].points;
            let given =
                number(text).map(Points::new).filter(|given| (Points::ZERO..=most).contains(given));
            if given.is_none() && !text.is_empty() {
                return Err(format!(
                    "the points must be a number from 0 to {most}, not {}",
                    code(text)
                ));
            }
            if row.cells[sheet.header.cells.len().min(row.cells.len())..]
                .iter()
                .any(|cell| !cell.trim().is_empty())
            {
                return Err("this row has more cells than the first; put a comment or number that has a comma in quotes".to_owned());
            }
            if overrides
                .iter()
                .any(|earlier| earlier.exercise == index && earlier.student == row.cell(student))
            {
                return Err("this student and exercise already have an override".to_owned());
            }
            let comment = comment.map_or("", |column| row.cell(column)).to_owned();
            Ok(Override {
                student: row.cell(student).to_owned(),
                exercise: index,
                points: given,
                comment,
            })
        };
        match read() {
            Ok(entry) => overrides.push(entry),
            Err(message) => {
                problems.push(Problem::about(path, message).at(&sheet.text, row.span.clone()))
            }
        }
    }
    overrides
}
