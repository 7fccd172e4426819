//! Detects how a download is laid out, and gives each file to its student.

use std::collections::BTreeMap;

use super::archives::archive_stem;
use super::files::File;
use super::matching::{Matcher, is_instructions};
use super::{Class, Student, Upload};
use crate::lms;
use crate::lms::names::{common_prefix, first_part};
use crate::lms::people::Person;
use crate::lms::system::{Lms, OwnedFile, Owner};
use formats::context::Sizes;
use formats::markup::Markup;

#[derive(Clone, Copy)]
pub enum Layout {
    /// A folder or a zip for each student.
    Folders,
    /// Like `Folders`, under names with a common beginning.
    Repositories,
    /// Loose files that start with their author's name.
    Files,
    Download(&'static dyn Lms),
}

impl Layout {
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Folders, Self::Repositories, Self::Files]
            .into_iter()
            .chain(lms::ALL.map(Self::Download))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Folders => "folders",
            Self::Repositories => "repositories",
            Self::Files => "files",
            Self::Download(lms) => lms.layout(),
        }
    }

    pub fn lms(self) -> Option<&'static dyn Lms> {
        if let Self::Download(lms) = self { Some(lms) } else { None }
    }

    fn detect(paths: &[&str], are_clones: impl FnOnce() -> bool, matcher: &Matcher) -> Self {
        if let Some(lms) = lms::of_download(paths) {
            return Self::Download(lms);
        }
        let are_sheets = || {
            paths.iter().filter(|path| sheet_stem(path, matcher).is_some()).count() * 2
                > paths.len()
        };
        let has_folders = paths.iter().any(|path| path.contains('/'));
        if has_folders && are_clones() {
            Self::Repositories
        } else if !has_folders
            && (paths.iter().any(|path| matcher.author_in(path).is_some()) || are_sheets())
        {
            Self::Files
        } else {
            Self::Folders
        }
    }

    /// `prefix` is what the names of all repositories begin with.
    fn owner(self, path: &str, prefix: &str, matcher: &Matcher) -> Option<Owner> {
        let (top, inside) = first_part(path);
        let (id, name) = match self {
            Self::Download(lms) => return lms.owner(path),
            Self::Files => {
                let author = matcher.author_in(top).or_else(|| archive_stem(top));
                (author.or_else(|| sheet_stem(top, matcher))?, path)
            }
            Self::Repositories if path.contains('/') => {
                (top.strip_prefix(prefix).unwrap_or(top), inside)
            }
            Self::Folders if path.contains('/') => (top, inside),
            Self::Folders | Self::Repositories => (archive_stem(top)?, path),
        };
        (id != "..").then(|| Owner { id: id.to_owned(), name: name.to_owned(), ..Owner::default() })
    }
}

/// The name of a document for a whole sheet, without its extension.
fn sheet_stem<'a>(name: &'a str, matcher: &Matcher) -> Option<&'a str> {
    let is_sheet = Markup::by_name(name).is_some()
        && !is_instructions(name)
        && matcher.exercise_of(name).is_none();
    name.rsplit_once('.').filter(|_| is_sheet).map(|(stem, _)| stem)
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
    let has_answers_itself =
        inside.iter().any(|path| !path.contains('/') && matcher.exercise_of(path).is_some());
    let mut with_sheets: Vec<&str> = inside
        .iter()
        .filter(|path| sheet_stem(path, matcher).is_some())
        .map(|path| first_part(path).0)
        .collect();
    with_sheets.dedup();
    let has_sheet_a_folder = with_sheets.len() > 2
        && inside.iter().all(|path| path.contains('/') && matcher.exercise_of(path).is_none());
    let only_archives = inside.len() > 1
        && inside.iter().all(|path| !path.contains('/') && archive_stem(path).is_some());
    lms::of_download(inside).is_some()
        || name.to_lowercase().ends_with("submissions")
        || !has_answers_itself
            && (only_archives || has_sheet_a_folder || inside.iter().any(&mut answers_twice))
}

/// The folders around the class, with a last slash. Loose notes beside them do not count.
fn wrapper(files: &[File], matcher: &Matcher) -> String {
    let mut paths: Vec<&str> = files.iter().map(|file| &file.path[..]).collect();
    let mut wrapper = String::new();
    let is_note = |path: &str| {
        !path.contains('/') && archive_stem(path).is_none() && matcher.exercise_of(path).is_none()
    };
    while let Some((top, _)) = paths.iter().find_map(|path| path.split_once('/'))
        && let Some(inside) = paths
            .iter()
            .filter(|path| !is_note(path))
            .map(|path| path.strip_prefix(top)?.strip_prefix('/'))
            .collect::<Option<Vec<_>>>()
        && lms::of_download(&paths).is_none()
        && (is_wrapper(top, &inside, matcher)
            || inside.iter().all(|path| path.contains('/'))
                && lms::of_download(
                    &inside.iter().map(|path| first_part(path).1).collect::<Vec<_>>(),
                )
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
    let are_clones = || {
        wrapper.ends_with("-submissions/")
            || folders.iter().all(|folder| has_clones(&format!("{wrapper}{folder}")))
    };
    let layout = named.unwrap_or_else(|| Layout::detect(&paths, are_clones, matcher));
    let prefix = common_prefix(&folders, '-');
    let mut owners: Vec<Option<Owner>> =
        paths.iter().map(|path| layout.owner(path, prefix, matcher)).collect();

    let mut notes = Vec::new();
    if let Some(lms) = layout.lms() {
        let pairs = files.iter().zip(&mut owners);
        let mut owned: Vec<OwnedFile> = pairs
            .filter_map(|(file, owner)| Some(OwnedFile { file, owner: owner.as_mut()? }))
            .collect();
        notes = lms.read_listings(&mut owned, sizes);
    }

    let mut students = BTreeMap::new();
    let mut strays: Vec<String> = outside.into_iter().map(|file| file.path).collect();
    for (file, owner) in files.into_iter().zip(owners) {
        match owner {
            None => strays.extend((!file.is_folder()).then_some(file.path)),
            Some(owner) if owner.id.is_empty() => {}
            Some(owner) => hand_over(file, owner, &mut students),
        }
    }
    Class { layout, students: students.into_values().collect(), strays, notes }
}

/// Gives a file to its owner, or to each of its authors.
fn hand_over(file: File, owner: Owner, students: &mut BTreeMap<String, Student>) {
    let Owner { id, person, name, unnumbered, attempt, late, typed, refusal, authors } = owner;
    let (file, name) = match (typed, refusal) {
        (Some(text), _) => (file.holding(text), "text.txt".to_owned()),
        (None, Some(cause)) => (file.refused(cause), "text.html".to_owned()),
        (None, None) => (file, name),
    };
    let is_upload = !name.is_empty() && !file.is_folder();
    let upload = is_upload.then_some(Upload { file, name, unnumbered, attempt, late });
    let mut give = |id: String, person: Person, upload: Option<Upload>| {
        let student = students.entry(id.clone()).or_insert_with(|| Student {
            id,
            person,
            uploads: Vec::new(),
        });
        student.uploads.extend(upload);
    };
    if authors.is_empty() {
        return give(id, person, upload);
    }
    for (number, author) in (1..).zip(authors) {
        let author_id = author.keys.first().cloned().unwrap_or_else(|| format!("{id}-{number}"));
        give(author_id, author, upload.clone());
    }
}
