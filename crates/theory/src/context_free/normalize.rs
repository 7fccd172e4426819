//! Rewriting grammars: Chomsky normal form, and merging variables that have the same rules.
//!
//! Each rewriting keeps the language of every variable that it keeps, but for ε where it says so.
//! Merging is partition refinement, with at most one pass over the rules for each variable.

use rustc_hash::FxHashMap;

use super::binary::{BinaryGrammar, Body};
use super::grammar::{Grammar, Item, Rule, Variable};
use crate::budget::{Budget, Exhausted};

/// Chomsky normal form for the language without ε. Rules are made binary before ε is removed,
/// so the size is at most quadratic. The grammar's own variables keep their numbers.
pub fn chomsky_without_empty(grammar: &Grammar, budget: &mut Budget) -> Result<Grammar, Exhausted> {
    let binary = BinaryGrammar::new(grammar);
    let mut names = grammar.names.clone();
    names.resize(binary.len(), String::new());
    let mut normal = Grammar { names, start: grammar.start, rules: Vec::new() };
    let variable = |node: usize| Variable(node as u32);
    let mut visited_for = vec![usize::MAX; binary.len()];
    for node in 0..binary.len() {
        let mut open = vec![node];
        while let Some(below) = open.pop() {
            if std::mem::replace(&mut visited_for[below], node) == node {
                continue;
            }
            for production in &binary.productions[below] {
                budget.spend(16)?;
                open.extend(binary.whole_word_children(production.body));
                let right = match production.body {
                    Body::Terminal(symbol) => vec![Item::Terminal(symbol)],
                    Body::Pair(b, c) => {
                        vec![Item::Variable(variable(b)), Item::Variable(variable(c))]
                    }
                    Body::Empty | Body::Unit(_) => continue,
                };
                normal.rules.push(Rule::new(variable(node), right));
            }
        }
    }
    Ok(normal)
}

/// Chomsky normal form, with a new start variable if the language has ε.
pub fn chomsky(grammar: &Grammar, budget: &mut Budget) -> Result<Grammar, Exhausted> {
    let mut normal = merged(&chomsky_without_empty(grammar, budget)?, budget)?;
    if grammar.nullable()[grammar.start.index()] {
        let start = normal.add_variable("");
        let copies = normal.rules.iter().filter(|rule| rule.left == normal.start);
        let rights: Vec<_> = copies.map(|rule| rule.right.clone()).chain([Vec::new()]).collect();
        normal.rules.extend(rights.into_iter().map(|right| Rule::new(start, right)));
        normal.start = start;
    }
    Ok(normal.reduced())
}

/// The coarsest partition in which variables of one class have the same right sides, up to
/// class. They derive the same words, by induction on the height of a parse tree.
pub fn classes(grammar: &Grammar, budget: &mut Budget) -> Result<Vec<Variable>, Exhausted> {
    let alternatives = grammar.alternatives();
    let (mut classes, mut count) = (vec![Variable(0); grammar.names.len()], 1);
    loop {
        let mut numbers = FxHashMap::default();
        let mut refined = Vec::with_capacity(classes.len());
        for (rules, &class) in alternatives.iter().zip(&classes) {
            budget.spend(rules.iter().map(|rule| 8 + rule.right.len()).sum())?;
            let by_class = |rule: &&Rule| -> Vec<Item> {
                rule.right.iter().map(|item| item.renamed(|v| classes[v.index()])).collect()
            };
            let mut rights: Vec<Vec<Item>> = rules.iter().map(by_class).collect();
            rights.sort();
            rights.dedup();
            let next = Variable(numbers.len() as u32);
            refined.push(*numbers.entry((class, rights)).or_insert(next));
        }
        if numbers.len() == count {
            return Ok(refined);
        }
        (classes, count) = (refined, numbers.len());
    }
}

/// The reduced grammar with one variable for each class.
pub fn merged(grammar: &Grammar, budget: &mut Budget) -> Result<Grammar, Exhausted> {
    let mut grammar = grammar.reduced();
    let classes = classes(&grammar, budget)?;
    let mut first = FxHashMap::default();
    let chosen: Vec<Variable> = Variable::all(classes.len())
        .map(|v| *first.entry(classes[v.index()]).or_insert(v))
        .collect();
    for item in grammar.rules.iter_mut().flat_map(|rule| &mut rule.right) {
        *item = item.renamed(|variable| chosen[variable.index()]);
    }
    Ok(grammar.reduced())
}

/// The reduced grammar, with each variable that has one rule replaced by that rule's right side.
pub fn inlined(grammar: &Grammar, budget: &mut Budget) -> Result<Grammar, Exhausted> {
    let reduced = grammar.reduced();
    let alternatives = reduced.alternatives();
    let mut rules = Vec::new();
    for rule in &reduced.rules {
        // All variables are productive, so none leads back to itself through single rules.
        let mut right = Vec::new();
        let mut open: Vec<Item> = rule.right.iter().rev().copied().collect();
        while let Some(item) = open.pop() {
            budget.spend(4)?;
            match item.variable().map(|variable| &alternatives[variable.index()][..]) {
                Some([only]) => open.extend(only.right.iter().rev()),
                _ => right.push(item),
            }
        }
        if right != [Item::Variable(rule.left)] {
            rules.push(Rule::new(rule.left, right));
        }
    }
    Ok(Grammar { names: reduced.names.clone(), start: reduced.start, rules }.reduced())
}

/// Both grammars' rules in one, and the number of the second one's start variable there.
pub fn side_by_side(first: &Grammar, second: &Grammar) -> (Grammar, Variable) {
    let shift = |variable: Variable| Variable(variable.0 + first.names.len() as u32);
    let mut both = first.clone();
    both.names.extend_from_slice(&second.names);
    both.rules.extend(second.rules.iter().map(|rule| {
        Rule::new(shift(rule.left), rule.right.iter().map(|item| item.renamed(shift)).collect())
    }));
    (both, shift(second.start))
}
