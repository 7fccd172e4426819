//! CSV files as spreadsheets save them: any encoding, any of the usual delimiters, perhaps a
//! title above the header. Each cell keeps its place, so that one can be changed and no other.

use std::ops::Range;

use super::decode::{detect_prose, not_text};
use crate::lexical::keywords::keyword;

pub struct Row {
    pub line: u32,
    pub cells: Vec<String>,
    /// Where the row is in [`Spreadsheet::text`], without its line end.
    pub span: Range<usize>,
}

impl Row {
    /// A cell without the spaces around it; a missing one is empty.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| {
            cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
        })
    }

    /// The first column whose title is among `titles`, which are keywords in order of preference.
    pub fn column(&self, titles: &str) -> Option<usize> {
        titles
            .split(' ')
            .find_map(|title| self.cells.iter().position(|cell| keyword(cell) == title))
    }
}

pub struct Spreadsheet {
    pub text: String,
    pub delimiter: u8,
    pub header: Row,
    /// The rows below the header that are not empty.
    pub rows: Vec<Row>,
    /// The name of the encoding, if it had to be guessed.
    pub guessed: Option<&'static str>,
}

/// The rows that are not empty.
pub(crate) fn rows(text: &str, delimiter: u8) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
    let (mut start, mut line) = (0, 1);
    while let Ok(true) = reader.read_record(&mut record) {
        let end = reader.position().byte() as usize;
        let raw = &text[start..end];
        let blank = raw.len() - raw.trim_start_matches(['\r', '\n']).len();
        let span = start + blank..start + raw.trim_end_matches(['\r', '\n']).len().max(blank);
        let first_line = line + raw[..blank].matches('\n').count() as u32;
        (start, line) = (end, line + raw.matches('\n').count() as u32);
        if record.iter().any(|cell| !cell.trim().is_empty()) && !record[0].starts_with("```") {
            rows.push(Row {
                line: first_line,
                cells: record.iter().map(str::to_owned).collect(),
                span,
            });
        }
    }
    rows
}

impl Spreadsheet {
    /// The header is the first row that `is_header` passes, under the delimiter that gives it
    /// the most columns. `Ok(None)` if there is none.
    pub fn read(bytes: &[u8], is_header: impl Fn(&Row) -> bool) -> Result<Option<Self>, String> {
        if let Some(what) = not_text(bytes) {
            return Err(format!("it is {what}; save it as CSV"));
        }
        let detected = detect_prose(bytes);
        let (text, damaged) = detected.decode(bytes);
        let name = detected.encoding.name();
        if damaged {
            return Err(format!("it is not valid {name}; save it again as CSV in UTF-8"));
        }
        let table = |&delimiter: &u8| {
            let mut rows = rows(&text, delimiter);
            let at = rows.iter().take(20).position(&is_header)?;
            let below = rows.split_off(at + 1);
            Some((delimiter, rows.pop()?, below))
        };
        let best =
            b"|\t;,".iter().filter_map(table).max_by_key(|(_, header, _)| header.cells.len());
        let guessed = detected.guessed.then_some(name);
        Ok(best.map(|(delimiter, header, rows)| Self {
            text: text.into_owned(),
            delimiter,
            header,
            rows,
            guessed,
        }))
    }
}

/// A number with a point or a comma as its decimal mark.
pub fn number(text: &str) -> Option<f64> {
    text.trim().replacen(',', ".", 1).parse().ok().filter(|value: &f64| value.is_finite())
}

/// The number that follows a label, as in `[Total Pts: 10 Score]`.
pub fn number_after(label: &str, text: &str) -> Option<f64> {
    let (_, rest) = text.split_once(label)?;
    number(rest.trim_start().split([' ', '>', ']']).next()?)
}
