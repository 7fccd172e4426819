//! A grammar for a language of blocks, from its exponents.
//!
//! Such a language is context-free when it is a union of linear sets whose periods touch at most two
//! blocks and never cross (Ginsburg). The least vector that is not covered yet becomes a base, and gets
//! every small period that keeps it inside the language. Each inclusion is decided exactly, so a grammar
//! that is found is right; the search is greedy, and may find none.

use super::digits;
use super::semilinear::{LinearSet, plus, spans};
use super::shape::{Blocks, Exponents, InBlocks};
use crate::budget::{Budget, Exhausted};
use crate::context_free::grammar::{Grammar, Item, Rule, Variable};
use crate::regular::dfa::Dfa;

const MOST_LINEAR_SETS: usize = 24;
/// The most by which a period steps in one block, and in each of two.
const LONGEST_STEP: i64 = 12;
const LONGEST_PAIRED_STEP: i64 = 5;
const LONGEST_BASE: i64 = 1000;

pub fn grammar(
    InBlocks { blocks, exponents }: &InBlocks,
    budget: &mut Budget,
) -> Result<Grammar, Exhausted> {
    let (mut grammar, mut uncovered) = (Grammar::empty(), exponents.clone());
    for _ in 0..MOST_LINEAR_SETS {
        let Some(base) = digits::least(&uncovered, budget)? else { return Ok(grammar) };
        if base.iter().sum::<i64>() > LONGEST_BASE {
            break;
        }
        let linear = widest(base, blocks.len(), exponents, budget)?;
        uncovered = uncovered.without(&linear.digits(blocks.len(), budget)?, budget)?;
        let mut right = Vec::new();
        if let Some(last) = blocks.len().checked_sub(1) {
            right.push(add_span(&mut grammar, blocks, &linear, 0, last));
            right.extend(run(blocks, last, &base));
        }
        grammar.rules.push(Rule::new(grammar.start, right));
    }
    Err(Exhausted)
}

/// The first and the last block that a period touches.
fn ends(period: &Exponents) -> (usize, usize) {
    let is_touched = |step: &i64| *step > 0;
    (
        period.iter().position(is_touched).unwrap_or(0),
        period.iter().rposition(is_touched).unwrap_or(0),
    )
}

fn cross(a: &Exponents, b: &Exponents) -> bool {
    let (first, second) = (ends(a).min(ends(b)), ends(a).max(ends(b)));
    first.0 < second.0 && second.0 < first.1 && first.1 < second.1
}

/// The shortest come first, and among equals those in one block, which keep a grammar regular.
fn small_periods(size: usize) -> Vec<Exponents> {
    let step = |block: usize, by: i64| -> Exponents {
        std::array::from_fn(|at| if at == block { by } else { 0 })
    };
    let steps = |block: usize, most: i64| (1..=most).map(move |by| step(block, by));
    let mut paired = Vec::new();
    for second in 0..size {
        for first in (0..second).flat_map(|first| steps(first, LONGEST_PAIRED_STEP)) {
            paired.extend(steps(second, LONGEST_PAIRED_STEP).map(|other| plus(&first, 1, &other)));
        }
    }
    let mut all: Vec<Exponents> =
        (0..size).flat_map(|block| steps(block, LONGEST_STEP)).chain(paired).collect();
    all.sort_by_key(|period| period.iter().sum::<i64>());
    all
}

fn widest(
    base: Exponents,
    size: usize,
    exponents: &Dfa,
    budget: &mut Budget,
) -> Result<LinearSet, Exhausted> {
    let mut linear = LinearSet { base, periods: Vec::new() };
    for period in small_periods(size) {
        let seems_to_fit = [1, 2, 3, 100]
            .iter()
            .all(|&times| digits::contains(exponents, &plus(&base, times, &period)));
        if !seems_to_fit
            || linear.periods.iter().any(|known| cross(known, &period))
            || spans(&linear.periods, &period, budget)?
        {
            continue;
        }
        linear.periods.push(period);
        if !linear.digits(size, budget)?.without(exponents, budget)?.is_empty() {
            linear.periods.pop();
        }
    }
    Ok(linear)
}

fn run(blocks: &Blocks, block: usize, exponents: &Exponents) -> Vec<Item> {
    vec![Item::Terminal(blocks.0[block]); exponents[block] as usize]
}

/// Adds a variable for the periods within the blocks `first..=last`, with the base of all but the last.
fn add_span(
    grammar: &mut Grammar,
    blocks: &Blocks,
    linear: &LinearSet,
    first: usize,
    last: usize,
) -> Item {
    let left: Variable = grammar.add_variable("");
    for period in linear.periods.iter().filter(|period| ends(period) == (first, last)) {
        let after = if first < last { run(blocks, last, period) } else { Vec::new() };
        grammar.rules.push(Rule::new(
            left,
            [run(blocks, first, period), vec![Item::Variable(left)], after].concat(),
        ));
    }
    let inner = linear
        .periods
        .iter()
        .map(ends)
        .filter(|&(from, to)| from == first && first < to && to < last);
    let mut span = |first, last| vec![add_span(grammar, blocks, linear, first, last)];
    let right = match inner.max() {
        _ if first == last => Vec::new(),
        Some((_, middle)) => [span(first, middle), span(middle, last)].concat(),
        None => {
            [span(first, first), run(blocks, first, &linear.base), span(first + 1, last)].concat()
        }
    };
    grammar.rules.push(Rule::new(left, right));
    Item::Variable(left)
}
