//! Words drawn from a grammar, for testing past the last complete length.
//!
//! The lengths that each node derives are computed first, as a least fixed point. A draw then only
//! picks productions and splits that can still reach its length, so it never backtracks, and takes
//! at most 200 steps a symbol.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::binary::{BinaryGrammar, Body, Node};
use crate::alphabet::Word;
use crate::random::Random;

/// The lengths that a node derives are the bits of a `u128`.
pub const LONGEST_SAMPLE: usize = 127;

/// The longest word that is built to exercise one rule.
const LONGEST_COVER: usize = 400;

pub struct Sampler<'a> {
    binary: &'a BinaryGrammar,
    lengths: Vec<u128>,
}

fn has(lengths: u128, length: usize) -> bool {
    lengths >> length & 1 == 1
}

/// For each node, the nodes whose productions mention it.
fn users(binary: &BinaryGrammar) -> Vec<Vec<(Node, Body)>> {
    let mut users = vec![Vec::new(); binary.len()];
    for (node, _, body) in binary.bodies() {
        match body {
            Body::Unit(b) => users[b].push((node, body)),
            Body::Pair(b, c) => [b, c].into_iter().for_each(|part| users[part].push((node, body))),
            Body::Empty | Body::Terminal(_) => {}
        }
    }
    users
}

impl<'a> Sampler<'a> {
    pub fn new(binary: &'a BinaryGrammar) -> Self {
        let mut sampler = Self { binary, lengths: vec![0; binary.len()] };
        let users = users(binary);
        let mut stale: std::collections::VecDeque<_> =
            binary.bodies().map(|(n, _, b)| (n, b)).collect();
        while let Some((node, body)) = stale.pop_front() {
            let more = sampler.lengths_of(body) & !sampler.lengths[node];
            if more != 0 {
                sampler.lengths[node] |= more;
                stale.extend(&users[node]);
            }
        }
        sampler
    }

    fn lengths_of(&self, body: Body) -> u128 {
        match body {
            Body::Empty => 1,
            Body::Terminal(_) => 2,
            Body::Unit(b) => self.lengths[b],
            Body::Pair(b, c) => {
                let (mut firsts, mut sums) = (self.lengths[b], 0);
                while firsts != 0 {
                    sums |= self.lengths[c] << firsts.trailing_zeros();
                    firsts &= firsts - 1;
                }
                sums
            }
        }
    }

    /// A word from a random derivation, with a length in the range if the language has one.
    pub fn word(
        &self,
        lengths: std::ops::RangeInclusive<usize>,
        random: &mut Random,
    ) -> Option<Word> {
        let possible = |&n: &usize| n <= LONGEST_SAMPLE && has(self.lengths[self.binary.start], n);
        let length = *random.pick(&lengths.filter(possible).collect::<Vec<_>>())?;
        let (mut word, mut open) = (Word::new(), vec![(self.binary.start, length)]);
        // A random walk can linger in a cycle of unit rules.
        for _ in 0..200 * (length + 1) {
            let Some((node, length)) = open.pop() else { return Some(word) };
            if length == 0 {
                continue;
            }
            let bodies = self.binary.productions[node].iter().map(|production| production.body);
            let fitting: Vec<Body> =
                bodies.filter(|&body| has(self.lengths_of(body), length)).collect();
            match *random.pick(&fitting)? {
                Body::Empty => {}
                Body::Terminal(symbol) => word.push(symbol),
                Body::Unit(b) => open.push((b, length)),
                Body::Pair(b, c) => {
                    let fits =
                        |&at: &usize| has(self.lengths[b], at) && has(self.lengths[c], length - at);
                    let split = *random.pick(&(0..=length).filter(fits).collect::<Vec<_>>())?;
                    open.extend([(c, length - split), (b, split)]);
                }
            }
        }
        None
    }
}

fn word_of(body: Body, shortest: &[Option<Word>]) -> Option<Word> {
    let word = match body {
        Body::Empty => Word::new(),
        Body::Terminal(symbol) => vec![symbol],
        Body::Unit(b) => shortest[b].clone()?,
        Body::Pair(b, c) => [&shortest[b].as_ref()?[..], shortest[c].as_ref()?].concat(),
    };
    (word.len() <= LONGEST_COVER).then_some(word)
}

/// Each node's first word, unless it is very long.
pub fn shortest_words(binary: &BinaryGrammar) -> Vec<Option<Word>> {
    let (users, mut shortest) = (users(binary), vec![None; binary.len()]);
    let entry = |node: Node, body: Body, shortest: &[Option<Word>]| {
        word_of(body, shortest).map(|word| Reverse((word.len(), word, node)))
    };
    let mut queue: BinaryHeap<_> =
        binary.bodies().filter_map(|(n, _, b)| entry(n, b, &shortest)).collect();
    while let Some(Reverse((_, word, node))) = queue.pop() {
        if shortest[node].is_none() {
            shortest[node] = Some(word);
            queue.extend(
                users[node].iter().filter_map(|&(user, body)| entry(user, body, &shortest)),
            );
        }
    }
    shortest
}

/// For each rule, a shortest word that uses it. A rule that only long words reach shows here.
pub fn covering_words(binary: &BinaryGrammar) -> Vec<Word> {
    let shortest = shortest_words(binary);
    let (mut words, mut seen) = (Vec::new(), vec![false; binary.len()]);
    let mut queue = BinaryHeap::from([Reverse((0, binary.start, Word::new(), Word::new()))]);
    while let Some(Reverse((size, node, before, after))) = queue.pop() {
        if size > LONGEST_COVER || std::mem::replace(&mut seen[node], true) {
            continue;
        }
        for production in &binary.productions[node] {
            let inside = production.rule.and_then(|_| word_of(production.body, &shortest));
            words.extend(inside.map(|inside| [&before[..], &inside, &after].concat()));
            let mut enter = |child: Node, left: &[_], right: &[_]| {
                let (before, after) = ([&before, left].concat(), [right, &after].concat());
                queue.push(Reverse((before.len() + after.len(), child, before, after)));
            };
            match production.body {
                Body::Unit(b) => enter(b, &[], &[]),
                Body::Pair(b, c) => {
                    if let (Some(left), Some(right)) = (&shortest[b], &shortest[c]) {
                        enter(b, &[], right);
                        enter(c, left, &[]);
                    }
                }
                Body::Empty | Body::Terminal(_) => {}
            }
        }
    }
    words
}
