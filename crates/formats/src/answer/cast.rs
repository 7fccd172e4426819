//! The names in a machine or grammar, before it is read.

use crate::lexical::signs::shift;
use crate::notation::text::entry::Entry;
use crate::notation::text::header::Key;
use crate::notation::text::source::SourceLine;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Cast<'a> {
    /// States, or the variables that have rules.
    pub states: FxHashSet<&'a str>,
    /// What is read from a stack or a tape.
    pub symbols: FxHashSet<&'a str>,
    pub is_grammar: bool,
    pub has_stack: bool,
    /// The keys that a table's own marks settle.
    pub marked: Vec<Key>,
}

impl<'a> Cast<'a> {
    pub fn of_lines(lines: &'a [SourceLine]) -> Self {
        let entries: Vec<Entry> = lines.iter().filter_map(Entry::parse).collect();
        let is_grammar = entries
            .first()
            .is_some_and(|first| first.arguments.is_empty() && !first.value.contains(':'));
        let mut cast = Self { is_grammar, ..Self::default() };
        for entry in &entries {
            cast.states.insert(entry.state);
            cast.symbols.extend(entry.fields().last());
            cast.has_stack |= entry.has_pda_shape();
            for tuple in entry.tuples().into_iter().filter(|_| !is_grammar) {
                let is_list =
                    !entry.has_pda_shape() && tuple.last().is_none_or(|last| shift(last).is_none());
                cast.states.extend(
                    tuple
                        .into_iter()
                        .take(if is_list { usize::MAX } else { 1 })
                        .map(|name| name.trim_end_matches(':')),
                );
            }
        }
        cast
    }
}
