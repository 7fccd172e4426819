//! Repairs a grammar whose recursion lacks its base cases.
//!
//! A variable that derives nothing gets rules of terminals alone: single symbols, or pieces of the
//! shortest missing words, which a single edit is often too small to spell. All sets of k such rules
//! are tried before any of k + 1, and a level with too many sets is not begun.

use std::collections::BTreeSet;

use crate::theory::alphabet::{Symbol, Word};
use crate::theory::context_free::grammar::{Grammar, Item, Rule, Variable};

const MOST_RULES: usize = 4;
const MOST_SETS: usize = 600;

/// Pieces are taken from words of up to this length.
const LONGEST_WORD: usize = 24;

/// Calls `verify` with each candidate and its number of new rules, until it returns a repair.
pub fn search<T>(
    grammar: &Grammar,
    sigma: usize,
    missing: &[Word],
    mut verify: impl FnMut(Grammar, usize) -> Option<T>,
) -> Option<T> {
    let pool = candidates(grammar, sigma, missing);
    let mut sets: Vec<Vec<usize>> = vec![Vec::new()];
    for size in 1..=MOST_RULES {
        let extended = |set: &Vec<usize>| {
            let set = set.clone();
            (set.last().map_or(0, |last| last + 1)..pool.len())
                .map(move |next| [&set[..], &[next]].concat())
        };
        sets = sets.iter().flat_map(extended).take(MOST_SETS + 1).collect();
        if sets.len() > MOST_SETS {
            break;
        }
        for set in &sets {
            let mut candidate = grammar.clone();
            candidate.rules.extend(set.iter().map(|&index| pool[index].clone()));
            if let Some(repair) = verify(candidate, size) {
                return Some(repair);
            }
        }
    }
    None
}

fn candidates(grammar: &Grammar, sigma: usize, missing: &[Word]) -> Vec<Rule> {
    let productive = grammar.productive();
    let mut barren = grammar.reached(&[grammar.start], |_| true);
    barren.retain(|variable| !productive[variable.index()]);
    let mut pieces: BTreeSet<Word> =
        Symbol::all(sigma).map(|symbol| vec![symbol]).chain([Word::new()]).collect();
    // The words after the first are longer, and add many pieces that are seldom needed.
    let shortest = missing.first().map_or(0, Word::len).min(LONGEST_WORD);
    for word in missing.iter().filter(|word| word.len() <= shortest + 1) {
        for length in 2..=word.len() {
            pieces.extend(word.windows(length).map(<[Symbol]>::to_vec));
        }
    }
    let rules = |variable: Variable| {
        pieces.iter().map(move |piece| {
            Rule::new(variable, piece.iter().copied().map(Item::Terminal).collect())
        })
    };
    barren.into_iter().flat_map(rules).collect()
}
