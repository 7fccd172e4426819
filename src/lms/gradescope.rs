//! Gradescope: folders named `submission_101`, and a listing of their authors. It takes no gradebook.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::names::{first_part, pattern};
use super::people::Person;
use super::system::{Lms, Owned, Owner};
use crate::formats::context::Sizes;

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

    fn read_listings(&self, files: &mut [Owned], _sizes: &Sizes) -> Vec<String> {
        let submissions = match listing(files) {
            Ok(submissions) => submissions,
            Err(cause) => {
                return vec![format!(
                    "Students are named by their submission, since `submission_metadata.yml` \
                     cannot be read: {cause}."
                )];
            }
        };
        for Owned { owner, .. } in files {
            if let Some(submission) = submissions.get(&owner.id) {
                owner.authors = submission.submitters.iter().map(Submitter::person).collect();
            }
        }
        Vec::new()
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
    fn person(&self) -> Person {
        let keys = [&self.sid, &self.email].into_iter().flatten().filter(|key| !key.is_empty());
        Person { name: self.name.clone(), keys: keys.cloned().collect(), lms_id: None }
    }
}

/// The submissions, by their folders. On failure, the cause.
fn listing(files: &[Owned]) -> Result<BTreeMap<String, Submission>, String> {
    let listing = files.iter().find(|file| file.owner.id.is_empty()).ok_or("it is missing")?;
    let text = listing.file.text(LISTING_SIZE)?;
    let budget = serde_saphyr::budget! { max_nodes: 50_000_000, max_events: 100_000_000, max_documents: 100_000 };
    let options = serde_saphyr::options! { budget: budget };
    let documents: Vec<BTreeMap<String, Submission>> =
        serde_saphyr::from_str_multiple_with_options(&text, options)
            .map_err(|error| error.to_string().lines().next().unwrap_or_default().to_owned())?;
    Ok(documents.into_iter().flatten().collect())
}
