//! Unrestricted grammars, by a bounded search of sentential forms.
//!
//! A *weighting* counts every terminal and some of the variables, in such a way that no rule
//! lowers the count. A form of weight above n then leads to no word of length n, so once all
//! forms up to that weight have been seen, the words of that length are known exactly. For a
//! non-contracting grammar every variable counts, and the search is finite.
//!
//! Forms are expanded lightest first, each once. Their number is exponential in the length, which the
//! budget bounds.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::alphabet::{Symbol, Word};
use crate::budget::{Budget, Exhausted};
use crate::context_free::grammar::{Item, Variable};
use crate::interner::Interner;
use crate::outcome::Outcome;
use crate::place::Line;
use crate::slices::{SliceLimits, Slices};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Production {
    pub left: Vec<Item>,
    pub right: Vec<Item>,
    pub line: Line,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unrestricted {
    pub names: Vec<String>,
    pub start: Variable,
    pub rules: Vec<Production>,
}

/// Terminals are even and variables odd.
fn encoded(items: &[Item]) -> Vec<u32> {
    items
        .iter()
        .map(|item| match item {
            Item::Terminal(symbol) => 2 * symbol.0,
            Item::Variable(variable) => 2 * variable.0 + 1,
        })
        .collect()
}

fn decoded(code: u32) -> Item {
    if code.is_multiple_of(2) {
        Item::Terminal(Symbol(code / 2))
    } else {
        Item::Variable(Variable(code / 2))
    }
}

impl Unrestricted {
    /// Which variables count. `None` if some rule removes more terminals than it adds.
    fn weighting(&self) -> Option<Vec<bool>> {
        let mut counts = vec![true; self.names.len()];
        loop {
            let weight = |items: &[Item]| {
                items
                    .iter()
                    .filter(|item| item.variable().is_none_or(|v| counts[v.index()]))
                    .count()
            };
            let Some(rule) =
                self.rules.iter().find(|rule| weight(&rule.left) > weight(&rule.right))
            else {
                return Some(counts);
            };
            let times = |items: &[Item], variable: Variable| {
                items.iter().filter(|&&item| item == Item::Variable(variable)).count()
            };
            let lost = rule
                .left
                .iter()
                .filter_map(|item| item.variable())
                .find(|&v| counts[v.index()] && times(&rule.left, v) > times(&rule.right, v))?;
            counts[lost.index()] = false;
        }
    }
}

#[derive(Debug)]
pub struct FormSearch {
    forms: Interner,
    /// For each form, the one that it came from and the rule that was used.
    parents: Vec<Option<(u32, u32)>>,
    /// The words that were derived, by length, with their forms.
    words: BTreeMap<(usize, Word), u32>,
    /// Every word of the language that is shorter than this was found.
    pub complete_below: usize,
}

impl FormSearch {
    pub fn new(grammar: &Unrestricted, max_length: usize, steps: u64) -> Self {
        let weighting = grammar.weighting();
        let weight = |form: &[u32]| {
            weighting.as_ref().map_or(0, |counts| {
                form.iter()
                    .filter(|&&code| decoded(code).variable().is_none_or(|v| counts[v.index()]))
                    .count()
            })
        };
        let rules: Vec<_> =
            grammar.rules.iter().map(|rule| (encoded(&rule.left), encoded(&rule.right))).collect();
        let mut search = Self {
            forms: Interner::new(),
            parents: vec![None],
            words: BTreeMap::new(),
            complete_below: usize::MAX,
        };
        search.forms.intern(&encoded(&[Item::Variable(grammar.start)]));
        let mut open = BinaryHeap::from([Reverse((0, 1, 0))]);
        // By weight, to settle one length after another. Then by size alone, since forms that
        // never end may have kept the first pass from short words.
        for by_weight in [true, false] {
            let mut budget = Budget::new(if by_weight { steps } else { steps / 4 });
            while let Some(&Reverse((rank, _, id))) = open.peek() {
                let form = search.forms.row(id).to_vec();
                // The first length that stays open if the search gives up here.
                let unsettled = if by_weight { rank } else { usize::MAX };
                if rank > max_length || budget.spend(8 + form.len() * rules.len() / 8).is_err() {
                    search.complete_below = search.complete_below.min(unsettled);
                    break;
                }
                open.pop();
                for (index, (left, right)) in rules.iter().enumerate() {
                    for at in (0..form.len()).filter(|&at| form[at..].starts_with(left)) {
                        if budget.spend(4 + form.len() + right.len()).is_err() {
                            search.complete_below = search.complete_below.min(unsettled);
                            break;
                        }
                        let next = [&form[..at], right, &form[at + left.len()..]].concat();
                        if let Some(fresh) = search.add(&next, (id, index as u32)) {
                            open.push(Reverse((
                                if by_weight { weight(&next) } else { 0 },
                                next.len(),
                                fresh,
                            )));
                        }
                    }
                }
            }
            open = open
                .into_iter()
                .map(|Reverse((_, size, id))| Reverse((0, size, id)))
                .filter(|_| search.complete_below <= max_length)
                .collect();
        }
        search
    }

    /// The form's number, if it is new.
    fn add(&mut self, form: &[u32], parent: (u32, u32)) -> Option<u32> {
        let id = Some(self.forms.intern(form)).filter(|&id| id as usize == self.parents.len())?;
        self.parents.push(Some(parent));
        if let Some(word) =
            form.iter().map(|&code| decoded(code).terminal()).collect::<Option<Word>>()
        {
            self.words.insert((word.len(), word), id);
        }
        Some(id)
    }

    pub fn outcome(&self, word: &[Symbol]) -> Outcome {
        match self.words.contains_key(&(word.len(), word.to_vec())) {
            false if word.len() >= self.complete_below => Outcome::Unknown,
            is_found => Outcome::of(is_found),
        }
    }

    /// The words that were found, from a length on, in shortlex order.
    pub fn words_from(&self, length: usize) -> impl Iterator<Item = &Word> {
        self.words.range((length, Word::new())..).map(|((_, word), _)| word)
    }

    /// The slices of the lengths that the search has settled.
    pub fn slices(&self, symbols: usize, depth: SliceLimits) -> Slices {
        Slices::build(symbols, depth, |store, length| {
            if length >= self.complete_below {
                return Err(Exhausted);
            }
            let words = self.words_from(length).take_while(|word| word.len() == length);
            store.of_sorted(&words.cloned().collect::<Vec<_>>(), 0)
        })
    }

    /// Each form after the start variable, with the rule that made it.
    pub fn derivation(&self, word: &[Symbol]) -> Vec<(Vec<Item>, usize)> {
        let last = self.words.get(&(word.len(), word.to_vec())).copied();
        let ids =
            std::iter::successors(last, |&id| self.parents[id as usize].map(|(parent, _)| parent));
        let step = |id: u32| {
            Some((
                self.forms.row(id).iter().copied().map(decoded).collect(),
                self.parents[id as usize]?.1 as usize,
            ))
        };
        let mut steps: Vec<_> = ids.filter_map(step).collect();
        steps.reverse();
        steps
    }
}
