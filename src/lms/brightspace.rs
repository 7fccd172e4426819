//! Brightspace: folders named `101-55 - Ada Example - Oct 5, 2026 914 PM`, and its export of grades.

use std::collections::BTreeSet;

use super::names::{first_part, group, pattern};
use super::people::Person;
use super::system::{Clue, Gradebook, Lms, OwnedFile, Owner};
use formats::context::Sizes;
use formats::lexical::keywords::keyword;
use formats::spreadsheet::{Row, Spreadsheet, number_after};
use formats::wording::code;

pub struct Brightspace;

impl Lms for Brightspace {
    fn layout(&self) -> &'static str {
        "brightspace"
    }

    fn name(&self) -> &'static str {
        "Brightspace"
    }

    fn owner(&self, path: &str) -> Option<Owner> {
        if path == "index.html" {
            return Some(Owner::default());
        }
        let (top, inside) = first_part(path);
        let shapes = [
            pattern!(
                r"^(?<user>\d+)-\d+ - (?<name>.+?) - (?<time>.*?\b\d{4}\b.*?)(?: - (?<file>.+))?$"
            ),
            pattern!(r"^(?<user>\d+)-\d+ - (?<name>[^\d.]*)(?<file>.*)$"),
        ];
        let found = shapes.iter().find_map(|shape| shape.captures(top))?;
        let [user, name, time, file] =
            ["user", "name", "time", "file"].map(|part| group(&found, part));
        let file = if found.name("file").is_none() && inside.is_empty() { top } else { file };
        let person = Person::numbered(name.trim_end_matches(['-', ' ']), user);
        Some(Owner { attempt: moment(time).unwrap_or(0), ..Owner::new(user, person, file, inside) })
    }

    fn read_listings(&self, files: &mut [OwnedFile], _sizes: &Sizes) -> Vec<String> {
        split_off_user_names(files);
        let is_undated = |file: &&OwnedFile| !file.owner.id.is_empty() && file.owner.attempt == 0;
        let Some(undated) = files.iter().find(is_undated) else { return Vec::new() };
        vec![format!(
            "The date in {} could not be read, so a resubmission may not be the file that was graded.",
            code(undated.file.path())
        )]
    }

    fn gradebook(&self) -> Option<&dyn Gradebook> {
        Some(self)
    }
}

/// Some sites put the user name before each name. One name alone could begin with `van`, so it goes
/// by what most look like.
fn split_off_user_names(files: &mut [OwnedFile]) {
    let begins_with_one = |name: &str| {
        let words: Vec<&str> = name.split_whitespace().collect();
        let Some(first) = words.first() else { return false };
        let has_one_case =
            first.is_ascii() && (*first == first.to_lowercase() || *first == first.to_uppercase());
        first.contains(|c: char| c.is_ascii_digit() || "@_".contains(c))
            || has_one_case && words.len() != 2 && !first.ends_with(',')
    };
    let names: BTreeSet<&str> =
        files.iter().filter_map(|file| file.owner.person.name.as_deref()).collect();
    if 2 * names.iter().filter(|name| begins_with_one(name)).count() <= names.len() {
        return;
    }
    for OwnedFile { owner, .. } in files {
        let Some(whole) = owner.person.name.clone() else { continue };
        let (user, name) = whole.split_once(' ').unwrap_or((&whole, &whole));
        owner.person.keys.push(user.to_owned());
        owner.person.name = Some(name.trim_start_matches(['-', ' ']).to_owned());
    }
}

/// `Oct 5, 2026 914 PM` or `5 October 2026 2114` as the number 202610052114.
fn moment(text: &str) -> Option<u64> {
    let found = pattern!(r"(?i)^(?:(?<d1>\d\d?) )?(?<month>[a-z]{3})[a-z]*\.?(?: (?<d2>\d\d?))?,? (?<year>\d{4}),? (?<h>\d\d?)[_.:]?(?<m>\d\d)\W*(?<half>[ap])?").captures(text)?;
    let number = |name| group(&found, name).parse::<u64>().ok();
    let month = "jan feb mar apr may jun jul aug sep oct nov dec"
        .split(' ')
        .position(|month| month.eq_ignore_ascii_case(group(&found, "month")))?;
    let hour = match group(&found, "half") {
        "" => number("h")?,
        half => number("h")? % 12 + if half.eq_ignore_ascii_case("p") { 12 } else { 0 },
    };
    Some(
        [month as u64 + 1, number("d1").or(number("d2"))?, hour, number("m")?]
            .iter()
            .fold(number("year")?, |time, part| time * 100 + part),
    )
}

impl Gradebook for Brightspace {
    fn recognises(&self, sheet: &Spreadsheet) -> Option<Clue> {
        sheet.header.column("endoflineindicator orgdefinedid").map(|_| Clue::OwnTitle)
    }

    fn assignment<'a>(&self, title: &'a str) -> Option<&'a str> {
        title.split_once(" Points Grade").map(|(name, _)| name)
    }

    /// A user name from the download outweighs an equal name.
    fn confirms(&self, student: &Person, row: &Row, header: &Row, _listed: &Person) -> bool {
        let ([user], Some(column)) = (&student.keys[..], header.column("username")) else {
            return true;
        };
        let is_user_name = user.contains(char::is_alphabetic) && !user.contains('@');
        !is_user_name
            || row.cells.iter().any(|cell| keyword(cell) == keyword(user))
            || row.cell(column).is_empty()
    }

    fn maximum(&self, sheet: &Spreadsheet, column: usize) -> Option<f64> {
        number_after("MaxPoints:", sheet.header.cell(column))
    }
}
