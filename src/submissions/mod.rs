//! Which file is whose answer to what: folders, zips, LMS layouts and the roster.

pub mod files;
pub mod layout;
mod lms;
pub mod matching;
pub mod people;
pub mod roster;

use std::path::Path;

use self::files::File;
use self::layout::Layout;
use self::matching::Matcher;
use self::people::Person;
use crate::formats::Sizes;

/// A file that a student handed in.
#[derive(Clone)]
pub struct Upload {
    pub file: File,
    /// Its path as the student had it, without what an LMS added.
    pub name: String,
    /// Later uploads have greater numbers, where the LMS tells.
    pub attempt: u64,
    pub late: bool,
}

pub struct Student {
    /// Unique in the class.
    pub id: String,
    pub person: Person,
    pub uploads: Vec<Upload>,
}

pub struct Class {
    pub layout: Layout,
    pub students: Vec<Student>,
    /// Files that belong to nobody.
    pub strays: Vec<String>,
    /// What the teacher should know about how the download was read.
    pub notes: Vec<String>,
}

impl Class {
    /// Lists a folder or a zip. No answer is read yet. On failure, the cause.
    pub fn gather(
        path: &Path,
        layout: Option<Layout>,
        matcher: &Matcher,
        sizes: &Sizes,
    ) -> Result<Self, String> {
        let is_clone = |folder: &str| path.join(folder).join(".git").exists();
        let mut class = layout::sort_out(files::list(path)?, is_clone, layout, matcher, sizes);
        class.settle_ids();
        Ok(class)
    }

    /// Orders the students, and tells apart those whose ids are the same.
    fn settle_ids(&mut self) {
        self.students
            .sort_by_cached_key(|student| crate::formats::spelling::natural_order(&student.id));
        let mut taken = rustc_hash::FxHashSet::default();
        for student in &mut self.students {
            let mut candidates = [student.id.clone()]
                .into_iter()
                .chain((2u32..).map(|count| format!("{} ({count})", student.id)));
            student.id = candidates.find(|id| taken.insert(id.clone())).unwrap_or_default();
        }
    }
}
