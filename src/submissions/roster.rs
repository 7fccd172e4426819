//! A roster adds names and ids, and the students who handed in nothing.

use std::path::Path;

use super::{Class, Student};
use crate::lms::columns::Columns;
use crate::lms::people::{Pairing, Person, pair};
use crate::lms::system::Lms;
use formats::spreadsheet::Spreadsheet;
use formats::wording::{code, listed};

/// The people of a roster, and its encoding if that was guessed. On failure, the cause.
pub fn read(
    path: &Path,
    download: Option<&dyn Lms>,
) -> Result<(Vec<Person>, Option<&'static str>), String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;

    let sheet = Spreadsheet::read(&bytes, |row| Columns::of(row, download).is_some())?;
    let (columns, sheet) =
        sheet.and_then(|sheet| Some((Columns::of(&sheet.header, download)?, sheet))).ok_or(
            "no row has the titles of its columns; start it with a row such as `id,name,email`",
        )?;
    let mut people: Vec<Person> = Vec::new();
    let mut lines = rustc_hash::FxHashMap::default();
    for (row, person) in sheet.rows.iter().filter_map(|row| Some((row, columns.person(row)?))) {
        if row.cells.iter().skip(sheet.header.cells.len()).any(|cell| !cell.trim().is_empty()) {
            return Err(format!(
                "line {} has more cells than there are columns; put a name that has a comma in quotes",
                row.line
            ));
        }
        match person.keys.first().map(|key| (key, lines.insert(key.clone(), row.line))) {
            Some((key, Some(earlier))) => {
                return Err(format!(
                    "lines {earlier} and {} have the same id, {}",
                    row.line,
                    code(key)
                ));
            }
            _ => people.push(person),
        }
    }
    Ok((people, sheet.guessed))
}

/// The names on a roster, if it can be read.
pub fn names(path: &Path) -> Vec<String> {
    let (people, _) = read(path, None).unwrap_or_default();
    people.into_iter().filter_map(|person| person.name).collect()
}

impl Class {
    /// On failure, the cause.
    pub fn add_roster(&mut self, path: &Path) -> Result<(), String> {
        let (listed_people, guessed) = read(path, self.layout.lms())?;
        if let Some(encoding) = guessed {
            self.notes.push(format!("The roster is not UTF-8, so it was read as {encoding}. If a name looks wrong, save it as UTF-8."));
        }
        let ours: Vec<Person> =
            self.students.iter().map(|student| student.person.known_as(&student.id)).collect();
        let (mut unlisted, mut unsure, mut unsure_people) = (Vec::new(), Vec::new(), Vec::new());
        let (lms, mut groups) = (self.layout.lms(), Vec::new());
        let mut is_present = vec![false; listed_people.len()];
        for (student, pairing) in self.students.iter_mut().zip(pair(&ours, &listed_people)) {
            match pairing {
                Pairing::With(index) => {
                    is_present[index] = true;
                    let listed = &listed_people[index];
                    if lms.is_some_and(|lms| lms.may_be_a_group(&student.id, Some(listed))) {
                        groups.push(code(&student.id));
                    }
                    student.person.add(listed);
                }
                Pairing::Ambiguous => {
                    unsure.push(code(&student.id));
                    unsure_people.push(student.person.known_as(&student.id));
                }
                Pairing::Nobody => unlisted.push(code(&student.id)),
            }
        }
        // Someone who may be one of the ambiguous students must not get a second, empty entry.
        let is_absent = pair(&listed_people, &unsure_people)
            .into_iter()
            .zip(is_present)
            .map(|(pairing, is_present)| !is_present && pairing == Pairing::Nobody);
        for (person, _) in listed_people.iter().zip(is_absent).filter(|&(_, is_absent)| is_absent) {
            let id = person.keys.first().or(person.name.as_ref()).cloned().unwrap_or_default();
            self.students.push(Student { id, person: person.clone(), uploads: Vec::new() });
        }
        for (ids, before, after) in [
            (unlisted, "Not on the roster, but graded", ""),
            (
                unsure,
                "The roster does not tell who these are, as their names are not unique",
                " Put their ids in it.",
            ),
            (
                groups,
                "Named otherwise on the roster, and so perhaps groups",
                " A group's other members show as missing.",
            ),
        ] {
            if !ids.is_empty() {
                self.notes.push(format!("{before}: {}.{after}", listed(ids, "and")));
            }
        }
        self.settle_ids();
        Ok(())
    }
}
