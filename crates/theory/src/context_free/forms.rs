//! Which rules keep a grammar from being in a normal form.

use super::grammar::{Grammar, Item, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Chomsky,
    Greibach,
    RightLinear,
    LeftLinear,
    Reduced,
}

/// The indices of the rules that break the form. In Chomsky and Greibach form, the start
/// variable may derive ε if it is on no right side.
pub fn offending_rules(grammar: &Grammar, form: Form) -> Vec<usize> {
    let start_is_used = grammar.rules.iter().flat_map(Rule::variables).any(|v| v == grammar.start);
    let useful = grammar.useful_rules();
    let terminals = |items: &[Item]| items.iter().all(|item| item.terminal().is_some());
    let fits = |index: usize| {
        let rule = &grammar.rules[index];
        match (form, &rule.right[..]) {
            (Form::Reduced, _) => useful[index],
            (Form::Chomsky | Form::Greibach, []) => rule.left == grammar.start && !start_is_used,
            (Form::Chomsky, [Item::Terminal(_)] | [Item::Variable(_), Item::Variable(_)]) => true,
            (Form::Greibach, [Item::Terminal(_), rest @ ..]) => {
                rule.variables().count() == rest.len()
            }
            (Form::Chomsky | Form::Greibach, _) => false,
            (Form::RightLinear, [rest @ .., _]) | (Form::LeftLinear, [_, rest @ ..]) => {
                terminals(rest)
            }
            (Form::RightLinear | Form::LeftLinear, []) => true,
        }
    };
    (0..grammar.rules.len()).filter(|&index| !fits(index)).collect()
}

/// Nothing for a regular grammar; otherwise the rules that break the nearer linear form.
pub fn irregular_rules(grammar: &Grammar) -> (Form, Vec<usize>) {
    let right = offending_rules(grammar, Form::RightLinear);
    let left = offending_rules(grammar, Form::LeftLinear);
    if left.len() < right.len() { (Form::LeftLinear, left) } else { (Form::RightLinear, right) }
}
