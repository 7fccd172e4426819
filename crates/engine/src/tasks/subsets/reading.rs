//! A DFA whose states are subsets: a table or a line for each transition, with or without new names.

use rustc_hash::FxHashMap;

use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::lexical::scan::split;
use formats::lexical::signs::{Sign, with_arrows};
use formats::lexical::table::{MarkedState, Row, Table, is_marked};
use formats::lexical::vocabulary::Term;
use formats::notation::steps::grid::grids;
use formats::notation::steps::lexicon::Lexicon;
use formats::notation::steps::line::{Fixed, StepLine, doubt, fixed, nothing_like};
use formats::wording::code;
use theory::alphabet::{Alphabet, Symbol};
use theory::regular::automaton::Automaton;
use theory::state::StateId;
use theory::stepwise::subsets::{StateSet, WordTransitions};

static NAMED: Fixed = Fixed::new(|| {
    with_arrows(
        r"(?:^|[\s,;(])([A-Za-z][\w']{0,4})\s*(?::?=|:)\s*(?:[^=]*=\s*)?(\{[^{}]*\}|∅)|(\{[^{}]*\})\s*(?:=|:|→)\s*([A-Za-z][\w']{0,4})(?:$|[\s,;.])",
    )
});
static EQUATION: Fixed = Fixed::new(|| {
    fixed(
        r"[(\[]\s*(\{[^{}]*\}|\[[^\[\]]*\]|[^,()\[\]]+)\s*,\s*([^,()\[\]]+)[)\]]+\s*=(?:.*=)?\s*(\{[^{}]*\}|\[[^\[\]]*\]|\S+)",
    )
});
static TRANSITION: Fixed = Fixed::new(|| {
    with_arrows(
        r"^(\{[^{}]*\}|\S+?),?\s+-*(?:on )?([^\s-]+(?:, ?[^\s-]+)*?)\s*-*(?:→|⇒|=>)\s*(\{[^{}]*\}|\S+)",
    )
});

#[derive(Clone, Debug)]
pub struct SubsetRow {
    pub subset: StateSet,
    pub line: u32,
    pub is_start: bool,
    pub accepts: bool,
    /// For each symbol that has a cell: where it leads, and the line.
    pub cells: Vec<(Symbol, StateSet, u32)>,
}

#[derive(Default)]
pub struct WrittenSubsets {
    pub rows: Vec<SubsetRow>,
    pub doubt: Option<Diagnostic>,
}

impl WrittenSubsets {
    fn row(&mut self, subset: StateSet, line: u32) -> &mut SubsetRow {
        let at = self.rows.iter().position(|row| row.subset == subset).unwrap_or(self.rows.len());
        self.rows.extend((at == self.rows.len()).then(|| SubsetRow {
            subset,
            line,
            is_start: false,
            accepts: false,
            cells: Vec::new(),
        }));
        &mut self.rows[at]
    }
}

type SubsetColumns = (std::ops::Range<usize>, Vec<(usize, Symbol)>);

pub struct SubsetReader<'a> {
    states: Lexicon<StateId>,
    alphabet: &'a Alphabet,
    /// The student's own names for subsets.
    names: FxHashMap<String, StateSet>,
}

/// A cell without its marks, whether it is the start, and whether it accepts.
fn unmarked(cell: &str) -> (String, bool, bool) {
    let MarkedState { name, is_start, accepts } = MarkedState::of(cell);
    // A subset may also have its marks inside it, or after it.
    let marks = [Sign::Arrow, Sign::DoubleArrow, Sign::Accepting].map(Sign::spellings).concat();
    let bare = marks.iter().rev().fold(name.to_owned(), |text, mark| text.replace(mark, ""));
    let has_arrow = Sign::Arrow.is_in(name) && !name.contains('<');
    (bare.trim().to_owned(), is_start || has_arrow, accepts || Sign::Accepting.is_in(name))
}

impl<'a> SubsetReader<'a> {
    pub fn new(nfa: &Automaton, alphabet: &'a Alphabet) -> Self {
        Self { states: Lexicon::of_states(&nfa.states), alphabet, names: FxHashMap::default() }
    }

    fn subset(&self, text: &str) -> Option<StateSet> {
        // The new name may stand beside the subset.
        let text = text.split(" - ").next().unwrap_or(text).trim().trim_end_matches(['.', ',']);
        let named = |name: &str| self.names.get(&name.trim().replace('_', "")).cloned();
        let braced = || {
            text.find('{')
                .zip(text.rfind('}'))
                .and_then(|(start, end)| self.states.states(text.get(start..=end)?))
        };
        let is_dead = || (Term::Reject.has(text) || Term::Empty.has(text)).then(StateSet::new);
        named(text).or_else(|| self.states.states(text)).or_else(braced).or_else(is_dead)
    }

    /// A machine that a tool drew, whose states have subsets as their names.
    pub fn drawn(&self, dfa: &Automaton) -> Option<WrittenSubsets> {
        let subsets: Vec<StateSet> = dfa
            .states
            .iter()
            .map(|state| {
                self.subset(&state.name)
                    .or_else(|| self.subset(state.name.trim_start_matches(['q', '_'])))
            })
            .collect::<Option<_>>()?;
        let mut written = WrittenSubsets::default();
        for (id, state) in StateId::all(subsets.len()).zip(&dfa.states) {
            let row = written.row(subsets[id.index()].clone(), state.line.unwrap_or(1));
            (row.is_start, row.accepts) = (dfa.starts.contains(&id), state.accepting);
        }
        for hop in WordTransitions::of(dfa, self.alphabet.sigma()).all {
            let (&[symbol], line) = (&hop.word[..], dfa.transitions[hop.part].line.unwrap_or(1))
            else {
                return None;
            };
            written.row(subsets[hop.from.index()].clone(), line).cells.push((
                symbol,
                subsets[hop.to.index()].clone(),
                line,
            ));
        }
        if !dfa.states.iter().any(|state| state.name.contains([',', '{'])) {
            written.doubt = doubt(
                written.rows.first()?.line,
                "The names of the states were read as subsets, which they may not be.",
            );
        }
        Some(written)
    }

    /// The last table, since the NFA's own and earlier rounds may stand before it.
    pub fn read(mut self, lines: &[StepLine]) -> Result<WrittenSubsets, Diagnostic> {
        let grids = grids(lines);
        self.learn_names(lines, &grids);
        let mut tables: Vec<_> = grids.iter().filter_map(|grid| self.table(grid)).collect();
        let listed = self.transitions(lines);
        let is_fuller = |table: &Result<WrittenSubsets, _>| {
            table.as_ref().is_ok_and(|table| {
                table.rows.iter().any(|row| row.subset.len() > 1) || listed.is_none()
            })
        };
        let mut written = match tables.iter().rposition(is_fuller) {
            Some(at) => {
                let later = tables.split_off(at + 1).into_iter().find_map(Result::err);
                let table = tables.remove(at)?;
                let is_plain = table.rows.iter().all(|row| row.subset.len() < 2);
                WrittenSubsets {
                    doubt: later
                        .filter(|_| is_plain)
                        .and_then(|error| doubt(error.line?, error.message))
                        .or(table.doubt),
                    ..table
                }
            }
            None => listed.ok_or_else(|| {
                tables.pop().and_then(Result::err).unwrap_or_else(|| {
                    nothing_like(
                        lines,
                        "a table with a row for each subset and a column for each symbol",
                    )
                })
            })?,
        };
        self.add_marks(lines, &mut written);
        let in_prose =
            lines.iter().find(|line| !line.text.contains('\t') && Term::Accept.is_in(&line.text));
        if let Some(line) = in_prose.filter(|_| written.rows.iter().all(|row| !row.accepts)) {
            written.doubt =
                doubt(line.number, "This may say which subsets accept, and was not read.");
        }
        Ok(written)
    }

    /// `A = {p, q}`, or a row with a name and a subset side by side.
    fn learn_names(&mut self, lines: &[StepLine], grids: &[Table]) {
        let mut pairs: Vec<(String, String)> = Vec::new();
        for found in lines.iter().flat_map(|line| NAMED.captures_iter(&line.text)) {
            let text = |groups: [usize; 2]| {
                groups
                    .into_iter()
                    .find_map(|at| found.get(at))
                    .map_or("", |group| group.as_str())
                    .to_owned()
            };
            pairs.push((text([1, 4]), text([2, 3])));
        }
        for grid in grids {
            let keys = self
                .columns(&grid[0])
                .map_or(if grid[0].cells.len() == 2 { 0..2 } else { 0..0 }, |(keys, _)| keys);
            for row in grid.iter().filter(|_| keys.len() > 1) {
                let [a, b] = [keys.end - 2, keys.end - 1].map(|at| unmarked(row.cell(at)).0);
                pairs.extend([(a.clone(), b.clone()), (b, a)]);
            }
        }
        for (name, subset) in pairs.into_iter().filter(|(name, subset)| {
            !name.is_empty() && !subset.is_empty() && !name.contains(['{', ','])
        }) {
            let is_new = subset.contains(['{', '∅']) || self.states.states(&name).is_none();
            if let Some(subset) = self.states.states(&subset).filter(|_| is_new) {
                self.names.insert(name.replace('_', ""), subset);
            }
        }
    }

    /// The columns that say which subset a row is for, and those of the symbols. Of two tables side by
    /// side, they are those of the right one.
    fn columns(&self, head: &Row) -> Option<SubsetColumns> {
        let symbol_of = |cell: &str| {
            let last =
                cell.rsplit([' ', ',', '=', '(', '_']).next()?.trim_matches([')', ']', '\'', '"']);
            self.alphabet.find(cell).or_else(|| self.alphabet.find(last))
        };
        let mut all: Vec<(usize, Symbol)> = head
            .cells
            .iter()
            .enumerate()
            .filter_map(|(at, cell)| Some((at, symbol_of(cell)?)))
            .collect();
        let rightmost = all.split_off(all.len().checked_sub(self.alphabet.sigma())?);
        let are_distinct = (0..rightmost.len())
            .all(|at| rightmost[..at].iter().all(|other| other.1 != rightmost[at].1));
        are_distinct
            .then_some((all.last().map_or(0, |other| other.0 + 1)..rightmost.first()?.0, rightmost))
    }

    /// `None` if it has no heading of symbols.
    fn table(&self, grid: &Table) -> Option<Result<WrittenSubsets, Diagnostic>> {
        let (top, (keys, symbols)) =
            grid.iter().take(3).enumerate().find_map(|(at, row)| Some((at, self.columns(row)?)))?;
        let mut written = WrittenSubsets::default();
        for row in &grid[top + 1..] {
            // A heading without a corner stands one cell too far left.
            let shift = if keys.is_empty() {
                row.cells.len().saturating_sub(symbols.len()).max(1)
            } else {
                0
            };
            let marked: Vec<_> =
                (keys.start..keys.end + shift).map(|at| unmarked(row.cell(at))).collect();
            let mut names =
                marked.iter().rev().map(|cell| &cell.0).filter(|name| !name.is_empty()).peekable();
            let Some(first) = names.peek().copied() else { continue };
            let unknown = |text: &str| {
                Some(Err(Diagnostic::error(
                    Code::NotUnderstood,
                    Some(row.line),
                    format!(
                        "{} is not a set of the automaton's states, nor a name for one.",
                        code(text)
                    ),
                )))
            };
            let Some(subset) = names.find_map(|name| self.subset(name)) else {
                if row.cells.len() > symbols.len() && row.cells.len() <= grid[top].cells.len() + 1
                    || written.rows.is_empty()
                {
                    return unknown(first);
                } else {
                    continue;
                }
            };
            let subset_row = written.row(subset, row.line);
            subset_row.is_start |= marked.iter().any(|mark| mark.1);
            subset_row.accepts |= marked.iter().any(|mark| mark.2);
            for &(at, symbol) in &symbols {
                let cell = unmarked(row.cell(at + shift)).0;
                let Some(target) = self.subset(&cell) else { return unknown(&cell) };
                subset_row.cells.push((symbol, target, row.line));
            }
            let said =
                (0..grid[top].cells.len()).find(|&at| Term::Accept.is_in(grid[top].cell(at)));
            let is_accepting = said.map_or(Some(false), |at| {
                let cell = row.cell(at + shift);
                is_marked(cell).or(Term::Accept.has(cell).then_some(true))
            });
            subset_row.accepts |= is_accepting == Some(true);
            if is_accepting.is_none() {
                written.doubt =
                    doubt(row.line, "This row may say that its subset accepts, and was not read.");
            }
        }
        (!written.rows.is_empty()).then_some(Ok(written))
    }

    /// `δ({p}, a) = … = {p, q}` or `{p} a -> {p, q}`.
    fn transitions(&self, lines: &[StepLine]) -> Option<WrittenSubsets> {
        let mut written = WrittenSubsets::default();
        for line in lines {
            let Some(found) =
                EQUATION.captures(&line.text).or_else(|| TRANSITION.captures(line.unlisted()))
            else {
                continue;
            };
            let Some((from, to)) = self.subset(&found[1]).zip(self.subset(&found[3])) else {
                continue;
            };
            for symbol in found[2].split(',').filter_map(|name| self.alphabet.find(name.trim())) {
                let cells = &mut written.row(from.clone(), line.number).cells;
                cells.retain(|cell| cell.0 != symbol);
                cells.push((symbol, to.clone(), line.number));
            }
        }
        (written.rows.iter().map(|row| row.cells.len()).sum::<usize>() >= self.alphabet.sigma())
            .then_some(written)
    }

    /// `start: {p}` and `accept: {p, r}, {r}`, or `F = {A, B}`.
    fn add_marks(&self, lines: &[StepLine], written: &mut WrittenSubsets) {
        for line in lines.iter().filter(|line| !line.text.contains('\t')) {
            let Some((label, list)) = line.unlisted().split_once([':', '=']) else { continue };
            let (is_start, accepts) = (
                Term::Start.is_in(label),
                Term::Accept.is_in(label) || label.trim().trim_end_matches(['\'', 'D', '_']) == "F",
            );
            let list = list.trim().trim_end_matches('.');
            let each = |list: &str| {
                split(list, |c| c == ',' || c == ' ', |_| true)
                    .into_iter()
                    .filter(|name| !name.is_empty() && !Term::And.has(name))
                    .map(|name| self.subset(name))
                    .collect::<Option<Vec<_>>>()
            };
            let subsets = each(list)
                .or_else(|| each(list.strip_prefix('{')?.strip_suffix('}')?))
                .unwrap_or_default();
            let inner = list
                .strip_prefix('{')
                .and_then(|rest| rest.strip_suffix('}'))
                .filter(|inner| inner.starts_with(['{', ' ']) && inner.contains('{'));
            let subsets = inner.and_then(each).unwrap_or(subsets);
            for row in written
                .rows
                .iter_mut()
                .filter(|row| is_start != accepts && subsets.contains(&row.subset))
            {
                (row.is_start, row.accepts) = (row.is_start || is_start, row.accepts || accepts);
            }
        }
    }
}
