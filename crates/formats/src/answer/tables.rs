//! Where a transition table starts and ends among a section's lines.

use super::candidate::{Candidate, Contents, Standing};
use super::clause::{Clause, Gist};
use super::remarks::{Mark, trailing_remark};
use crate::lexical::prose::{is_small_word, words};
use crate::notation::text::layouts::{self, Rewritten};
use crate::notation::text::source::SourceLine;
use crate::notation::text::table;
use theory::alphabet::Alphabet;

/// The row of symbols is looked for among this many lines at the top of a block.
const MOST_TITLES: usize = 10;

fn is_row(clause: &Clause, alphabet: &Alphabet) -> bool {
    let has_cells = clause.line.is_row() || clause.whole.contains(['|', '\t']);
    let is_sentence = || {
        clause.is_prose()
            && (words(&clause.text, alphabet).any(is_small_word)
                || clause.whole.trim_end().ends_with(['.', ':']))
    };
    let is_labelled = clause.mark != Mark::None && !has_cells;
    !matches!(clause.gist, Gist::Attachment | Gist::Headers(_))
        && table::is_row(&clause.whole)
        && !is_labelled
        && (has_cells || !is_sentence())
}

/// The indices of the rows from `start` on. Rows that are alike go on after an empty line.
pub fn rows_from(start: usize, clauses: &[Clause], alphabet: &Alphabet) -> Vec<usize> {
    let width = |index: usize| {
        clauses[index]
            .whole
            .split([' ', '\t', '|', ';'])
            .filter(|cell| !cell.is_empty() && !crate::lexical::table::is_only_lines(cell))
            .count()
    };
    let mut rows: Vec<usize> = Vec::new();
    let mut has_gap = false;
    for (index, clause) in clauses.iter().enumerate().skip(start) {
        has_gap |= clause.line.follows_gap;
        let is_between_rows = matches!(clause.gist, Gist::Headers(_))
            || crate::lexical::table::is_only_lines(&clause.whole) && clause.line.is_written();
        if is_between_rows && !rows.is_empty() {
            continue;
        }
        let goes_on = rows.last().is_none_or(|&above| {
            let is_alike =
                clause.line.role() == clauses[above].line.role() && clause.line.role().is_some();
            let is_as_wide = (width(above)..=width(above) + usize::from(rows.len() == 1))
                .contains(&width(index));
            !has_gap || is_alike && is_as_wide && width(index) > 1
        });
        if is_between_rows || !goes_on || !is_row(clause, alphabet) {
            break;
        }
        rows.push(index);
        has_gap = false;
    }
    rows
}

/// The table that the rows end in. `has_start` says that the start state is named elsewhere.
pub fn among(
    rows: &[usize],
    clauses: &[Clause],
    has_start: bool,
    alphabet: &Alphabet,
) -> Option<Candidate> {
    let line = |&index: &usize| {
        let text = &clauses[index].whole;
        let end = trailing_remark(text, alphabet).filter(|_| !clauses[index].line.is_row());
        SourceLine {
            number: clauses[index].number(),
            text: text[..end.unwrap_or(text.len())].trim_end().to_owned(),
        }
    };
    let lines: Vec<SourceLine> = rows.iter().map(line).collect();
    let is_table = |lines: &[SourceLine]| table::find(lines, has_start, alphabet).is_some();
    let usual =
        |head: usize| is_table(&lines[head..]).then(|| Contents::Table(lines[head..].to_vec()));
    let other = |head: usize| match layouts::rewritten(&lines[head..], alphabet)? {
        Rewritten::Transitions(lines) => Some(Contents::Lines(lines)),
        Rewritten::Table(lines) => is_table(&lines).then_some(Contents::Table(lines)),
    };
    // A row of states that are named by one letter would also pass for a row of foreign symbols.
    let has_symbols = |head: usize| {
        alphabet.declared() == 0
            || lines[head]
                .text
                .split([' ', '\t', '|', ';', ',', '"'])
                .any(|cell| alphabet.declares(cell))
    };
    let body = |head: usize| {
        if has_symbols(head) {
            usual(head).or_else(|| other(head))
        } else {
            other(head).or_else(|| usual(head))
        }
    };
    let (head, body) = (0..lines.len().saturating_sub(1))
        .take(MOST_TITLES)
        .find_map(|head| Some((head, body(head)?)))?;
    Some(Candidate {
        body,
        clauses: rows[head..].to_vec(),
        standing: Standing::Plain,
        is_table: true,
    })
}
