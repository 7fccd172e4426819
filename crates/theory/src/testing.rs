//! Seeded random machines, and naive algorithms to hold the fast ones against.

use std::collections::BTreeSet;

use super::alphabet::{Alphabet, Symbol, Word, words_of_length};
use super::blocks::digits;
use super::blocks::shape::{Exponents, InBlocks};
use super::budget::{Budget, Effort};
use super::context_free::grammar::{Grammar, Item, Rule, Variable};
use super::language::Language;
use super::machine::{Machine, Model};
use super::random::Random;
use super::regular::automaton::{Automaton, Label, Transition};
use super::regular::regex::Regex;
use super::state::{State, StateId};

pub fn plenty() -> Budget {
    Budget::new(1 << 40)
}

pub fn over_ab(model: Model) -> Machine {
    Machine { alphabet: Alphabet::new(["a", "b"]), model }
}

pub fn language(model: Model) -> Language {
    Language::of(&over_ab(model), &Effort::default()).unwrap()
}

/// Every word over two letters up to a length, in shortlex order.
pub fn words(up_to: usize) -> Vec<Word> {
    (0..=up_to).flat_map(|length| words_of_length(2, length)).collect()
}

/// Whether a language of blocks has a word, by its exponents.
pub fn has_word(InBlocks { blocks, exponents }: &InBlocks, word: &[Symbol]) -> bool {
    let mut vector = Exponents::default();
    let place = |block, &symbol| blocks.next(block, symbol).inspect(|&block| vector[block] += 1);
    word.iter().try_fold(0, place).is_some() && digits::contains(exponents, &vector)
}

pub fn letter(random: &mut Random) -> Symbol {
    Symbol(random.below(2) as u32)
}

pub fn states(random: &mut Random, count: usize) -> Vec<State> {
    (0..count).map(|index| State::new(format!("q{index}"), random.below(3) == 0)).collect()
}

pub fn nfa(random: &mut Random, most: usize) -> Automaton {
    let count = 1 + random.below(most);
    let transitions = (0..random.below(3 * count + 1)).map(|_| {
        let label = match random.below(8) {
            0 => Label::Empty,
            1 => Label::Word(vec![letter(random), letter(random)]),
            _ => Label::Symbol(letter(random)),
        };
        Transition {
            from: StateId(random.below(count) as u32),
            label,
            to: StateId(random.below(count) as u32),
            line: None,
        }
    });
    Automaton {
        transitions: transitions.collect(),
        states: states(random, count),
        starts: StateId::all(count.min(1 + random.below(2))).collect(),
    }
}

/// Partial now and then.
pub fn dfa(random: &mut Random, count: usize) -> Automaton {
    let cells = StateId::all(count)
        .flat_map(|from| Symbol::all(2).map(move |symbol| (from, Label::Symbol(symbol))));
    let transitions = cells.filter_map(|(from, label)| {
        (random.below(9) > 0).then(|| Transition {
            from,
            label,
            to: StateId(random.below(count) as u32),
            line: None,
        })
    });
    Automaton {
        transitions: transitions.collect(),
        states: states(random, count),
        starts: vec![StateId(0)],
    }
}

pub fn regex(random: &mut Random, depth: usize) -> Regex {
    let choice = if depth == 0 { 9 + random.below(9) } else { random.below(11) };
    let mut part = || regex(random, depth - 1);
    match choice {
        0..=2 => Regex::Concat(vec![part(), part()]),
        3 | 4 => Regex::Union(vec![part(), part()]),
        5 => part().repeat(0, None),
        6 => {
            let (inner, min) = (part(), random.below(3) as u32);
            inner.repeat(min, (random.below(2) == 0).then(|| min + random.below(2) as u32))
        }
        7 => Regex::Intersection(vec![part(), part()]),
        8 => Regex::Complement(Box::new(part())),
        15 => Regex::Empty,
        16 => Regex::Any,
        17 => Regex::Nothing,
        _ => Regex::Symbol(letter(random)),
    }
}

pub fn grammar(random: &mut Random) -> Grammar {
    let count = 1 + random.below(3);
    let rules = (0..2 * count + random.below(3)).map(|index| {
        let item = |random: &mut Random| {
            if random.below(5) < 2 {
                Item::Variable(Variable(random.below(count) as u32))
            } else {
                Item::Terminal(letter(random))
            }
        };
        Rule::new(
            Variable((index % count) as u32),
            (0..random.below(4)).map(|_| item(random)).collect(),
        )
    });
    let mut seen = BTreeSet::new();
    let rules = rules.filter(|rule| seen.insert((rule.left, rule.right.clone()))).collect();
    Grammar {
        names: ["S", "A", "B"][..count].iter().map(|name| name.to_string()).collect(),
        start: Variable(0),
        rules,
    }
}

/// Searches the pairs of a state and a place in the word.
pub fn automaton_accepts(automaton: &Automaton, word: &[Symbol]) -> bool {
    let mut open: Vec<_> = automaton.starts.iter().map(|&start| (start, word)).collect();
    let mut seen = BTreeSet::new();
    while let Some((state, rest)) = open.pop() {
        if seen.insert((state, rest.len())) {
            for transition in automaton.transitions.iter().filter(|t| t.from == state) {
                let read = match &transition.label {
                    Label::Symbol(symbol) => std::slice::from_ref(symbol),
                    Label::Word(word) => word,
                    _ => &[],
                };
                open.extend(rest.strip_prefix(read).map(|rest| (transition.to, rest)));
            }
        }
    }
    seen.iter().any(|&(state, left)| left == 0 && automaton.states[state.index()].accepting)
}

/// The definition of a regex's language, word for word.
pub fn regex_matches(regex: &Regex, word: &[Symbol]) -> bool {
    let splits = |first: &Regex, rest: Regex, least: usize| {
        (least..=word.len())
            .any(|at| regex_matches(first, &word[..at]) && regex_matches(&rest, &word[at..]))
    };
    match regex {
        Regex::Nothing => false,
        Regex::Empty => word.is_empty(),
        Regex::Symbol(symbol) => word == [*symbol],
        Regex::Any => word.len() == 1,
        Regex::Union(parts) => parts.iter().any(|part| regex_matches(part, word)),
        Regex::Intersection(parts) => parts.iter().all(|part| regex_matches(part, word)),
        Regex::Complement(inner) => !regex_matches(inner, word),
        Regex::Concat(parts) => {
            splits(&parts[0], Regex::group(parts[1..].to_vec(), Regex::Concat), 0)
        }
        Regex::Repeat { inner, min, max } => {
            let rest = (**inner)
                .clone()
                .repeat(min.saturating_sub(1), max.map(|max| max.saturating_sub(1)));
            (*min == 0 && word.is_empty())
                || (*max != Some(0) && splits(inner, rest, usize::from(*min == 0)))
        }
    }
}

/// The number of parse trees (capped at two) of each word up to a length, as a least fixed point.
pub fn tree_counts(grammar: &Grammar, up_to: usize) -> std::collections::BTreeMap<Word, u8> {
    type Counts = std::collections::BTreeMap<Word, u8>;
    let add = |counts: &mut Counts, word: Word, more: u8| {
        let count = counts.entry(word).or_default();
        *count = (*count + more).min(2);
    };
    let mut known = vec![Counts::new(); grammar.names.len()];
    loop {
        let mut next = vec![Counts::new(); known.len()];
        for rule in &grammar.rules {
            let product =
                rule.right.iter().fold(Counts::from([(Word::new(), 1)]), |before, item| {
                    let terminal: Counts =
                        item.terminal().map(|symbol| (vec![symbol], 1)).into_iter().collect();
                    let mut longer = Counts::new();
                    for (left, a) in &before {
                        for (right, b) in item
                            .variable()
                            .map_or(&terminal, |v| &known[v.index()])
                            .iter()
                            .filter(|(right, _)| left.len() + right.len() <= up_to)
                        {
                            add(&mut longer, [&left[..], right].concat(), a * b);
                        }
                    }
                    longer
                });
            product
                .into_iter()
                .for_each(|(word, count)| add(&mut next[rule.left.index()], word, count));
        }
        if next == known {
            return known.swap_remove(grammar.start.index());
        }
        known = next;
    }
}
