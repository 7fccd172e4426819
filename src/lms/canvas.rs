//! Canvas: files named `exampleada_101_9001_q1.jff`, and the CSV of its gradebook.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{group, pattern};
use super::people::{Person, folded, is_same_name};
use super::system::{Clue, Gradebook, Lms, OwnedFile, Owner};
use formats::context::Sizes;
use formats::lexical::keywords::keyword;
use formats::spreadsheet::{Row, Spreadsheet, number};
use formats::wording::code;

pub struct Canvas;

impl Lms for Canvas {
    fn layout(&self) -> &'static str {
        "canvas"
    }

    fn name(&self) -> &'static str {
        "Canvas"
    }

    fn owner(&self, path: &str) -> Option<Owner> {
        readings(path).first().map(NameSplit::owner)
    }

    /// Where a name can be split in several ways, the other files tell which.
    fn read_listings(&self, files: &mut [OwnedFile], _sizes: &Sizes) -> Vec<String> {
        let all: Vec<Vec<NameSplit>> =
            files.iter().map(|owned| readings(owned.file.name())).collect();
        let evidence = NameEvidence::of(&all);
        let mut notes = Vec::new();
        for (OwnedFile { file, owner }, readings) in
            files.iter_mut().zip(&all).filter(|(_, readings)| readings.len() > 1)
        {
            let likeliest = evidence.likeliest(readings);
            **owner = likeliest[0].owner();
            if likeliest.len() > 1 {
                owner.person.lms_id = None;
                notes.push(format!(
                    "The name {} does not tell which number is the student's, \
                     so they are matched by name.",
                    code(file.path())
                ));
            }
        }
        notes
    }

    /// A group's files have the group's name, and the number of one of its members.
    fn may_be_a_group(&self, student: &str, listed: Option<&Person>) -> bool {
        let name = student.rsplit_once('_').map_or(student, |(name, _)| name);
        let letters = |name: &str| keyword(&folded(name)).chars().count();
        match listed.and_then(|person| person.name.as_ref()) {
            Some(listed) => letters(name) > letters(listed) || !is_same_name(name, listed),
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

/// One way to split a file's name. A group's name and a student's file may both have numbers in them.
struct NameSplit {
    name: String,
    user: String,
    /// `None` for what was typed into the text box.
    upload: Option<u64>,
    late: bool,
    file: String,
}

fn readings(path: &str) -> Vec<NameSplit> {
    if path.contains('/') {
        return Vec::new();
    }
    let anonymous =
        pattern!(r"^(?<late>LATE_)?anon_(?<user>[A-Za-z0-9]+)_(?<upload>\d+)_(?<file>.+)$");
    if let Some(found) = anonymous.captures(path) {
        let [late, user, upload, file] =
            ["late", "user", "upload", "file"].map(|part| group(&found, part).to_owned());
        return vec![NameSplit {
            name: "anon".to_owned(),
            user,
            upload: upload.parse().ok(),
            late: !late.is_empty(),
            file,
        }];
    }
    let fields: Vec<&str> = path.split('_').collect();
    let is_number =
        |field: &str| !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit());
    let split_at = |at: usize| {
        let (upload, file) = match &fields[at + 1..] {
            [file @ ("text.html" | "link.html")] => (None, (*file).to_owned()),
            [upload, file @ ..] if is_number(upload) && !file.is_empty() => {
                (Some(upload.parse().ok()?), file.join("_"))
            }
            _ => return None,
        };
        let late = at > 1 && ["LATE", "late"].contains(&fields[at - 1]);
        Some(NameSplit {
            name: fields[..at - usize::from(late)].join("_"),
            user: fields[at].to_owned(),
            upload,
            late,
            file,
        })
    };
    (1..fields.len()).filter(|&at| is_number(fields[at])).filter_map(split_at).collect()
}

impl NameSplit {
    fn id(&self) -> String {
        format!("{}_{}", self.name, self.user)
    }

    fn owner(&self) -> Owner {
        let person =
            Person::numbered(if self.name == "anon" { "" } else { &self.name }, &self.user);
        // Canvas renames a file whose name it has seen: with a number, and later with a UUID.
        let file = pattern!(r"-[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}(\.|$)")
            .replace(&self.file, "$1");
        let numbered = pattern!(r"^(.+)-[1-9]\d?((?:\.[A-Za-z][A-Za-z0-9]*)*)$")
            .captures(&file)
            .filter(|_| file == self.file);
        Owner {
            attempt: self.upload.unwrap_or(0),
            late: self.late,
            refusal: (self.upload.is_none() && file.starts_with("link"))
                .then_some("it holds only a link, and links are not followed"),
            unnumbered: numbered.map(|found| format!("{}{}", &found[1], &found[2])),
            ..Owner::new(&self.id(), person, &file, "")
        }
    }
}

/// What the names of a whole download say about each of them.
#[derive(Default)]
struct NameEvidence {
    /// The students and uploads of the names that split in one way only.
    students: FxHashSet<String>,
    uploads: Vec<u64>,
    /// How many files each upload number could belong to, with its student.
    claims: FxHashMap<(String, u64), usize>,
}

impl NameEvidence {
    fn of(all: &[Vec<NameSplit>]) -> Self {
        let mut known = Self::default();
        for readings in all {
            if let [only] = &readings[..] {
                known.students.insert(only.id());
                known.uploads.extend(only.upload);
            }
            for reading in readings {
                if let Some(upload) = reading.upload {
                    *known.claims.entry((reading.id(), upload)).or_default() += 1;
                }
            }
        }
        known
    }

    /// The tests go from the surest down. One that no reading passes is skipped.
    fn likeliest<'a>(&self, readings: &'a [NameSplit]) -> Vec<&'a NameSplit> {
        let is_near = |upload: u64| {
            self.uploads.iter().any(|&known| known / 4 <= upload && upload / 4 <= known)
        };
        let tests: [&dyn Fn(&NameSplit) -> bool; 6] = [
            &|reading| reading.late,
            &|reading| self.students.contains(&reading.id()),
            &|reading| {
                reading.upload.is_none_or(|upload| self.claims[&(reading.id(), upload)] == 1)
            },
            &|reading| !reading.user.starts_with('0'),
            &|reading| reading.upload.is_none_or(is_near),
            // Groups and exercises have small numbers.
            &|reading| reading.user.len() > 2 && reading.upload.is_none_or(|upload| upload >= 100),
        ];
        let mut left: Vec<&NameSplit> = readings.iter().collect();
        for test in tests {
            if left.iter().any(|reading| test(reading)) {
                left.retain(|reading| test(reading));
            }
        }
        left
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
