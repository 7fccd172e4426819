//! The groups of mutually recursive variables, by Kosaraju's two passes, in linear time.

use super::grammar::Grammar;

/// Each variable's group, in a reduced grammar. A variable uses only groups with its own number or
/// a greater one.
pub fn components(grammar: &Grammar) -> Vec<usize> {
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
    for (number, &root) in finished.iter().rev().enumerate() {
        let mut open = vec![root];
        while let Some(variable) = open.pop() {
            if component[variable] == usize::MAX {
                component[variable] = number;
                open.extend(&users[variable]);
            }
        }
    }
    component
}
