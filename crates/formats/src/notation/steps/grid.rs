//! Tables of any kind: with cells from the markup, between bars, or aligned with spaces.

use super::line::StepLine;
use crate::lexical::scan::split;

#[derive(Clone, Debug)]
pub struct GridRow {
    pub cells: Vec<String>,
    pub line: u32,
}

impl GridRow {
    /// A row may end early, and its other cells are then blank.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

pub type StepTable = Vec<GridRow>;

const WALLS: [char; 4] = ['\t', '|', '│', '&'];

fn is_ruled(text: &str) -> bool {
    (text.contains("---") || text.contains("===") || text.contains("──"))
        && text.chars().all(|c| "-=+|:─│┼┬┴├┤┌┐└┘ \t".contains(c))
}

/// Each run of lines that are laid out alike. A paragraph of prose is one too, for the reader to refuse.
pub fn grids(lines: &[StepLine]) -> Vec<StepTable> {
    let wall = |line: &StepLine| WALLS.into_iter().find(|&wall| line.text.contains(wall));
    let rows: Vec<&StepLine> =
        lines.iter().filter(|line| !line.is_drawing && !is_ruled(&line.text)).collect();
    let mut runs: Vec<(Option<char>, Vec<&StepLine>)> = Vec::new();
    for (index, &line) in rows.iter().enumerate() {
        // A table's row with one cell has no wall.
        let is_short = split(&line.text, |c| c == ' ', |_| true)
            .iter()
            .filter(|piece| !piece.is_empty())
            .count()
            <= 3
            && !line.text.trim_end().ends_with([':', '.']);
        let of_next = || {
            rows.get(index + 1)
                .filter(|next| is_short && !next.follows_gap)
                .and_then(|next| wall(next))
        };
        match runs.last_mut().filter(|_| !line.follows_gap) {
            Some((own, run))
                if *own == wall(line) || own.is_some() && wall(line).is_none() && is_short =>
            {
                run.push(line)
            }
            _ => runs.push((wall(line).or_else(of_next), vec![line])),
        }
    }
    runs.into_iter()
        .map(|(wall, run)| wall.map_or_else(|| aligned(&run), |wall| walled(&run, wall)))
        .collect()
}

fn walled(lines: &[&StepLine], wall: char) -> StepTable {
    // One bar may only set off the margin of a table that is aligned with spaces.
    let has_margin = |line: &&StepLine| {
        line.text
            .split_once('|')
            .is_some_and(|(margin, rest)| !margin.trim().is_empty() && !rest.contains('|'))
    };
    if wall == '|'
        && lines.iter().all(has_margin)
        && lines.iter().any(|line| line.text.trim().contains("  "))
    {
        let plain: Vec<StepLine> = lines
            .iter()
            .map(|&line| StepLine { text: line.text.replace('|', " "), ..line.clone() })
            .collect();
        return aligned(&plain.iter().collect::<Vec<_>>());
    }
    let is_framed = wall != '\t'
        && wall != '&'
        && lines.iter().all(|line| line.text.trim_start().starts_with(wall));
    let row = |line: &&StepLine| {
        let text = line.text.trim_end().trim_end_matches("\\\\");
        let framed = text.trim().strip_prefix(wall).filter(|_| is_framed);
        let mut cells: Vec<String> =
            framed.unwrap_or(text).split(wall).map(|cell| cell.trim().to_owned()).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        GridRow { cells, line: line.number }
    };
    lines.iter().map(row).collect()
}

/// A line's cells, each with the columns of its first and last character. `A, B` and `→ p` are one cell.
fn spaced(text: &str, is_wide: bool) -> Vec<(usize, usize, String)> {
    let (mut cells, mut offset): (Vec<(usize, usize, String)>, usize) = (Vec::new(), 0);
    for piece in split(text, |c| c == ' ', |_| true).into_iter().filter(|piece| !piece.is_empty()) {
        let at = offset + text[offset..].find(piece).unwrap_or(0);
        let first = text[..at].chars().count();
        let last = first + piece.chars().count() - 1;
        match cells.last_mut() {
            Some((_, end, cell))
                if is_wide && at == offset + 1
                    || cell.ends_with(',')
                    || ["->", "→", "*", "=>", "⇒"].contains(&&cell[..]) =>
            {
                *end = last;
                cell.extend([" ", piece]);
            }
            _ => cells.push((first, last, piece.to_owned())),
        }
        offset = at + piece.len();
    }
    cells
}

/// Where every cell stands under one cell of the fullest row, the gaps are blank cells.
fn aligned(lines: &[&StepLine]) -> StepTable {
    let has_wide_gaps = |line: &&&StepLine| line.text.trim().contains("  ");
    let is_wide = lines.iter().any(|line| {
        has_wide_gaps(&line)
            && spaced(&line.text, true).iter().any(|cell| {
                cell.2
                    .split(' ')
                    .filter(|word| word.len() > 2 && word.chars().all(char::is_alphabetic))
                    .count()
                    > 1
            })
    });
    let rows: Vec<_> = lines.iter().map(|line| spaced(&line.text, is_wide)).collect();
    let fullest = rows.iter().max_by_key(|row| row.len()).cloned().unwrap_or_default();
    let placed = |row: &Vec<(usize, usize, String)>| {
        let mut cells: Vec<String> = Vec::new();
        for (first, last, text) in row {
            let column = (cells.len()..fullest.len())
                .find(|&column| *first <= fullest[column].1 && fullest[column].0 <= *last)?;
            cells.resize(column, String::new());
            cells.push(text.clone());
        }
        Some(cells)
    };
    let packed =
        |row: &Vec<(usize, usize, String)>| row.iter().map(|cell| cell.2.clone()).collect();
    let all_placed: Option<Vec<Vec<String>>> = rows
        .iter()
        .map(|row| placed(row).or_else(|| (row.len() == fullest.len()).then(|| packed(row))))
        .collect();
    let cells = all_placed.unwrap_or_else(|| rows.iter().map(packed).collect());
    cells.into_iter().zip(lines).map(|(cells, line)| GridRow { cells, line: line.number }).collect()
}
