//! A set of states for each state: `E(p) = {p, q}`, `p: {p, q}`, or a table either way round.

use regex_lite::Captures;

use formats::diagnostic::Diagnostic;
use formats::lexical::signs::with_arrows;
use formats::lexical::table::MarkedState;
use formats::notation::steps::grid::grids;
use formats::notation::steps::lexicon::Lexicon;
use formats::notation::steps::line::{Fixed, StepLine, fixed};
use theory::state::StateId;
use theory::stepwise::subsets::StateSet;

static APPLIED: Fixed = Fixed::new(|| {
    with_arrows(
        r"[(\[]\s*\{?([^(),\[\]]+?)\}?\s*[)\]]\s*(?::?=|:|→|is)\s*(?:(?:[^=,;]|\{[^}]*\})*?∪[^=]*=\s*)*(\{(?:[^{}]|\{\w+\})*\}|[^=]*$)",
    )
});
static LABELLED: Fixed = Fixed::new(|| {
    with_arrows(r"([^\s:=>\u2192-]+?)\*?\s*(?::|=|→)\s*(\{(?:[^{}]|\{\w+\})*\}|[^=:]*$)")
});

static UNION: Fixed = Fixed::new(|| fixed(r"\{[^{}]*\}(?:\s*∪\s*\{[^{}]*\})+(\s*[=∪])?"));
static OPEN_UNION: Fixed = Fixed::new(|| fixed(r"=[^=]*∪[^=]*$"));

/// The lines with each final union of sets as one set. Any other union that is not worked out is an error.
pub fn with_unions_made(lines: &[StepLine]) -> Result<Vec<StepLine>, Diagnostic> {
    let made = |found: &Captures| match found.get(1) {
        Some(_) => found[0].to_owned(),
        None => format!("{{{}}}", found[0].replace(['{', '}'], "").replace('∪', ",")),
    };
    let lines: Vec<StepLine> = lines
        .iter()
        .map(|line| StepLine {
            text: UNION.replace_all(&line.text, made).into_owned(),
            ..line.clone()
        })
        .collect();
    let goes_on =
        |at: usize| lines.get(at + 1).is_some_and(|next| next.unlisted().starts_with('='));
    match (0..lines.len()).find(|&at| {
        OPEN_UNION.is_match(&lines[at].text) && APPLIED.is_match(&lines[at].text) && !goes_on(at)
    }) {
        Some(at) => {
            Err(lines[at].error("This union is not worked out. End the line with one set."))
        }
        None => Ok(lines),
    }
}

/// A state, the set that it was given, and the line.
pub type Claim = (StateId, StateSet, u32);

/// Of two sets for one state, the later counts.
pub fn read(lines: &[StepLine], states: &Lexicon<StateId>) -> Vec<Claim> {
    let claim = |state: &str, set: &str, line: u32| {
        Some((
            states.one(MarkedState::of(state).name)?,
            states.states(set.trim_end_matches(['.', ',', ' ']))?,
            line,
        ))
    };
    let by = |pattern: &Fixed| -> Vec<Claim> {
        let matches = lines
            .iter()
            .flat_map(|line| pattern.captures_iter(&line.text).map(|found| (found, line.number)));
        matches.filter_map(|(found, line)| claim(&found[1], &found[2], line)).collect()
    };
    let mut readings = vec![by(&LABELLED)];
    for grid in grids(lines) {
        let is_closure = |cell: &String| {
            cell.to_lowercase().contains("clos") || cell.contains("E(") || cell.contains("ε*")
        };
        let column = grid[0].cells.iter().skip(1).position(is_closure).map(|at| at + 1);
        let is_plain = grid.iter().all(|row| row.cells.len() <= 2);
        let rows = grid.iter().filter(|_| is_plain || column.is_some());
        readings.push(
            rows.filter_map(|row| claim(row.cell(0), row.cell(column.unwrap_or(1)), row.line))
                .collect(),
        );
        if let [head, .., row] = &grid[..] {
            readings.push(
                (0..head.cells.len())
                    .filter_map(|at| claim(head.cell(at), row.cell(at), row.line))
                    .collect(),
            );
        }
    }
    readings.push(by(&APPLIED));
    let mut claims = readings.into_iter().max_by_key(Vec::len).unwrap_or_default();
    claims.reverse();
    claims.sort_by_key(|claim| claim.0);
    claims.dedup_by_key(|claim| claim.0);
    claims.sort_by_key(|claim| claim.2);
    claims
}
