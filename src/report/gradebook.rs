//! Fills one column of an LMS's own gradebook export, and leaves every other byte as it was.

use std::ops::Range;

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::json::{Stored, StoredStudent};
use crate::grading::exchange::{
    Columns, Pairing, Person, Row, Sheet, detect, keyword, number, pair,
};
use crate::grading::{code, listed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum System {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
}

/// What was filled in, and who was not.
#[derive(Default)]
pub struct Filled {
    pub bytes: Vec<u8>,
    pub system: String,
    pub column: String,
    pub count: usize,
    /// A heading, and the people under it.
    pub left_out: Vec<(&'static str, Vec<String>)>,
    pub warnings: Vec<String>,
}

/// Moodle's titles are in the teacher's language, but each row starts with a word and a number.
fn participant(row: &Row) -> Option<&str> {
    let cell = row.cell(0);
    let word = cell.trim_end_matches(|c: char| c.is_ascii_digit());
    (word.len() < cell.len() && word.contains(char::is_alphabetic)).then(|| &cell[word.len()..])
}

fn system_of(sheet: &Sheet) -> Option<System> {
    let has = |title| sheet.header.column(title).is_some();
    match () {
        () if has("endoflineindicator") || has("orgdefinedid") => Some(System::Brightspace),
        () if has("id") && has("section") => Some(System::Canvas),
        () if has("username") || sheet.header.cells.iter().any(|title| title.contains("] |")) => {
            Some(System::Blackboard)
        }
        () => (!sheet.rows.is_empty() && sheet.rows.iter().all(|row| participant(row).is_some()))
            .then_some(System::Moodle),
    }
}

/// The assignment's name, if the title is that of a column of grades.
fn assignment(system: System, title: &str) -> Option<&str> {
    match system {
        System::Canvas => title
            .strip_suffix(')')?
            .rsplit_once(" (")
            .filter(|(_, id)| id.parse::<u64>().is_ok())
            .map(|(name, _)| name),
        System::Moodle => (title == "Grade").then_some(title),
        System::Blackboard => title
            .rsplit_once('|')
            .map(|(name, _)| name.split(" [").next().unwrap_or(name))
            .filter(|name| !["Total", "Weighted Total"].contains(name)),
        System::Brightspace => title.split_once(" Points Grade").map(|(name, _)| name),
    }
}

/// The column that was named; else the only column of grades, or the one named like the course.
fn column_of(
    sheet: &Sheet,
    system: System,
    named: Option<&str>,
    course: &str,
) -> Result<usize, String> {
    let titles = || (0..sheet.header.cells.len()).map(|column| (column, sheet.header.cell(column)));
    let grades: Vec<(usize, &str)> =
        titles().filter_map(|(column, title)| Some((column, assignment(system, title)?))).collect();
    let called = |wanted: &str| -> Vec<usize> {
        let exact: Vec<usize> = titles()
            .filter(|(_, title)| keyword(title) == keyword(wanted))
            .map(|(column, _)| column)
            .collect();
        if exact.is_empty() {
            grades
                .iter()
                .filter(|(_, name)| keyword(name) == keyword(wanted))
                .map(|&(column, _)| column)
                .collect()
        } else {
            exact
        }
    };
    let found = match (named, &grades[..]) {
        (None, [(only, _)]) => vec![*only],
        (named, _) => called(named.unwrap_or(course)),
    };
    if let [column] = found[..] {
        return Ok(column);
    }
    let choices = if grades.is_empty() { titles().collect() } else { grades };
    Err(format!(
        "name the column to fill with `--column`: {}",
        listed(choices.iter().map(|&(column, _)| code(sheet.header.cell(column))), "or")
    ))
}

/// What the gradebook says that the assignment is worth.
fn maximum(sheet: &Sheet, column: usize) -> Option<f64> {
    let title = sheet.header.cell(column);
    let in_title = title
        .split_once("Pts:")
        .or(title.split_once("MaxPoints:"))
        .and_then(|(_, rest)| number(rest.trim_start().split([' ', '>', ']']).next()?));
    let in_row = || {
        sheet
            .rows
            .iter()
            .find(|row| row.cell(0).contains("Points Possible"))
            .and_then(|row| number(row.cell(column)))
    };
    let in_column = || number(sheet.rows.first()?.cell(sheet.header.column("maximumgrade")?));
    in_title.or_else(in_row).or_else(in_column)
}

/// The place of a cell in the text, or the end of a row that is too short and how many delimiters it lacks.
fn cell_span(sheet: &Sheet, row: &Row, column: usize) -> (Range<usize>, usize) {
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

/// On failure, the cause. With `scale`, grades are scaled to the gradebook's own maximum.
pub fn fill(
    export: &[u8],
    results: &Stored,
    named: Option<&str>,
    scale: bool,
) -> Result<Filled, String> {
    let sheet = Sheet::read(export, |row| {
        row.cells.iter().filter(|cell| !cell.trim().is_empty()).count() > 1
    })?
    .ok_or("it has no row of column titles")?;
    let system = system_of(&sheet).ok_or("it is not an export of Canvas, Moodle (the offline grading worksheet), Blackboard or Brightspace")?;
    let column = column_of(&sheet, system, named, &results.title)?;
    let columns = Columns::of(&sheet.header);
    let person = |row: &Row| {
        let listed = columns.as_ref().and_then(|columns| columns.person(row));
        let Some(id) = participant(row).filter(|_| system == System::Moodle) else { return listed };
        let listed = listed.unwrap_or_default();
        Some(Person {
            name: listed.name.or_else(|| Some(row.cell(1).to_owned())),
            keys: [vec![id.to_owned()], listed.keys].concat(),
        })
    };
    let (rows, people): (Vec<&Row>, Vec<Person>) =
        sheet.rows.iter().filter_map(|row| Some((row, person(row)?))).unzip();
    let students: Vec<Person> = results.students.iter().map(StoredStudent::person).collect();

    let mut filled = Filled {
        system: format!("{system:?}"),
        column: sheet.header.cell(column).to_owned(),
        ..Filled::default()
    };
    let (ours, theirs) = (
        results.students.first().map_or(0.0, |student| student.max_points),
        maximum(&sheet, column),
    );
    let factor =
        match theirs {
            Some(theirs) if scale && ours > 0.0 => theirs / ours,
            None if scale => return Err(
                "it does not say what the column is worth, so `--scale` has nothing to scale to"
                    .to_owned(),
            ),
            _ => 1.0,
        };
    filled.warnings.extend(theirs.filter(|&theirs| !scale && theirs != ours).map(|theirs| {
        format!("The column is worth {theirs} points and the course {ours}. Pass `--scale` to convert the grades.")
    }));
    let is_decimal = |cell: &str, mark: char| {
        cell.split_once(mark).is_some_and(|(whole, part)| {
            part.len() < 3 && [whole, part].iter().all(|digits| digits.parse::<u32>().is_ok())
        })
    };
    let uses =
        |mark| sheet.rows.iter().flat_map(|row| &row.cells).any(|cell| is_decimal(cell, mark));
    let has_decimal_comma = uses(',') && !uses('.');

    let (mut edits, mut lists) = (Vec::new(), [const { Vec::new() }; 5]);
    let mut is_graded = vec![false; rows.len()];
    for (student, pairing) in results.students.iter().zip(pair(&students, &people)) {
        let Pairing::With(index) = pairing else {
            lists[usize::from(pairing == Pairing::Ambiguous)].push(student.id.clone());
            continue;
        };
        is_graded[index] = true;
        if rows[index].cell(column).eq_ignore_ascii_case("ex") {
            lists[2].push(student.id.clone());
            continue;
        }
        let is_open = student.answers.iter().any(|answer| answer.points.is_none());
        let grade = if is_open {
            String::new()
        } else {
            ((student.points * factor * 100.0).round() / 100.0).to_string()
        };
        let grade = if has_decimal_comma { grade.replace('.', ",") } else { grade };
        let (span, lacking) = cell_span(&sheet, rows[index], column);
        let is_quoted = grade.as_bytes().contains(&sheet.delimiter)
            || sheet.text[span.clone()].starts_with('"');
        let quote = if is_quoted { "\"" } else { "" };
        edits.push((
            span,
            format!(
                "{}{quote}{grade}{quote}",
                char::from(sheet.delimiter).to_string().repeat(lacking)
            ),
        ));
        if is_open { lists[3].push(student.id.clone()) } else { filled.count += 1 }
    }
    let ungraded = people.iter().zip(is_graded).filter(|(_, is_graded)| !is_graded);
    lists[4].extend(
        ungraded.filter_map(|(person, _)| person.name.clone().or(person.keys.first().cloned())),
    );
    let headings = [
        "Graded, but not in the gradebook:",
        "Not filled, as more than one person has the name (a roster with ids settles it):",
        "Excused, and left so:",
        "Left blank, as an answer is undecided:",
        "In the gradebook, and left as they were:",
    ];
    filled.left_out = headings.into_iter().zip(lists).collect();
    let mut text = sheet.text.clone();
    edits.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
    edits.into_iter().for_each(|(span, cell)| text.replace_range(span, &cell));
    filled.bytes = encoded(&text, export);
    Ok(filled)
}
