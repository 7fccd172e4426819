//! A transition table: aligned with spaces or tabs, in Markdown, or saved as CSV.

use super::entry::Names;
use super::header::{Header, Key};
use super::source::{Source, SourceLine, skip_title};
use crate::formats::kind::Kind;
use crate::formats::notation::scan::{fields, split, split_at_arrow, unquoted};
use crate::formats::reading::builder::AutomatonBuilder;
use crate::formats::reading::reader::{Dialect, Reader};
use crate::formats::reading::turing::shift;
use crate::formats::wording::counted;
use crate::theory::machine::Model;
use crate::theory::place::Line;

struct StateRow<'a> {
    /// Each cell, with the column where it starts.
    cells: Vec<(usize, &'a str)>,
    is_start: bool,
    accepts: bool,
    line: Line,
}

pub struct TransitionTable<'a> {
    /// How many lines stand above the row of symbols.
    title_lines: usize,
    symbols: Vec<(usize, &'a str)>,
    rows: Vec<StateRow<'a>>,
    is_aligned: bool,
}

/// The name without its marks, whether it is the start, and whether it accepts.
fn unmark(mut name: &str) -> (&str, bool, bool) {
    let (mut is_start, mut accepts) = (false, false);
    loop {
        name = name.trim();
        if let Some(bold) = name.strip_prefix("**").and_then(|rest| rest.strip_suffix("**")) {
            name = bold;
        } else if let Some(rest) =
            ["-->", "->", "=>", "→", ">"].iter().find_map(|mark| name.strip_prefix(mark))
        {
            (name, is_start) = (rest, true);
        } else if let Some(rest) =
            name.strip_prefix("\\*").or(name.strip_prefix(['*', '←'])).or(name.strip_suffix('*'))
        {
            (name, accepts) = (rest, true);
        } else if let Some((rest, marks)) =
            name.strip_suffix(')').and_then(|rest| rest.rsplit_once('('))
            && let [starts, ends] = [["start", "init"], ["final", "accept"]]
                .map(|words| words.iter().any(|word| marks.to_lowercase().contains(word)))
            && (starts || ends)
        {
            (name, is_start, accepts) = (rest, is_start | starts, accepts | ends);
        } else {
            return (name, is_start, accepts);
        }
    }
}

fn cells(text: &str, separator: char) -> Vec<(usize, &str)> {
    let inner = if separator == '|' { text.trim().strip_prefix('|').unwrap_or(text) } else { text };
    // A lone bracket in the row of symbols is a symbol.
    let lone = inner.split([separator, ' ']).any(|cell| matches!(cell, "(" | ")" | "[" | "]"));
    let mut pieces = split(inner, |c| c == separator || (separator == ' ' && c == '\t'), |_| !lone);
    if separator == ' ' {
        pieces.retain(|piece| !piece.is_empty());
    }
    while pieces.last() == Some(&"") {
        pieces.pop();
    }
    let (mut offset, mut column) = (0, 0);
    let place = |piece: &str| {
        let start = offset + text[offset..].find(piece).unwrap_or(0);
        let own = column + text[offset..start].chars().count();
        (offset, column) = (start + piece.len(), own + piece.chars().count());
        own
    };
    let columns: Vec<usize> = pieces.iter().copied().map(place).collect();
    columns
        .into_iter()
        .zip(pieces.into_iter().map(|piece| unquoted(piece).unwrap_or(piece).trim()))
        .collect()
}

impl<'a> StateRow<'a> {
    fn new(line: &'a SourceLine, separator: char) -> Option<Self> {
        let mut row = Self {
            cells: cells(&line.text, separator),
            is_start: false,
            accepts: false,
            line: line.number,
        };
        // The marks may have cells of their own.
        let mut marks = 0;
        for (_, cell) in &mut row.cells {
            let (name, is_start, accepts) = unmark(cell);
            (*cell, row.is_start, row.accepts) =
                (name, row.is_start | is_start, row.accepts | accepts);
            if !name.is_empty() {
                break;
            }
            marks += 1;
        }
        row.cells.drain(..marks);
        (!row.cells.is_empty()).then_some(row)
    }
}

fn is_rule(line: &SourceLine) -> bool {
    line.text.chars().all(|c| "-=+|:;, \t─│┼\"".contains(c))
}

/// The table in the source, if its last lines are rows under a row of symbols.
pub fn find<'a>(source: &'a Source, reader: &Reader) -> Option<TransitionTable<'a>> {
    let has_transition = |line: &SourceLine| {
        let text = line.text.trim_start_matches([' ', '\t', '|', '*', '"', ',', ';', '\\']);
        split_at_arrow(text).is_some_and(|(left, _)| !left.is_empty())
            || text.contains(") =")
            || text.contains(")=")
    };
    let lines: Vec<(usize, &SourceLine)> =
        source.lines.iter().enumerate().filter(|(_, line)| !is_rule(line)).collect();
    if lines.len() < 2 || lines.iter().any(|(_, line)| has_transition(line)) {
        return None;
    }
    let heads = (0..lines.len() - 1)
        .take(10)
        .flat_map(|head| ['|', ';', '\t', ',', ' '].map(|separator| (head, separator)));
    heads
        .into_iter()
        .find_map(|(head, separator)| table_at(&lines[head..], separator, source, reader))
}

/// Whether a heading names an input: symbols of the alphabet, or any single character but a corner's.
fn is_symbol(text: &str, reader: &Reader) -> bool {
    let listed =
        |piece: &str| reader.alphabet.declares(piece.trim()) || reader.is_empty_word(piece.trim());
    !text.is_empty()
        && (text.split(',').all(listed) || text.chars().count() == 1 && !"δΔQ".contains(text))
}

/// A heading's cells after its corner. The rows below have up to `widest` cells after their state.
fn heading_symbols<'a>(
    heading: &'a str,
    separator: char,
    widest: usize,
    reader: &Reader,
) -> Vec<(usize, &'a str)> {
    let mut symbols = cells(heading, separator);
    for (_, text) in &mut symbols {
        let (word, symbol) = text.split_once(' ').unwrap_or_default();
        if ["input", "on", "read"].iter().any(|known| known.eq_ignore_ascii_case(word)) {
            *text = symbol;
        }
    }
    let corner = symbols.iter().take_while(|(_, text)| !is_symbol(text, reader)).count();
    let has_letter_for_corner = symbols.len() == widest + 1
        && !reader.alphabet.declares(symbols[0].1)
        && reader.alphabet.declared() > 0;
    symbols.split_off(corner.max(usize::from(has_letter_for_corner)))
}

/// The table that these lines make under one separator. Each comes with its place in the source.
fn table_at<'a>(
    lines: &[(usize, &'a SourceLine)],
    separator: char,
    source: &Source,
    reader: &Reader,
) -> Option<TransitionTable<'a>> {
    let (&(title_lines, heading), body) = lines.split_first()?;
    let is_used = heading.text.contains(separator)
        && body.iter().any(|(_, line)| line.text.contains(separator));
    if separator != ' ' && !is_used {
        return None;
    }
    let rows: Vec<StateRow> =
        body.iter().filter_map(|(_, line)| StateRow::new(line, separator)).collect();
    let widest = rows.iter().map(|row| row.cells.len() - 1).max()?;
    let symbols = heading_symbols(&heading.text, separator, widest, reader);
    let is_marked = rows.iter().any(|row| row.is_start) || source.header(Key::Start).is_some();
    let is_full = rows.len() > 1
        && rows.iter().all(|row| {
            row.cells.len() == symbols.len() + 1 && !row.cells[0].1.contains(['(', '*', '|'])
        });
    let fits = !symbols.is_empty()
        && widest > 0
        && symbols.iter().all(|(_, text)| is_symbol(text, reader));
    let has_more_rows_of_symbols =
        rows[0].cells.iter().skip(1).all(|(_, text)| reader.alphabet.declares(text))
            && !rows[0].is_start
            && widest > symbols.len();
    (fits && !has_more_rows_of_symbols && (is_marked || is_full)).then_some(TransitionTable {
        title_lines,
        symbols,
        rows,
        is_aligned: separator == ' ',
    })
}

/// The first line of what was probably meant as a table, where [`find`] found none.
pub fn attempted(source: &Source) -> Option<Line> {
    let rest = |line: &SourceLine| line.text.trim_start_matches([' ', '|', '*']).to_owned();
    let lefts: Vec<bool> = source
        .lines
        .iter()
        .filter_map(|line| split_at_arrow(&rest(line)).map(|(left, _)| left.is_empty()))
        .collect();
    (source.lines.len() > 2 && lefts == [true]).then(|| source.lines[0].number)
}

/// A table whose cells are a Turing machine's instructions, as the lines that one would type.
fn as_instructions(table: &TransitionTable, source: &Source, reader: &Reader) -> Option<Source> {
    let is_instruction = |&(_, cell): &(usize, &str)| {
        let parts = fields(cell.trim_matches(['(', ')']), false);
        parts.len() == 3
            && shift(parts[2]).is_some()
            && (cell.starts_with('(') || reader.expects(Kind::Tm))
    };
    let is_filled = |cell: &str| !matches!(cell, "" | "-" | "∅");
    let mut filled = table
        .rows
        .iter()
        .flat_map(|row| &row.cells[1..])
        .filter(|(_, cell)| is_filled(cell))
        .peekable();
    (filled.peek().is_some() && filled.all(is_instruction)).then_some(())?;
    let mut typed = Source { headers: source.headers.clone(), lines: Vec::new() };
    for row in &table.rows {
        let (state, line) = (row.cells[0].1, row.line);
        let marks = [(Key::Start, row.is_start), (Key::Accept, row.accepts)]
            .into_iter()
            .filter(|&(_, is_set)| is_set);
        typed.headers.extend(marks.map(|(key, _)| Header { key, value: state.to_owned(), line }));
        for (column, (_, cell)) in columns(table, row)?
            .into_iter()
            .zip(&row.cells[1..])
            .filter(|(_, (_, cell))| is_filled(cell))
        {
            typed.lines.push(SourceLine {
                number: line,
                text: format!("{state} {} -> {cell}", table.symbols[column].1),
            });
        }
    }
    Some(typed)
}

pub fn read(table: TransitionTable, source: &Source, reader: &mut Reader) -> Option<Model> {
    let titles: Vec<SourceLine> =
        source.lines[..table.title_lines].iter().filter(|line| !is_rule(line)).cloned().collect();
    skip_title(&titles, reader);
    if let Some(typed) = as_instructions(&table, source, reader) {
        return super::turing::read(&typed, reader);
    }
    if let Some(row) = table.rows.iter().find(|_| reader.context.kinds == [Kind::Tm]) {
        return reader.syntax(
            row.line,
            "Each cell of a Turing machine's table is like `(q1, X, R)`, or `-` for no move.",
        );
    }
    let mut names = Names::new(table.rows.iter().map(|row| row.cells[0].1));
    let states: Vec<_> = table.rows.iter().map(|row| names.one(row.cells[0].1, row.line)).collect();
    names.apply_headers(source, reader);
    let mut builder = AutomatonBuilder::default();
    for (row, &from) in table.rows.iter().zip(&states) {
        if row.is_start {
            names.states.start(from);
        }
        if row.accepts {
            names.states.accept(from);
        }
        let Some(columns) = columns(&table, row) else {
            let (has, wanted) =
                (counted(row.cells.len() - 1, "cell"), counted(table.symbols.len(), "symbol"));
            let advice = "Write `∅` where there is no transition, and several states as `{p, q}`.";
            reader.syntax::<()>(
                row.line,
                format!("This row has {has} after its state, but the table has {wanted}. {advice}"),
            );
            continue;
        };
        for (column, (_, cell)) in columns.into_iter().zip(&row.cells[1..]) {
            for to in names.list(unmark(cell).0, row.line, reader) {
                builder.connect(
                    (from, to),
                    table.symbols[column].1,
                    Dialect::Text,
                    row.line,
                    reader,
                )?;
            }
        }
    }
    builder.states = names.states;
    builder.finish("Put `->` before its name in the first column.", reader)
}

/// The column of each cell. Where spaces hide an empty cell, each must stand under its symbol.
fn columns(table: &TransitionTable, row: &StateRow) -> Option<Vec<usize>> {
    let cells = &row.cells[1..];
    if cells.len() > table.symbols.len() {
        return None;
    }
    if !table.is_aligned || cells.len() == table.symbols.len() {
        return Some((0..cells.len()).collect());
    }
    let under = |&(start, text): &(usize, &str)| {
        table
            .symbols
            .iter()
            .position(|&(column, _)| (start..start + text.chars().count()).contains(&column))
    };
    cells.iter().map(under).collect()
}
