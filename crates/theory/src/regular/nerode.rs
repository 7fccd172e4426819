//! Why a DFA is wrong, by Myhill–Nerode: it lacks a transition, marks a state wrongly, or sends
//! two words to one state that the language tells apart.
//!
//! A breadth-first search of the product finds the classes that each state of the answer stands for.
//! A state with two is a fault whatever the rest does. It takes O(m · n · symbols) steps.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::dfa::{DEAD, Dfa};
use super::difference::first_differences;
use crate::alphabet::{Symbol, Word};
use crate::budget::Budget;
use crate::state::StateId;

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    /// The counterexample's first `read` symbols lead to `state`, which has no way on.
    Stuck { state: StateId, read: usize },
    /// Every word that ends in `state` has the wrong outcome.
    WrongMark { state: StateId },
    /// `member` and `other` both end in `state`, but only `member · suffix` is in the language.
    Merged { state: StateId, member: Word, other: Word, suffix: Word },
}

/// For each state of `answer`, the target's states that words reach together with it, each
/// with the first such word.
fn meetings(answer: &Dfa, target: &Dfa, budget: &mut Budget) -> Option<Vec<Vec<(u32, Word)>>> {
    let mut met = vec![Vec::new(); answer.len()];
    let mut seen = FxHashSet::default();
    let mut queue = VecDeque::from([(answer.start, target.start, Word::new())]);
    while let Some((p, q, word)) = queue.pop_front() {
        if p != DEAD && seen.insert((p, q)) {
            budget.spend(target.symbols * (8 + word.len())).ok()?;
            let longer =
                |s: Symbol| (answer.next(p, s), target.next(q, s), [&word[..], &[s]].concat());
            queue.extend(Symbol::all(target.symbols).map(longer));
            met[p as usize].push((q, word));
        }
    }
    Some(met)
}

/// A fault on the path of `word`, a counterexample over the target's symbols. `target` is minimal.
pub fn fault(answer: &Dfa, target: &Dfa, word: &[Symbol], budget: &mut Budget) -> Option<Fault> {
    let met = meetings(answer, target, budget)?;
    let mut path = vec![(answer.start, target.start)];
    for (read, &symbol) in word.iter().enumerate() {
        let (p, q) = path[read];
        if answer.next(p, symbol) == DEAD {
            return Some(Fault::Stuck { state: StateId(p), read });
        }
        path.push((answer.next(p, symbol), target.next(q, symbol)));
    }
    let (last, _) = *path.last()?;
    if met[last as usize].iter().all(|&(q, _)| target.is_accepting(q) != answer.is_accepting(last))
    {
        return Some(Fault::WrongMark { state: StateId(last) });
    }
    // The first prefix that joins a state which a shorter word has put to another use.
    let intrudes =
        |&(p, q): &(u32, u32)| met[p as usize].first().is_some_and(|&(first, _)| first != q);
    let read = path.iter().position(intrudes).unwrap_or(word.len());
    let (state, ours) = path[read];
    let (theirs, rival) = met[state as usize].iter().find(|&&(q, _)| q != ours)?;
    let from = |start| Dfa { start, ..target.clone() };
    let search = first_differences(&from(ours), &from(*theirs), 1, budget);
    let (prefix, rival) = (word[..read].to_vec(), rival.clone());
    let ours = search.only_left.into_iter().map(|suffix| (prefix.clone(), rival.clone(), suffix));
    let theirs =
        search.only_right.into_iter().map(|suffix| (rival.clone(), prefix.clone(), suffix));
    let (member, other, suffix) = ours.chain(theirs).min_by_key(|(.., suffix)| suffix.len())?;
    Some(Fault::Merged { state: StateId(state), member, other, suffix })
}
