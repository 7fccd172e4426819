//! Which file is whose answer to what: folders, zips, LMS layouts and the roster.

mod archives;
mod code_page;
pub mod files;
pub mod layout;
pub mod matching;
pub mod roster;
mod storage;

use std::path::Path;

use self::files::File;
use self::layout::Layout;
use self::matching::Matcher;
use crate::lms::people::Person;
use formats::context::Sizes;
use formats::notation::spelling::natural_order;

/// A file that a student handed in.
#[derive(Clone)]
pub struct Upload {
    pub file: File,
    /// Its path as the student had it, without what an LMS added.
    pub name: String,
    /// The same without a number that the LMS may have added.
    pub unnumbered: Option<String>,
    /// Later uploads have greater numbers, where the LMS tells.
    pub attempt: u64,
    pub late: bool,
}

impl Upload {
    /// A file of which no LMS says anything.
    pub fn plain(file: File, name: String) -> Self {
        Self { file, name, unnumbered: None, attempt: 0, late: false }
    }
}

#[derive(Clone)]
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
    /// Lists a folder or a zip. No answer is read yet. `people` are the roster's names.
    /// On failure, the cause.
    pub fn gather(
        path: &Path,
        layout: Option<Layout>,
        matcher: &Matcher,
        sizes: &Sizes,
        people: &[String],
    ) -> Result<Self, String> {
        let mut files = files::list(path, people)?;
        // The download itself, put into the folder as it came.
        if let [only] = &files[..]
            && let Some(inside) = only.contents(people)
        {
            let paths: Vec<&str> = inside.iter().map(|file| &file.path[..]).collect();
            let unwrapped: Option<Vec<&str>> =
                paths.iter().map(|path| Some(path.split_once('/')?.1)).collect();
            if [Some(paths), unwrapped]
                .iter()
                .flatten()
                .any(|paths| layout::is_wrapper("", paths, matcher))
            {
                files = inside;
            }
        }
        let mut class = layout::sort_out(files, files::clones(path), layout, matcher, sizes);
        if class.students.is_empty() {
            class.notes.push(
                "No student was found. Each needs a folder or a zip of their own.".to_owned(),
            );
        }
        class.settle_ids();
        Ok(class)
    }

    /// Orders the students, and tells apart those whose ids are the same.
    fn settle_ids(&mut self) {
        self.students.sort_by_cached_key(|student| natural_order(&student.id));
        let mut taken = rustc_hash::FxHashSet::default();
        for student in &mut self.students {
            let mut candidates = [student.id.clone()]
                .into_iter()
                .chain((2u32..).map(|count| format!("{} ({count})", student.id)));
            student.id = candidates.find(|id| taken.insert(id.clone())).unwrap_or_default();
        }
    }
}
