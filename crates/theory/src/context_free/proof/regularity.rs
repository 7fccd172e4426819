//! An automaton for a grammar that is regular by structure: one in which each group of mutually
//! recursive variables is right-linear or left-linear in its own members (Mohri and Nederhof).
//!
//! Each use of a variable gets its own copy of its group, so the paths between the two ends of a gap
//! spell exactly its items. Copies nest, so the size can be exponential in the depth of the groups;
//! the budget bounds it.

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Exhausted};
use crate::context_free::components::components;
use crate::context_free::grammar::{Grammar, Item, Rule, Variable};
use crate::regular::nfa::Nfa;

/// The rules of a group of mutually recursive variables.
#[derive(Clone, Default)]
struct RecursiveGroup<'a> {
    rules: Vec<&'a Rule>,
    /// A member stands before the end of a right side. Otherwise the group is right-linear.
    is_left_linear: bool,
    /// A member stands after the start of one.
    recurs_later: bool,
}

/// Paths that are still to be added: from one state to the other, they must spell the items.
struct Gap<'a> {
    from: u32,
    items: &'a [Item],
    to: u32,
}

struct NfaBuilder<'a> {
    component: &'a [usize],
    groups: Vec<RecursiveGroup<'a>>,
    nfa: Nfa,
    gaps: Vec<Gap<'a>>,
}

/// Whether the item is a variable of the group of the rule's left side.
fn recurs(component: &[usize], rule: &Rule, item: &Item) -> bool {
    item.variable().is_some_and(|v| component[v.index()] == component[rule.left.index()])
}

/// `None` if some group is neither left-linear nor right-linear.
fn linear_groups<'a>(grammar: &'a Grammar, component: &[usize]) -> Option<Vec<RecursiveGroup<'a>>> {
    let mut groups = vec![RecursiveGroup::default(); component.len()];
    for rule in &grammar.rules {
        let group = &mut groups[component[rule.left.index()]];
        group.rules.push(rule);
        group.is_left_linear |=
            rule.right.iter().rev().skip(1).any(|item| recurs(component, rule, item));
        group.recurs_later |= rule.right.iter().skip(1).any(|item| recurs(component, rule, item));
        if group.is_left_linear && group.recurs_later {
            return None;
        }
    }
    Some(groups)
}

/// `Ok(None)` when the structure does not show the language to be regular.
pub fn to_nfa(
    grammar: &Grammar,
    symbols: usize,
    budget: &mut Budget,
) -> Result<Option<Nfa>, Exhausted> {
    let grammar = grammar.reduced();
    let component = components(&grammar);
    let Some(groups) = linear_groups(&grammar, &component) else { return Ok(None) };

    let mut nfa = Nfa::new(symbols, symbols);
    let (start, end) = (nfa.add_state(budget)?, nfa.add_state(budget)?);
    nfa.starts.push(start);
    nfa.accepting[end as usize] = true;
    let root = [Item::Variable(grammar.start)];
    let gaps = vec![Gap { from: start, items: &root, to: end }];
    let mut construction = NfaBuilder { component: &component, groups, nfa, gaps };
    while let Some(gap) = construction.gaps.pop() {
        construction.fill(gap, budget)?;
    }
    Ok(Some(construction.nfa))
}

impl<'a> NfaBuilder<'a> {
    fn fill(&mut self, gap: Gap<'a>, budget: &mut Budget) -> Result<(), Exhausted> {
        budget.spend(4)?;
        match gap.items {
            [] => self.nfa.add_edge(gap.from, None, gap.to),
            [Item::Terminal(symbol)] => self.nfa.add_edge(gap.from, Some(*symbol), gap.to),
            [Item::Variable(variable)] => self.copy_group(*variable, gap.from, gap.to, budget)?,
            items => {
                let middle = self.nfa.add_state(budget)?;
                self.gaps.push(Gap { from: gap.from, items: &items[..1], to: middle });
                self.gaps.push(Gap { from: middle, items: &items[1..], to: gap.to });
            }
        }
        Ok(())
    }

    /// Spells the words of a variable between two states, with a new state for each member of its group.
    fn copy_group(
        &mut self,
        variable: Variable,
        from: u32,
        to: u32,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let group = &self.groups[self.component[variable.index()]];
        let mut states: FxHashMap<Variable, u32> = FxHashMap::default();
        for member in group.rules.iter().map(|rule| rule.left).chain([variable]) {
            if let std::collections::hash_map::Entry::Vacant(slot) = states.entry(member) {
                slot.insert(self.nfa.add_state(budget)?);
            }
        }
        for &rule in &group.rules {
            budget.spend(4)?;
            let left_state = states[&rule.left];
            let is_member = |item| recurs(self.component, rule, item);
            self.gaps.push(match (group.is_left_linear, &rule.right[..]) {
                (true, [first @ Item::Variable(v), items @ ..]) if is_member(first) => {
                    Gap { from: states[v], items, to: left_state }
                }
                (true, items) => Gap { from, items, to: left_state },
                (false, [items @ .., last @ Item::Variable(v)]) if is_member(last) => {
                    Gap { from: left_state, items, to: states[v] }
                }
                (false, items) => Gap { from: left_state, items, to },
            });
        }
        if group.is_left_linear {
            self.nfa.add_edge(states[&variable], None, to);
        } else {
            self.nfa.add_edge(from, None, states[&variable]);
        }
        Ok(())
    }
}
