//! The binary form that slices and CYK work on: at most two parts on a right side.
//!
//! Empty and unit rules stay, so the size is linear in the grammar's and every parse tree of
//! the grammar is exactly one tree here.

use rustc_hash::FxHashMap;

use super::grammar::{Grammar, Item};
use crate::alphabet::Symbol;

/// A variable of the grammar (under its own number), a terminal, or the tail of a long rule.
pub type Node = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Body {
    Empty,
    Terminal(Symbol),
    Unit(Node),
    Pair(Node, Node),
}

#[derive(Clone, Copy, Debug)]
pub struct BinaryRule {
    pub body: Body,
    /// The grammar's rule that this production begins.
    pub rule: Option<usize>,
}

#[derive(Debug)]
pub struct BinaryGrammar {
    pub start: Node,
    pub productions: Vec<Vec<BinaryRule>>,
    /// For each nullable node, a production that starts a finite derivation of the empty word.
    pub empty_by: Vec<Option<usize>>,
    /// The node of each terminal.
    pub terminals: FxHashMap<Symbol, Node>,
    /// For B: each (A, C) with A → BC.
    pub as_first: Vec<Vec<(Node, Node)>>,
    /// For B: each A with A → B, or with B beside a nullable node. A derives all that B does.
    pub parents: Vec<Vec<Node>>,
}

impl BinaryGrammar {
    /// Rules that no word uses are left out.
    pub fn new(grammar: &Grammar) -> Self {
        let mut productions = vec![Vec::new(); grammar.names.len()];
        let (mut terminals, mut tails) = (FxHashMap::default(), FxHashMap::default());
        let useful = grammar.useful_rules();
        for (index, rule) in grammar.rules.iter().enumerate().filter(|&(index, _)| useful[index]) {
            let mut helper = |body| {
                productions.push(vec![BinaryRule { body, rule: None }]);
                productions.len() - 1
            };
            let mut body = Body::Empty;
            for item in rule.right.iter().rev() {
                let node = match *item {
                    Item::Variable(variable) => variable.index(),
                    Item::Terminal(s) => {
                        *terminals.entry(s).or_insert_with(|| helper(Body::Terminal(s)))
                    }
                };
                body = match body {
                    Body::Unit(last) => Body::Pair(node, last),
                    Body::Pair(b, c) => {
                        Body::Pair(node, *tails.entry((b, c)).or_insert_with(|| helper(body)))
                    }
                    Body::Empty | Body::Terminal(_) => Body::Unit(node),
                };
            }
            productions[rule.left.index()].push(BinaryRule { body, rule: Some(index) });
        }
        let count = productions.len();
        let mut binary = Self {
            start: grammar.start.index(),
            productions,
            empty_by: vec![None; count],
            terminals,
            as_first: vec![Vec::new(); count],
            parents: vec![Vec::new(); count],
        };
        binary.find_nullable();
        binary.index();
        binary
    }

    pub fn len(&self) -> usize {
        self.productions.len()
    }

    pub fn nullable(&self, node: Node) -> bool {
        self.empty_by[node].is_some()
    }

    /// Every production, with its left side and its number among that node's.
    pub fn bodies(&self) -> impl Iterator<Item = (Node, usize, Body)> {
        self.productions.iter().enumerate().flat_map(|(node, productions)| {
            productions
                .iter()
                .enumerate()
                .map(move |(index, production)| (node, index, production.body))
        })
    }

    /// Breadth-first, so that the recorded derivations are shallow.
    fn find_nullable(&mut self) {
        let mut users = vec![Vec::new(); self.len()];
        let mut queue = std::collections::VecDeque::new();
        for (node, index, body) in self.bodies() {
            match body {
                Body::Empty => queue.push_back((node, index)),
                Body::Terminal(_) => {}
                Body::Unit(b) => users[b].push((node, index, b)),
                Body::Pair(b, c) => {
                    users[b].push((node, index, c));
                    users[c].push((node, index, b));
                }
            }
        }
        while let Some((node, index)) = queue.pop_front() {
            if !self.nullable(node) {
                self.empty_by[node] = Some(index);
                let ready = users[node].iter().filter(|&&(_, _, other)| self.nullable(other));
                queue.extend(ready.map(|&(user, index, _)| (user, index)));
            }
        }
    }

    fn index(&mut self) {
        for (node, _, body) in self.bodies().collect::<Vec<_>>() {
            if let Body::Pair(b, c) = body {
                self.as_first[b].push((node, c));
            }
            for child in self.whole_word_children(body) {
                self.parents[child].push(node);
            }
        }
    }

    /// The parts of a body that can derive the whole word, the rest being empty.
    pub fn whole_word_children(&self, body: Body) -> impl Iterator<Item = Node> + use<> {
        let children = match body {
            Body::Unit(b) => [Some(b), None],
            Body::Pair(b, c) => [self.nullable(c).then_some(b), self.nullable(b).then_some(c)],
            Body::Empty | Body::Terminal(_) => [None, None],
        };
        children.into_iter().flatten()
    }
}
