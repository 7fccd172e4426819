//! Hopcroft's partition refinement, O(symbols · n log n), and the canonical numbering.
//!
//! States in different blocks are always told apart by some word. When no block splits another, those
//! in one block are told apart by none.

use super::dfa::{DEAD, Dfa};
use crate::alphabet::Symbol;

/// A block is `order[start..end]`; its first `marked` states are about to be split off.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

struct Partition {
    order: Vec<u32>,
    place: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    fn new(states: usize) -> Self {
        let order: Vec<u32> = (0..states as u32).collect();
        let mut blocks = Vec::with_capacity(states);
        blocks.push(Block { start: 0, end: states, marked: 0 });
        let touched = Vec::with_capacity(states);
        Self { place: order.clone(), order, block_of: vec![0; states], blocks, touched }
    }

    /// A state is marked at most once between two splits.
    #[inline]
    fn mark(&mut self, state: u32) {
        let id = self.block_of[state as usize];
        let block = &mut self.blocks[id as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked == 0 {
            self.touched.push(id);
        }
        let (from, to) = (self.place[state as usize] as usize, block.start + block.marked);
        block.marked += 1;
        self.order.swap(from, to);
        self.place[self.order[from] as usize] = from as u32;
        self.place[state as usize] = to as u32;
    }

    /// Splits the touched blocks. The smaller half becomes the new block.
    fn split(&mut self) {
        while let Some(id) = self.touched.pop() {
            let fresh = self.blocks.len() as u32;
            let block = &mut self.blocks[id as usize];
            let middle = block.start + std::mem::take(&mut block.marked);
            if middle == block.end {
                continue;
            }
            let (start, end) = if middle - block.start <= block.end - middle {
                (std::mem::replace(&mut block.start, middle), middle)
            } else {
                (middle, std::mem::replace(&mut block.end, middle))
            };
            self.order[start..end].iter().for_each(|&state| self.block_of[state as usize] = fresh);
            self.blocks.push(Block { start, end, marked: 0 });
        }
    }
}

impl Dfa {
    /// Each state's Myhill–Nerode class, followed by the class of the implicit dead state.
    pub fn classes(&self) -> Vec<u32> {
        let (dead, symbols) = (self.len() as u32, self.symbols);
        let states = self.len() + 1;
        // The sources of the edges into (state, symbol) are a linked list of table cells.
        let mut first = vec![DEAD; states * symbols];
        let mut following = vec![DEAD; states * symbols];
        for state in 0..=dead {
            for symbol in 0..symbols {
                let cell = state as usize * symbols + symbol;
                let to = self.table.get(cell).map_or(dead, |&to| to.min(dead));
                following[cell] =
                    std::mem::replace(&mut first[to as usize * symbols + symbol], state);
            }
        }
        let mut partition = Partition::new(states);
        (0..dead).filter(|&state| self.is_accepting(state)).for_each(|state| partition.mark(state));
        partition.split();
        // Every block but the first was a smaller half, and is used as a splitter once.
        let (mut splitter, mut members) = (1, Vec::with_capacity(states));
        while splitter < partition.blocks.len() && partition.blocks.len() < states {
            let Block { start, end, .. } = partition.blocks[splitter];
            members.clear();
            members.extend_from_slice(&partition.order[start..end]);
            for symbol in 0..symbols {
                for &member in &members {
                    let mut source = first[member as usize * symbols + symbol];
                    while source != DEAD {
                        partition.mark(source);
                        source = following[source as usize * symbols + symbol];
                    }
                }
                partition.split();
            }
            splitter += 1;
        }
        partition.block_of
    }

    /// The canonical automaton of this language: minimal, without a dead state (unless that is
    /// the start), and numbered breadth-first from the start in the alphabet's order.
    pub fn minimized(&self) -> Dfa {
        let classes = self.classes();
        let class = |state: u32| classes[(state as usize).min(self.len())] as usize;
        let mut numbers = vec![DEAD; classes.len()];
        let mut members = Vec::with_capacity(self.len());
        let mut table = Vec::with_capacity(self.table.len());
        members.push(self.start);
        numbers[class(self.start)] = 0;
        numbers[class(DEAD)] = DEAD;
        let mut done = 0;
        while let Some(&state) = members.get(done) {
            done += 1;
            for symbol in Symbol::all(self.symbols) {
                let next = self.next(state, symbol);
                if numbers[class(next)] == DEAD && class(next) != class(DEAD) {
                    numbers[class(next)] = members.len() as u32;
                    members.push(next);
                }
                table.push(numbers[class(next)]);
            }
        }
        let accepting = members.iter().map(|&state| self.is_accepting(state)).collect();
        Dfa { symbols: self.symbols, start: 0, accepting, table }
    }
}
