//! Detects how a download is laid out, and gives each file to its student.

use std::collections::BTreeMap;

use super::files::{File, zip_stem};
use super::matching::Matcher;
use super::people::Person;
use super::{Class, Student, Upload, lms};
use crate::formats::context::Sizes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A folder or a zip for each student.
    Folders,
    /// Like `Folders`, under names with a common beginning.
    Repositories,
    /// Loose files that start with their author's name.
    Files,
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
    Gradescope,
}

impl Layout {
    pub const NAMES: &[(&str, Layout)] = &[
        ("folders", Self::Folders),
        ("repositories", Self::Repositories),
        ("files", Self::Files),
        ("canvas", Self::Canvas),
        ("moodle", Self::Moodle),
        ("blackboard", Self::Blackboard),
        ("brightspace", Self::Brightspace),
        ("gradescope", Self::Gradescope),
    ];

    pub fn name(self) -> &'static str {
        crate::formats::keywords::name_of(Self::NAMES, self)
    }
}

/// Whose a file is, as its path says.
#[derive(Default)]
pub(super) struct Owner {
    /// The same for all files of one student.
    pub id: String,
    pub person: Person,
    /// The file's own name; empty for a file that the LMS added.
    pub name: String,
    pub attempt: u64,
    pub late: bool,
    /// It holds what was typed into the LMS's own text box.
    pub is_text_box: bool,
    /// Everyone who gets the grade, where a listing names them.
    pub authors: Vec<Person>,
}

fn first_part(path: &str) -> (&str, &str) {
    path.split_once('/').unwrap_or((path, ""))
}

/// The LMS that most top-level names follow. Canvas is last, since its pattern is the loosest.
fn lms_of(paths: &[&str]) -> Option<Layout> {
    let mut tops: Vec<&str> = paths.to_vec();
    tops.dedup_by_key(|path| first_part(path).0);
    tops.truncate(200);
    let candidates = [
        Layout::Gradescope,
        Layout::Moodle,
        Layout::Brightspace,
        Layout::Blackboard,
        Layout::Canvas,
    ];
    candidates.into_iter().find(|&layout| {
        let fitting = tops
            .iter()
            .filter(|path| lms::owner(layout, path).is_some_and(|owner| !owner.id.is_empty()))
            .count();
        fitting > 0 && 2 * fitting >= tops.len()
    })
}

/// Whether the one folder that holds everything is a wrapper around a class, and not a student.
pub(super) fn is_wrapper(name: &str, inside: &[&str], matcher: &Matcher) -> bool {
    let mut seen = BTreeMap::new();
    let mut answers_twice = |path: &&str| {
        let (folder, rest) = first_part(path);
        let exercise = matcher
            .exercise_of(rest)
            .filter(|_| !rest.is_empty() && matcher.exercise_of(folder).is_none());
        exercise.is_some_and(|(exercise, _)| {
            *seen.entry(exercise).or_insert(folder.to_owned()) != folder
        })
    };
    let has_own_answers =
        inside.iter().any(|path| !path.contains('/') && matcher.exercise_of(path).is_some());
    let only_zips = inside.len() > 1
        && inside.iter().all(|path| !path.contains('/') && zip_stem(path).is_some());
    lms_of(inside).is_some()
        || name.to_lowercase().ends_with("submissions")
        || !has_own_answers && (only_zips || inside.iter().any(&mut answers_twice))
}

/// The longest beginning that ends in `end` and that all the names share.
pub(super) fn common_prefix<'a>(names: &[&'a str], end: char) -> &'a str {
    let [first, _, ..] = names else { return "" };
    let prefixes = first.match_indices(end).map(|(at, _)| &first[..=at]);
    prefixes
        .rev()
        .find(|prefix| {
            names.iter().all(|name| name.len() > prefix.len() && name.starts_with(prefix))
        })
        .unwrap_or("")
}

/// The folders around the class, with a last slash. Loose notes beside them do not count.
fn wrapper(files: &[File], matcher: &Matcher) -> String {
    let mut paths: Vec<&str> = files.iter().map(|file| &file.path[..]).collect();
    let mut wrapper = String::new();
    let is_note = |path: &str| {
        !path.contains('/') && zip_stem(path).is_none() && matcher.exercise_of(path).is_none()
    };
    while let Some((top, _)) = paths.iter().find_map(|path| path.split_once('/'))
        && let Some(inside) = paths
            .iter()
            .filter(|path| !is_note(path))
            .map(|path| path.strip_prefix(top)?.strip_prefix('/'))
            .collect::<Option<Vec<_>>>()
        && lms_of(&paths).is_none()
        && (is_wrapper(top, &inside, matcher)
            || inside.iter().all(|path| path.contains('/'))
                && lms_of(&inside.iter().map(|path| first_part(path).1).collect::<Vec<_>>())
                    .is_some())
    {
        wrapper.extend([top, "/"]);
        paths = inside;
    }
    wrapper
}

/// `has_clones` says whether the folders are git repositories.
pub(super) fn sort_out(
    files: Vec<File>,
    has_clones: impl Fn(&str) -> bool,
    named: Option<Layout>,
    matcher: &Matcher,
    sizes: &Sizes,
) -> Class {
    let wrapper = wrapper(&files, matcher);
    let (files, outside): (Vec<File>, Vec<File>) =
        files.into_iter().partition(|file| file.path.starts_with(&wrapper));
    let paths: Vec<&str> = files.iter().map(|file| &file.path[wrapper.len()..]).collect();
    let mut folders: Vec<&str> =
        paths.iter().filter_map(|path| Some(path.split_once('/')?.0)).collect();
    folders.dedup();
    let layout = named.or_else(|| lms_of(&paths)).unwrap_or_else(|| {
        let are_clones = wrapper.ends_with("-submissions/")
            || folders.iter().all(|folder| has_clones(&format!("{wrapper}{folder}")));
        match () {
            () if folders.is_empty()
                && paths.iter().any(|path| matcher.author_in(path).is_some()) =>
            {
                Layout::Files
            }
            () if !folders.is_empty() && are_clones => Layout::Repositories,
            () => Layout::Folders,
        }
    });
    let prefix = if layout == Layout::Repositories { common_prefix(&folders, '-') } else { "" };
    let owner = |path: &str| {
        let (top, rest) = first_part(path);

        let (id, name) = match layout {
            Layout::Folders | Layout::Repositories if path.contains('/') => {
                (top.strip_prefix(prefix).unwrap_or(top), rest)
            }
            Layout::Folders | Layout::Repositories => (zip_stem(top)?, path),
            Layout::Files => (matcher.author_in(top).or_else(|| zip_stem(top))?, path),
            _ => return lms::owner(layout, path),
        };
        (id != "..").then(|| Owner { id: id.to_owned(), name: name.to_owned(), ..Owner::default() })
    };
    let mut owners: Vec<Option<Owner>> = paths.iter().map(|path| owner(path)).collect();
    let notes = lms::read_listings(layout, &files, &mut owners, sizes);
    let mut students = BTreeMap::<String, Student>::new();
    let mut strays: Vec<String> = outside.into_iter().map(|file| file.path).collect();
    for (file, owner) in files.into_iter().zip(owners) {
        match owner {
            None => strays.extend((!file.is_folder()).then_some(file.path)),
            Some(owner) if owner.id.is_empty() => {}
            Some(Owner { id, person, name, attempt, late, is_text_box, authors }) => {
                let upload = if is_text_box {
                    let file = file
                        .refused("it was typed into the LMS's text box, and only files are graded");
                    Some(Upload { file, name: "text.html".to_owned(), attempt, late })
                } else {
                    (!name.is_empty() && !file.is_folder()).then_some(Upload {
                        file,
                        name,
                        attempt,
                        late,
                    })
                };
                let mut give = |id: String, person: Person, upload: Option<Upload>| {
                    let student = students.entry(id).or_insert_with_key(|id| Student {
                        id: id.clone(),
                        person,
                        uploads: Vec::new(),
                    });
                    student.uploads.extend(upload);
                };
                for (index, author) in authors.iter().enumerate() {
                    give(
                        author
                            .keys
                            .first()
                            .cloned()
                            .unwrap_or_else(|| format!("{id}-{}", index + 1)),
                        author.clone(),
                        upload.clone(),
                    );
                }
                if authors.is_empty() {
                    give(id, person, upload);
                }
            }
        }
    }
    Class { layout, students: students.into_values().collect(), strays, notes }
}
