//! Which states of a DFA are equivalent: as classes, as pairs, or as a marking table.

use std::collections::BTreeMap;

use formats::lexical::signs::Sign;
use formats::lexical::table::{MarkedState, Table};
use formats::notation::steps::grid::grids;
use formats::notation::steps::lexicon::Lexicon;
use formats::notation::steps::line::{Fixed, StepLine, fixed};
use theory::state::StateId;
use theory::stepwise::subsets::StateSet;

static CLASS: Fixed = Fixed::new(|| fixed(r"\{((?:[^{}]|_\{\w+\})+)\}|\[([^\[\]]+)\]"));
static PAIR: Fixed =
    Fixed::new(|| fixed(&format!(r"[\w']+(?:\s*{}\s*[\w']+)+", Sign::Equivalent.pattern())));

/// What stands in the cell of a pair that is not marked, beside a sign for equivalence.
const UNMARKED: [&str; 10] = ["", "=", "o", "O", "○", "◯", "-", "·", ".", "eq"];

#[derive(Default)]
pub struct WrittenClasses {
    /// For each pair that it speaks of, the smaller state first: whether they are equivalent, and the line.
    pub pairs: BTreeMap<(StateId, StateId), (bool, u32)>,
    /// The classes as they were written; none for a table.
    pub classes: Vec<(StateSet, u32)>,
    /// It names only the classes that have several states.
    pub is_partial: bool,
    pub last_line: u32,
}

/// Whatever comes last: a whole partition, or a table. Failing those, the classes that are named.
pub fn read(
    lines: &[StepLine],
    states: &Lexicon<StateId>,
    needed: &StateSet,
) -> Option<WrittenClasses> {
    let mut rounds: Vec<Vec<(StateSet, u32)>> = Vec::new();
    for line in lines.iter().filter(|line| line.text.matches('\t').count() < 2) {
        // In `[p] = {p, q}` only the right side is a class.
        let text = line
            .text
            .split_once("] =")
            .filter(|(name, _)| name.matches('[').count() == 1)
            .map_or(&line.text[..], |(_, class)| class);
        let listed = CLASS
            .captures_iter(text)
            .filter_map(|found| states.states(found.get(1).or(found.get(2))?.as_str()));
        let chained = PAIR.find_iter(&line.text).filter_map(|found| {
            states.states(&found.as_str().replace(|c| Sign::Equivalent.is_char(c), ","))
        });
        let mut classes: Vec<(StateSet, u32)> = listed
            .chain(chained)
            .filter(|class| !class.is_empty())
            .map(|class| (class, line.number))
            .collect();
        classes.dedup();
        let is_apart = |round: &&mut Vec<(StateSet, u32)>| {
            round.iter().all(|(known, _)| {
                classes.iter().all(|(class, _)| {
                    class.is_disjoint(known) || class == known && classes.len() == 1
                })
            })
        };
        match rounds.last_mut().filter(is_apart) {
            Some(round) => round.extend(classes),
            None => rounds.extend((!classes.is_empty()).then_some(classes)),
        }
    }
    let covers = |round: &&Vec<(StateSet, u32)>| {
        needed.iter().all(|state| round.iter().any(|(class, _)| class.contains(state)))
    };
    let whole = rounds.iter().rfind(covers).map(|round| of_classes(round, needed, false));
    let table = grids(lines).iter().rev().find_map(|grid| marking_table(grid, states, needed));
    let last = whole.into_iter().chain(table).max_by_key(|written| written.last_line);
    last.or_else(|| rounds.last().map(|round| of_classes(round, needed, true)))
}

fn of_classes(classes: &[(StateSet, u32)], needed: &StateSet, is_partial: bool) -> WrittenClasses {
    let last_line = classes.last().map_or(0, |class| class.1);
    let all: StateSet = classes.iter().flat_map(|class| &class.0).chain(needed).copied().collect();
    let pair = |a: StateId, b: StateId| {
        let line =
            classes.iter().find(|(class, _)| class.contains(&a)).map_or(last_line, |class| class.1);
        ((a, b), (classes.iter().any(|(class, _)| class.contains(&a) && class.contains(&b)), line))
    };
    let pairs = all.iter().flat_map(|&b| all.range(..b).map(move |&a| pair(a, b))).collect();
    WrittenClasses { pairs, classes: classes.to_vec(), is_partial, last_line }
}

fn marking_table(
    grid: &Table,
    states: &Lexicon<StateId>,
    needed: &StateSet,
) -> Option<WrittenClasses> {
    let halves = halves(grid, states, needed.len())?;
    let has_crosses = halves
        .iter()
        .flatten()
        .any(|cell| cell.1.starts_with(['x', 'X']) || Sign::Cross.starts(cell.1));
    let is_alike = |cell: &str| {
        UNMARKED.contains(&cell) || Sign::Equivalent.is(cell) || has_crosses && Sign::Tick.is(cell)
    };
    let variety = |half: &Vec<PairCell>| {
        (
            half.len(),
            half.iter().any(|cell| cell.1 != half[0].1),
            half.iter().any(|cell| !is_alike(cell.1)),
        )
    };
    let half = halves.iter().rev().max_by_key(|half| variety(half))?;
    let pairs: BTreeMap<_, _> =
        half.iter().map(|&(pair, cell, line)| (pair, (is_alike(cell), line))).collect();
    let is_whole = needed.iter().all(|&b| needed.range(..b).all(|&a| pairs.contains_key(&(a, b))));
    is_whole.then(|| WrittenClasses {
        pairs,
        last_line: grid[grid.len() - 1].line,
        ..WrittenClasses::default()
    })
}

/// Two states, what their cell says, and its line.
type PairCell<'a> = ((StateId, StateId), &'a str, u32);

/// The cells below the diagonal, and those above it.
fn halves<'a>(
    grid: &'a Table,
    states: &Lexicon<StateId>,
    needed: usize,
) -> Option<[Vec<PairCell<'a>>; 2]> {
    let state = |cell: &str| states.one(MarkedState::of(cell).name);
    let heading = (0..grid.len()).rfind(|&at| {
        grid[at].cells.iter().filter(|cell| state(cell).is_some()).count() + 1 >= needed.max(2)
            && grid[at].cells.iter().skip(1).all(|cell| state(cell).is_some())
            && (at == 0 || at + 1 == grid.len())
    });
    let head = &grid[heading?];
    let shift = usize::from(state(head.cell(0)).is_some());
    let mut halves: [Vec<PairCell>; 2] = Default::default();
    let rows: Vec<_> = grid
        .iter()
        .filter(|row| row.line != head.line || row.cells != head.cells)
        .filter_map(|row| Some((state(row.cell(0))?, row)))
        .collect();
    let columns: Vec<(usize, StateId)> =
        (0..head.cells.len()).filter_map(|at| Some((at + shift, state(head.cell(at))?))).collect();
    let mut order: Vec<StateId> = columns.iter().map(|column| column.1).collect();
    for (index, (row_state, _)) in rows
        .iter()
        .enumerate()
        .filter(|(_, (row_state, _))| !columns.iter().any(|column| column.1 == *row_state))
    {
        order.insert(if index == 0 { 0 } else { order.len() }, *row_state);
    }
    let rank = |state: StateId| order.iter().position(|&other| other == state);
    for ((row_state, row), &(at, other)) in rows
        .iter()
        .flat_map(|row| columns.iter().map(move |column| (row, column)))
        .filter(|(row, column)| row.0 != column.1)
    {
        halves[usize::from(rank(*row_state) < rank(other))].push((
            (other.min(*row_state), other.max(*row_state)),
            row.cell(at),
            row.line,
        ));
    }
    Some(halves)
}
