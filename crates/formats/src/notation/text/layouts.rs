//! Tables that are laid out otherwise than with a row for each state and a column for each symbol.
//! The layout is told from the headings alone.

use super::source::SourceLine;
use super::table::{is_symbol, symbol_in};
use crate::lexical::signs::Sign;
use crate::lexical::table::{SEPARATORS, cells, is_marked};
use crate::lexical::vocabulary::{self, Term};
use theory::alphabet::Alphabet;
use theory::place::Line;

/// What a column holds in a table with a row for each transition, in the order that one types them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    From,
    Read,
    Pop,
    To,
    Push,
    Move,
}

/// The first row that has a word of a heading gives its meaning.
const COLUMNS: [(&[Term], Column); 7] = [
    (&[Term::Push], Column::Push),
    (&[Term::Pop], Column::Pop),
    (&[Term::Move], Column::Move),
    (&[Term::To], Column::To),
    (&[Term::Input, Term::Read, Term::Symbol], Column::Read),
    (&[Term::From, Term::State], Column::From),
    (&[Term::Stack], Column::Pop),
];

struct Grid {
    /// Each row's line and cells; the headings are the first.
    rows: Vec<(Line, Vec<String>)>,
}

/// A table in one of the two forms that are read.
pub enum Rewritten {
    Transitions(Vec<SourceLine>),
    Table(Vec<SourceLine>),
}

/// The lines in a usual form, if they are a table in another layout.
pub fn rewritten(lines: &[SourceLine], alphabet: &Alphabet) -> Option<Rewritten> {
    let grid = SEPARATORS.into_iter().find_map(|separator| Grid::of(lines, separator))?;
    if let Some(transitions) = grid.transitions(alphabet) {
        return Some(Rewritten::Transitions(transitions));
    }
    let grid = grid.transposed(alphabet).unwrap_or(grid);
    let row = |(number, cells): (Line, Vec<String>)| SourceLine { number, text: cells.join("\t") };
    Some(Rewritten::Table(grid.with_symbols_only(alphabet)?.rows.into_iter().map(row).collect()))
}

fn column_of(heading: &str) -> Option<Column> {
    COLUMNS.iter().find(|(terms, _)| Term::any_in(terms, heading)).map(|&(_, column)| column)
}

impl Grid {
    fn of(lines: &[SourceLine], separator: char) -> Option<Self> {
        let row = |line: &SourceLine| {
            let cells = cells(&line.text, separator).into_iter().map(|cell| cell.text.to_owned());
            (line.number, cells.collect::<Vec<_>>())
        };
        let mut rows: Vec<(Line, Vec<String>)> = lines.iter().map(row).collect();
        let width = rows
            .iter()
            .map(|(_, cells)| cells.len())
            .max()
            .filter(|&width| width > 1 && width < 300)?;
        if separator == ' ' && rows[0].1.len() + 1 == width {
            rows[0].1.insert(0, String::new());
        }
        let is_full = |(_, cells): &(Line, Vec<String>)| {
            cells.len() == width || separator != ' ' && !cells.is_empty()
        };
        (rows.len() > 1 && rows[0].1.len() > 1 && rows.iter().all(is_full)).then_some(())?;
        rows.iter_mut().for_each(|(_, cells)| cells.resize(width, String::new()));
        Some(Self { rows })
    }

    /// A row for each transition, as the lines that one would type.
    fn transitions(&self, alphabet: &Alphabet) -> Option<Vec<SourceLine>> {
        let ((_, headings), body) = self.rows.split_first()?;
        if headings.iter().any(|heading| alphabet.declares(symbol_in(heading))) {
            return None;
        }
        let mut columns: Vec<(Column, usize)> = Vec::new();
        for (column, index) in headings
            .iter()
            .zip(0..)
            .filter_map(|(heading, index)| Some((column_of(heading)?, index)))
        {
            // A second "state" is the next one, and a second "stack" is what is pushed.
            let is_taken = columns.iter().any(|&(known, _)| known == column);
            let later = if column == Column::From { Column::To } else { Column::Push };
            columns.push((if is_taken { later } else { column }, index));
        }
        columns.sort_unstable();
        let has =
            |wanted: Column| columns.iter().filter(|&&(known, _)| known == wanted).count() == 1;
        [Column::From, Column::Read, Column::To].into_iter().all(has).then_some(())?;
        let mut above = "";
        let line = |(number, cells): &'_ (Line, Vec<String>), above: &str| {
            let piece = |&(column, index): &(Column, usize)| match (column, &cells[index][..]) {
                (Column::From, "") => above.to_owned(),
                (Column::To, cell) => format!("-> {cell}"),
                (_, cell) => cell.to_owned(),
            };
            SourceLine {
                number: *number,
                text: columns.iter().map(piece).collect::<Vec<_>>().join(" "),
            }
        };
        let mut lines = Vec::new();
        for row in body {
            lines.push(line(row, above));
            above =
                Some(&row.1[columns[0].1][..]).filter(|state| !state.is_empty()).unwrap_or(above);
        }
        Some(lines)
    }

    /// The table with its rows as columns, if the symbols stand down its side.
    fn transposed(&self, alphabet: &Alphabet) -> Option<Self> {
        let ((number, headings), body) = self.rows.split_first()?;
        let is_input = |cell: &String| {
            is_symbol(symbol_in(cell), alphabet)
                && (alphabet.declares(symbol_in(cell)) || Sign::EmptyWord.is(cell))
        };
        let inputs = body.iter().filter(|(_, cells)| is_input(&cells[0])).count();
        let names_state = |cell: &String| {
            headings[1..].iter().any(|heading| heading.contains(cell.trim_matches(['{', '}'])))
        };
        let has_targets = body
            .iter()
            .flat_map(|(_, cells)| &cells[1..])
            .any(|cell| !cell.is_empty() && names_state(cell));
        (inputs + 1 >= body.len()
            && inputs > 0
            && has_targets
            && !headings[1..].iter().all(is_input))
        .then_some(())?;
        let row = |index: usize| {
            (*number, self.rows.iter().map(|(_, cells)| cells[index].clone()).collect())
        };
        Some(Self { rows: (0..headings.len()).map(row).collect() })
    }

    /// The table with its columns of start and accepting states as marks, and without its remarks.
    fn with_symbols_only(mut self, alphabet: &Alphabet) -> Option<Self> {
        let headings = self.rows[0].1.clone();
        let is_input = |heading: &str| is_symbol(symbol_in(heading), alphabet) && heading != "F";
        let marks = |heading: &str| {
            [Term::Start.is_in(heading), Term::Accept.is_in(heading) || heading == "F"]
        };
        let state = headings.iter().position(|heading| marks(heading) == [false; 2])?;
        let inputs: Vec<usize> =
            (state + 1..headings.len()).filter(|&index| is_input(&headings[index])).collect();
        let others: Vec<usize> = (0..headings.len())
            .filter(|index| *index != state && !inputs.contains(index))
            .collect();
        // A column that is left out must have a word for its heading, or it might be a misspelt symbol.
        let is_worded = |&index: &usize| {
            headings[index].chars().filter(|c| c.is_alphabetic()).count() > 2
                || headings[index] == "F"
        };
        (inputs.iter().any(|&index| alphabet.declares(symbol_in(&headings[index])))
            && others.iter().all(is_worded))
        .then_some(())?;
        for (row, (_, cells)) in self.rows.iter_mut().enumerate() {
            let mut name = cells[state].clone();
            for &index in others.iter().filter(|_| row > 0) {
                let [starts, accepts] = marks_in(&cells[index], marks(&headings[index]))?;
                name.insert_str(0, if accepts { "*" } else { "" });
                name.insert_str(0, if starts { "->" } else { "" });
            }
            *cells = [name]
                .into_iter()
                .chain(inputs.iter().map(|&index| cells[index].clone()))
                .collect();
        }
        Some(self)
    }
}

/// Whether a cell says that its state starts, and that it accepts. `asked` is what the column's
/// heading asks. `None` if the cell answers in a way that is not known.
fn marks_in(cell: &str, asked: [bool; 2]) -> Option<[bool; 2]> {
    let is_label = vocabulary::words(cell).into_iter().all(|word| {
        Term::any_has(&[Term::Start, Term::Accept, Term::And], word)
            || Term::any_has(&Term::NOUNS, word)
    });
    let said = [Term::Start, Term::Accept].map(|term| is_label && term.is_in(cell));
    match asked {
        _ if said != [false; 2] => Some(said),
        [false, false] => Some(asked),
        [true, true] => (is_marked(cell) == Some(false)).then_some([false; 2]),
        _ => is_marked(cell).map(|is_marked| asked.map(|is_asked| is_asked && is_marked)),
    }
}
