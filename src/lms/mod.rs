//! A file for each learning management system, with all that we know of it: the names in its
//! download, and the columns of its gradebook.

mod blackboard;
mod brightspace;
mod canvas;
pub mod columns;
mod gradescope;
mod moodle;
pub mod names;
pub mod people;
pub mod system;

use self::names::first_part;
use self::system::{Gradebook, Lms};
use formats::spreadsheet::Spreadsheet;

/// Downloads are recognised from the last to the first, since Canvas's names are the loosest.
pub const ALL: [&dyn Lms; 5] = [
    &canvas::Canvas,
    &moodle::Moodle,
    &blackboard::Blackboard,
    &brightspace::Brightspace,
    &gradescope::Gradescope,
];

/// The system whose download has this layout.
pub fn named(layout: &str) -> Option<&'static dyn Lms> {
    ALL.into_iter().find(|lms| lms.layout() == layout)
}

/// The system that most top-level names of a download follow.
pub fn of_download(paths: &[&str]) -> Option<&'static dyn Lms> {
    let mut tops: Vec<&str> = paths.to_vec();
    tops.dedup_by_key(|path| first_part(path).0);
    tops.truncate(200);
    ALL.into_iter().rev().find(|lms| {
        let owners = tops.iter().filter_map(|path| lms.owner(path));
        let fitting = owners.filter(|owner| !owner.id.is_empty()).count();
        fitting > 0 && 2 * fitting >= tops.len()
    })
}

/// The system that exported a gradebook.
pub fn of_export(sheet: &Spreadsheet) -> Option<(&'static dyn Lms, &'static dyn Gradebook)> {
    let claim = |lms: &'static dyn Lms| {
        let gradebook = lms.gradebook()?;
        Some((gradebook.recognises(sheet)?, lms, gradebook))
    };
    let (_, lms, gradebook) = ALL.into_iter().filter_map(claim).max_by_key(|&(clue, ..)| clue)?;
    Some((lms, gradebook))
}
