//! Blackboard: files named `HW1_ada_attempt_2026-10-05-21-14-09_q1.jff` with a receipt for each
//! attempt, and the Grade Center's download.

use std::collections::{BTreeMap, BTreeSet};

use super::names::{common_prefix, first_part, group, pattern};
use super::people::Person;
use super::system::{Clue, DownloadedFile, Gradebook, Lms, OwnedFile, Owner};
use formats::context::Sizes;
use formats::spreadsheet::{Spreadsheet, number_after};

pub struct Blackboard;

impl Lms for Blackboard {
    fn layout(&self) -> &'static str {
        "blackboard"
    }

    fn name(&self) -> &'static str {
        "Blackboard"
    }

    /// Only the receipts tell where the assignment's title ends and the user name begins.
    fn owner(&self, path: &str) -> Option<Owner> {
        let (top, inside) = first_part(path);
        let shape =
            pattern!(r"^(?<head>.+?)_attempt_(?<time>\d{4}(?:-\d\d){5})(?:\.txt|_(?<file>.+))$");
        let found = shape.captures(top)?;
        let [head, time, file] = ["head", "time", "file"].map(|part| group(&found, part));
        Some(Owner {
            attempt: time.replace('-', "").parse().unwrap_or(0),
            ..Owner::new(head, Person::default(), file, inside)
        })
    }

    fn read_listings(&self, files: &mut [OwnedFile], sizes: &Sizes) -> Vec<String> {
        let mut receipts = Receipts::default();
        let mut with_files = BTreeSet::new();
        for OwnedFile { file, owner } in files.iter() {
            if owner.name.is_empty() {
                receipts.read(*file, &owner.id, sizes);
            } else {
                with_files.insert((owner.id.clone(), owner.attempt));
            }
        }
        let mut heads: Vec<&str> = files.iter().map(|file| &file.owner.id[..]).collect();
        heads.dedup();
        let title = common_prefix(&heads, '_').to_owned();
        for OwnedFile { file, owner } in files {
            if !with_files.contains(&(owner.id.clone(), owner.attempt)) {
                owner.typed = typed_in(&file.text(sizes.file_size).unwrap_or_default());
                owner.refusal = owner
                    .typed
                    .is_none()
                    .then_some("it is a receipt without a file or a typed answer");
            }
            owner.person = receipts
                .people
                .get(&owner.id)
                .cloned()
                .unwrap_or_else(|| guessed(&owner.id, &title));
            owner.id = owner.person.keys[0].clone();
            if !owner.name.is_empty()
                && let Some(original) = receipts.originals.get(file.name())
            {
                owner.name.clone_from(original);
            }
        }
        Vec::new()
    }

    fn gradebook(&self) -> Option<&dyn Gradebook> {
        Some(self)
    }
}

/// What a receipt has from the text box. Its labels follow the site's language, and stand alone after
/// an empty line: the first is the box's, and the last two are those of the comments and the files.
fn typed_in(receipt: &str) -> Option<String> {
    let lines: Vec<&str> = receipt.lines().collect();
    let is_label = |&index: &usize| lines[index - 1].is_empty() && lines[index].ends_with(':');
    let labels: Vec<usize> = (1..lines.len()).filter(is_label).collect();
    let [first, .., comments, _] = labels[..] else { return None };
    Some("\n".repeat(first + 1) + &lines[first + 1..comments].join("\n"))
}

/// Without a receipt, the user name follows the title that all files share, but may have begun
/// earlier. All that it could be are keys, so that two people who fit are ambiguous. A small
/// number alone is rather that of a group.
fn guessed(head: &str, title: &str) -> Person {
    let starts = head
        .match_indices('_')
        .map(|(at, _)| at + 1)
        .filter(|&at| title.is_empty() || at <= title.len());
    let mut keys: Vec<String> = starts.rev().map(|at| head[at..].to_owned()).collect();
    if keys.len() > 1 && keys[0].len() <= 4 && keys[0].parse::<u32>().is_ok() {
        keys.remove(0);
    }
    keys.extend(keys.is_empty().then(|| head.to_owned()));
    Person { keys, ..Person::default() }
}

#[derive(Default)]
struct Receipts {
    /// Names and user names, by the beginning of their files' names.
    people: BTreeMap<String, Person>,
    /// The names that students gave their files, by the names in the download.
    originals: BTreeMap<String, String>,
}

impl Receipts {
    /// A receipt's labels follow the site's language, so only their positions are used.
    fn read(&mut self, receipt: &dyn DownloadedFile, head: &str, sizes: &Sizes) {
        let text = receipt.text(sizes.file_size).unwrap_or_default();
        let values: Vec<&str> = text
            .lines()
            .map(|line| line.split_once(':').map_or("", |(_, value)| value.trim()))
            .collect();
        if let Some((name, user)) =
            values.first().and_then(|first| first.strip_suffix(')')?.rsplit_once('('))
        {
            let person = Person {
                name: Some(name.trim().to_owned()),
                keys: vec![user.to_owned()],
                lms_id: None,
            };
            self.people.insert(head.to_owned(), person);
        }
        // A student's comment is in the receipt too, and must not rename anyone else's file.
        let receipt_stem = receipt.name().trim_end_matches(".txt");
        for pair in values
            .windows(2)
            .filter(|pair| pair[1].starts_with(receipt_stem) && !pair[0].is_empty())
        {
            self.originals.insert(pair[1].to_owned(), pair[0].to_owned());
        }
    }
}

impl Gradebook for Blackboard {
    fn recognises(&self, sheet: &Spreadsheet) -> Option<Clue> {
        if sheet.header.cells.iter().any(|title| title.contains("] |")) {
            return Some(Clue::OwnTitle);
        }
        sheet.header.column("username").map(|_| Clue::CommonTitle)
    }

    fn assignment<'a>(&self, title: &'a str) -> Option<&'a str> {
        let (name, _) = title.rsplit_once('|')?;
        name.split(" [").next().filter(|name| !["Total", "Weighted Total"].contains(name))
    }

    fn maximum(&self, sheet: &Spreadsheet, column: usize) -> Option<f64> {
        number_after("Pts:", sheet.header.cell(column))
    }
}
