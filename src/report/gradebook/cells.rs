//! Puts numbers into a column of a CSV file, with the decimal mark that the file uses.

use formats::spreadsheet::{Row, Spreadsheet};
use formats::spreadsheet_edit::SpreadsheetEdit;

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
    numbers: Vec<(&Row, Option<f64>)>,
) -> Vec<u8> {
    let (mut edit, mark) = (SpreadsheetEdit::of(sheet), decimal_mark(sheet, column));
    for (row, number) in numbers {
        let cell = number.map_or_else(String::new, |number| number.to_string().replace('.', mark));
        edit.set(row, &[(column, cell)]);
    }
    edit.encoded_like(file)
}
