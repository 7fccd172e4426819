//! Inclusion of context-free languages, by induction on the length of a word.
//!
//! Both grammars are put side by side in Chomsky normal form without ε. Each letter and each
//! variable is a *part*, and derives only non-empty words. A *claim* is `Y ⊆ X` or `YZ ⊆ X`,
//! for parts X, Y and Z. All claims that hold on a sample word are guessed; a claim that cannot
//! be justified is dropped; and this repeats until every claim that is left is justified.
//!
//! To justify a claim, its left side is split into cases by the rules of its variables, and each
//! case is parsed as X. The parse may use facts (rules, and claims of an earlier round) anywhere.
//! It may use the current claims
//!
//! 1. on a proper piece of the case, whose word is strictly shorter, as no part derives ε;
//! 2. when justifying `YZ ⊆ X`, two-part claims on the whole case, if they cut it strictly to the
//!    left of where Y ends (or, throughout every other round, strictly to the right); and
//! 3. when justifying `Y ⊆ X`, any two-part claims on the whole case.
//!
//! **Why this is well founded.** Suppose that a surviving claim is false. Take a shortest word on
//! which any surviving claim fails, and a claim that fails on it: one with two parts if there is
//! one, and then with the leftmost (or rightmost) cut. The word belongs to one of that claim's
//! cases. Every step of the case's parse is a fact, or a claim on a shorter word, or a two-part
//! claim on this word that comes earlier in that order. So every step is true of the word, which
//! is therefore in X: a contradiction.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::claims::{Case, CaseParser, Claims, LONGEST_CASE, Part, Parts};
use crate::alphabet::Symbol;
use crate::budget::{Budget, Exhausted};
use crate::context_free::grammar::{Grammar, Item, Rule, Variable};
use crate::context_free::normalize::{chomsky_without_empty, classes, inlined, side_by_side};

/// The part for each grammar's start variable; none if it has no non-empty word.
type Starts = [Option<Part>; 2];

/// A claim has two parts, and each split may add one.
const DEEPEST_SPLIT: usize = LONGEST_CASE - 2;

struct Prover {
    /// For each variable, all its right sides. A letter has none, and is never split.
    cases: Vec<Vec<Vec<Part>>>,
    facts: Claims,
    /// The facts and the current guesses.
    claims: Claims,
    /// In this round, the side towards which a claim's cut may move.
    lean: Ordering,
}

impl Prover {
    /// There is no prover when there are too many parts.
    fn new(
        a: &Grammar,
        b: &Grammar,
        budget: &mut Budget,
    ) -> Result<Option<(Self, Starts)>, Exhausted> {
        let mut normal = |grammar| -> Result<Grammar, Exhausted> {
            let small = inlined(grammar, budget)?;
            Ok(chomsky_without_empty(&with_both_bracketings(small), budget)?.reduced())
        };
        let (both, second_start) = side_by_side(&normal(a)?, &normal(b)?);
        let classes = classes(&both, budget)?;
        let mut count = classes.iter().map(|class| class.index() + 1).max().unwrap_or(0);
        let mut cases = vec![Vec::new(); count];
        let mut letters: FxHashMap<Symbol, Part> = FxHashMap::default();
        for rule in &both.rules {
            let part = |item: &Item| match *item {
                Item::Variable(variable) => classes[variable.index()].index(),
                Item::Terminal(symbol) => *letters.entry(symbol).or_insert_with(|| {
                    count += 1;
                    count - 1
                }),
            };
            let case: Vec<Part> = rule.right.iter().map(part).collect();
            cases[classes[rule.left.index()].index()].push(case);
        }
        if count > Parts::BITS as usize {
            return Ok(None);
        }
        cases.resize(count, Vec::new());
        let mut facts = Claims {
            single: (0..count).map(|part| 1 << part).collect(),
            pair: vec![vec![0; count]; count],
        };
        for (x, alternatives) in cases.iter_mut().enumerate() {
            alternatives.sort_by_key(|case| (case.len(), case.clone()));
            alternatives.dedup();
            for case in alternatives {
                match case[..] {
                    [y, z] => facts.pair[y][z] |= 1 << x,
                    _ => facts.single[case[0]] |= 1 << x,
                }
            }
        }
        let start =
            |v: Variable| Some(classes[v.index()].index()).filter(|&part| !cases[part].is_empty());
        let starts = [start(both.start), start(second_start)];
        Ok(Some((Self { cases, claims: facts.clone(), facts, lean: Ordering::Less }, starts)))
    }

    /// Every claim that holds on a short word of its left side.
    fn guesses(&self, budget: &mut Budget) -> Result<Claims, Exhausted> {
        let count = self.cases.len();
        let mut words: Vec<Vec<Part>> = (0..count)
            .map(|part| if self.cases[part].is_empty() { vec![part] } else { Vec::new() })
            .collect();
        while let Some((part, word)) = self.next_shortest(&words) {
            budget.spend(count + word.len())?;
            words[part] = word;
        }
        let mut guesses = self.facts.clone();
        for y in 0..count {
            guesses.single[y] |= self.facts.parse(&words[y], budget)?;
            for z in 0..count {
                let word = [&words[y][..], &words[z]].concat();
                guesses.pair[y][z] |= self.facts.parse(&word, budget)?;
            }
        }
        Ok(guesses)
    }

    /// Among the parts that have no word yet, one that can be given the shortest.
    fn next_shortest(&self, words: &[Vec<Part>]) -> Option<(Part, Vec<Part>)> {
        let open = (0..words.len()).filter(|&part| words[part].is_empty());
        let cases = open.flat_map(|part| self.cases[part].iter().map(move |case| (part, case)));
        let ready = cases.filter(|(_, case)| case.iter().all(|&y| !words[y].is_empty()));
        let (part, case) =
            ready.min_by_key(|(_, case)| case.iter().map(|&y| words[y].len()).sum::<usize>())?;
        Some((part, case.iter().flat_map(|&y| words[y].iter().copied()).collect()))
    }

    /// Those of `wanted` that are shown to hold every word of `form`, with up to `splits` case splits.
    /// The first `cut` parts of the form came from the claim's first part.
    fn justify(
        &self,
        (form, cut): (Case, usize),
        wanted: Parts,
        splits: usize,
        parser: &mut CaseParser,
        budget: &mut Budget,
    ) -> Result<Parts, Exhausted> {
        let is_smaller = |at: usize| at.cmp(&cut) == self.lean;
        let mut open =
            wanted & !parser.parse(form, [&self.claims, &self.facts], is_smaller, budget)?;
        for place in 0..form.len {
            let part = form.part(place);
            if splits == 0 || open == 0 || self.cases[part].is_empty() {
                continue;
            }
            let mut in_all = open;
            for case in &self.cases[part] {
                // Replacing a variable by its only letter is no real split.
                let left = splits - usize::from(case.len() > 1 || self.cases[part].len() > 1);
                in_all = self.justify(
                    (
                        form.replacing(place, case),
                        if place < cut { cut + case.len() - 1 } else { cut },
                    ),
                    in_all,
                    left,
                    parser,
                    budget,
                )?;
                if in_all == 0 {
                    break;
                }
            }
            open &= !in_all;
        }
        Ok(wanted & !open)
    }

    /// Drops claims until all that are left are justified, and makes those facts.
    fn round(
        &mut self,
        guesses: &Claims,
        splits: usize,
        parser: &mut CaseParser,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        self.claims = guesses.clone();
        let count = self.cases.len();
        loop {
            let before = self.claims.clone();
            parser.forget();
            for (y, z) in (0..count).flat_map(|y| (0..count).map(move |z| (y, z))) {
                let open = self.claims.pair[y][z] & !self.facts.pair[y][z];
                if open == 0 {
                    continue;
                }
                let kept = self.facts.pair[y][z]
                    | self.justify((Case::of(&[y, z]), 1), open, splits, parser, budget)?;
                if std::mem::replace(&mut self.claims.pair[y][z], kept) != kept {
                    parser.forget();
                }
            }
            for y in 0..count {
                let holders = |case: &Vec<Part>| match case[..] {
                    [b, c] => self.facts.widen(self.claims.pair[b][c]),
                    _ => self.facts.single[case[0]],
                };
                let in_all = self.cases[y].iter().map(holders).reduce(|a, b| a & b).unwrap_or(0);
                self.claims.single[y] &= self.facts.single[y] | in_all;
            }
            budget.spend(count * count)?;
            if self.claims == before {
                self.facts = before;
                return Ok(());
            }
        }
    }
}

/// Adds `A → Pz` and `P → xy` beside each long rule `A → xyz`. The language stays the same, and
/// the binary form, which names the tails of rules, then has a part for their beginnings too.
fn with_both_bracketings(mut grammar: Grammar) -> Grammar {
    let long: Vec<Rule> =
        grammar.rules.iter().filter(|rule| rule.right.len() > 2).cloned().collect();
    if long.len() <= 12 {
        for mut rule in long {
            let beginning = grammar.add_variable("");
            let last = rule.right.split_off(rule.right.len() - 1);
            grammar
                .rules
                .push(Rule::new(rule.left, [&[Item::Variable(beginning)], &last[..]].concat()));
            grammar.rules.push(Rule::new(beginning, rule.right));
        }
    }
    grammar
}

/// Which inclusions are to be shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    FirstInSecond,
    BothWays,
}

/// `Ok(true)` only if the goal is proved.
pub fn prove(a: &Grammar, b: &Grammar, goal: Goal, budget: &mut Budget) -> Result<bool, Exhausted> {
    let reaches = |within: &dyn Fn(usize, usize) -> bool| {
        within(0, 1) && (goal == Goal::FirstInSecond || within(1, 0))
    };
    let has_empty = [a, b].map(|grammar| grammar.nullable()[grammar.start.index()]);
    if !reaches(&|y, x| has_empty[x] || !has_empty[y]) {
        return Ok(false);
    }
    let Some((mut prover, starts)) = Prover::new(a, b, budget)? else { return Ok(false) };
    let holds = |claims: &Claims| {
        reaches(&|y, x| {
            starts[y].is_none_or(|y| starts[x].is_some_and(|x| claims.single[y] >> x & 1 == 1))
        })
    };
    let (guesses, parser) = (prover.guesses(budget)?, &mut CaseParser::new());
    // Cases are split deeper only once a round to each side has found nothing new.
    let (mut splits, mut idle) = (1, 0);
    while holds(&guesses) && !holds(&prover.facts) && splits <= DEEPEST_SPLIT {
        let before = prover.facts.clone();
        prover.round(&guesses, splits, parser, budget)?;
        prover.lean = prover.lean.reverse();
        idle = if prover.facts == before { idle + 1 } else { 0 };
        (splits, idle) = (splits + idle / 2, idle % 2);
    }
    Ok(holds(&prover.facts))
}
