//! A transition table: aligned with spaces or tabs, in Markdown, or saved as CSV.

use super::entry::Names;
use super::header::{Header, Key};
use super::source::{Source, SourceLine};
use crate::kind::Kind;
use crate::lexical::empty_word::is_empty_word;
use crate::lexical::scan::{fields, split_at_arrow};
use crate::lexical::signs::shift;
use crate::lexical::table::{Cell, MarkedState, SEPARATORS, cells};
use crate::lexical::vocabulary::{Term, says_nothing};
use crate::reading::builder::AutomatonBuilder;
use crate::reading::reader::{Dialect, Reader};
use crate::wording::counted;
use theory::alphabet::Alphabet;
use theory::machine::Model;
use theory::place::Line;

struct StateRow<'a> {
    cells: Vec<Cell<'a>>,
    is_start: bool,
    accepts: bool,
    line: Line,
}

pub struct TransitionTable<'a> {
    symbols: Vec<Cell<'a>>,
    rows: Vec<StateRow<'a>>,
    is_aligned: bool,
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
        for cell in &mut row.cells {
            let MarkedState { name, is_start, accepts } = MarkedState::of(cell.text);
            (cell.text, row.is_start, row.accepts) =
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

/// Whether a line could be a row, and is no transition.
pub fn is_row(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t', '|', '*', '"', ',', ';', '\\']);
    let is_equation = !text.contains('\t') && text.contains(" = ");
    let first_cell = text.split('\t').next().unwrap_or(text);
    let is_heading = text.contains('\t')
        && split_at_arrow(first_cell).is_some_and(|(_, right)| right.is_empty());
    !is_equation
        && (is_heading || split_at_arrow(text).is_none_or(|(left, _)| left.is_empty()))
        && !text.match_indices(')').any(|(at, _)| text[at + 1..].trim_start().starts_with('='))
}

/// The table that the lines are, with the row of symbols first. `has_start` says that the start
/// state is named elsewhere.
pub fn find<'a>(
    lines: &'a [SourceLine],
    has_start: bool,
    alphabet: &Alphabet,
) -> Option<TransitionTable<'a>> {
    SEPARATORS.into_iter().find_map(|separator| table_at(lines, separator, has_start, alphabet))
}

impl TransitionTable<'_> {
    /// The text of each cell, without its marks.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().flat_map(|row| &row.cells).map(|cell| cell.text)
    }

    /// Whether a row is marked as this key would mark it.
    pub fn marks(&self, key: Key) -> bool {
        self.rows
            .iter()
            .any(|row| key == Key::Start && row.is_start || key == Key::Accept && row.accepts)
    }
}

/// Whether a heading names an input: symbols of the alphabet, or any single character but a corner's.
pub fn is_symbol(text: &str, alphabet: &Alphabet) -> bool {
    let listed =
        |piece: &str| alphabet.declares(piece.trim()) || is_empty_word(piece.trim(), alphabet);
    !text.is_empty()
        && (text.split(',').all(listed) || text.chars().count() == 1 && !"δΔQ".contains(text))
}

/// The symbol in a heading such as `Input a` or `δ(q, a)`.
pub fn symbol_in(heading: &str) -> &str {
    let applied =
        heading.strip_prefix("δ(").and_then(|rest| rest.strip_suffix(')')?.split_once(','));
    let is_announced = |(word, _): &(&str, &str)| Term::any_has(&[Term::Input, Term::Read], word);
    let symbol =
        applied.or(heading.rsplit_once(" on ")).or(heading.split_once(' ').filter(is_announced));
    symbol.map_or(heading, |(_, symbol)| symbol.trim_start_matches(['=', ':', ' ']))
}

/// A heading's cells after its corner. The rows below have up to `widest` cells after their state.
fn heading_symbols<'a>(
    heading: &'a str,
    separator: char,
    widest: usize,
    alphabet: &Alphabet,
) -> Vec<Cell<'a>> {
    let mut symbols = cells(heading, separator);
    for cell in &mut symbols {
        cell.text = symbol_in(cell.text);
    }
    let corner = symbols.iter().take_while(|cell| !is_symbol(cell.text, alphabet)).count();
    let has_letter_for_corner = symbols.len() == widest + 1
        && !alphabet.declares(symbols[0].text)
        && alphabet.declared() > 0;
    symbols.split_off(corner.max(usize::from(has_letter_for_corner)))
}

/// The table that these lines make under one separator.
fn table_at<'a>(
    lines: &'a [SourceLine],
    separator: char,
    has_start: bool,
    alphabet: &Alphabet,
) -> Option<TransitionTable<'a>> {
    let (heading, body) = lines.split_first()?;
    let is_used =
        heading.text.contains(separator) && body.iter().any(|line| line.text.contains(separator));
    if separator != ' ' && !is_used {
        return None;
    }
    let rows: Vec<StateRow> =
        body.iter().filter_map(|line| StateRow::new(line, separator)).collect();
    let widest = rows.iter().map(|row| row.cells.len() - 1).max()?;
    let symbols = heading_symbols(&heading.text, separator, widest, alphabet);
    let is_marked = rows.iter().any(|row| row.is_start) || has_start;
    let is_full = rows.len() > 1
        && rows.iter().all(|row| {
            row.cells.len() == symbols.len() + 1 && !row.cells[0].text.contains(['(', '*', '|'])
        });
    let fits = !symbols.is_empty()
        && widest > 0
        && symbols.iter().all(|cell| is_symbol(cell.text, alphabet));
    let has_more_rows_of_symbols =
        rows[0].cells.iter().skip(1).all(|cell| alphabet.declares(cell.text))
            && !rows[0].is_start
            && widest > symbols.len();
    (fits && !has_more_rows_of_symbols && (is_marked || is_full)).then_some(TransitionTable {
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
    let is_instruction = |cell: &str| {
        let parts = fields(cell.trim_matches(['(', ')']), false);
        parts.len() == 3
            && shift(parts[2]).is_some()
            && (cell.starts_with('(') || reader.expects(Kind::Tm))
    };
    let is_filled = |cell: &str| !says_nothing(cell);
    let mut filled = table
        .rows
        .iter()
        .flat_map(|row| &row.cells[1..])
        .map(|cell| cell.text)
        .filter(|cell| is_filled(cell))
        .peekable();
    (filled.peek().is_some() && filled.all(is_instruction)).then_some(())?;
    let mut typed = Source { headers: source.headers.clone(), lines: Vec::new() };
    for row in &table.rows {
        let (state, line) = (row.cells[0].text, row.line);
        let marks = [(Key::Start, row.is_start), (Key::Accept, row.accepts)]
            .into_iter()
            .filter(|&(_, is_set)| is_set);
        typed.headers.extend(marks.map(|(key, _)| Header { key, value: state.to_owned(), line }));
        let cells = row.cells[1..].iter().map(|cell| cell.text);
        for (column, cell) in
            columns(table, row)?.into_iter().zip(cells).filter(|(_, cell)| is_filled(cell))
        {
            typed.lines.push(SourceLine {
                number: line,
                text: format!("{state} {} -> {cell}", table.symbols[column].text),
            });
        }
    }
    Some(typed)
}

pub fn read(table: TransitionTable, source: &Source, reader: &mut Reader) -> Option<Model> {
    if let Some(typed) = as_instructions(&table, source, reader) {
        return super::turing::read(&typed, reader);
    }
    if let Some(row) = table.rows.iter().find(|_| reader.context.kinds == [Kind::Tm]) {
        return reader.syntax(
            row.line,
            "Each cell of a Turing machine's table is like `(q1, X, R)`, or `-` for no move.",
        );
    }
    let mut names = Names::new(table.rows.iter().map(|row| row.cells[0].text));
    let states: Vec<_> =
        table.rows.iter().map(|row| names.one(row.cells[0].text, row.line)).collect();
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
        for (column, cell) in columns.into_iter().zip(&row.cells[1..]) {
            for to in names.list(MarkedState::of(cell.text).name, row.line, reader) {
                builder.connect(
                    (from, to),
                    table.symbols[column].text,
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
    let under = |cell: &Cell| {
        table.symbols.iter().position(|symbol| cell.columns.contains(&symbol.columns.start))
    };
    cells.iter().map(under).collect()
}
