//! Pictures as plain data. Each report draws them in its own way.

use formats::wording::{code, shortened};

/// A longer table keeps its beginning and its end.
const MOST_ROWS: usize = 160;

/// What a step or a cell starts with that is wrong.
pub const WRONG: &str = "✗ ";

pub fn marked(text: &str, is_wrong: bool) -> String {
    if is_wrong { format!("{WRONG}{text}") } else { text.to_owned() }
}

#[derive(Debug)]
pub enum Figure {
    /// A path or a derivation: steps that may be wrapped like words.
    Steps(Vec<String>),
    Table(Table),
    /// A tree in pre-order.
    Tree(Vec<Branch>),
    /// Some steps of a Turing machine's run, in order.
    Tapes(Vec<Snapshot>),
}

#[derive(Debug)]
pub struct Snapshot {
    pub step: u64,
    pub state: String,
    pub tapes: Vec<TapeWindow>,
    /// The instruction that follows.
    pub next: String,
}

/// The cells around a head.
#[derive(Debug)]
pub struct TapeWindow {
    pub cells: Vec<String>,
    pub head: usize,
}

/// Each snapshot, with the number of steps that are left out before it.
pub fn with_gaps(snapshots: &[Snapshot]) -> impl Iterator<Item = (u64, &Snapshot)> {
    snapshots.iter().enumerate().map(|(index, snapshot)| {
        (
            index.checked_sub(1).map_or(0, |before| snapshot.step - snapshots[before].step - 1),
            snapshot,
        )
    })
}

#[derive(Debug)]
pub struct Branch {
    pub label: String,
    pub depth: usize,
}

#[derive(Debug)]
pub struct Table {
    pub head: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(head: Vec<String>, rows: Vec<Vec<String>>) -> Self {
        let tidy = |row: Vec<String>| row.iter().map(|cell| shortened(cell, 80)).collect();
        let rows = abridged(rows, MOST_ROWS, |count| vec![format!("… {count} more")]);
        Self { head: tidy(head), rows: rows.into_iter().map(tidy).collect() }
    }
}

/// At most `most` items, with `gap(count)` in the place of those that are left out.
pub fn abridged<T>(mut items: Vec<T>, most: usize, gap: impl FnOnce(usize) -> T) -> Vec<T> {
    if items.len() > most {
        let left_out = most * 2 / 3..items.len() - most / 3;
        items.splice(left_out.clone(), [gap(left_out.len())]);
    }
    items
}

/// A word as code in a message, with `ε` for the empty one.
pub fn shown_word(word: &str) -> String {
    code(if word.is_empty() { "ε" } else { word })
}
