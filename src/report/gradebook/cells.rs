//! Changes cells of a CSV file, and leaves every other byte as it was.

use std::ops::Range;

use encoding_rs::{UTF_16BE, UTF_16LE};

use crate::formats::decode::detect;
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
    let detected = detect(like);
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

fn has_decimal_comma(sheet: &Spreadsheet) -> bool {
    let is_decimal = |cell: &str, mark: char| {
        cell.split_once(mark).is_some_and(|(whole, part)| {
            part.len() < 3 && [whole, part].iter().all(|digits| digits.parse::<u32>().is_ok())
        })
    };
    let uses =
        |mark| sheet.rows.iter().flat_map(|row| &row.cells).any(|cell| is_decimal(cell, mark));
    uses(',') && !uses('.')
}

/// The file, which was read as `sheet`, with numbers or blanks in some rows of one column.
pub fn with_numbers(
    file: &[u8],
    sheet: &Spreadsheet,
    column: usize,
    mut numbers: Vec<(&Row, Option<f64>)>,
) -> Vec<u8> {
    let (mut text, mark) = (sheet.text.clone(), if has_decimal_comma(sheet) { "," } else { "." });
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
