//! CYK on the binary form, with the ends of a node's spans as a bit set.
//!
//! Starts are handled from right to left. Each span that is found is extended by all spans
//! after it at once, so the cost follows the spans that exist: O(rules · n³ / 64) at worst.

use super::binary::{BinaryGrammar, Node};
use crate::alphabet::Symbol;
use crate::bits::bits;
use crate::budget::{Budget, Exhausted};

/// What parsing one word may cost. It bounds both time and memory.
const STEPS: u64 = 30_000_000;

pub struct Chart<'a> {
    pub binary: &'a BinaryGrammar,
    pub word: &'a [Symbol],
    /// Blocks of 64 bits in a row.
    width: usize,
    /// The row of (start, node) holds the ends of its non-empty spans.
    ends: Vec<u64>,
}

impl<'a> Chart<'a> {
    pub fn parse(binary: &'a BinaryGrammar, word: &'a [Symbol]) -> Result<Self, Exhausted> {
        let mut budget = Budget::new(STEPS);
        let width = word.len() / 64 + 1;
        let cells = (word.len() + 1) * binary.len() * width;
        budget.spend(cells.saturating_mul(2))?;
        let mut chart = Self { binary, word, width, ends: vec![0; cells] };
        let mut found: Vec<(Node, usize)> = Vec::new();
        for (start, symbol) in word.iter().enumerate().rev() {
            if let Some(&node) = binary.terminals.get(symbol) {
                chart.add(node, start, start + 1, &mut found);
            }
            while let Some((node, middle)) = found.pop() {
                budget
                    .spend(1 + binary.parents[node].len() + binary.as_first[node].len() * width)?;
                for &parent in &binary.parents[node] {
                    chart.add(parent, start, middle, &mut found);
                }
                for &(parent, second) in &binary.as_first[node] {
                    let (from, to) = (chart.row(second, middle), chart.row(parent, start));
                    for block in middle / 64..width {
                        let fresh = chart.ends[from + block] & !chart.ends[to + block];
                        chart.ends[to + block] |= fresh;
                        found.extend(bits(fresh).map(|bit| (parent, block * 64 + bit)));
                    }
                }
            }
        }
        Ok(chart)
    }

    fn row(&self, node: Node, start: usize) -> usize {
        (start * self.binary.len() + node) * self.width
    }

    fn add(&mut self, node: Node, start: usize, end: usize, found: &mut Vec<(Node, usize)>) {
        if !self.derives(node, start, end) {
            let cell = self.row(node, start) + end / 64;
            self.ends[cell] |= 1 << (end % 64);
            found.push((node, end));
        }
    }

    pub fn derives(&self, node: Node, start: usize, end: usize) -> bool {
        if start == end {
            return self.binary.nullable(node);
        }
        self.ends[self.row(node, start) + end / 64] >> (end % 64) & 1 == 1
    }

    pub fn accepts(&self) -> bool {
        self.derives(self.binary.start, 0, self.word.len())
    }
}
