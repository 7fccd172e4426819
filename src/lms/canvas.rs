//! Canvas: files named `exampleada_101_9001_q1.jff`, and the CSV of its gradebook.

use super::names::{group, pattern};
use super::people::{Person, is_same_name};
use super::system::{Clue, Gradebook, Lms, Owner};
use crate::formats::spreadsheet::{Row, Spreadsheet, number};

pub struct Canvas;

impl Lms for Canvas {
    fn layout(&self) -> &'static str {
        "canvas"
    }

    fn name(&self) -> &'static str {
        "Canvas"
    }

    fn owner(&self, path: &str) -> Option<Owner> {
        let shapes = [
            pattern!(
                r"^(?:(?<late>LATE)_)?(?<name>anon)_(?<user>[A-Za-z0-9]+)_(?<upload>\d+)_(?<file>.+)$"
            ),
            pattern!(
                r"^(?<name>.*?)_(?:(?<late>LATE|late)_)?(?<user>\d+)_(?<upload>\d+)_(?<file>.+)$"
            ),
            pattern!(
                r"^(?<name>.*?)_(?:(?<late>LATE|late)_)?(?<user>\d+)_(?<file>(?:text|link)\.html)$"
            ),
        ];
        if path.contains('/') {
            return None;
        }
        let found = shapes.iter().find_map(|shape| shape.captures(path))?;
        let [name, user, upload, file] =
            ["name", "user", "upload", "file"].map(|part| group(&found, part));
        let person = Person::numbered(if name == "anon" { "" } else { name }, user);
        Some(Owner {
            attempt: upload.parse().unwrap_or(0),
            late: found.name("late").is_some(),
            is_text_box: upload.is_empty(),
            ..Owner::new(&format!("{name}_{user}"), person, file, "")
        })
    }

    /// A group's files have the group's name, and the number of one of its members.
    fn may_be_a_group(&self, student: &str, listed: Option<&Person>) -> bool {
        let name = student.rsplit_once('_').map_or(student, |(name, _)| name);
        match listed.and_then(|person| person.name.as_ref()) {
            Some(listed) => !is_same_name(name, listed),
            None => name == "anon",
        }
    }

    fn id_column(&self, header: &Row) -> Option<usize> {
        header.column("section").and(header.column("id"))
    }

    fn gradebook(&self) -> Option<&dyn Gradebook> {
        Some(self)
    }
}

impl Gradebook for Canvas {
    fn recognises(&self, sheet: &Spreadsheet) -> Option<Clue> {
        self.id_column(&sheet.header).map(|_| Clue::TwoTitles)
    }

    fn assignment<'a>(&self, title: &'a str) -> Option<&'a str> {
        let (name, id) = title.strip_suffix(')')?.rsplit_once(" (")?;
        id.parse::<u64>().is_ok().then_some(name)
    }

    fn maximum(&self, sheet: &Spreadsheet, column: usize) -> Option<f64> {
        let row = sheet.rows.iter().find(|row| row.cell(0).contains("Points Possible"))?;
        number(row.cell(column))
    }
}
