//! The closure properties of context-free languages, on grammars.
//!
//! The image under a transducer is the triple construction (Bar-Hillel, Perles and Shamir): a variable
//! for each node and two states between which the transducer can read one of the node's words. With
//! q states there are at most nodes · q² variables and rules · q³ rules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::binary::{BinaryGrammar, Body, Node};
use super::grammar::{Grammar, Item, Rule, Variable};
use super::normalize::{inlined, side_by_side};
use crate::alphabet::Symbol;
use crate::budget::{Budget, Exhausted};
use crate::regular::transducer::Transducer;

/// What a move reads that reads nothing.
const PADDING: Symbol = Symbol(u32::MAX);

impl Grammar {
    /// The same rules under a new start variable, whose right sides `rights` gives.
    fn under<const N: usize>(mut self, rights: impl FnOnce(Item) -> [Vec<Item>; N]) -> Self {
        let start = self.add_variable("");
        self.rules.extend(rights(Item::Variable(start)).map(|right| Rule::new(start, right)));
        Self { start, ..self }
    }

    pub fn or(&self, other: &Self) -> Self {
        let (both, second) = side_by_side(self, other);
        both.under(|_| [vec![Item::Variable(self.start)], vec![Item::Variable(second)]])
    }

    pub fn then(&self, other: &Self) -> Self {
        let (both, second) = side_by_side(self, other);
        both.under(|_| [vec![Item::Variable(self.start), Item::Variable(second)]])
    }

    pub fn star(&self) -> Self {
        self.clone().under(|start| [vec![Item::Variable(self.start), start], Vec::new()])
    }

    /// The same words with any padding before each symbol and at the end.
    fn padded(&self) -> Self {
        let mut padded = self.clone();
        let gap = padded.add_variable("");
        let before =
            |item: &Item| item.terminal().map(|_| Item::Variable(gap)).into_iter().chain([*item]);
        padded
            .rules
            .iter_mut()
            .for_each(|rule| rule.right = rule.right.iter().flat_map(before).collect());
        let rights = [vec![Item::Terminal(PADDING), Item::Variable(gap)], Vec::new()];
        padded.rules.extend(rights.map(|right| Rule::new(gap, right)));
        padded.under(|_| [vec![Item::Variable(self.start), Item::Variable(gap)]])
    }

    /// A reduced grammar for all that the transducer writes on reading a word of this one.
    pub fn image(&self, transducer: &Transducer, budget: &mut Budget) -> Result<Self, Exhausted> {
        let needs_padding = transducer.moves.iter().flatten().any(|step| step.read.is_none());
        let binary = if needs_padding {
            BinaryGrammar::new(&self.padded())
        } else {
            BinaryGrammar::new(self)
        };
        let ends = ReadableTriples::of(&binary, transducer, budget)?;
        let mut image = Self::empty();
        let (mut numbers, mut open) = (FxHashMap::default(), Vec::new());
        let mut variable =
            |triple: Triple, image: &mut Self, open: &mut Vec<(Triple, Variable)>| {
                Item::Variable(*numbers.entry(triple).or_insert_with(|| {
                    open.push((triple, Variable(image.names.len() as u32)));
                    image.add_variable("")
                }))
            };
        for &end in
            ends.from(binary.start, 0).iter().filter(|&&end| transducer.accepting[end as usize])
        {
            let right = vec![variable((binary.start, 0, end), &mut image, &mut open)];
            image.rules.push(Rule::new(image.start, right));
        }
        while let Some(((node, from, to), left)) = open.pop() {
            for production in &binary.productions[node] {
                let mut parts: Vec<Vec<Triple>> = Vec::new();
                match production.body {
                    Body::Empty => parts.extend((from == to).then(Vec::new)),
                    Body::Unit(b) => parts.push(vec![(b, from, to)]),
                    Body::Pair(b, c) => parts.extend(
                        ends.from(b, from)
                            .iter()
                            .map(|&middle| vec![(b, from, middle), (c, middle, to)]),
                    ),
                    Body::Terminal(symbol) => {
                        let fitting = transducer.moves[from as usize]
                            .iter()
                            .filter(|step| step.read.unwrap_or(PADDING) == symbol && step.to == to);
                        image.rules.extend(fitting.map(|step| {
                            Rule::new(
                                left,
                                step.write.iter().copied().map(Item::Terminal).collect(),
                            )
                        }));
                    }
                }
                budget.spend(16 * (1 + parts.len()))?;
                for triples in parts
                    .iter()
                    .filter(|triples| triples.iter().all(|triple| ends.known.contains(triple)))
                {
                    let right = triples
                        .iter()
                        .map(|&triple| variable(triple, &mut image, &mut open))
                        .collect();
                    image.rules.push(Rule::new(left, right));
                }
            }
        }
        inlined(&image, budget)
    }
}

type Triple = (Node, u32, u32);

/// For each node, the pairs of states between which the transducer can read one of its words.
#[derive(Default)]
struct ReadableTriples {
    known: FxHashSet<Triple>,
    ends: FxHashMap<(Node, u32), Vec<u32>>,
}

impl ReadableTriples {
    fn from(&self, node: Node, state: u32) -> &[u32] {
        self.ends.get(&(node, state)).map_or(&[], Vec::as_slice)
    }

    fn of(
        binary: &BinaryGrammar,
        transducer: &Transducer,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let (mut open, mut as_second) = (Vec::new(), vec![Vec::new(); binary.len()]);
        for (node, _, body) in binary.bodies() {
            if let Body::Pair(b, c) = body {
                as_second[c].push((node, b));
            }
            for (from, moves) in (0..).zip(&transducer.moves) {
                budget.spend(1)?;
                open.extend((body == Body::Empty).then_some((node, from, from)));
                let fitting = moves
                    .iter()
                    .filter(|step| body == Body::Terminal(step.read.unwrap_or(PADDING)));
                open.extend(fitting.map(|step| (node, from, step.to)));
            }
        }
        let mut crossings = Self::default();
        let mut starts: FxHashMap<(Node, u32), Vec<u32>> = FxHashMap::default();
        while let Some(triple @ (node, from, to)) = open.pop() {
            if !crossings.known.insert(triple) {
                continue;
            }
            crossings.ends.entry((node, from)).or_default().push(to);
            starts.entry((node, to)).or_default().push(from);
            let before = open.len();
            open.extend(binary.parents[node].iter().map(|&parent| (parent, from, to)));
            for &(parent, second) in &binary.as_first[node] {
                open.extend(crossings.from(second, to).iter().map(|&end| (parent, from, end)));
            }
            for &(parent, first) in &as_second[node] {
                open.extend(
                    starts
                        .get(&(first, from))
                        .into_iter()
                        .flatten()
                        .map(|&start| (parent, start, to)),
                );
            }
            budget.spend(
                8 + binary.as_first[node].len() + as_second[node].len() + 2 * (open.len() - before),
            )?;
        }
        Ok(crossings)
    }
}
