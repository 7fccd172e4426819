//! An LMS's export of its gradebook: whose it is, who is in it, and which column to fill.

use crate::lms;
use crate::lms::columns::Columns;
use crate::lms::people::Person;
use crate::lms::system::{Gradebook, Lms};
use formats::lexical::keywords::keyword;
use formats::spreadsheet::{Row, Spreadsheet};
use formats::wording::{code, listed};

pub struct Export {
    pub sheet: Spreadsheet,
    pub lms: &'static dyn Lms,
    pub gradebook: &'static dyn Gradebook,
    /// The column to fill.
    pub column: usize,
}

impl Export {
    /// On failure, the cause.
    pub fn read(file: &[u8], column: Option<&str>, course: &str) -> Result<Self, String> {
        let is_header =
            |row: &Row| row.cells.iter().filter(|cell| !cell.trim().is_empty()).count() > 1;
        let sheet = Spreadsheet::read(file, is_header)?.ok_or("it has no row of column titles")?;
        let (lms, gradebook) = lms::of_export(&sheet).ok_or(
            "it is not an export of Canvas, Moodle (the offline grading worksheet), \
             Blackboard or Brightspace",
        )?;
        let column = column_of(&sheet, gradebook, column, course)?;
        if column == 0
            || Columns::of(&sheet.header, None).is_some_and(|columns| columns.has(column))
        {
            let title = code(sheet.header.cell(column));
            return Err(format!("the column {title} says who each row is, and holds no grades"));
        }
        Ok(Self { sheet, lms, gradebook, column })
    }

    /// The rows that are about someone. `layout` is that of the download that was graded.
    pub fn people(&self, layout: &str) -> (Vec<&Row>, Vec<Person>) {
        let columns = Columns::of(&self.sheet.header, lms::named(layout));
        let person = |row: &Row| {
            let listed = columns.as_ref().and_then(|columns| columns.person(row));
            self.gradebook.person(row, listed, layout == self.lms.layout())
        };
        self.sheet.rows.iter().filter_map(|row| Some((row, person(row)?))).unzip()
    }
}

/// The column that was named; else the only column of grades, or the one named like the course.
fn column_of(
    sheet: &Spreadsheet,
    gradebook: &dyn Gradebook,
    named: Option<&str>,
    course: &str,
) -> Result<usize, String> {
    let titles = || (0..sheet.header.cells.len()).map(|column| (column, sheet.header.cell(column)));
    let grades: Vec<(usize, &str)> = titles()
        .filter_map(|(column, title)| Some((column, gradebook.assignment(title)?)))
        .collect();
    let called = |wanted: &str| -> Vec<usize> {
        let exact: Vec<usize> = titles()
            .filter(|(_, title)| keyword(title) == keyword(wanted))
            .map(|(column, _)| column)
            .collect();
        if exact.is_empty() {
            grades
                .iter()
                .filter(|(_, name)| keyword(name) == keyword(wanted))
                .map(|&(column, _)| column)
                .collect()
        } else {
            exact
        }
    };
    let found = match (named, &grades[..]) {
        (None, [(only, _)]) => vec![*only],
        (named, _) => called(named.unwrap_or(course)),
    };
    if let [column] = found[..] {
        return Ok(column);
    }
    let choices = if grades.is_empty() { titles().collect() } else { grades };
    Err(format!(
        "name the column to fill with `--column`: {}",
        listed(choices.iter().map(|&(column, _)| code(sheet.header.cell(column))), "or")
    ))
}
