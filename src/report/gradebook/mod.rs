//! Fills one column of an LMS's own gradebook export.

mod cells;
mod export;
mod rows;

use std::collections::BTreeMap;

use self::export::Export;
use self::rows::{Placement, Placements};
use super::json::{StoredResults, StoredStudent};
use crate::lms::people::Person;
use engine::Verdict;
use formats::spreadsheet::{Row, number};

/// Why a teacher should look at someone's row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Notice {
    NotListed,
    Ambiguous,
    Withheld,
    Excused,
    Undecided,
    Absent,
    Replaced,
    HasUngradedFiles,
    NotGraded,
}

impl Notice {
    pub fn heading(self) -> &'static str {
        match self {
            Self::NotListed => "Graded, but not in the gradebook:",
            Self::Ambiguous => {
                "Not filled, as they could be more than one person; enter them by hand:"
            }
            Self::Withheld => {
                "Not filled: nothing has their name, but the upload of a group or of someone \
                 unlisted may be theirs:"
            }
            Self::Absent => "Given 0 for handing in nothing:",
            Self::Excused => "Excused, and left so:",
            Self::Undecided => "Left blank, as an answer is undecided:",
            Self::Replaced => "An earlier grade was replaced:",
            Self::HasUngradedFiles => "Filled, but an answer is missing and a file was not graded:",
            Self::NotGraded => "In the gradebook, and left as they were:",
        }
    }
}

pub struct FilledGradebook {
    pub bytes: Vec<u8>,
    pub system: &'static str,
    pub column: String,
    pub count: usize,
    pub remarks: BTreeMap<Notice, Vec<String>>,
    pub warnings: Vec<String>,
}

/// What to multiply the points by, and a warning if the two maximums differ.
fn factor(ours: f64, theirs: Option<f64>, scale: bool) -> Result<(f64, Option<String>), String> {
    match theirs {
        Some(theirs) if scale && ours > 0.0 => Ok((theirs / ours, None)),
        None if scale => {
            Err("it does not say what the column is worth, so `--scale` has nothing to scale to"
                .to_owned())
        }
        Some(theirs) if theirs != ours => Ok((
            1.0,
            Some(format!(
                "The column is worth {theirs} points and the course {ours}. Pass `--scale` to convert the grades."
            )),
        )),
        _ => Ok((1.0, None)),
    }
}

fn called(student: &StoredStudent) -> String {
    let name = student.person().name.filter(|name| !student.id.contains(name));
    name.map_or_else(|| student.id.clone(), |name| format!("{} ({name})", student.id))
}

/// A group's grade is told by the member whose row it goes into.
fn called_in_row(student: &StoredStudent, member: Option<&Person>) -> String {
    match member.and_then(|member| member.name.as_ref()) {
        Some(name) if student.person().name.as_ref() != Some(name) => {
            format!("{name}, in {}", called(student))
        }
        _ => called(student),
    }
}

/// On failure, the cause. With `scale`, grades are scaled to the gradebook's own maximum.
pub fn fill(
    file: &[u8],
    results: &StoredResults,
    named: Option<&str>,
    scale: bool,
) -> Result<FilledGradebook, String> {
    let export = Export::read(file, named, &results.title)?;
    let Export { sheet, lms, gradebook, column } = &export;
    let most = results.students.first().map_or(0.0, |student| student.max_points);
    let (factor, warning) = factor(most, gradebook.maximum(sheet, *column), scale)?;
    let (rows, people) = export.people(&results.layout);
    let placements = Placements::of(&export, results, &rows, &people);

    let mut filling =
        GradebookEntries { column: *column, factor, grades: Vec::new(), remarks: BTreeMap::new() };
    let mut is_graded = vec![false; rows.len()];
    for (student, placement) in results.students.iter().zip(placements.of_students) {
        match placement {
            Placement::Rows(placed) => {
                for row in placed {
                    is_graded[row] = true;
                    let group_member = placements.is_by_groups.then_some(&people[row]);
                    filling.enter(student, called_in_row(student, group_member), rows[row]);
                }
            }
            Placement::Withheld(row) => {
                is_graded[row] = true;
                filling.remark(Notice::Withheld, called(student));
            }
            Placement::Ambiguous => filling.remark(Notice::Ambiguous, called(student)),
            Placement::NotListed => filling.remark(Notice::NotListed, called(student)),
            Placement::InGroup => {}
        }
    }
    let mut warnings: Vec<String> = warning.into_iter().collect();
    if placements.is_by_groups && lms.feedback_paths().is_some() {
        warnings.push(format!(
            "Grades were filled by group. Do not upload the zip of feedback: {} would take a \
             group's number for a student's.",
            lms.name()
        ));
    }
    for (person, _) in people.iter().zip(is_graded).filter(|(_, is_graded)| !is_graded) {
        let name = person.name.iter().chain(&person.keys).next();
        filling.remark(Notice::NotGraded, name.cloned().unwrap_or_default());
    }
    Ok(FilledGradebook {
        count: filling.grades.iter().filter(|(_, grade)| grade.is_some()).count(),
        bytes: cells::with_numbers(file, sheet, *column, filling.grades),
        system: lms.name(),
        column: sheet.header.cell(*column).to_owned(),
        remarks: filling.remarks,
        warnings,
    })
}

/// The grades and the remarks so far.
struct GradebookEntries<'a> {
    column: usize,
    factor: f64,
    grades: Vec<(&'a Row, Option<f64>)>,
    remarks: BTreeMap<Notice, Vec<String>>,
}

impl<'a> GradebookEntries<'a> {
    fn remark(&mut self, notice: Notice, who: String) {
        self.remarks.entry(notice).or_default().push(who);
    }

    fn enter(&mut self, student: &StoredStudent, who: String, row: &'a Row) {
        let cell = row.cell(self.column);
        if cell.eq_ignore_ascii_case("ex") {
            return self.remark(Notice::Excused, who);
        }
        let is_settled = student.answers.iter().all(|answer| answer.points.is_some());
        let lacks_answer = student.answers.iter().any(|answer| answer.verdict == Verdict::Missing);
        let grade = is_settled.then(|| (student.points * self.factor * 100.0).round() / 100.0);
        if let Some(earlier) = number(cell).filter(|&earlier| Some(earlier) != grade) {
            self.remark(Notice::Replaced, format!("{who} had {earlier}"));
        }
        if !is_settled {
            self.remark(Notice::Undecided, who);
        } else if student.has_nothing() {
            self.remark(Notice::Absent, who);
        } else if lacks_answer && !student.unmatched_files.is_empty() {
            self.remark(Notice::HasUngradedFiles, who);
        }
        self.grades.push((row, grade));
    }
}
