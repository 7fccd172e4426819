//! What we need to know of a learning management system.

use super::people::Person;
use formats::context::Sizes;
use formats::spreadsheet::{Row, Spreadsheet};

pub trait Lms: Sync {
    /// Its download's layout, as `--layout` and `results.json` name it.
    fn layout(&self) -> &'static str;

    /// Its name in a sentence.
    fn name(&self) -> &'static str;

    /// Whose file this is. An owner with an empty id is the system itself.
    fn owner(&self, path: &str) -> Option<Owner>;

    /// Improves the owners by what is listed beside the files. Returns notes for the teacher.
    fn read_listings(&self, _files: &mut [OwnedFile], _sizes: &Sizes) -> Vec<String> {
        Vec::new()
    }

    /// The column of an export that has the numbers that the download has too.
    fn id_column(&self, _header: &Row) -> Option<usize> {
        None
    }

    /// Whether an upload may be the work of others too. `listed` is who a roster or a gradebook
    /// says that the student is, if anyone.
    fn may_be_a_group(&self, _student: &str, listed: Option<&Person>) -> bool {
        listed.is_none()
    }

    fn gradebook(&self) -> Option<&dyn Gradebook> {
        None
    }

    /// For a system that takes a zip of reports back: a report's path in it, by the student's id.
    fn feedback_paths(&self) -> Option<fn(&str) -> Option<String>> {
        None
    }
}

/// The CSV that a system exports, and takes back with the grades.
pub trait Gradebook {
    fn recognises(&self, sheet: &Spreadsheet) -> Option<Clue>;

    /// The assignment's name, if the title is that of a column of grades.
    fn assignment<'a>(&self, title: &'a str) -> Option<&'a str>;

    /// What a column is worth.
    fn maximum(&self, sheet: &Spreadsheet, column: usize) -> Option<f64>;

    /// Who a row is about, given what its usual columns say, and whether this system's own
    /// download was graded.
    fn person(&self, _row: &Row, listed: Option<Person>, _is_same_lms: bool) -> Option<Person> {
        listed
    }

    /// Whether a row that has a student's number in the system's own download is really theirs.
    fn confirms(&self, _student: &Person, _row: &Row, _header: &Row, _listed: &Person) -> bool {
        true
    }

    /// For work that was handed in by groups, the column that names each row's group.
    fn group_column(&self, _sheet: &Spreadsheet, _uploaders: &[Person]) -> Option<usize> {
        None
    }
}

/// What an export was recognised by; the later ones are the surer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clue {
    CommonTitle,
    Cells,
    TwoTitles,
    OwnTitle,
}

/// Whose a file is, as its path says.
#[derive(Default)]
pub struct Owner {
    /// The same for all files of one student.
    pub id: String,
    pub person: Person,
    /// The file's own name; empty for a file that the LMS added.
    pub name: String,
    /// That name without a last number, which the LMS may have added to tell it from an earlier upload.
    pub unnumbered: Option<String>,
    pub attempt: u64,
    pub late: bool,
    /// What was typed into the LMS's own text box, where the file has more than that.
    pub typed: Option<String>,
    /// Why the file holds no answer, if it only stands for one.
    pub refusal: Option<&'static str>,
    /// Everyone who gets the grade, where a listing names them.
    pub authors: Vec<Person>,
}

impl Owner {
    /// `file` is what remains of the top-level name, and `inside` the path below it.
    pub(super) fn new(id: &str, person: Person, file: &str, inside: &str) -> Self {
        let parts: Vec<&str> = [file, inside].into_iter().filter(|part| !part.is_empty()).collect();
        Self { id: id.to_owned(), person, name: parts.join("/"), ..Self::default() }
    }
}

/// A file of a download.
pub trait DownloadedFile {
    fn path(&self) -> &str;

    /// The last part of its path.
    fn name(&self) -> &str {
        self.path().rsplit('/').next().unwrap_or_default()
    }

    /// Its contents, up to a size. On failure, the cause.
    fn text(&self, limit: usize) -> Result<String, String>;
}

/// A file that has an owner.
pub struct OwnedFile<'a> {
    pub file: &'a dyn DownloadedFile,
    pub owner: &'a mut Owner,
}
