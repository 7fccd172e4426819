//! What each LMS's gradebook export looks like.

use crate::formats::keywords::keyword;
use crate::formats::spreadsheet::{Row, Spreadsheet, number};
use crate::formats::wording::{code, listed};
use crate::submissions::people::Person;
use crate::submissions::roster::Columns;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
}

/// Moodle's titles are in the teacher's language, but each row starts with a word and a number.
fn participant(row: &Row) -> Option<&str> {
    let cell = row.cell(0);
    let word = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    (word.len() < cell.len() && word.contains(char::is_alphabetic)).then(|| &cell[word.len()..])
}

pub fn system_of(sheet: &Spreadsheet) -> Option<System> {
    let has = |title| sheet.header.column(title).is_some();
    match () {
        () if has("endoflineindicator") || has("orgdefinedid") => Some(System::Brightspace),
        () if has("id") && has("section") => Some(System::Canvas),
        () if has("username") || sheet.header.cells.iter().any(|title| title.contains("] |")) => {
            Some(System::Blackboard)
        }
        () => (!sheet.rows.is_empty() && sheet.rows.iter().all(|row| participant(row).is_some()))
            .then_some(System::Moodle),
    }
}

/// The assignment's name, if the title is that of a column of grades.
fn assignment(system: System, title: &str) -> Option<&str> {
    match system {
        System::Canvas => title
            .strip_suffix(')')?
            .rsplit_once(" (")
            .filter(|(_, id)| id.parse::<u64>().is_ok())
            .map(|(name, _)| name),
        System::Moodle => (title == "Grade").then_some(title),
        System::Blackboard => title
            .rsplit_once('|')
            .map(|(name, _)| name.split(" [").next().unwrap_or(name))
            .filter(|name| !["Total", "Weighted Total"].contains(name)),
        System::Brightspace => title.split_once(" Points Grade").map(|(name, _)| name),
    }
}

/// The column that was named; else the only column of grades, or the one named like the course.
pub fn column_of(
    sheet: &Spreadsheet,
    system: System,
    named: Option<&str>,
    course: &str,
) -> Result<usize, String> {
    let titles = || (0..sheet.header.cells.len()).map(|column| (column, sheet.header.cell(column)));
    let grades: Vec<(usize, &str)> =
        titles().filter_map(|(column, title)| Some((column, assignment(system, title)?))).collect();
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

/// What the gradebook says that the assignment is worth.
pub fn maximum(sheet: &Spreadsheet, system: System, column: usize) -> Option<f64> {
    let title = sheet.header.cell(column);
    let in_title = title
        .split_once("Pts:")
        .or(title.split_once("MaxPoints:"))
        .and_then(|(_, rest)| number(rest.trim_start().split([' ', '>', ']']).next()?));
    let in_row = || {
        sheet
            .rows
            .iter()
            .find(|row| row.cell(0).contains("Points Possible"))
            .and_then(|row| number(row.cell(column)))
    };
    // Moodle has it beside the grade, under a title in the teacher's language.
    let beside = (system == System::Moodle).then_some(column + 1);
    let in_column =
        || number(sheet.rows.first()?.cell(sheet.header.column("maximumgrade").or(beside)?));
    in_title.or_else(in_row).or_else(in_column)
}

/// The rows that are about someone. `layout` names the layout of the download that was graded.
pub fn people<'a>(
    sheet: &'a Spreadsheet,
    system: System,
    layout: &str,
) -> (Vec<&'a Row>, Vec<Person>) {
    let columns = Columns::of(&sheet.header, layout);
    let person = |row: &Row| {
        let listed = columns.as_ref().and_then(|columns| columns.person(row));
        let Some(id) = participant(row).filter(|_| system == System::Moodle) else { return listed };
        let listed = listed.unwrap_or_default();
        let name = listed.name.or_else(|| Some(row.cell(1).to_owned()));
        Some(Person {
            name,
            keys: listed.keys,
            lms_id: (layout == "moodle").then(|| id.to_owned()),
        })
    };
    sheet.rows.iter().filter_map(|row| Some((row, person(row)?))).unzip()
}
