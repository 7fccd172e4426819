//! A PDA's grammar, by the triple construction: [p X q] derives what the machine can read
//! while it goes from p to q and removes X. Only reachable, productive triples are built, and
//! since nothing is simulated, ε-loops that push are harmless.
//!
//! With q states after moves are cut down to pushes of two, there are O(moves · q²) rules at worst.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Item, Rule, Variable};
use super::pda::Pda;
use crate::alphabet::Symbol;
use crate::budget::{Budget, Exhausted};
use crate::state::StateId;

/// What a rule of the grammar stands for in the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Start(StateId),
    Move(usize),
    Bookkeeping,
}

/// A state and the symbol on top of the stack.
type Head = (u32, u32);

/// A move that pops exactly one symbol and pushes at most two.
struct SimpleMove<'a> {
    read: &'a [Symbol],
    to: u32,
    push: Vec<u32>,
    origin: Origin,
}

/// The machine in simple steps, with a marker under its stack. It accepts by removing the marker.
struct SimplePda<'a> {
    steps: FxHashMap<Head, Vec<SimpleMove<'a>>>,
    states: u32,
    start: Head,
    done: u32,
}

impl<'a> SimplePda<'a> {
    fn new(pda: &'a Pda, budget: &mut Budget) -> Result<Self, Exhausted> {
        let bottom = pda.stack_alphabet.len() as u32;
        let (begin, done) = (pda.states.len() as u32, pda.states.len() as u32 + 1);
        let mut simple =
            Self { steps: FxHashMap::default(), states: done + 1, start: (begin, bottom), done };
        let numbers = |word: &[Symbol], below: Option<u32>| -> Vec<u32> {
            word.iter().map(|symbol| symbol.0).chain(below).collect()
        };
        for &start in &pda.starts {
            let push = numbers(&pda.initial_stack, Some(bottom));
            simple.add(
                (begin, bottom),
                SimpleMove { read: &[], to: start.0, push, origin: Origin::Start(start) },
                budget,
            )?;
        }
        for (index, step) in pda.moves.iter().enumerate() {
            let last = |push| SimpleMove {
                read: &step.read,
                to: step.to.0,
                push,
                origin: Origin::Move(index),
            };
            let Some((deepest, above)) = step.pop.split_last() else {
                for top in 0..=bottom {
                    simple.add((step.from.0, top), last(numbers(&step.push, Some(top))), budget)?;
                }
                continue;
            };
            let mut state = step.from.0;
            for top in above {
                let next = simple.fresh_state();
                simple.add((state, top.0), Self::silent(next, Vec::new()), budget)?;
                state = next;
            }
            simple.add((state, deepest.0), last(numbers(&step.push, None)), budget)?;
        }
        for top in 0..=bottom {
            let accepts =
                |&q: &u32| pda.acceptance.accepts(pda.states[q as usize].accepting, top == bottom);
            for state in (0..begin).filter(accepts).chain([done]) {
                simple.add((state, top), Self::silent(done, Vec::new()), budget)?;
            }
        }
        Ok(simple)
    }

    fn silent(to: u32, push: Vec<u32>) -> SimpleMove<'a> {
        SimpleMove { read: &[], to, push, origin: Origin::Bookkeeping }
    }

    fn fresh_state(&mut self) -> u32 {
        self.states += 1;
        self.states - 1
    }

    /// Adds a step, pushing a long string two symbols at a time from the bottom up.
    fn add(
        &mut self,
        mut head: Head,
        mut step: SimpleMove<'a>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        budget.spend(16 * (1 + step.push.len()))?;
        while step.push.len() > 2 {
            let lowest = step.push[step.push.len() - 2..].to_vec();
            step.push.pop();
            let (next, top) = (self.fresh_state(), lowest[0]);
            let first = SimpleMove { to: next, push: lowest, ..step };
            step = Self::silent(step.to, step.push);
            self.steps.entry(head).or_default().push(first);
            head = (next, top);
        }
        self.steps.entry(head).or_default().push(step);
        Ok(())
    }

    fn steps(&self, head: Head) -> &[SimpleMove<'a>] {
        self.steps.get(&head).map_or(&[], Vec::as_slice)
    }

    /// For each head that a run can meet, the states in which its symbol can be removed.
    fn exits(&self, budget: &mut Budget) -> Result<FxHashMap<Head, BTreeSet<u32>>, Exhausted> {
        let mut exits: FxHashMap<Head, BTreeSet<u32>> = FxHashMap::default();
        let mut waiting: FxHashMap<Head, Vec<(Head, &[u32])>> = FxHashMap::default();
        // (head, state, rest): a step from `head` has reached `state` with `rest` still to remove.
        let begin =
            |head: Head| self.steps(head).iter().map(move |step| (head, step.to, &step.push[..]));
        let mut open: Vec<_> = begin(self.start).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some((head, state, rest)) = open.pop() {
            budget.spend(4)?;
            if !seen.insert((head, state, rest)) {
                continue;
            }
            let Some((&top, below)) = rest.split_first() else {
                exits.entry(head).or_default().insert(state);
                open.extend(
                    waiting
                        .get(&head)
                        .into_iter()
                        .flatten()
                        .map(|&(outer, rest)| (outer, state, rest)),
                );
                continue;
            };
            let waiters = waiting.entry((state, top)).or_default();
            if waiters.is_empty() {
                open.extend(begin((state, top)));
            }
            waiters.push((head, below));
            open.extend(
                exits.get(&(state, top)).into_iter().flatten().map(|&exit| (head, exit, below)),
            );
        }
        Ok(exits)
    }
}

/// The grammar, and the origin of each of its rules. A leftmost derivation lists a run's moves.
pub fn to_grammar(pda: &Pda, budget: &mut Budget) -> Result<(Grammar, Vec<Origin>), Exhausted> {
    let simple = SimplePda::new(pda, budget)?;
    let exits = simple.exits(budget)?;
    let leaves =
        |head: Head, state: u32| exits.get(&head).is_some_and(|states| states.contains(&state));
    let (mut grammar, mut origins) = (Grammar::empty(), Vec::new());
    let mut variables = FxHashMap::from_iter([((simple.start, simple.done), grammar.start)]);
    let mut open = vec![(simple.start, simple.done, grammar.start)];
    while let Some((head, end, left)) = open.pop() {
        for step in simple.steps(head) {
            let splits: Vec<Vec<(Head, u32)>> = match step.push[..] {
                [] if step.to == end => vec![vec![]],
                [x] if leaves((step.to, x), end) => vec![vec![((step.to, x), end)]],
                [x, y] => {
                    let middles = exits.get(&(step.to, x));
                    budget.spend(middles.map_or(1, BTreeSet::len))?;
                    let middles =
                        middles.into_iter().flatten().filter(|&&middle| leaves((middle, y), end));
                    middles
                        .map(|&middle| vec![((step.to, x), middle), ((middle, y), end)])
                        .collect()
                }
                _ => Vec::new(),
            };
            for triples in splits {
                budget.spend(32 + step.read.len())?;
                let mut right: Vec<Item> = step.read.iter().copied().map(Item::Terminal).collect();
                for (head, end) in triples {
                    let variable: Variable = *variables.entry((head, end)).or_insert_with(|| {
                        let variable = grammar.add_variable("");
                        open.push((head, end, variable));
                        variable
                    });
                    right.push(Item::Variable(variable));
                }
                grammar.rules.push(Rule::new(left, right));
                origins.push(step.origin);
            }
        }
    }
    Ok((grammar, origins))
}
