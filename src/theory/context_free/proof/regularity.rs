//! An automaton for a grammar that is regular by structure: one in which each group of mutually
//! recursive variables is right-linear or left-linear in its own members (Mohri and Nederhof).

use rustc_hash::FxHashMap;

use crate::theory::budget::{Budget, Exhausted};
use crate::theory::context_free::grammar::{Grammar, Item, Rule, Variable};
use crate::theory::regular::nfa::Nfa;

/// Each variable's strongly connected component, by Kosaraju's two passes.
fn components(grammar: &Grammar) -> Vec<usize> {
    let count = grammar.names.len();
    let (mut uses, mut users) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for rule in &grammar.rules {
        for used in rule.variables() {
            uses[rule.left.index()].push(used.index());
            users[used.index()].push(rule.left.index());
        }
    }
    let (mut finished, mut seen) = (Vec::new(), vec![false; count]);
    let mut path = vec![grammar.start.index()];
    seen[grammar.start.index()] = true;
    while let Some(&variable) = path.last() {
        match uses[variable].pop() {
            Some(next) if !std::mem::replace(&mut seen[next], true) => path.push(next),
            Some(_) => {}
            None => finished.extend(path.pop()),
        }
    }
    let mut component = vec![usize::MAX; count];
    for &root in finished.iter().rev() {
        let mut open = vec![root];
        while let Some(variable) = open.pop() {
            if component[variable] == usize::MAX {
                component[variable] = root;
                open.extend(&users[variable]);
            }
        }
    }
    component
}

/// `Ok(None)` when the structure does not show the language to be regular.
pub fn to_nfa(
    grammar: &Grammar,
    symbols: usize,
    budget: &mut Budget,
) -> Result<Option<Nfa>, Exhausted> {
    let grammar = grammar.reduced();
    let component = components(&grammar);
    let recurs = |rule: &Rule, item: &Item| {
        item.variable().is_some_and(|v| component[v.index()] == component[rule.left.index()])
    };
    // For each component: its rules, and whether a member stands before the end or after the start.
    let mut groups: Vec<(Vec<&Rule>, bool, bool)> = vec![Default::default(); component.len()];
    for rule in &grammar.rules {
        let (rules, before_end, after_start) = &mut groups[component[rule.left.index()]];
        rules.push(rule);
        *before_end |= rule.right.iter().rev().skip(1).any(|item| recurs(rule, item));
        *after_start |= rule.right.iter().skip(1).any(|item| recurs(rule, item));
        if *before_end && *after_start {
            return Ok(None);
        }
    }
    let mut nfa = Nfa::new(symbols, symbols);
    let (start, end) = (nfa.add_state(budget)?, nfa.add_state(budget)?);
    nfa.starts.push(start);
    nfa.accepting[end as usize] = true;
    // (from, items, to): the paths that this adds from one state to the other spell the items.
    let root = [Item::Variable(grammar.start)];
    let mut open: Vec<(u32, &[Item], u32)> = vec![(start, &root, end)];
    while let Some((from, items, to)) = open.pop() {
        budget.spend(4)?;
        let variable = match items {
            [Item::Variable(variable)] => *variable,
            [] | [Item::Terminal(_)] => {
                nfa.add_edge(from, items.first().and_then(|item| item.terminal()), to);
                continue;
            }
            _ => {
                let middle = nfa.add_state(budget)?;
                open.extend([(from, &items[..1], middle), (middle, &items[1..], to)]);
                continue;
            }
        };
        let (rules, left_linear, _) = &groups[component[variable.index()]];
        let mut states: FxHashMap<Variable, u32> = FxHashMap::default();
        for member in rules.iter().map(|rule| rule.left).chain([variable]) {
            if let std::collections::hash_map::Entry::Vacant(slot) = states.entry(member) {
                slot.insert(nfa.add_state(budget)?);
            }
        }
        for rule in rules {
            budget.spend(4)?;
            let own = states[&rule.left];
            open.push(match (left_linear, &rule.right[..]) {
                (true, [first @ Item::Variable(v), rest @ ..]) if recurs(rule, first) => {
                    (states[v], rest, own)
                }
                (true, all) => (from, all, own),
                (false, [rest @ .., last @ Item::Variable(v)]) if recurs(rule, last) => {
                    (own, rest, states[v])
                }
                (false, all) => (own, all, to),
            });
        }
        let (before, after) =
            if *left_linear { (states[&variable], to) } else { (from, states[&variable]) };
        nfa.add_edge(before, None, after);
    }
    Ok(Some(nfa))
}
