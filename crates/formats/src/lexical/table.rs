//! Cutting lines into the cells of a table: cells from the markup, between walls, or aligned with spaces.

use std::ops::Range;

use super::scan::{split, unquoted};
use super::signs::{Sign, after_arrow};
use super::vocabulary::{Term, first_word, says_nothing, yes_or_no};

/// What may stand between the cells of a transition table, the surest first.
pub const SEPARATORS: [char; 5] = ['|', ';', '\t', ',', ' '];
/// The separators that show a line to be a row, whatever its cells hold.
const WALLS: [char; 4] = ['\t', '|', '│', '&'];
/// A line without a wall may be a row of one cell, if it has no more pieces than this.
const MOST_PIECES_OF_A_CELL: usize = 3;

/// A cell's text, and the columns of the line that it covers.
#[derive(Clone)]
pub struct Cell<'a> {
    pub text: &'a str,
    pub columns: Range<usize>,
}

/// The cells of a line, without the blank ones at its end. `nests` says that brackets hold a cell together.
fn cut(line: &str, separator: char, nests: bool) -> Vec<Cell<'_>> {
    let mut pieces = split(line, |c| c == separator || separator == ' ' && c == '\t', |_| nests);
    pieces.retain(|piece| separator != ' ' || !piece.is_empty());
    while pieces.pop_if(|piece| piece.is_empty()).is_some() {}
    let (mut offset, mut column) = (0, 0);
    let placed = |text| {
        let start = offset + line[offset..].find::<&str>(text).unwrap_or(0);
        let first = column + line[offset..start].chars().count();
        (offset, column) = (start + text.len(), first + text.chars().count());
        Cell { text, columns: first..column }
    };
    pieces.into_iter().map(placed).collect()
}

/// The cells of a row whose separator is known, without their quotes.
pub fn cells(row: &str, separator: char) -> Vec<Cell<'_>> {
    let unframed = row.trim().strip_prefix('|').filter(|_| separator == '|').unwrap_or(row);
    // A lone bracket in the row of symbols is a symbol.
    let is_bracket = |cell: &str| matches!(cell, "(" | ")" | "[" | "]");
    let mut cells = cut(unframed, separator, !unframed.split([separator, ' ']).any(is_bracket));
    for cell in &mut cells {
        cell.text = unquoted(cell.text).unwrap_or(cell.text).trim();
    }
    cells
}

/// Whether a line has nothing but what is drawn between cells and rows.
pub fn is_only_lines(text: &str) -> bool {
    text.chars().all(|c| "-=+|:;,\" \t─│┼┬┴├┤┌┐└┘".contains(c))
}

/// Whether a line is drawn between two rows. A row of single dashes is none.
fn is_ruled(text: &str) -> bool {
    ["---", "===", "──"].iter().any(|stroke| text.contains(stroke)) && is_only_lines(text)
}

/// A state as the first cell of its row has it.
pub struct MarkedState<'a> {
    pub name: &'a str,
    pub is_start: bool,
    pub accepts: bool,
}

impl<'a> MarkedState<'a> {
    /// Reads `→*p`, `**p**` or `p (start)`.
    pub fn of(cell: &'a str) -> Self {
        let mut state = Self { name: cell, is_start: false, accepts: false };
        while let Some(rest) = state.take_mark() {
            state.name = rest;
        }
        Self { name: state.name.trim(), ..state }
    }

    /// Notes one mark of the name, and gives the name without it.
    fn take_mark(&mut self) -> Option<&'a str> {
        let name = self.name.trim();
        if let Some(bold) = name.strip_prefix("**").and_then(|rest| rest.strip_suffix("**")) {
            return Some(bold);
        }
        if let Some(rest) = after_arrow(name).or(name.strip_prefix('>')) {
            self.is_start = true;
            return Some(rest);
        }
        let unescaped = name.strip_prefix('\\').unwrap_or(name);
        if let Some(rest) = Sign::Accepting.after(unescaped).or(name.strip_suffix('*')) {
            self.accepts = true;
            return Some(rest);
        }
        let (rest, remark) = name.strip_suffix(')')?.rsplit_once('(')?;
        // In `(final, not dead)` only the second part is denied.
        let parts = || remark.split([',', ';']).filter(|part| !Term::any_in(&Term::DENIALS, part));
        self.is_start |= parts().any(|part| Term::Start.is_in(part));
        self.accepts |= parts().any(|part| Term::Accept.is_in(part));
        Term::any_in(&[Term::Start, Term::Accept], remark).then_some(rest)
    }
}

/// Whether a cell under a heading such as "Accepting" has a mark. `None` if that cannot be told: an `x` is a
/// mark, so `×` may be either.
pub fn is_marked(cell: &str) -> Option<bool> {
    let first_word = &cell[..cell.ceil_char_boundary(first_word(cell).max(1))];
    match cell {
        "x" | "X" | "*" | "1" | "+" => Some(true),
        "×" => None,
        _ if cell == "0" || says_nothing(cell) => Some(false),
        _ => yes_or_no(first_word)
            .or(Term::any_in(&[Term::Not, Term::Reject], cell).then_some(false)),
    }
}

/// A line that may be a row, where the separator is still to be found.
#[derive(Clone, Copy)]
pub struct TableLine<'a> {
    pub number: u32,
    pub text: &'a str,
    pub follows_gap: bool,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub cells: Vec<String>,
    pub line: u32,
}

impl Row {
    /// A row may end early, and its other cells are then blank.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

pub type Table = Vec<Row>;

/// Each run of lines that are laid out alike. A paragraph of prose is one too, for the reader to refuse.
pub fn tables<'a>(lines: impl Iterator<Item = TableLine<'a>>) -> Vec<Table> {
    let wall_of = |line: &TableLine| WALLS.into_iter().find(|&wall| line.text.contains(wall));
    let lines: Vec<TableLine> = lines.filter(|line| !is_ruled(line.text)).collect();
    let mut runs: Vec<(Option<char>, Vec<TableLine>)> = Vec::new();
    for (index, &line) in lines.iter().enumerate() {
        let wall = wall_of(&line);
        let is_one_cell = wall.is_none()
            && cut(line.text, ' ', true).len() <= MOST_PIECES_OF_A_CELL
            && !line.text.trim_end().ends_with([':', '.']);
        let below = lines.get(index + 1).filter(|next| is_one_cell && !next.follows_gap);
        match runs.last_mut().filter(|_| !line.follows_gap) {
            Some((wall_above, run)) if *wall_above == wall || is_one_cell => run.push(line),
            _ => runs.push((wall.or(below.and_then(wall_of)), vec![line])),
        }
    }
    let table = |(wall, run): (Option<char>, Vec<TableLine>)| {
        let cells = match wall {
            Some(wall) => walled(&run, wall),
            None => aligned(&run.iter().map(|line| line.text).collect::<Vec<_>>()),
        };
        cells.into_iter().zip(run).map(|(cells, line)| Row { cells, line: line.number }).collect()
    };
    runs.into_iter().map(table).collect()
}

fn walled(lines: &[TableLine], wall: char) -> Vec<Vec<String>> {
    // One bar may only set off the margin of a table that is aligned with spaces.
    let has_margin = |line: &TableLine| {
        let sides = line.text.split_once('|');
        sides.is_some_and(|(margin, rest)| !margin.trim().is_empty() && !rest.contains('|'))
    };
    if wall == '|' && lines.iter().all(has_margin) && lines.iter().any(|line| has_gap(line.text)) {
        let plain: Vec<String> = lines.iter().map(|line| line.text.replace('|', " ")).collect();
        return aligned(&plain.iter().map(String::as_str).collect::<Vec<_>>());
    }
    let is_framed = !matches!(wall, '\t' | '&')
        && lines.iter().all(|line| line.text.trim_start().starts_with(wall));
    let row = |line: &TableLine| {
        let text = line.text.trim_end().trim_end_matches("\\\\");
        let unframed = text.trim().strip_prefix(wall).filter(|_| is_framed).unwrap_or(text);
        texts(&cut(unframed, wall, false))
    };
    lines.iter().map(row).collect()
}

fn has_gap(text: &str) -> bool {
    text.trim().contains("  ")
}

fn texts(cells: &[Cell]) -> Vec<String> {
    cells.iter().map(|cell| cell.text.to_owned()).collect()
}

/// The cells between spaces, each with its columns. `A, B` and `→ p` are one cell, and with `needs_gap`
/// so is all that has single spaces.
fn spaced(line: &str, needs_gap: bool) -> Vec<(Range<usize>, String)> {
    let is_open = |text: &str| text.ends_with(',') || text == "*" || after_arrow(text) == Some("");
    let mut cells: Vec<(Range<usize>, String)> = Vec::new();
    for piece in cut(line, ' ', true) {
        match cells.last_mut() {
            Some((columns, text))
                if is_open(text) || needs_gap && piece.columns.start == columns.end + 1 =>
            {
                columns.end = piece.columns.end;
                text.extend([" ", piece.text]);
            }
            _ => cells.push((piece.columns, piece.text.to_owned())),
        }
    }
    cells
}

/// Where every cell stands under one cell of the fullest row, the gaps are blank cells.
fn aligned(lines: &[&str]) -> Vec<Vec<String>> {
    let is_word = |piece: &&str| piece.len() > 2 && piece.chars().all(char::is_alphabetic);
    let has_phrase = |line: &&str| {
        let is_phrase = |text: &str| text.split(' ').filter(is_word).count() > 1;
        has_gap(line) && spaced(line, true).iter().any(|(_, text)| is_phrase(text))
    };
    let needs_gap = lines.iter().any(has_phrase);
    let rows: Vec<_> = lines.iter().map(|line| spaced(line, needs_gap)).collect();
    let fullest = rows.iter().max_by_key(|row| row.len()).cloned().unwrap_or_default();
    let packed = |row: &Vec<(_, String)>| row.iter().map(|(_, text)| text.clone()).collect();
    let placed = |row: &Vec<(Range<usize>, String)>| {
        let mut cells: Vec<String> = Vec::new();
        for (columns, text) in row {
            let overlaps =
                |other: &Range<usize>| columns.start < other.end && other.start < columns.end;
            let Some(index) = (cells.len()..fullest.len()).find(|&at| overlaps(&fullest[at].0))
            else {
                return (row.len() == fullest.len()).then(|| packed(row));
            };
            cells.resize(index, String::new());
            cells.push(text.clone());
        }
        Some(cells)
    };
    let all_placed: Option<Vec<Vec<String>>> = rows.iter().map(placed).collect();
    all_placed.unwrap_or_else(|| rows.iter().map(packed).collect())
}
