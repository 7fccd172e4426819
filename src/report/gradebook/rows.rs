//! Which rows of a gradebook each student's grade goes into. Where that is not certain, none.

use rustc_hash::FxHashMap;

use super::export::Export;
use crate::lms;
use crate::lms::people::{Pairing, Person, pair};
use crate::report::json::{StoredResults, StoredStudent};
use formats::lexical::keywords::keyword;
use formats::spreadsheet::Row;

pub enum Placement {
    /// One row, or those of a group's members.
    Rows(Vec<usize>),
    /// It could be more than one person or group.
    Ambiguous,
    NotListed,
    /// They handed in nothing under their own name, but another upload may be theirs.
    Withheld(usize),
    /// They are only on the roster, and their row has their group's grade.
    InGroup,
}

pub struct Placements {
    pub of_students: Vec<Placement>,
    pub is_by_groups: bool,
}

impl Placements {
    /// `rows` and `listed` are the export's people.
    pub fn of(export: &Export, results: &StoredResults, rows: &[&Row], listed: &[Person]) -> Self {
        let students: Vec<Person> = results.students.iter().map(StoredStudent::person).collect();
        let is_same_lms = results.layout == export.lms.layout();
        let group_column =
            is_same_lms.then(|| export.gradebook.group_column(&export.sheet, &students)).flatten();
        let members = group_column.map(|column| members_by_group(rows, column)).unwrap_or_default();

        // Groups, and uploads whose number is somebody else's, must not keep anyone from their row.
        let mut people = students.clone();
        for (person, pairing) in people.iter_mut().zip(pair(&students, listed)) {
            let is_refuted = |row: usize| {
                is_same_lms
                    && person.lms_id.is_some()
                    && !export.gradebook.confirms(
                        person,
                        rows[row],
                        &export.sheet.header,
                        &listed[row],
                    )
            };
            if members.contains_key(&name_key(person))
                || matches!(pairing, Pairing::With(row) if is_refuted(row))
            {
                *person = Person::default();
            }
        }
        let placed = |pairing| match pairing {
            Pairing::With(row) => Placement::Rows(vec![row]),
            Pairing::Ambiguous => Placement::Ambiguous,
            Pairing::Nobody => Placement::NotListed,
        };
        let mut of_students: Vec<Placement> =
            pair(&people, listed).into_iter().map(placed).collect();
        if let Some(column) = group_column {
            place_groups(&mut of_students, &students, &members, |row| rows[row].cell(column));
        }
        withhold_zeros(&mut of_students, results, listed);
        Self { of_students, is_by_groups: group_column.is_some() }
    }
}

fn name_key(person: &Person) -> String {
    keyword(person.name.as_deref().unwrap_or(""))
}

/// The rows of each group, by its name as a keyword.
type Members = FxHashMap<String, Vec<usize>>;

fn members_by_group(rows: &[&Row], column: usize) -> Members {
    let mut members = Members::default();
    for (index, row) in rows.iter().enumerate() {
        members.entry(keyword(row.cell(column))).or_default().push(index);
    }
    members.remove("");
    members
}

/// An uploader that is named like a group stands for all its members.
fn place_groups<'a>(
    placements: &mut [Placement],
    students: &[Person],
    members: &Members,
    group_of: impl Fn(usize) -> &'a str,
) {
    let names: Vec<String> = students.iter().map(name_key).collect();
    for (placement, name) in placements.iter_mut().zip(&names) {
        if let Some(group) = members.get(name) {
            // Names that differ only in their signs, such as `C+` and `C++`, look alike in a download.
            let is_one_group = group.iter().all(|&row| group_of(row) == group_of(group[0]));
            let is_unique =
                is_one_group && names.iter().filter(|other| *other == name).count() == 1;
            *placement =
                if is_unique { Placement::Rows(group.clone()) } else { Placement::Ambiguous };
        } else if let Placement::Rows(placed) = placement
            && let group = keyword(group_of(placed[0]))
            && !group.is_empty()
            && names.contains(&group)
        {
            *placement = Placement::InGroup;
        }
    }
}

/// A zero for handing in nothing is certain only if every upload is known to be somebody else's.
fn withhold_zeros(placements: &mut [Placement], results: &StoredResults, listed: &[Person]) {
    let lms = lms::named(&results.layout);
    let is_doubtful = |(student, placement): (&StoredStudent, &Placement)| {
        let person = match placement {
            Placement::Rows(rows) => Some(&listed[rows[0]]),
            Placement::NotListed => None,
            _ => return !student.has_nothing(),
        };
        !student.has_nothing()
            && lms.map_or(person.is_none(), |lms| lms.may_be_a_group(&student.id, person))
    };
    if !results.students.iter().zip(&*placements).any(is_doubtful) {
        return;
    }
    for (student, placement) in results.students.iter().zip(placements) {
        if let Placement::Rows(rows) = placement
            && student.has_nothing()
        {
            *placement = Placement::Withheld(rows[0]);
        }
    }
}
