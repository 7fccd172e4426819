//! Moodle: folders named `Ada Example_101_assignsubmission_file`, and its offline grading worksheet.

use rustc_hash::FxHashSet;

use super::names::{first_part, group, pattern};
use super::people::{Person, is_same_name};
use super::system::{Clue, Gradebook, Lms, Owner};
use formats::lexical::keywords::keyword;
use formats::spreadsheet::{Row, Spreadsheet, number};

pub struct Moodle;

impl Lms for Moodle {
    fn layout(&self) -> &'static str {
        "moodle"
    }

    fn name(&self) -> &'static str {
        "Moodle"
    }

    fn owner(&self, path: &str) -> Option<Owner> {
        let (top, inside) = first_part(path);
        let shape = pattern!(
            r"^(?<who>(?<name>[^_]*)(?:_(?<user>\d+))?)_assignsubmission_[a-z0-9]+(?:_(?<file>.*))?$"
        );
        let found = shape.captures(top)?;
        let [who, name, user, file] =
            ["who", "name", "user", "file"].map(|part| group(&found, part));
        Some(Owner::new(who, Person::numbered(name, user), file, inside))
    }

    fn gradebook(&self) -> Option<&dyn Gradebook> {
        Some(self)
    }

    fn feedback_paths(&self) -> Option<fn(&str) -> Option<String>> {
        Some(feedback_path)
    }
}

/// A student's id is `Name_number`, which is how the folder that Moodle takes back begins.
fn feedback_path(student: &str) -> Option<String> {
    let (name, participant) =
        student.split_once('_').filter(|(_, id)| id.parse::<u64>().is_ok())?;
    let name = name.replace(['/', '\\'], " ");
    let name = name.trim_start_matches(['.', '~']);
    Some(format!("{name}_{participant}_assignsubmission_file/feedback.html"))
}

/// Moodle's titles are in the teacher's language, but each row starts with a word and a number.
fn participant(row: &Row) -> Option<&str> {
    let cell = row.cell(0);
    let word = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    (word.len() < cell.len() && word.contains(char::is_alphabetic)).then(|| &cell[word.len()..])
}

impl Gradebook for Moodle {
    fn recognises(&self, sheet: &Spreadsheet) -> Option<Clue> {
        let fits = sheet.header.column("username") != Some(0)
            && !sheet.rows.is_empty()
            && sheet.rows.iter().all(|row| participant(row).is_some());
        fits.then_some(Clue::Cells)
    }

    fn assignment<'a>(&self, title: &'a str) -> Option<&'a str> {
        (title == "Grade").then_some(title)
    }

    /// It stands beside the grade, under a title in the teacher's language.
    fn maximum(&self, sheet: &Spreadsheet, column: usize) -> Option<f64> {
        let beside = sheet.header.column("maximumgrade").unwrap_or(column + 1);
        number(sheet.rows.first()?.cell(beside))
    }

    fn person(&self, row: &Row, listed: Option<Person>, is_same_lms: bool) -> Option<Person> {
        let listed = listed.unwrap_or_default();
        Some(Person {
            name: listed.name.or_else(|| Some(row.cell(1).to_owned())),
            keys: listed.keys,
            lms_id: participant(row).filter(|_| is_same_lms).map(str::to_owned),
        })
    }

    /// In the download, a group's number looks like a participant's. With blind marking, the name
    /// is the word before the number.
    fn confirms(&self, student: &Person, row: &Row, _header: &Row, listed: &Person) -> bool {
        let Some(name) = &student.name else { return false };
        let is_blind =
            keyword(row.cell(0).trim_end_matches(|c: char| c.is_ascii_digit())) == keyword(name);
        is_blind || listed.name.as_ref().is_some_and(|listed| is_same_name(name, listed))
    }

    /// Its title is in the teacher's language, so it is the one that holds the uploaders' names.
    fn group_column(&self, sheet: &Spreadsheet, uploaders: &[Person]) -> Option<usize> {
        let names: FxHashSet<String> =
            uploaders.iter().filter_map(|person| person.name.as_deref().map(keyword)).collect();
        let holding = |&column: &usize| {
            sheet
                .rows
                .iter()
                .map(|row| keyword(row.cell(column)))
                .filter(|cell| !cell.is_empty() && names.contains(cell))
                .count()
        };
        // The second column has the participants' own names.
        let best = (1..sheet.header.cells.len()).rev().max_by_key(holding)?;
        let column = sheet.header.column("group").unwrap_or(best);
        (column > 1 && holding(&column) > 0).then_some(column)
    }
}
