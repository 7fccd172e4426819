//! CYK tables, in any of their usual orientations.
//!
//! The orientation is told from where the cells are: nothing stands outside the triangle, and the cells of
//! single letters are all filled, and alike for like letters. The grammar's rules are never consulted.

use std::collections::{BTreeMap, BTreeSet};

use formats::diagnostic::Diagnostic;
use formats::lexical::signs::Sign;
use formats::lexical::table::Table;
use formats::notation::steps::grid::grids;
use formats::notation::steps::lexicon::Lexicon;
use formats::notation::steps::line::{
    Fixed, StepLine, doubt, fixed, nothing_like, without_commands,
};
use theory::alphabet::Symbol;
use theory::context_free::grammar::{Grammar, Variable};
use theory::stepwise::table::{CykSpan, CykTable};

static NOISE: Fixed =
    Fixed::new(|| fixed(r"<[^>]*>|\^\{[^}]*\}|\([^()]*\d[^()]*\)|(?:^|[\s,{])\d+\b"));
static ENTRY: Fixed = Fixed::new(|| {
    fixed(r"[A-Za-z](?:_\{?|\[|\()\s*(\d+?)[ ,]*(\d+)\s*[\])}]?\s*=(?:[^{=∅]*=)*\s*(\{[^}]*\}|∅)")
});

/// The row and column of a piece, in a square as wide as the word is long.
type Orientation = fn(CykSpan, usize) -> (usize, usize);

/// The commonest come first. A row is a length, a first position or a last one; and so is a column.
const ORIENTATIONS: [Orientation; 7] = [
    |cell, _| (cell.length - 1, cell.start),
    |cell, size| (size - cell.length, cell.start),
    |cell, _| (cell.start, cell.start + cell.length - 1),
    |cell, _| (cell.start, cell.length - 1),
    |cell, _| (cell.length - 1, cell.start + cell.length - 1),
    |cell, size| (size - cell.length, cell.start + cell.length - 1),
    |cell, _| (cell.start + cell.length - 1, cell.start),
];

#[derive(Clone, Debug, PartialEq)]
enum CykCell {
    Blank,
    Variables(BTreeSet<Variable>),
    /// A letter, a number or a word.
    Heading,
}

impl CykCell {
    fn has_variables(&self) -> bool {
        matches!(self, Self::Variables(set) if !set.is_empty())
    }
}

pub struct WrittenCyk {
    pub cells: CykTable,
    /// Each cell's row and column as the student has them, and its line.
    pub places: BTreeMap<CykSpan, (usize, usize, u32)>,
    pub doubt: Option<Diagnostic>,
}

fn filling(cell: &str, variables: &Lexicon<Variable>) -> CykCell {
    let cleaned = NOISE.replace_all(&without_commands(cell), " ").replace('*', "");
    let listed = variables.set(cell).filter(|set| !set.is_empty()).or_else(|| {
        variables.set(cleaned.trim()).filter(|_| cleaned.contains(|c: char| !c.is_whitespace()))
    });
    match listed {
        Some(set) => CykCell::Variables(set.into_iter().collect()),
        None if cell.trim().is_empty()
            || cleaned.trim().is_empty() && !cell.contains(|c: char| c.is_ascii_digit()) =>
        {
            CykCell::Blank
        }
        None if cell.eq_ignore_ascii_case("x") || Sign::Cross.is(cell) => {
            CykCell::Variables(BTreeSet::new())
        }
        None => CykCell::Heading,
    }
}

/// The last table that has the word's shape, since some draw it again after each diagonal.
pub fn read(
    lines: &[StepLine],
    grammar: &Grammar,
    word: &[Symbol],
) -> Result<WrittenCyk, Diagnostic> {
    let variables =
        Lexicon::new(grammar.names.iter().cloned().zip(Variable::all(grammar.names.len())));
    // A single bar in each row only sets off the margin.
    let has_margin = lines.iter().all(|line| line.text.matches('|').count() < 2);
    let unbarred = |line: &StepLine| StepLine { text: line.text.replace('|', " "), ..line.clone() };
    let rows: Vec<StepLine> = if has_margin && word.len() > 2 {
        lines.iter().map(unbarred).collect()
    } else {
        lines.to_vec()
    };
    let table = grids(&rows)
        .iter()
        .rev()
        .find_map(|grid| oriented(body(grid, &variables, word.len()), word));
    let wanted = format!(
        "a CYK table for a word of {} symbols, with the grammar's variables in its cells",
        word.len()
    );
    table
        .or_else(|| listed(lines, &variables, word.len()))
        .ok_or_else(|| nothing_like(lines, &wanted))
}

/// The rows of a table without its headings, each with its line.
fn body(grid: &Table, variables: &Lexicon<Variable>, size: usize) -> Vec<(Vec<CykCell>, u32)> {
    let mut rows: Vec<(Vec<CykCell>, u32)> = grid
        .iter()
        .map(|row| (row.cells.iter().map(|cell| filling(cell, variables)).collect(), row.line))
        .collect();
    rows.retain(|(cells, _)| {
        let count = |wanted: fn(&CykCell) -> bool| cells.iter().filter(|cell| wanted(cell)).count();
        let (headings, sets) = (
            count(|cell| *cell == CykCell::Heading),
            count(|cell| matches!(cell, CykCell::Variables(_))),
        );
        headings < 2 || sets > 0 && headings <= 2 && headings < size
    });
    let is_margin = |rows: &[(Vec<CykCell>, u32)]| {
        rows.iter().all(|(cells, _)| !matches!(cells.first(), Some(CykCell::Variables(_))))
            && rows.iter().any(|(cells, _)| !cells.is_empty())
    };
    while is_margin(&rows) {
        rows.iter_mut().for_each(|(cells, _)| drop(cells.drain(..cells.len().min(1))));
    }
    // A caption may stand above or below.
    while rows.len() > size
        && let Some(at) = [0, rows.len() - 1]
            .into_iter()
            .find(|&at| rows[at].0.iter().all(|cell| !matches!(cell, CykCell::Variables(_))))
    {
        rows.remove(at);
    }
    if rows.iter().any(|(cells, _)| cells.iter().skip(size).any(CykCell::has_variables)) {
        rows.iter_mut()
            .for_each(|(cells, _)| cells.retain(|cell| matches!(cell, CykCell::Variables(_))));
    }
    rows
}

fn oriented(rows: Vec<(Vec<CykCell>, u32)>, word: &[Symbol]) -> Option<WrittenCyk> {
    let (size, last_line) = (word.len(), rows.last()?.1);
    let filled =
        rows.iter().flat_map(|(cells, _)| cells).filter(|cell| cell.has_variables()).count();
    let missing = size.checked_sub(rows.len()).filter(|_| filled >= size.min(2))?;
    let readings: Vec<(usize, Vec<PlacedCell>)> = ORIENTATIONS
        .iter()
        .map(|&orientation| placed(&rows, orientation, size))
        .filter(|cells| cells.iter().filter(|cell| cell.filling.has_variables()).count() == filled)
        .filter_map(|cells| Some((misfits(&cells, word)?, cells)))
        .collect();
    let best = (0..readings.len()).min_by_key(|&at| readings[at].0)?;
    let (fewest, cells) = &readings[best];
    // One slip may make a commoner orientation fit worse than a rare one.
    let is_tied = readings.iter().enumerate().any(|(at, (misfits, others))| {
        *misfits <= fewest + usize::from(at < best)
            && others.iter().zip(cells).any(|(a, b)| a.variables() != b.variables())
    });
    let doubt = match cells.iter().find(|cell| *cell.filling == CykCell::Heading) {
        Some(unread) => doubt(
            unread.place.2,
            "A cell has something other than the grammar's variables, and was taken as empty.",
        ),
        None if missing > 0 => doubt(
            last_line,
            format!(
                "The table has {} rows for a word of {size} symbols, and the others were taken as empty.",
                rows.len()
            ),
        ),
        None => doubt(rows[0].1, "The table's shape leaves open which way round it is.")
            .filter(|_| is_tied),
    };
    Some(WrittenCyk {
        cells: cells.iter().map(|cell| (cell.stretch, cell.variables())).collect(),
        places: cells.iter().map(|cell| (cell.stretch, cell.place)).collect(),
        doubt,
    })
}

/// What one orientation takes to be the cell for a stretch of the word.
struct PlacedCell<'a> {
    stretch: CykSpan,
    filling: &'a CykCell,
    /// The row, the column and the line.
    place: (usize, usize, u32),
}

impl PlacedCell<'_> {
    fn variables(&self) -> BTreeSet<Variable> {
        if let CykCell::Variables(set) = self.filling { set.clone() } else { BTreeSet::new() }
    }
}

fn placed(
    rows: &[(Vec<CykCell>, u32)],
    orientation: fn(CykSpan, usize) -> (usize, usize),
    size: usize,
) -> Vec<PlacedCell<'_>> {
    // Rows that are wholly blank may be lost at the far end, and are at the top where the letters are below.
    let has_letters_below = orientation(CykSpan { length: 1, start: 0 }, size).0 > 0;
    let skipped = if has_letters_below { size - rows.len() } else { 0 };
    let last_line = rows[rows.len() - 1].1;
    let cell = |stretch: CykSpan| {
        let (row, column) = orientation(stretch, size);
        let written_row = row.checked_sub(skipped).and_then(|row| rows.get(row));
        let filling = written_row
            .and_then(|written_row| written_row.0.get(column))
            .unwrap_or(&CykCell::Blank);
        PlacedCell {
            stretch,
            filling,
            place: (row, column, written_row.map_or(last_line, |written_row| written_row.1)),
        }
    };
    CykSpan::all(size).map(cell).collect()
}

/// How many cells of single letters are empty, or differ for the same letter. `None` if half are empty.
fn misfits(cells: &[PlacedCell], word: &[Symbol]) -> Option<usize> {
    let letters: Vec<&PlacedCell> = cells.iter().filter(|cell| cell.stretch.length == 1).collect();
    let gaps = letters.iter().filter(|cell| !cell.filling.has_variables()).count();
    let differ = |a: &PlacedCell, b: &PlacedCell| {
        word[a.stretch.start] == word[b.stretch.start] && a.filling != b.filling
    };
    let unlike = (0..letters.len())
        .filter(|&at| letters[..at].iter().any(|other| differ(other, letters[at])))
        .count();
    (2 * gaps < word.len()).then_some(gaps + unlike)
}

/// `X[1,2] = {S}`, with the first and the last position; or with the first and the length.
fn listed(lines: &[StepLine], variables: &Lexicon<Variable>, size: usize) -> Option<WrittenCyk> {
    let mut entries = Vec::new();
    for line in lines {
        for found in ENTRY.captures_iter(&line.text) {
            entries.push((
                found[1].parse::<usize>().ok()?,
                found[2].parse::<usize>().ok()?,
                variables.set(&found[3])?,
                line.number,
            ));
        }
    }
    let (first, last_line) = (entries.iter().map(|entry| entry.0).min()?, entries.last()?.3);
    let (has_ends, has_fences) = (
        entries.iter().all(|entry| entry.0 <= entry.1),
        entries.iter().all(|entry| entry.0 < entry.1),
    );
    let places =
        CykSpan::all(size).map(|cell| (cell, (cell.length - 1, cell.start, last_line))).collect();
    let mut written = WrittenCyk {
        cells: CykSpan::all(size).map(|cell| (cell, BTreeSet::new())).collect(),
        places,
        doubt: None,
    };
    for (start, other, set, line) in &entries {
        let cell = CykSpan {
            start: start - first,
            length: if has_ends { other - start + usize::from(!has_fences) } else { *other },
        };
        *written.cells.get_mut(&cell)? = set.iter().copied().collect();
        written.places.get_mut(&cell)?.2 = *line;
    }
    if entries.len() < written.cells.len() {
        written.doubt = doubt(last_line, "The cells that are not listed were taken as empty.");
    }
    (entries.len() >= size).then_some(written)
}
