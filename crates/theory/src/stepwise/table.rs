//! The CYK table as it is filled in by hand: every variable for every piece of the word, in
//! O(rules · n³). Unlike `cyk`, it keeps the variables that no word needs.

use std::collections::{BTreeMap, BTreeSet};

use crate::alphabet::Symbol;
use crate::context_free::grammar::{Grammar, Item, Variable};

/// A piece of the word. The shorter come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CykSpan {
    pub length: usize,
    pub start: usize,
}

pub type CykTable = BTreeMap<CykSpan, BTreeSet<Variable>>;

impl CykSpan {
    pub fn all(word: usize) -> impl Iterator<Item = Self> {
        (1..=word)
            .flat_map(move |length| (0..=word - length).map(move |start| Self { length, start }))
    }

    pub fn of(self, word: &[Symbol]) -> &[Symbol] {
        &word[self.start..self.start + self.length]
    }

    /// The parts before and after a cut.
    pub fn cut(self, length: usize) -> [Self; 2] {
        [Self { length, ..self }, Self { length: self.length - length, start: self.start + length }]
    }
}

/// Each rule that fills a cell, given the shorter cells, with the length of its first part.
pub fn reasons(
    grammar: &Grammar,
    word: &[Symbol],
    table: &CykTable,
    cell: CykSpan,
) -> Vec<(usize, usize)> {
    let has = |part: CykSpan, variable: Variable| {
        table.get(&part).is_some_and(|variables| variables.contains(&variable))
    };
    let cut_for = |right: &[Item]| match *right {
        [Item::Terminal(symbol)] => (cell.of(word) == [symbol]).then_some(1),
        [Item::Variable(b), Item::Variable(c)] => (1..cell.length)
            .find(|&length| has(cell.cut(length)[0], b) && has(cell.cut(length)[1], c)),
        _ => None,
    };
    grammar
        .rules
        .iter()
        .enumerate()
        .filter_map(|(index, rule)| Some((index, cut_for(&rule.right)?)))
        .collect()
}

/// What belongs in a cell, given the shorter cells.
pub fn entries(
    grammar: &Grammar,
    word: &[Symbol],
    table: &CykTable,
    cell: CykSpan,
) -> BTreeSet<Variable> {
    reasons(grammar, word, table, cell)
        .into_iter()
        .map(|(rule, _)| grammar.rules[rule].left)
        .collect()
}

pub fn filled(grammar: &Grammar, word: &[Symbol]) -> CykTable {
    let mut table = CykTable::new();
    for cell in CykSpan::all(word.len()) {
        table.insert(cell, entries(grammar, word, &table, cell));
    }
    table
}
