//! Fills one column of an LMS's own gradebook export.

mod cells;
mod export;

use self::export::System;
use super::json::{Stored, StoredStudent};
use crate::formats::spreadsheet::{Spreadsheet, number};
use crate::formats::wording::code;
use crate::grading::outcome::verdict::Verdict;
use crate::submissions::people::{Pairing, Person, could_be_one_name, pair};
use crate::submissions::roster::Columns;

/// Why a teacher should look at someone's row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Notice {
    NotListed,
    Ambiguous,
    Excused,
    Undecided,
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
            Self::Excused => "Excused, and left so:",
            Self::Undecided => "Left blank, as an answer is undecided:",
            Self::Replaced => "An earlier grade was replaced:",
            Self::HasUngradedFiles => "Filled, but an answer is missing and a file was not graded:",
            Self::NotGraded => "In the gradebook, and left as they were:",
        }
    }
}

pub struct Filled {
    pub bytes: Vec<u8>,
    pub system: String,
    pub column: String,
    pub count: usize,
    pub remarks: std::collections::BTreeMap<Notice, Vec<String>>,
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

/// On failure, the cause. With `scale`, grades are scaled to the gradebook's own maximum.
pub fn fill(
    file: &[u8],
    results: &Stored,
    named: Option<&str>,
    scale: bool,
) -> Result<Filled, String> {
    let sheet = Spreadsheet::read(file, |row| {
        row.cells.iter().filter(|cell| !cell.trim().is_empty()).count() > 1
    })?
    .ok_or("it has no row of column titles")?;
    let system = export::system_of(&sheet).ok_or("it is not an export of Canvas, Moodle (the offline grading worksheet), Blackboard or Brightspace")?;
    let column = export::column_of(&sheet, system, named, &results.title)?;
    let title = sheet.header.cell(column);
    if column == 0 || Columns::of(&sheet.header, "").is_some_and(|columns| columns.has(column)) {
        return Err(format!(
            "the column {} says who each row is, and holds no grades",
            code(title)
        ));
    }
    let most = results.students.first().map_or(0.0, |student| student.max_points);
    let (factor, warning) = factor(most, export::maximum(&sheet, system, column), scale)?;
    let (rows, people) = export::people(&sheet, system, &results.layout);
    let students: Vec<Person> = results.students.iter().map(StoredStudent::person).collect();

    let mut remarks = std::collections::BTreeMap::<Notice, Vec<String>>::new();
    let mut remark = |kind: Notice, who: String| remarks.entry(kind).or_default().push(who);
    let (mut grades, mut is_graded) = (Vec::new(), vec![false; rows.len()]);
    for (student, pairing) in results.students.iter().zip(pair(&students, &people)) {
        // In Moodle's download a group's number looks like a participant's.
        let is_group = |index: usize| {
            results.layout == "moodle"
                && system == System::Moodle
                && !could_be_one_name(&student.id, &rows[index].cells.join(" "))
        };
        let row = match pairing {
            Pairing::With(index) if !is_group(index) => {
                is_graded[index] = true;
                rows[index]
            }
            Pairing::Ambiguous => {
                remark(Notice::Ambiguous, called(student));
                continue;
            }
            _ => {
                remark(Notice::NotListed, called(student));
                continue;
            }
        };
        if row.cell(column).eq_ignore_ascii_case("ex") {
            remark(Notice::Excused, called(student));
            continue;
        }
        let is_settled = student.answers.iter().all(|answer| answer.points.is_some());
        let grade = is_settled.then(|| (student.points * factor * 100.0).round() / 100.0);
        if !is_settled {
            remark(Notice::Undecided, called(student));
        } else if !student.unmatched_files.is_empty()
            && student.answers.iter().any(|answer| answer.verdict == Verdict::Missing)
        {
            remark(Notice::HasUngradedFiles, called(student));
        }
        if let Some(earlier) = number(row.cell(column)).filter(|&earlier| Some(earlier) != grade) {
            remark(Notice::Replaced, format!("{} had {earlier}", called(student)));
        }
        grades.push((row, grade));
    }
    for (person, _) in people.iter().zip(is_graded).filter(|(_, is_graded)| !is_graded) {
        remark(
            Notice::NotGraded,
            person.name.iter().chain(&person.keys).next().cloned().unwrap_or_default(),
        );
    }
    Ok(Filled {
        count: grades.iter().filter(|(_, grade)| grade.is_some()).count(),
        bytes: cells::with_numbers(file, &sheet, column, grades),
        system: format!("{system:?}"),
        column: title.to_owned(),
        remarks,
        warnings: warning.into_iter().collect(),
    })
}
