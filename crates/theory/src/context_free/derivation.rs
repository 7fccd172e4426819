//! Leftmost derivations in the author's own rules, read off a CYK chart.
//!
//! Each step takes a production whose parts the chart confirms, on a shortest way to a real split, so
//! cycles of unit and empty rules cannot hold it. A step costs O(rules · n).

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::binary::{Body, Node};
use super::cyk::Chart;

/// The rules of a leftmost derivation, by index. It is also a parse tree in pre-order.
pub type Derivation = Vec<usize>;

/// A derivation of the empty word can be exponential in the grammar; past this we give none.
const MOST_STEPS: usize = 50_000;

/// A production of a node, and where its first part ends.
type Choice = (usize, usize);

#[derive(Clone, Copy)]
struct Span {
    node: Node,
    start: usize,
    end: usize,
}

impl Chart<'_> {
    pub fn derivation(&self) -> Option<Derivation> {
        self.derive(false)
    }

    /// A second derivation, if the word has one. Two trees part ways at a topmost node, so
    /// it is enough to follow the first tree and turn off at the first chance.
    pub fn other_derivation(&self) -> Option<Derivation> {
        self.derive(true)
    }

    fn derive(&self, mut must_differ: bool) -> Option<Derivation> {
        if !self.accepts() {
            return None;
        }
        let mut rules = Derivation::new();
        let mut open = vec![Span { node: self.binary.start, start: 0, end: self.word.len() }];
        while let Some(span) = open.pop() {
            let mut choice = self.direct_choice(span)?;
            if must_differ && let Some(other) = self.choices(span).find(|&other| other != choice) {
                (choice, must_differ) = (other, false);
            }
            rules.extend(self.binary.productions[span.node][choice.0].rule);
            if rules.len() > MOST_STEPS {
                return None;
            }
            open.extend(self.parts(span, choice).into_iter().rev().flatten());
        }
        (!must_differ).then_some(rules)
    }

    fn parts(&self, span: Span, (production, middle): Choice) -> [Option<Span>; 2] {
        match self.binary.productions[span.node][production].body {
            Body::Empty | Body::Terminal(_) => [None, None],
            Body::Unit(node) => [Some(Span { node, ..span }), None],
            Body::Pair(b, c) => [
                Some(Span { node: b, end: middle, ..span }),
                Some(Span { node: c, start: middle, ..span }),
            ],
        }
    }

    /// Every way to derive the span's word in one step, by the chart.
    fn choices(&self, Span { node, start, end }: Span) -> impl Iterator<Item = Choice> {
        self.binary.productions[node].iter().enumerate().flat_map(move |(index, production)| {
            let first = if matches!(production.body, Body::Pair(..)) { start } else { end };
            let fits = move |&middle: &usize| match production.body {
                Body::Empty => start == end,
                Body::Terminal(symbol) => self.word[start..end] == [symbol],
                Body::Unit(b) => self.derives(b, start, end),
                Body::Pair(b, c) => self.derives(b, start, middle) && self.derives(c, middle, end),
            };
            (first..=end).filter(fits).map(move |middle| (index, middle))
        })
    }

    /// A choice that makes progress: the first step of a shortest way to really split the span.
    fn direct_choice(&self, span: Span) -> Option<Choice> {
        if span.start == span.end {
            return Some((self.binary.empty_by[span.node]?, span.end));
        }
        let mut seen = FxHashSet::default();
        let mut queue = VecDeque::from([(span, None)]);
        while let Some((at, first)) = queue.pop_front() {
            for choice in self.choices(at) {
                let mut parts = self.parts(at, choice).into_iter().flatten();
                let first = first.or(Some(choice));
                match parts.find(|part| (part.start, part.end) == (span.start, span.end)) {
                    None => return first,
                    Some(whole) if seen.insert(whole.node) => queue.push_back((whole, first)),
                    Some(_) => {}
                }
            }
        }
        None
    }
}
