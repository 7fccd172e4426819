//! What the names and listings in each LMS's download say about a file.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};
use serde::Deserialize;

use super::files::File;
use super::layout::{Layout, Owner, common_prefix};
use super::people::Person;
use crate::formats::context::Sizes;
use crate::formats::decode::decode;
use crate::formats::wording::code;

/// A listing of a whole class can be far larger than one answer.
const LISTING_SIZE: usize = 200 << 20;

macro_rules! pattern {
    ($text:literal) => {{
        static PATTERN: LazyLock<Regex> =
            LazyLock::new(|| Regex::new($text).expect("a valid constant"));
        &*PATTERN
    }};
}

fn group<'a>(captures: &Captures<'a>, name: &str) -> &'a str {
    captures.name(name).map_or("", |found| found.as_str())
}

/// Whose file this is. An owner with an empty id is the LMS itself.
pub(super) fn owner(layout: Layout, path: &str) -> Option<Owner> {
    let (top, rest) = path.split_once('/').unwrap_or((path, ""));
    let owner = |id: &str, name: &str, number: &str, file: &str| {
        let filled = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        let person = Person { name: filled(name), keys: Vec::new(), lms_id: filled(number) };
        let parts: Vec<&str> = [file, rest].into_iter().filter(|part| !part.is_empty()).collect();
        Owner { id: id.to_owned(), person, name: parts.join("/"), ..Owner::default() }
    };
    match layout {
        Layout::Canvas if path.contains('/') => None,
        Layout::Canvas => {
            let found = pattern!(r"^(?:(?<late>LATE)_)?(?<name>anon)_(?<user>[A-Za-z0-9]+)_(?<upload>\d+)_(?<file>.+)$").captures(top)
                .or_else(|| pattern!(r"^(?<name>.*?)_(?:(?<late>LATE|late)_)?(?<user>\d+)_(?<upload>\d+)_(?<file>.+)$").captures(top))
                .or_else(|| pattern!(r"^(?<name>.*?)_(?:(?<late>LATE|late)_)?(?<user>\d+)_(?<file>(?:text|link)\.html)$").captures(top))?;
            let (name, user) = (group(&found, "name"), group(&found, "user"));
            let owner = owner(
                &format!("{name}_{user}"),
                if name == "anon" { "" } else { name },
                user,
                group(&found, "file"),
            );
            Some(Owner {
                attempt: group(&found, "upload").parse().unwrap_or(0),
                late: found.name("late").is_some(),
                is_text_box: found.name("upload").is_none(),
                ..owner
            })
        }
        Layout::Moodle => {
            let found = pattern!(r"^(?<who>(?<name>[^_]*)(?:_(?<user>\d+))?)_assignsubmission_[a-z0-9]+(?:_(?<file>.*))?$").captures(top)?;
            let [who, name, user, file] =
                ["who", "name", "user", "file"].map(|part| group(&found, part));
            Some(Owner {
                is_text_box: top.contains("_assignsubmission_onlinetext"),
                ..owner(who, name, user, file)
            })
        }
        Layout::Blackboard => {
            let found = pattern!(
                r"^(?<head>.+?)_attempt_(?<time>\d{4}(?:-\d\d){5})(?:\.txt|_(?<file>.+))$"
            )
            .captures(top)?;

            let attempt = group(&found, "time").replace('-', "").parse().unwrap_or(0);
            // The receipts tell where the assignment's title ends and the user name begins.
            Some(Owner { attempt, ..owner(group(&found, "head"), "", "", group(&found, "file")) })
        }
        Layout::Brightspace if path == "index.html" => Some(Owner::default()),
        Layout::Brightspace => {
            let found = pattern!(
                r"^(?<user>\d+)-\d+ - (?<name>.+?) - (?<time>.*?\b\d{4}\b.*?)(?: - (?<file>.+))?$"
            )
            .captures(top)
            .or_else(|| {
                pattern!(r"^(?<user>\d+)-\d+ - (?<name>[^\d.]*)(?<file>.*)$").captures(top)
            })?;
            let (user, name) =
                (group(&found, "user"), group(&found, "name").trim_end_matches(['-', ' ']));
            let file = if found.name("file").is_none() && rest.is_empty() {
                top
            } else {
                group(&found, "file")
            };
            let owner = owner(user, name, user, file);
            Some(Owner { attempt: brightspace_time(group(&found, "time")).unwrap_or(0), ..owner })
        }
        Layout::Gradescope if path == "submission_metadata.yml" => Some(Owner::default()),
        Layout::Gradescope => {
            pattern!(r"^submission_\d+$").is_match(top).then(|| owner(top, "", "", ""))
        }
        Layout::Folders | Layout::Repositories | Layout::Files => None,
    }
}

/// `Oct 5, 2026 914 PM` or `5 October 2026 2114` as the number 202610052114.
fn brightspace_time(text: &str) -> Option<u64> {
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

fn text_of(file: &File, limit: usize) -> Result<String, String> {
    decode(&file.read(limit)?).map(|(text, _)| text).map_err(|error| error.message)
}

/// Improves the owners by what the LMS lists beside the files. Returns notes for the teacher.
pub(super) fn read_listings(
    layout: Layout,
    files: &[File],
    owners: &mut [Option<Owner>],
    sizes: &Sizes,
) -> Vec<String> {
    match layout {
        Layout::Blackboard => {
            read_receipts(files, owners, sizes);
            Vec::new()
        }
        Layout::Gradescope => {
            let note = |cause| {
                format!(
                    "Students are named by their submission, since `submission_metadata.yml` cannot be read: {cause}."
                )
            };
            read_metadata(files, owners).err().map(note).into_iter().collect()
        }
        Layout::Brightspace => {
            let mut undated = files.iter().zip(owners).filter(|(_, owner)| {
                owner.as_ref().is_some_and(|owner| !owner.id.is_empty() && owner.attempt == 0)
            });
            let note = |(file, _): (&File, _)| {
                format!(
                    "The date in {} could not be read, so a resubmission may not be the file that was graded.",
                    code(&file.path)
                )
            };
            undated.next().map(note).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

/// A Blackboard receipt has the student's name and user name, and the files' real names.
/// Its labels follow the site's language, so only their positions are used.
fn read_receipts(files: &[File], owners: &mut [Option<Owner>], sizes: &Sizes) {
    let mut heads: Vec<String> = owners.iter().flatten().map(|owner| owner.id.clone()).collect();
    heads.dedup();
    let heads: Vec<&str> = heads.iter().map(String::as_str).collect();
    let title = common_prefix(&heads, '_');
    let mut owned: Vec<(&str, &File, &mut Owner)> = files
        .iter()
        .zip(owners)
        .filter_map(|(file, owner)| Some((file.path.rsplit('/').next()?, file, owner.as_mut()?)))
        .collect();
    let (mut people, mut originals) = (BTreeMap::new(), BTreeMap::new());
    for (own, file, owner) in owned.iter_mut().filter(|(.., owner)| owner.name.is_empty()) {
        let text = text_of(file, sizes.file_size).unwrap_or_default();
        let values: Vec<&str> = text
            .lines()
            .map(|line| line.split_once(':').map_or("", |(_, value)| value.trim()))
            .collect();
        if let Some((name, user)) =
            values.first().and_then(|first| first.strip_suffix(')')?.rsplit_once('('))
        {
            people.insert(owner.id.clone(), (name.trim().to_owned(), user.to_owned()));
        }
        // A student's comment is in the receipt too, and must not rename anyone else's file.
        let pairs = values.windows(2).filter(|pair| {
            pair[1].starts_with(own.trim_end_matches(".txt")) && !pair[0].is_empty()
        });
        originals.extend(pairs.map(|pair| (pair[1].to_owned(), pair[0].to_owned())));
    }
    let with_files: BTreeSet<(String, u64)> = owned
        .iter()
        .filter(|(.., owner)| !owner.name.is_empty())
        .map(|(.., owner)| (owner.id.clone(), owner.attempt))
        .collect();
    for (own, _, owner) in owned {
        owner.is_text_box = !with_files.contains(&(owner.id.clone(), owner.attempt));
        let guess = if title.is_empty() {
            owner.id.rsplit('_').next()
        } else {
            owner.id.get(title.len()..)
        };
        let known = people.get(&owner.id);
        owner.id = known.map_or(guess.unwrap_or(&owner.id), |(_, user)| user).to_owned();
        owner.person = Person {
            name: known.map(|(name, _)| name.clone()),
            keys: vec![owner.id.clone()],
            lms_id: None,
        };
        if let Some(original) = originals.get(own).filter(|_| !owner.name.is_empty()) {
            owner.name.clone_from(original);
        }
    }
}

#[derive(Deserialize)]
struct Submission {
    #[serde(rename = ":submitters", default)]
    submitters: Vec<Submitter>,
}

#[derive(Deserialize)]
struct Submitter {
    #[serde(rename = ":name")]
    name: Option<String>,
    #[serde(rename = ":sid")]
    sid: Option<String>,
    #[serde(rename = ":email")]
    email: Option<String>,
}

/// Gradescope's listing names each submission's authors, who may be several.
fn read_metadata(files: &[File], owners: &mut [Option<Owner>]) -> Result<(), String> {
    let listing = files
        .iter()
        .zip(&*owners)
        .find(|(_, owner)| owner.as_ref().is_some_and(|owner| owner.id.is_empty()));
    let text = text_of(listing.ok_or("it is missing")?.0, LISTING_SIZE)?;
    let options = serde_saphyr::options! {
        budget: serde_saphyr::budget! {
            max_nodes: 50_000_000, max_events: 100_000_000, max_documents: 100_000
        }
    };
    let documents: Vec<BTreeMap<String, Submission>> =
        serde_saphyr::from_str_multiple_with_options(&text, options)
            .map_err(|error| error.to_string().lines().next().unwrap_or_default().to_owned())?;
    let submissions: BTreeMap<String, Submission> = documents.into_iter().flatten().collect();
    for owner in owners.iter_mut().flatten() {
        let submitters =
            submissions.get(&owner.id).map_or(&[][..], |submission| &submission.submitters);
        let person = |submitter: &Submitter| {
            let keys = [&submitter.sid, &submitter.email]
                .into_iter()
                .flatten()
                .filter(|key| !key.is_empty());
            Person { name: submitter.name.clone(), keys: keys.cloned().collect(), lms_id: None }
        };
        owner.authors = submitters.iter().map(person).collect();
    }
    Ok(())
}
