//! The smallest repair of a DFA.
//!
//! A DFA is right exactly when its reachable states can be labelled with states of the minimal
//! DFA so that transitions and acceptance agree. The search labels states outwards from the
//! start, and at each transition either keeps it or pays to redirect it. Flipping a state, moving
//! the start, and adding a state or a transition cost one edit each too.
//!
//! It is iterative deepening on the number of edits, so the first plan found is a smallest. The plans
//! of a level are exponential in its edits, and it is searched whole or not at all.

use crate::alphabet::Symbol;
use crate::budget::{Budget, Exhausted};
use crate::regular::automaton::{Automaton, Label, Transition};
use crate::regular::dfa::{DEAD, Dfa};
use crate::state::{State, StateId, fresh_name};

const MOST_EDITS: usize = 6;
const STEPS_PER_LEVEL: u64 = 40_000;
/// The search recurses once for each cell of the table.
const MOST_CELLS: usize = 1000;

#[derive(Clone, Default)]
struct RedirectionPlan {
    /// The target's state for each of ours; `Some(DEAD)` is a trap. New states come last.
    labels: Vec<Option<u32>>,
    /// The labelled states, in the order in which they were labelled.
    order: Vec<u32>,
    /// The transitions (`None` is the start arrow) to be redirected, and the label that they need.
    cuts: Vec<(Option<(u32, Symbol)>, u32)>,
}

struct LabellingSearch<'a> {
    answer: &'a Dfa,
    target: &'a Dfa,
    plan: RedirectionPlan,
    budget: Budget,
    found: Option<RedirectionPlan>,
}

impl LabellingSearch<'_> {
    /// Settles the cells from `cell` on, with `edits` left to spend.
    fn proceed(&mut self, cell: usize, edits: usize) -> Result<(), Exhausted> {
        self.budget.spend(1)?;
        let symbols = self.answer.symbols;
        if let Some(&state) = cell.checked_div(symbols).and_then(|row| self.plan.order.get(row)) {
            let symbol = Symbol((cell % symbols) as u32);
            let needed = self.target.next(self.plan.labels[state as usize].unwrap_or(DEAD), symbol);
            let now = if (state as usize) < self.answer.len() {
                self.answer.next(state, symbol)
            } else {
                DEAD
            };
            return self.arrow(Some((state, symbol)), now, needed, cell + 1, edits);
        }
        let is_homeless = |&label: &u32| label != DEAD && !self.plan.labels.contains(&Some(label));
        let Some(label) = self.plan.cuts.iter().map(|&(_, label)| label).find(is_homeless) else {
            self.found.get_or_insert_with(|| self.plan.clone());
            return Ok(());
        };
        for state in 0..self.answer.len() as u32 {
            if self.plan.labels[state as usize].is_none() {
                self.label(state, label, cell, edits)?;
            }
        }
        self.plan.labels.push(None);
        let outcome = self.label(self.plan.labels.len() as u32 - 1, label, cell, edits);
        self.plan.labels.pop();
        outcome
    }

    fn arrow(
        &mut self,
        arrow: Option<(u32, Symbol)>,
        now: u32,
        needed: u32,
        cell: usize,
        edits: usize,
    ) -> Result<(), Exhausted> {
        match self.plan.labels.get(now as usize).copied().unwrap_or(Some(DEAD)) {
            Some(label) if label == needed => return self.proceed(cell, edits),
            Some(_) => {}
            None => self.label(now, needed, cell, edits)?,
        }
        if edits > 0 {
            self.plan.cuts.push((arrow, needed));
            self.proceed(cell, edits - 1)?;
            self.plan.cuts.pop();
        }
        Ok(())
    }

    fn label(
        &mut self,
        state: u32,
        label: u32,
        cell: usize,
        edits: usize,
    ) -> Result<(), Exhausted> {
        let is_kept =
            self.answer.accepting.get(state as usize) == Some(&self.target.is_accepting(label));
        let Some(edits) = edits.checked_sub(usize::from(!is_kept)) else { return Ok(()) };
        self.plan.labels[state as usize] = Some(label);
        self.plan.order.push(state);
        self.proceed(cell, edits)?;
        self.plan.order.pop();
        self.plan.labels[state as usize] = None;
        Ok(())
    }
}

/// The repaired automaton and the number of edits, if `automaton` is a DFA and few will do.
pub fn repair(automaton: &Automaton, symbols: usize, target: &Dfa) -> Option<(Automaton, usize)> {
    let answer = automaton.as_dfa(symbols).filter(|dfa| dfa.table.len() <= MOST_CELLS)?;
    for edits in 1..=MOST_EDITS {
        let plan =
            RedirectionPlan { labels: vec![None; answer.len()], ..RedirectionPlan::default() };
        let mut search = LabellingSearch {
            answer: &answer,
            target,
            plan,
            budget: Budget::new(STEPS_PER_LEVEL),
            found: None,
        };
        search.arrow(None, answer.start, target.start, 0, edits).ok()?;
        if let Some(plan) = search.found {
            return Some((carry_out(&plan, automaton.clone(), target), edits));
        }
    }
    None
}

fn carry_out(plan: &RedirectionPlan, mut automaton: Automaton, target: &Dfa) -> Automaton {
    for (index, label) in plan.labels.iter().enumerate() {
        if index == automaton.states.len() {
            let name =
                fresh_name("new", |name| automaton.states.iter().any(|state| state.name == name));
            automaton.states.push(State::new(name, false));
        }
        if let Some(label) = label {
            automaton.states[index].accepting = target.is_accepting(*label);
        }
    }
    for &(arrow, label) in &plan.cuts {
        let to = plan
            .order
            .iter()
            .find(|&&state| plan.labels[state as usize] == Some(label))
            .map(|&state| StateId(state));
        let Some((from, symbol)) = arrow else {
            automaton.starts = to.into_iter().collect();
            continue;
        };
        let (from, label) = (StateId(from), Label::Symbol(symbol));
        match (automaton.transitions.iter().position(|t| t.from == from && t.label == label), to) {
            (Some(index), Some(to)) => automaton.transitions[index].to = to,
            (Some(index), None) => drop(automaton.transitions.remove(index)),
            (None, to) => automaton.transitions.extend(to.map(|to| Transition {
                from,
                label,
                to,
                line: None,
            })),
        }
    }
    automaton
}
