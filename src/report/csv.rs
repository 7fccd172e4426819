//! `grades.csv`: a row for each student, a column for each exercise.

use crate::class::results::Results;
use crate::course::Course;
use formats::spreadsheet_edit::as_text;

/// An undecided answer's cell is empty, and so is its student's total.
pub fn grades(course: &Course, results: &Results) -> csv::Result<Vec<u8>> {
    // The byte-order mark is what makes Excel read accented names as UTF-8.
    let mut writer = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    let ids = course.exercises.iter().map(|exercise| as_text(&exercise.id));
    writer.write_record(
        ["student", "name"]
            .map(String::from)
            .into_iter()
            .chain(ids)
            .chain(["total", "max_points", "late"].map(String::from)),
    )?;
    for student in &results.students {
        let points = student
            .answers
            .iter()
            .map(|answer| answer.earned())
            .chain([(!student.is_open()).then(|| student.earned()), Some(student.most())]);
        let cells =
            points.map(|points| points.map_or_else(String::new, |points| points.to_string()));
        let is_late = student.answers.iter().any(|answer| answer.late);
        writer.write_record(
            [as_text(&student.id), as_text(student.person.name.as_deref().unwrap_or(""))]
                .into_iter()
                .chain(cells)
                .chain([if is_late { "yes" } else { "no" }.to_owned()]),
        )?;
    }
    writer.into_inner().map_err(|error| error.into_error().into())
}
