//! Where a roster or a gradebook keeps who each row is about.

use super::people::Person;
use super::system::Lms;
use formats::spreadsheet::Row;

/// Titles of columns that identify a person, in order of preference for the id.
const KEY_COLUMNS: &str = "id studentid sid studentnumber idnumber orgdefinedid sisuserid userid username login sisloginid github folder email emailaddress";

pub struct Columns {
    keys: Vec<usize>,
    /// One column, or first and last name.
    name: Vec<usize>,
    /// The numbers that the download has too, if this is an export of the same LMS.
    lms_id: Option<usize>,
}

impl Columns {
    /// `download` is the system whose download is graded.
    pub fn of(header: &Row, download: Option<&dyn Lms>) -> Option<Self> {
        let lms_id = download.and_then(|lms| lms.id_column(header));
        let keys: Vec<usize> =
            KEY_COLUMNS.split(' ').filter_map(|title| header.column(title)).collect();
        let halves = header
            .column("firstname givenname first forename")
            .zip(header.column("lastname surname familyname last"));
        let whole = || header.column("name fullname studentname student").into_iter().collect();
        let name: Vec<usize> = halves.map_or_else(whole, |(first, last)| vec![first, last]);
        (!keys.is_empty() || !name.is_empty()).then_some(Self { keys, name, lms_id })
    }

    pub fn has(&self, column: usize) -> bool {
        self.keys.contains(&column) || self.name.contains(&column)
    }

    /// `None` for a row that is about nobody, such as Canvas's row of maximum points.
    pub fn person(&self, row: &Row) -> Option<Person> {
        let filled = |columns: &[usize]| -> Vec<String> {
            let cells = columns.iter().map(|&column| row.cell(column).trim_start_matches('#'));
            cells.filter(|cell| !cell.is_empty()).map(str::to_owned).collect()
        };
        let (mut keys, name) = (filled(&self.keys), filled(&self.name).join(" "));
        // Gradescope's placeholder. Others, such as `na`, may well be somebody's user name.
        keys.retain(|key| !key.eq_ignore_ascii_case("n/a"));
        let is_nobody = keys.is_empty() && (name.is_empty() || name.contains("Points Possible"));
        let lms_id =
            self.lms_id.map(|column| row.cell(column).to_owned()).filter(|id| !id.is_empty());
        (!is_nobody).then(|| Person {
            name: Some(name).filter(|name| !name.is_empty()),
            keys,
            lms_id,
        })
    }
}
