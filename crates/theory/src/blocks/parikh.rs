//! The exponents of a grammar's words in some blocks: Parikh's theorem, by Newton's iteration.
//!
//! Groups of mutually recursive variables are solved from the innermost out. Round i has the parse trees
//! of dimension at most i, and for a group of n variables n rounds have every vector (Esparza, Kiefer and
//! Luttenberger). A round is a linear system, solved by elimination with stars in O(n³) operations on
//! semilinear sets, whose size the budget bounds.

use std::collections::BTreeMap;

use super::semilinear::Semilinear;
use super::shape::{Blocks, Exponents};
use crate::budget::{Budget, Exhausted};
use crate::context_free::components::components;
use crate::context_free::grammar::{Grammar, Item, Rule, Variable};
use crate::context_free::normalize::merged;
use crate::regular::operations::BuiltDfa;

/// The exponents of those words of the grammar that lie in the blocks.
pub fn exponents(grammar: &Grammar, blocks: &Blocks, budget: &mut Budget) -> BuiltDfa {
    let numbered = merged(&grammar.image(&blocks.numbering(), budget)?, budget)?;
    let component = components(&numbered);
    let mut groups = vec![Vec::new(); component.len()];
    numbered.rules.iter().for_each(|rule| groups[component[rule.left.index()]].push(rule));
    let mut values = vec![Semilinear::default(); component.len()];
    for (number, rules) in groups.iter().enumerate().rev() {
        let is_member = |item: &Item| {
            item.variable().is_some_and(|variable| component[variable.index()] == number)
        };
        let is_linear =
            rules.iter().all(|rule| rule.right.iter().filter(|item| is_member(item)).count() < 2);
        let members = rules.chunk_by(|a, b| a.left == b.left).count();
        // The first round starts from nothing, and so has only the trees without a branching.
        for _ in 0..if is_linear { members.min(1) } else { members + 1 } {
            let mut has_grown = false;
            for (variable, value) in solved(linearised(rules, is_member, &values, budget)?, budget)?
            {
                has_grown |= values[variable.index()].absorb(value, budget)?;
            }
            if !has_grown {
                break;
            }
        }
    }
    values[numbered.start.index()].digits(blocks.len(), budget)
}

/// A variable's value, as a union of sets that are each added to another variable's, or to nothing.
type Equation = BTreeMap<Option<Variable>, Semilinear>;

/// The rules with one member of the group at a time left unknown, and the others at their `values`.
fn linearised(
    rules: &[&Rule],
    is_member: impl Fn(&Item) -> bool,
    values: &[Semilinear],
    budget: &mut Budget,
) -> Result<BTreeMap<Variable, Equation>, Exhausted> {
    let mut system: BTreeMap<Variable, Equation> = BTreeMap::new();
    for rule in rules {
        let mut unknowns: Vec<Option<usize>> =
            (0..rule.right.len()).filter(|&at| is_member(&rule.right[at])).map(Some).collect();
        if unknowns.is_empty() {
            unknowns.push(None);
        }
        let mut terminals = Exponents::default();
        rule.right
            .iter()
            .filter_map(|item| item.terminal())
            .for_each(|block| terminals[block.index()] += 1);
        for unknown in unknowns {
            let mut others = (0..rule.right.len())
                .filter(|&at| Some(at) != unknown)
                .filter_map(|at| rule.right[at].variable());
            let sum = others.try_fold(Semilinear::point(terminals), |sum, other| {
                sum.sum(&values[other.index()], budget)
            })?;
            let unknown = unknown.and_then(|at| rule.right[at].variable());
            system.entry(rule.left).or_default().entry(unknown).or_default().absorb(sum, budget)?;
        }
    }
    Ok(system)
}

/// The least solution: each variable is eliminated by Arden's rule, and then they are put back.
fn solved(
    mut system: BTreeMap<Variable, Equation>,
    budget: &mut Budget,
) -> Result<BTreeMap<Variable, Semilinear>, Exhausted> {
    let mut eliminated = Vec::new();
    let shortest = |system: &BTreeMap<Variable, Equation>| {
        system.iter().min_by_key(|(_, equation)| equation.len()).map(|(&variable, _)| variable)
    };
    while let Some((variable, mut equation)) =
        shortest(&system).and_then(|next| system.remove_entry(&next))
    {
        budget.spend(system.len())?;
        let loops = equation.remove(&Some(variable)).unwrap_or_default().star(budget)?;
        for factor in equation.values_mut() {
            *factor = factor.sum(&loops, budget)?;
        }
        for user in system.values_mut() {
            let Some(outer) = user.remove(&Some(variable)) else { continue };
            for (&unknown, factor) in &equation {
                user.entry(unknown).or_default().absorb(outer.sum(factor, budget)?, budget)?;
            }
        }
        eliminated.push((variable, equation));
    }
    let mut solution: BTreeMap<Variable, Semilinear> = BTreeMap::new();
    for (variable, equation) in eliminated.into_iter().rev() {
        let mut value = Semilinear::default();
        for (unknown, factor) in equation {
            let part = match unknown {
                Some(known) => factor.sum(&solution[&known], budget)?,
                None => factor,
            };
            value.absorb(part, budget)?;
        }
        solution.insert(variable, value);
    }
    Ok(solution)
}
