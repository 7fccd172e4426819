//! Repairs a grammar whose recursion lacks its base cases.
//!
//! A variable that derives nothing gets rules for another variable, a single symbol, or a piece of the
//! shortest missing words, which a single edit is often too small to spell. Where all variables derive
//! something, the start may still lack ε or single symbols. All sets of k such rules are tried before any
//! of k + 1, and a level with too many sets is not begun.

use std::collections::BTreeSet;

use crate::alphabet::{Symbol, Word};
use crate::context_free::grammar::{Grammar, Item, Rule, Variable};

const MOST_RULES: usize = 4;
const MOST_SETS: usize = 2000;

/// Pieces are taken from words of up to this length.
const LONGEST_WORD: usize = 24;

/// Calls `verify` with each candidate and its number of new rules, until it returns a repair.
pub fn search<T>(
    grammar: &Grammar,
    sigma: usize,
    missing: &[Word],
    mut verify: impl FnMut(Grammar, usize) -> Option<T>,
) -> Option<T> {
    let all = candidates(grammar, sigma, missing);
    let (of_terminals, is_small) = (
        all.iter().filter(|rule| rule.variables().next().is_none()),
        all.len().pow(2) <= 2 * MOST_SETS,
    );
    // Rules for other variables are dropped where they would keep pairs of rules from being tried.
    let pool: Vec<&Rule> = if is_small { all.iter().collect() } else { of_terminals.collect() };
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
    let barren: Vec<Variable> =
        Variable::all(productive.len()).filter(|variable| !productive[variable.index()]).collect();
    let mut pieces: BTreeSet<Word> =
        Symbol::all(sigma).map(|symbol| vec![symbol]).chain([Word::new()]).collect();
    let rule = |variable: Variable, piece: &Word| {
        Rule::new(variable, piece.iter().copied().map(Item::Terminal).collect())
    };
    if barren.is_empty() {
        return pieces.iter().map(|piece| rule(grammar.start, piece)).collect();
    }
    // The words after the first are longer, and add many pieces that are seldom needed.
    let shortest = missing.first().map_or(0, Word::len).min(LONGEST_WORD);
    for word in missing.iter().filter(|word| word.len() <= shortest + 1) {
        for length in 2..=word.len() {
            pieces.extend(word.windows(length).map(<[Symbol]>::to_vec));
        }
    }
    let mut rules = Vec::new();
    for &variable in &barren {
        rules.extend(pieces.iter().map(|piece| rule(variable, piece)));
        let others = Variable::all(productive.len()).filter(|&other| other != variable);
        rules.extend(others.map(|other| Rule::new(variable, vec![Item::Variable(other)])));
    }
    rules
}
