//! The teacher's own grades, which win over ours: a CSV of student, exercise, points and comment.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::answer_hash::AnswerHash;
use engine::{Exercise, Points, Problem};
use formats::spreadsheet::{Row, Spreadsheet, number};
use formats::spreadsheet_edit::{SpreadsheetEdit, as_text, without_text_mark};
use formats::wording::code;

/// The byte-order mark is what makes Excel read accented names as UTF-8.
const NEW_FILE: &str = "\u{feff}student,exercise,points,comment,answer_hash\n";

/// What the teacher said about one answer.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Decision {
    /// Without points, only the comment is added.
    pub points: Option<Points>,
    pub comment: String,
    /// Without it, the decision holds whatever the student hands in.
    pub about: Option<AnswerHash>,
}

#[derive(Clone, Debug)]
pub struct Override {
    /// The student's id or name.
    pub student: String,
    /// The exercise's place in the course.
    pub exercise: usize,
    pub decision: Decision,
}

/// Points for an exercise, or none for an empty text. On failure, the cause.
pub fn points_for(exercise: &Exercise, text: &str) -> Result<Option<Points>, String> {
    let most = exercise.points;
    match number(text).map(Points::new).filter(|given| (Points::ZERO..=most).contains(given)) {
        None if !text.is_empty() => {
            Err(format!("the points must be a number from 0 to {most}, not {}", code(text)))
        }
        points => Ok(points),
    }
}

/// Where a file keeps the parts of an override.
struct OverrideColumns {
    student: usize,
    exercise: usize,
    points: usize,
    comment: Option<usize>,
    about: Option<usize>,
    count: usize,
}

impl OverrideColumns {
    fn of(header: &Row) -> Option<Self> {
        Some(Self {
            student: header.column("student id name")?,
            exercise: header.column("exercise problem question")?,
            points: header.column("points score marks grade")?,
            comment: header.column("comment comments note feedback"),
            about: header.column("answerhash"),
            count: header.cells.len(),
        })
    }

    /// On failure, the cause.
    fn read(&self, row: &Row, exercises: &[Exercise]) -> Result<Override, String> {
        let (id, text) = (row.cell(self.exercise), row.cell(self.points));
        let exercise = exercises.iter().position(|known| known.id.eq_ignore_ascii_case(id));
        let exercise =
            exercise.ok_or_else(|| format!("the course has no exercise {}", code(id)))?;
        let points = points_for(&exercises[exercise], text)?;
        if row.cells.iter().skip(self.count).any(|cell| !cell.trim().is_empty()) {
            let advice = "put a comment or number that has a comma in quotes";
            return Err(format!("this row has more cells than the first; {advice}"));
        }
        let about = self.about.map(|column| row.cell(column)).filter(|cell| !cell.is_empty());
        let about = about.map(AnswerHash::parse).transpose()?;
        let comment = self.comment.map_or("", |column| row.cell(column));
        let comment = if about.is_some() { without_text_mark(comment) } else { comment }.to_owned();
        let student = row.cell(self.student).to_owned();
        Ok(Override { student, exercise, decision: Decision { points, comment, about } })
    }
}

/// A change to the file: a decision for a student and an exercise, or none any more.
pub struct OverrideChange<'a> {
    /// The place in [`OverridesFile::entries`] of the row that they have now.
    pub row: Option<usize>,
    pub student: &'a str,
    pub exercise: &'a str,
    pub decision: Option<&'a Decision>,
}

/// The file as it was read.
pub struct OverridesFile {
    pub bytes: Vec<u8>,
    sheet: Spreadsheet,
    columns: OverrideColumns,
    /// One for each row.
    pub entries: Vec<Override>,
    pub warnings: Vec<Problem>,
}

/// Where a course keeps its overrides.
#[derive(Debug)]
pub struct OverridesPlace {
    pub path: PathBuf,
    /// `grader.toml` names it, so it is an error if it is not there.
    pub(super) is_named: bool,
}

fn cannot_read(path: &Path, cause: &str) -> Vec<Problem> {
    vec![Problem::about(path, format!("cannot read the overrides: {cause}"))]
}

impl OverridesPlace {
    pub fn bytes(&self) -> Result<Vec<u8>, Vec<Problem>> {
        if !self.is_named && !self.path.exists() {
            return Ok(NEW_FILE.into());
        }
        std::fs::read(&self.path).map_err(|error| cannot_read(&self.path, &error.to_string()))
    }

    pub fn read(&self, exercises: &[Exercise]) -> Result<OverridesFile, Vec<Problem>> {
        let (path, bytes) = (&self.path, self.bytes()?);
        let sheet = Spreadsheet::read(&bytes, |row| OverrideColumns::of(row).is_some())
            .map_err(|cause| cannot_read(path, &cause))?;
        let found = sheet.and_then(|sheet| Some((OverrideColumns::of(&sheet.header)?, sheet)));
        let (columns, sheet) = found.ok_or_else(|| {
            cannot_read(path, "its first row must be `student,exercise,points,comment`")
        })?;
        let guess = |encoding| {
            Problem::about(path, format!("the file is not UTF-8, so it was read as {encoding}"))
                .help("if a name or comment looks wrong, save it as CSV in UTF-8")
                .into_warning()
        };
        let mut problems: Vec<Problem> = sheet.guessed.map(guess).into_iter().collect();
        let (mut entries, mut seen) = (Vec::new(), FxHashSet::default());
        for row in &sheet.rows {
            let message = match columns.read(row, exercises) {
                Ok(entry) if seen.insert((entry.student.clone(), entry.exercise)) => {
                    entries.push(entry);
                    continue;
                }
                Ok(_) => "this student and exercise already have an override".to_owned(),
                Err(message) => message,
            };
            problems.push(Problem::about(path, message).at(&sheet.text, row.span.clone()));
        }
        if entries.len() < sheet.rows.len() {
            return Err(problems);
        }
        Ok(OverridesFile { bytes, sheet, columns, entries, warnings: problems })
    }
}

impl OverridesFile {
    /// The file's new contents. A row with a cell of the teacher's own is emptied, never removed.
    pub fn changed(&self, changes: &[OverrideChange]) -> Vec<u8> {
        let mut edit = SpreadsheetEdit::of(&self.sheet);
        let OverrideColumns { student, exercise, points, .. } = self.columns;
        let [comment, about] = self.add_columns(&mut edit);
        let ours = [student, exercise, points, comment, about];
        for change in changes {
            let texts = change.decision.map(|decision| self.cells_of(decision)).unwrap_or_default();
            let mut cells: Vec<_> = [points, comment, about].into_iter().zip(texts).collect();
            let is_shared = |row: &Row| {
                (0..row.cells.len()).any(|at| !ours.contains(&at) && !row.cell(at).is_empty())
            };
            match (change.row.map(|row| &self.sheet.rows[row]), change.decision) {
                (Some(row), None) if !is_shared(row) => edit.remove(row),
                (Some(row), _) => edit.set(row, &cells),
                (None, Some(_)) => {
                    cells.push((student, student_cell(change.student)));
                    cells.push((exercise, change.exercise.to_owned()));
                    edit.append(&cells);
                }
                (None, None) => {}
            }
        }
        edit.encoded_like(&self.bytes)
    }

    /// The columns of the comment and the hash, which are added if the file lacks them.
    fn add_columns(&self, edit: &mut SpreadsheetEdit) -> [usize; 2] {
        let mut added = Vec::new();
        let wanted = [(self.columns.comment, "comment"), (self.columns.about, "answer_hash")];
        let columns = wanted.map(|(column, title)| {
            column.unwrap_or_else(|| {
                let column = self.columns.count + added.len();
                added.push((column, title.to_owned()));
                column
            })
        });
        edit.set(&self.sheet.header, &added);
        columns
    }

    /// The points, the comment and the hash.
    fn cells_of(&self, decision: &Decision) -> [String; 3] {
        // A semicolon is the delimiter where the comma is the decimal mark.
        let mark = if self.sheet.delimiter == b';' { "," } else { "." };
        let points = decision.points.map(|points| points.to_string().replace('.', mark));
        let comment = match decision.about {
            Some(_) => as_text(&decision.comment),
            None => decision.comment.clone(),
        };
        let about = decision.about.map(|hash| hash.to_string());
        [points.unwrap_or_default(), comment, about.unwrap_or_default()]
    }
}

/// A student's id as we write it, so that it is neither run as a formula nor skipped as a fence.
pub fn student_cell(id: &str) -> String {
    let cell = as_text(id);
    if cell.starts_with('`') || cell.trim() != cell { format!("'{cell}'") } else { cell }
}
