//! Gradescope: folders named `submission_101`, and a listing of their authors. It takes no gradebook.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use super::names::{first_part, pattern};
use super::people::Person;
use super::system::{Lms, OwnedFile, Owner};
use formats::context::Sizes;
use formats::lexical::keywords::{is_among, keyword};

/// A listing of a whole class can be far larger than one answer.
const LISTING_SIZE: usize = 200 << 20;

pub struct Gradescope;

impl Lms for Gradescope {
    fn layout(&self) -> &'static str {
        "gradescope"
    }

    fn name(&self) -> &'static str {
        "Gradescope"
    }

    fn owner(&self, path: &str) -> Option<Owner> {
        if path == "submission_metadata.yml" {
            return Some(Owner::default());
        }
        let (top, inside) = first_part(path);
        pattern!(r"^submission_\d+$")
            .is_match(top)
            .then(|| Owner::new(top, Person::default(), "", inside))
    }

    fn read_listings(&self, files: &mut [OwnedFile], _sizes: &Sizes) -> Vec<String> {
        let listing =
            files.iter().find(|file| file.owner.id.is_empty()).ok_or("it is missing".to_owned());
        let (submissions, cause) = match listing.and_then(|listing| listing.file.text(LISTING_SIZE))
        {
            Ok(text) => submissions(&text),
            Err(cause) => (BTreeMap::new(), Some(cause)),
        };
        let shared = shared_ids(&submissions);
        for OwnedFile { owner, .. } in files {
            if let Some(submission) = submissions.get(&owner.id) {
                owner.authors =
                    submission.submitters.iter().map(|author| author.person(&shared)).collect();
            }
        }
        let who = if submissions.is_empty() { "Students are" } else { "Some students are" };
        let note = |cause: String| {
            format!(
                "{who} named by their submission, since `submission_metadata.yml` cannot be read: {cause}."
            )
        };
        cause.map(note).into_iter().collect()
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

impl Submitter {
    fn person(&self, shared: &BTreeSet<&String>) -> Person {
        let sid = self.sid.as_ref().filter(|sid| !shared.contains(sid) && !is_placeholder(sid));
        let keys = sid.into_iter().chain(&self.email).filter(|key| !key.is_empty());
        Person { name: self.name.clone(), keys: keys.cloned().collect(), lms_id: None }
    }
}

fn is_placeholder(sid: &str) -> bool {
    let sid = keyword(sid);
    sid.is_empty() || is_among("na none null tbd unknown", &sid)
}

/// The student ids that several people have. Only addresses must be unique.
fn shared_ids(submissions: &BTreeMap<String, Submission>) -> BTreeSet<&String> {
    let (mut holders, mut shared) = (BTreeMap::new(), BTreeSet::new());
    for author in submissions.values().flat_map(|submission| &submission.submitters) {
        let (Some(sid), who) = (&author.sid, author.email.as_ref().or(author.name.as_ref())) else {
            continue;
        };
        if *holders.entry(sid).or_insert(who) != who {
            shared.insert(sid);
        }
    }
    shared
}

/// The submissions by their folders, and why one could not be read. If the whole listing cannot
/// be, each entry is tried alone, so that one student's output costs nobody else their name.
fn submissions(text: &str) -> (BTreeMap<String, Submission>, Option<String>) {
    let whole = match parse(text) {
        Ok(submissions) => return (submissions, None),
        Err(cause) => cause,
    };
    let (mut submissions, mut failure) = (BTreeMap::new(), None);
    for entry in authors_alone(text) {
        match parse(&entry) {
            Ok(one) => submissions.extend(one),
            Err(cause) => failure = failure.or(Some(cause)),
        }
    }
    let failure = if submissions.is_empty() { Some(whole) } else { failure };
    (submissions, failure)
}

/// Each entry of the listing, without any field but its submitters.
fn authors_alone(text: &str) -> Vec<String> {
    let (mut entries, mut is_kept) = (Vec::<String>::new(), false);
    for line in text.lines() {
        if line.starts_with("submission_") {
            entries.push(format!("{line}\n"));
            continue;
        }
        if !line.starts_with("   ") && !line.starts_with("  -") {
            is_kept = line.starts_with("  :submitters:");
        }
        if is_kept && let Some(entry) = entries.last_mut() {
            entry.extend([line, "\n"]);
        }
    }
    entries
}

fn parse(text: &str) -> Result<BTreeMap<String, Submission>, String> {
    let budget = serde_saphyr::budget! { max_nodes: 50_000_000, max_events: 100_000_000, max_documents: 100_000 };
    let options = serde_saphyr::options! { budget: budget };
    let documents: Vec<BTreeMap<String, Submission>> =
        serde_saphyr::from_str_multiple_with_options(text, options)
            .map_err(|error| error.to_string().lines().next().unwrap_or_default().to_owned())?;
    Ok(documents.into_iter().flatten().collect())
}
