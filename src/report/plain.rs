//! Figures as lines of fixed-width text, for terminals and for Markdown's code blocks.

use engine::{Branch, Figure, Snapshot, Table, TapeWindow, with_gaps};

const WIDTH: usize = 88;

pub fn figure(figure: &Figure) -> Vec<String> {
    match figure {
        Figure::Steps(steps) => wrapped(steps),
        Figure::Table(table) => self::table(table),
        Figure::Tree(branches) => tree(branches),
        Figure::Tapes(snapshots) => tapes(snapshots),
    }
}

fn wrapped(steps: &[String]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for step in steps {
        match lines.last_mut() {
            Some(line) if line.chars().count() + step.chars().count() < WIDTH => {
                line.extend([" ", step])
            }
            Some(_) => lines.push(format!("  {step}")),
            None => lines.push(step.clone()),
        }
    }
    lines
}

pub fn table(table: &Table) -> Vec<String> {
    let rows = || [&table.head].into_iter().chain(&table.rows);
    let width = |column: usize| {
        rows()
            .filter(|row| row.len() > 1)
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..table.head.len()).map(width).collect();
    let line = |row: &Vec<String>| {
        row.iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell:width$}  "))
            .collect::<String>()
            .trim_end()
            .to_owned()
    };
    rows().map(line).collect()
}

fn tree(branches: &[Branch]) -> Vec<String> {
    // For each depth above the current branch, whether a sibling is still to come there.
    let mut continues: Vec<bool> = Vec::new();
    let line = |(index, branch): (usize, &Branch)| {
        let has_sibling = branches[index + 1..]
            .iter()
            .find(|later| later.depth <= branch.depth)
            .is_some_and(|later| later.depth == branch.depth);
        continues.truncate(branch.depth);
        let trunk: String =
            continues.iter().skip(1).map(|&more| if more { "│  " } else { "   " }).collect();
        continues.push(has_sibling);
        let twig = if branch.depth == 0 {
            ""
        } else if has_sibling {
            "├─ "
        } else {
            "└─ "
        };
        format!("{trunk}{twig}{}", branch.label)
    };
    branches.iter().enumerate().map(line).collect()
}

/// The head's cell is in brackets.
fn tapes(snapshots: &[Snapshot]) -> Vec<String> {
    let strip = |strip: &TapeWindow| {
        let before = |index: usize| {
            if index == strip.head {
                "["
            } else if index == strip.head + 1 {
                "]"
            } else {
                " "
            }
        };
        strip
            .cells
            .iter()
            .enumerate()
            .flat_map(|(index, cell)| [before(index), cell])
            .chain([before(strip.cells.len())])
            .collect::<String>()
    };
    let mut rows = Vec::new();
    for (gap, snapshot) in with_gaps(snapshots) {
        rows.extend((gap > 0).then(|| vec![format!("… {gap} more")]));
        rows.push(vec![
            snapshot.step.to_string(),
            snapshot.state.clone(),
            snapshot.tapes.iter().map(strip).collect::<Vec<_>>().join(" | "),
            snapshot.next.clone(),
        ]);
    }
    table(&Table { head: ["Step", "State", "Tape", "Next"].map(String::from).into(), rows })
}
