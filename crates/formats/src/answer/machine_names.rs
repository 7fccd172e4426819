//! The names in a machine or grammar, before it is read.

use rustc_hash::FxHashSet;

use crate::lexical::scan::fields;
use crate::lexical::signs::shift;
use crate::notation::text::entry::Entry;
use crate::notation::text::header::Key;
use crate::notation::text::source::SourceLine;
use crate::notation::text::table::TransitionTable;

#[derive(Default)]
pub struct MachineNames<'a> {
    /// States, or the variables that have rules.
    pub states: FxHashSet<&'a str>,
    /// What is read from a stack or a tape.
    pub symbols: FxHashSet<&'a str>,
    pub is_grammar: bool,
    pub has_stack: bool,
    /// The keys that a table's own marks settle.
    pub marked: Vec<Key>,
}

impl<'a> MachineNames<'a> {
    pub fn of_statements(lines: &'a [SourceLine]) -> Self {
        let entries: Vec<Entry> = lines.iter().filter_map(Entry::parse).collect();
        let is_grammar = entries
            .first()
            .is_some_and(|first| first.arguments.is_empty() && !first.value.contains(':'));
        let mut names = Self { is_grammar, ..Self::default() };
        for entry in &entries {
            names.states.insert(entry.state);
            names.symbols.extend(entry.fields().last());
            let has_stack = entry.has_pda_shape();
            names.has_stack |= has_stack;
            for tuple in entry.tuples().into_iter().filter(|_| !is_grammar) {
                let is_list = !has_stack && tuple.last().is_none_or(|last| shift(last).is_none());
                let targets = tuple.into_iter().take(if is_list { usize::MAX } else { 1 });
                names.states.extend(targets.map(|name| name.trim_end_matches(':')));
            }
        }
        names
    }

    pub fn of_table(table: &'a TransitionTable) -> Self {
        let states = table.cells().flat_map(|cell| fields(cell.trim_matches(['{', '}']), false));
        let marked = [Key::Start, Key::Accept].into_iter().filter(|&key| table.marks(key));
        Self { states: states.collect(), marked: marked.collect(), ..Self::default() }
    }
}
