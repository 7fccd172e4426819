//! Changes cells and rows of a CSV file, and leaves every other byte as it was.

use std::ops::Range;

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::decode::detect_prose;
use super::spreadsheet::{Row, Spreadsheet};
use super::wording::printable;

/// A spreadsheet runs a cell that starts like a formula; a leading `'` makes it text.
pub fn as_text(text: &str) -> String {
    let text = printable(text);
    if is_formula(&text) { format!("'{text}") } else { text }
}

/// Takes off the mark that [`as_text`] adds.
pub fn without_text_mark(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}

fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// Changes to a file, at most one for each row.
pub struct SpreadsheetEdit<'a> {
    sheet: &'a Spreadsheet,
    replaced: Vec<(Range<usize>, String)>,
    appended: Vec<String>,
}

impl<'a> SpreadsheetEdit<'a> {
    pub fn of(sheet: &'a Spreadsheet) -> Self {
        Self { sheet, replaced: Vec::new(), appended: Vec::new() }
    }

    /// Gives some of a row's columns new contents.
    pub fn set(&mut self, row: &Row, cells: &[(usize, String)]) {
        let line = self.line(self.as_written(row), cells);
        self.replaced.push((row.span.clone(), line));
    }

    pub fn append(&mut self, cells: &[(usize, String)]) {
        self.appended.push(self.line(Vec::new(), cells));
    }

    pub fn remove(&mut self, row: &Row) {
        let rest = &self.sheet.text[row.span.end..];
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(|end| rest.starts_with(end));
        self.replaced
            .push((row.span.start..row.span.end + line_end.map_or(0, str::len), String::new()));
    }

    /// A row's cells with their quotes.
    fn as_written(&self, row: &Row) -> Vec<String> {
        let text = &self.sheet.text[row.span.clone()];
        let (mut cells, mut start, mut in_quotes) = (Vec::new(), 0, false);
        for (at, byte) in text.bytes().enumerate() {
            in_quotes ^= byte == b'"' && text[start..].starts_with('"');
            if byte == self.sheet.delimiter && !in_quotes {
                cells.push(text[start..at].to_owned());
                start = at + 1;
            }
        }
        cells.push(text[start..].to_owned());
        cells
    }

    fn line(&self, mut written: Vec<String>, cells: &[(usize, String)]) -> String {
        let delimiter = char::from(self.sheet.delimiter);
        for (column, cell) in cells {
            written.resize(written.len().max(column + 1), String::new());
            let is_quoted =
                cell.contains([delimiter, '"', '\n', '\r']) || written[*column].starts_with('"');
            written[*column] =
                if is_quoted { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.clone() };
        }
        written.join(&delimiter.to_string())
    }

    fn text(mut self) -> String {
        let old = &self.sheet.text;
        let (mut text, mut done) = (String::with_capacity(old.len()), 0);
        self.replaced.sort_by_key(|(span, _)| span.start);
        for (span, line) in &self.replaced {
            text.extend([&old[done.min(span.start)..span.start], line]);
            done = span.end;
        }
        text += &old[done..];
        let line_end = if old.contains("\r\n") { "\r\n" } else { "\n" };
        if !self.appended.is_empty() && !text.ends_with(['\n', '\r']) {
            text += line_end;
        }
        text.extend(self.appended.iter().flat_map(|line| [line, line_end]));
        text
    }

    /// The new file in the old one's encoding, or in UTF-8 where that could not be read back.
    pub fn encoded_like(self, old: &[u8]) -> Vec<u8> {
        let (text, detected) = (self.text(), detect_prose(old));
        let mut bytes = old[..detected.mark].to_vec();
        if detected.encoding == UTF_16LE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if detected.encoding == UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            bytes.extend_from_slice(&detected.encoding.encode(&text).0);
        }
        let (read_back, _) = detect_prose(&bytes).decode(&bytes);
        if read_back == text { bytes } else { format!("\u{feff}{text}").into_bytes() }
    }
}
