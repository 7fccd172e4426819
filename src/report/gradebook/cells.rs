//! Changes cells of a CSV file, and leaves every other byte as it was.

use std::ops::Range;

use encoding_rs::{UTF_16BE, UTF_16LE};

use crate::formats::decode::detect_prose;
use crate::formats::spreadsheet::{Row, Spreadsheet};

/// The place of a cell in the text, or the end of a row that is too short and how many delimiters it lacks.
fn cell_span(sheet: &Spreadsheet, row: &Row, column: usize) -> (Range<usize>, usize) {
    let (mut start, mut index, mut in_quotes) = (row.span.start, 0, false);
    let bytes = sheet.text.as_bytes();
    for at in row.span.clone() {
        in_quotes ^= bytes[at] == b'"' && bytes[start] == b'"';
        if bytes[at] == sheet.delimiter && !in_quotes {
            if index == column {
                return (start..at, 0);
            }
            (start, index) = (at + 1, index + 1);
        }
    }
    if index == column {
        (start..row.span.end, 0)
    } else {
        (row.span.end..row.span.end, column - index)
    }
}

fn encoded(text: &str, like: &[u8]) -> Vec<u8> {
    let detected = detect_prose(like);
    let mut bytes = like[..detected.mark].to_vec();
    match detected.encoding {
        encoding if encoding == UTF_16LE => {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes))
        }
        encoding if encoding == UTF_16BE => {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes))
        }
        encoding => bytes.extend_from_slice(&encoding.encode(text).0),
    }
    bytes
}

/// The mark that all the decimals among some cells have.
fn mark_of<'a>(cells: impl Iterator<Item = &'a str>) -> Option<&'static str> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    // Three digits after a mark may be thousands.
    let mark = |cell: &str| {
        [",", "."].into_iter().find(|mark| {
            cell.split_once(mark)
                .is_some_and(|(whole, part)| is_digits(whole) && is_digits(part) && part.len() != 3)
        })
    };
    let mut marks = cells.filter_map(mark);
    let first = marks.next()?;
    marks.all(|other| other == first).then_some(first)
}

/// By the column itself, the whole sheet, the next column, the titles, or else the delimiter: a
/// semicolon is used where the comma is taken.
fn decimal_mark(sheet: &Spreadsheet, column: usize) -> &'static str {
    let in_column = |column: usize| mark_of(sheet.rows.iter().map(|row| row.cell(column)));
    // A title gives its column's maximum after a colon.
    let after_colons = sheet.header.cells.iter().flat_map(|title| title.split(':').skip(1));
    let maximums = after_colons.filter_map(|rest| rest.trim_start().split([' ', '>', ']']).next());
    let cells = sheet.rows.iter().flat_map(|row| &row.cells).map(|cell| cell.trim());
    let found = in_column(column)
        .or_else(|| mark_of(cells))
        .or_else(|| in_column(column + 1))
        .or_else(|| mark_of(maximums));
    found.unwrap_or(if sheet.delimiter == b';' { "," } else { "." })
}

/// The file, which was read as `sheet`, with numbers or blanks in some rows of one column.
pub fn with_numbers(
    file: &[u8],
    sheet: &Spreadsheet,
    column: usize,
    mut numbers: Vec<(&Row, Option<f64>)>,
) -> Vec<u8> {
    let (mut text, mark) = (sheet.text.clone(), decimal_mark(sheet, column));
    numbers.sort_by_key(|(row, _)| std::cmp::Reverse(row.span.start));
    for (row, number) in numbers {
        let cell = number.map_or_else(String::new, |number| number.to_string().replace('.', mark));
        let (span, lacking) = cell_span(sheet, row, column);
        let is_quoted =
            cell.as_bytes().contains(&sheet.delimiter) || sheet.text[span.clone()].starts_with('"');
        let (quote, gap) = (
            if is_quoted { "\"" } else { "" },
            char::from(sheet.delimiter).to_string().repeat(lacking),
        );
        text.replace_range(span, &format!("{gap}{quote}{cell}{quote}"));
    }
    encoded(&text, file)
}
