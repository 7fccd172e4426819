//! The CSV tables of tock. Its headings say what is read, and for a PDA what is popped.

use std::iter::repeat;

use super::source::before_comment;
use crate::lexical::scan::{enclosed, split};
use crate::lexical::signs::shift;
use crate::reading::builder::{AutomatonBuilder, Ends, States};
use crate::reading::pda::PdaBuilder;
use crate::reading::reader::Reader;
use crate::reading::turing::TuringBuilder;
use crate::spreadsheet::{self, Row};
use crate::wording::code;
use theory::alphabet::Word;
use theory::context_free::pda::Acceptance;
use theory::machine::Model;
use theory::place::Line;
use theory::turing::machine::{LeftEnd, Shift, TuringAcceptance};

const HOW_TO_START: &str = "Put `>` before its name in the first column.";

/// A table that marks its states with `*` or `->` is in our notation, not in tock's.
pub fn recognises(text: &str) -> bool {
    let mut firsts = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .map(|line| line.trim_start_matches([' ', '\t', '"']));
    let has_corner = firsts.next().is_some_and(|line| line.starts_with(','));
    let is_tocks =
        |line: &str| line.trim_start_matches(['>', ' ']).starts_with('@') || line.contains('&');
    has_corner
        && text.lines().any(is_tocks)
        && firsts.all(|line| !line.starts_with(['*', '-', '→']))
}

/// One result in one cell.
struct CellResult {
    ends: Ends,
    /// The column's headings: what is read, and for a PDA what is popped.
    taken: Vec<String>,
    /// What follows the next state: what is pushed, or what is written and the move.
    given: Vec<String>,
    line: Line,
}

/// The rows that have more than comments.
fn records(text: &str) -> Vec<(Vec<String>, Line)> {
    let cell = |cell: &String| before_comment(cell).trim().to_owned();
    let record = |row: &Row| (row.cells.iter().map(cell).collect::<Vec<_>>(), Some(row.line));
    let has_text = |(cells, _): &(Vec<String>, Line)| cells.iter().any(|cell| !cell.is_empty());
    spreadsheet::rows(text, b',').iter().map(record).filter(has_text).collect()
}

/// What each column's headings have. An empty heading repeats the one to its left.
fn columns(headings: &[(Vec<String>, Line)]) -> Vec<Vec<String>> {
    let width = headings.iter().map(|(cells, _)| cells.len()).max().unwrap_or(0);
    let mut columns = vec![Vec::new(); width.min(10_000)];
    for (cells, _) in headings.iter().take(8) {
        let mut heading = "";
        for (index, column) in columns.iter_mut().enumerate() {
            heading = cells.get(index).filter(|cell| !cell.is_empty()).map_or(heading, |cell| cell);
            column.extend(
                heading.split(',').take(8).map(|part| part.trim().chars().take(200).collect()),
            );
        }
    }
    columns
}

/// The results in a cell, each in its parts.
fn results_in(cell: &str) -> Vec<Vec<&str>> {
    let listed = enclosed(cell, '{', '}')
        .map_or(vec![cell], |inside| split(inside, |c| c == ',', |c| matches!(c, '(' | ')')));
    let results = listed.into_iter().filter(|result| !matches!(*result, "" | "∅"));
    results
        .map(|result| {
            enclosed(result, '(', ')').unwrap_or(result).split(',').map(str::trim).collect()
        })
        .collect()
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let rows = records(text);
    let (headings, body) =
        rows.split_at(rows.iter().take_while(|(cells, _)| cells[0].is_empty()).count());
    let (columns, mut states, mut results) = (columns(headings), States::default(), Vec::new());
    for (cells, line) in body {
        let name = cells[0].trim_start_matches(['>', '@', ' ']);
        let (marks, from) = (&cells[0][..cells[0].len() - name.len()], states.named(name, *line));
        states.mark(from, [marks.contains('>'), marks.contains('@')]);
        let cells = cells.iter().enumerate().skip(1);
        for (index, parts) in cells.flat_map(|(index, cell)| repeat(index).zip(results_in(cell))) {
            let taken = columns.get(index).filter(|_| !name.is_empty()).or_else(|| {
                reader.syntax(*line, "This row has no state, or a cell under no heading.")
            })?;
            let given = parts[1..].iter().map(|&part| part.to_owned()).collect();
            let ends = (from, states.named(parts[0], *line));
            results.push(CellResult { ends, taken: taken.clone(), given, line: *line });
            reader.room_for_rules(results.len())?;
        }
    }
    match results.first().map_or((1, 0), |first| (first.taken.len(), first.given.len())) {
        (1, 0) => finite(states, &results, reader),
        (1, _) => turing(states, &results, reader),
        _ => pushdown(states, &results, reader),
    }
}

/// Spaces stand between symbols, and `&` for none.
fn symbols(text: &str) -> Vec<&str> {
    text.split_whitespace().filter(|name| !matches!(*name, "&" | "ε")).collect()
}

fn input(text: &str, reader: &mut Reader) -> Word {
    symbols(text).into_iter().map(|name| reader.alphabet.intern(name)).collect()
}

fn misfit<T>(result: &CellResult, example: &str, reader: &mut Reader) -> Option<T> {
    let heading = code(&result.taken.join(","));
    reader.syntax(result.line, format!("The cell under {heading} does not fit the rest of the table, whose results are like `{example}`."))
}

fn finite(states: States, results: &[CellResult], reader: &mut Reader) -> Option<Model> {
    let mut builder = AutomatonBuilder::new(states);
    for result in results {
        let ([read], []) = (&result.taken[..], &result.given[..]) else {
            return misfit(result, "q1", reader);
        };
        builder.add(result.ends, input(read, reader), result.line, reader)?;
    }
    builder.finish(HOW_TO_START, reader)
}

fn pushdown(states: States, results: &[CellResult], reader: &mut Reader) -> Option<Model> {
    let mut builder = PdaBuilder::new(states);
    for result in results {
        let ([read, pop], [push]) = (&result.taken[..], &result.given[..]) else {
            return misfit(result, "q1,X", reader);
        };
        let (word, pop, push) = (input(read, reader), symbols(pop), symbols(push));
        builder.add(result.ends, word, [&pop, &push], result.line, reader)?;
    }
    builder.finish(Acceptance::FinalState, HOW_TO_START, reader)
}

/// What is written and the move: `x,R`, or in older files `x^` and `^x`.
fn write_and_move(given: &[String]) -> Option<(&str, Shift)> {
    match given {
        [write, direction] => Some((write, shift(direction)?)),
        [only] => {
            let right = only.strip_suffix('^').map(|write| (write.trim(), Shift::Right));
            right.or_else(|| Some((only.strip_prefix('^')?.trim(), Shift::Left)))
        }
        _ => None,
    }
}

fn turing(states: States, results: &[CellResult], reader: &mut Reader) -> Option<Model> {
    let mut builder =
        TuringBuilder::of_tool("_", TuringAcceptance::ByEntering, LeftEnd::Stays, reader);
    builder.states = states;
    for result in results {
        let ([read], Some((write, shift))) = (&result.taken[..], write_and_move(&result.given))
        else {
            return misfit(result, "q1,x,R", reader);
        };
        builder.add_named(result.ends, &[(read, write, shift)], result.line, reader)?;
    }
    builder.finish(1, HOW_TO_START, reader)
}
