//! `subsets`: the DFA of the subset construction. Each row is checked from its own subset, so a wrong
//! subset is charged once, in the cell that brings it in.

pub mod reading;

use self::reading::{SubsetReader, SubsetRow, WrittenSubsets};
use crate::exercise::step_task::{Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{Assessed, Assessment, Slip};
use crate::outcome::figure::{Figure, Table, marked};
use crate::tasks::common::keys::TaskTable;
use crate::tasks::common::state_sets::{
    MOST_ROWS, ONE_SYMBOL_AT_A_TIME, fault, obstacle_to_a_table,
};
use crate::tasks::common::writing::{aligned, state_set};
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::kind::Kind;
use formats::notation::steps::line::doubt;
use formats::wording::code;
use theory::alphabet::Symbol;
use theory::machine::Model;
use theory::stepwise::subsets::{StateSet, WordTransitions};

#[derive(Debug)]
struct Subsets;

pub fn read(_: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    Some(Box::new(Subsets))
}

impl StepTask for Subsets {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Machine(ONE_SYMBOL_AT_A_TIME))
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        obstacle_to_a_table(on, |hops| hops.subsets(on.language.sigma, MOST_ROWS).is_some())
    }

    fn drawn_as(&self) -> Option<Kind> {
        Some(Kind::Dfa)
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        "Give the DFA of the subset construction, with its states named by their subsets."
            .to_owned()
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "the symbols, then a row for each subset; mark rows with -> and *"
    }

    fn assess(&self, Steps { lines, drawn }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        let hops = on.automaton()?;
        let reader = || SubsetReader::new(hops.automaton, &on.machine.alphabet);
        let as_machine =
            || if let Model::Automaton(dfa) = &drawn?.model { reader().drawn(dfa) } else { None };
        let table = reader().read(lines).or_else(|error| as_machine().ok_or(error))?;
        let mut checker = SubsetChecker { on, hops, table, slips: Vec::new(), right: 0 };
        let (has_start, has_accepting) = (
            checker.table.rows.iter().any(|row| row.is_start),
            checker.table.rows.iter().any(|row| row.accepts),
        );
        checker.check_start();
        let rows = checker
            .table
            .rows
            .clone()
            .iter()
            .map(|row| checker.check_row(row, has_start || has_accepting))
            .collect();
        checker.check_for_missing_rows();
        let SubsetChecker { table, mut slips, right, .. } = checker;
        slips.sort_by_key(|slip| slip.line);
        let first_line = table.rows[0].line;
        let note = Diagnostic::note(
            Code::UnmarkedStates,
            Some(first_line),
            "No row is marked as the start or as accepting, so that was not checked.",
        );
        let in_prose =
            doubt(first_line, "No row is marked as accepting, but a sentence may say which are.")
                .filter(|_| has_start && !has_accepting && lines.len() > table.rows.len() + 1);
        let head = [String::new()]
            .into_iter()
            .chain(on.machine.alphabet.declared_names().iter().cloned())
            .collect();
        Ok(Assessment {
            checked: "Every subset and every transition is right.".to_owned(),
            tally: Some((right, right + slips.len(), "cell")),
            slips,
            figure: Some(Figure::Table(Table::new(head, rows))),
            notes: (!has_start && !has_accepting).then_some(note).into_iter().collect(),
            doubt: table.doubt.or(in_prose),
            ..Assessment::default()
        })
    }

    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        let (hops, symbols) = (on.automaton().ok()?, on.language.sigma);
        let mut rows = vec![
            [String::new()]
                .into_iter()
                .chain(on.machine.alphabet.declared_names().iter().cloned())
                .collect(),
        ];
        for (index, subset) in hops.subsets(symbols, MOST_ROWS)?.iter().enumerate() {
            let cells = Symbol::all(symbols)
                .map(|symbol| state_set(&hops.next(subset, symbol), &hops.automaton.states));
            rows.push(
                [row_name(subset, index == 0, hops.accepts_in(subset), &hops)]
                    .into_iter()
                    .chain(cells)
                    .collect(),
            );
        }
        Some(aligned(&rows))
    }
}

struct SubsetChecker<'a> {
    on: Material<'a>,
    hops: WordTransitions<'a>,
    table: WrittenSubsets,
    slips: Vec<Slip>,
    right: usize,
}

fn row_name(subset: &StateSet, is_start: bool, accepts: bool, hops: &WordTransitions) -> String {
    format!(
        "{}{}{}",
        if is_start { "->" } else { "" },
        if accepts { "*" } else { "" },
        state_set(subset, &hops.automaton.states)
    )
}

impl SubsetChecker<'_> {
    fn shown(&self, subset: &StateSet) -> String {
        code(&state_set(subset, &self.hops.automaton.states))
    }

    /// The row that is marked as the start; without a mark, the right one if it is there, or else the first.
    fn start(&self) -> &SubsetRow {
        let (rows, wanted) = (&self.table.rows, self.hops.start());
        let mut marked = rows.iter().filter(|row| row.is_start);
        marked
            .clone()
            .find(|row| row.subset != wanted)
            .or(marked.next())
            .or(rows.iter().find(|row| row.subset == wanted))
            .unwrap_or(&rows[0])
    }

    fn check_start(&mut self) {
        let (row, wanted) = (self.start(), self.hops.start());
        if row.subset != wanted {
            let starts = self.hops.automaton.starts.iter().copied().collect();
            let reason = format!(
                "The start is the ε-closure of the start states, and {} {}.",
                self.shown(&row.subset),
                fault(self.on, &self.hops, &starts, None, &row.subset)
            );
            self.slips.push(
                Slip::new(row.line, reason).mended(format!("It is {}.", self.shown(&wanted))),
            );
        }
    }

    /// The subsets that the student's own cells lead to from the start.
    fn reached(&self) -> Vec<(StateSet, u32)> {
        let (mut reached, mut done) = (vec![(self.start().subset.clone(), self.start().line)], 0);
        while let Some((subset, _)) = reached.get(done).cloned() {
            done += 1;
            for (_, target, line) in
                self.table.rows.iter().filter(|row| row.subset == subset).flat_map(|row| &row.cells)
            {
                reached.extend(
                    reached
                        .iter()
                        .all(|(known, _)| known != target)
                        .then(|| (target.clone(), *line)),
                );
            }
        }
        reached
    }

    /// Gives the row for the figure. Right cells of a row that is never reached earn nothing.
    fn check_row(&mut self, row: &SubsetRow, has_marks: bool) -> Vec<String> {
        let (name, is_reached) = (
            self.shown(&row.subset),
            self.reached().iter().any(|(subset, _)| *subset == row.subset),
        );
        let is_mismarked = has_marks
            && row.accepts != self.hops.accepts_in(&row.subset)
            && (is_reached || row.accepts);
        if is_mismarked {
            let reason = if row.accepts {
                "has no accepting state, so it must not accept"
            } else {
                "has an accepting state, so it must be marked as accepting"
            };
            self.slips.push(Slip::new(row.line, format!("{name} {reason}.")));
        }
        let mut cells = vec![marked(
            &row_name(&row.subset, row.is_start, row.accepts, &self.hops),
            is_mismarked,
        )];
        for symbol in Symbol::all(self.on.language.sigma) {
            let wanted = self.hops.next(&row.subset, symbol);
            let written = || {
                row.cells
                    .iter()
                    .filter(|cell| cell.0 == symbol)
                    .map(|(_, target, line)| (target.clone(), *line))
            };
            let (target, line) = written()
                .find(|(target, _)| *target != wanted)
                .or(written().next())
                .unwrap_or((StateSet::new(), row.line));
            if target == wanted {
                self.right += usize::from(is_reached && !row.subset.is_empty());
            } else {
                let reason = format!(
                    "From {name} on {}, the subset {} {}.",
                    self.on.shown(&[symbol]),
                    self.shown(&target),
                    fault(self.on, &self.hops, &row.subset, Some(symbol), &target)
                );
                self.slips.push(
                    Slip::new(line, reason).mended(format!("It is {}.", self.shown(&wanted))),
                );
            }
            cells.push(marked(&state_set(&target, &self.hops.automaton.states), target != wanted));
        }
        cells
    }

    /// A subset that only a wrong cell leads to has been charged there.
    fn check_for_missing_rows(&mut self) {
        let needed = self.hops.subsets(self.on.language.sigma, MOST_ROWS).unwrap_or_default();
        for (subset, line) in self.reached() {
            let has_moves = Symbol::all(self.on.language.sigma)
                .any(|symbol| !self.hops.next(&subset, symbol).is_empty());
            if has_moves
                && needed.contains(&subset)
                && self.table.rows.iter().all(|row| row.subset != subset)
            {
                self.slips.push(Slip::new(
                    line,
                    format!("{} is reached, but has no row.", self.shown(&subset)),
                ));
            }
        }
    }
}
