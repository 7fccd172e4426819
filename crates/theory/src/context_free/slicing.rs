//! A grammar's slices. The words of length n from A are the union, over A → BC and splits i,
//! of slice(B, i) · slice(C, n − i), and of what A's unit and nullable rules pass up.
//!
//! A row is final once no unit or nullable rule adds to it, as it depends only on shorter rows and on
//! itself. Length n takes O(rules · n) operations on slices.

use super::binary::{BinaryGrammar, Body};
use crate::budget::Exhausted;
use crate::slices::store::{Slice, Store};
use crate::slices::{SliceLimits, Slices};

pub fn slices(binary: &BinaryGrammar, symbols: usize, depth: SliceLimits) -> Slices {
    let mut by_length: Vec<Vec<Slice>> = Vec::new();
    Slices::build(symbols, depth, |store, length| {
        let row = next_row(binary, &by_length, store)?;
        by_length.push(row);
        Ok(by_length[length][binary.start])
    })
}

/// Every node's slice at the next length, given all the shorter ones.
fn next_row(
    binary: &BinaryGrammar,
    shorter: &[Vec<Slice>],
    store: &mut Store,
) -> Result<Vec<Slice>, Exhausted> {
    let length = shorter.len();
    if length == 0 {
        let slice = |node| if binary.nullable(node) { Slice::EPSILON } else { Slice::NONE };
        return Ok((0..binary.len()).map(slice).collect());
    }
    let mut row = vec![Slice::NONE; binary.len()];
    for (node, _, body) in binary.bodies() {
        match body {
            Body::Terminal(symbol) if length == 1 => row[node] = store.symbol(symbol)?,
            Body::Pair(b, c) => {
                store.spend(length / 16)?;
                for split in 1..length {
                    let words = store.concat(shorter[split][b], shorter[length - split][c])?;
                    row[node] = store.union(row[node], words)?;
                }
            }
            _ => {}
        }
    }
    let mut grown: Vec<_> = (0..binary.len()).filter(|&node| row[node] != Slice::NONE).collect();
    while let Some(node) = grown.pop() {
        store.spend(binary.parents[node].len())?;
        for &parent in &binary.parents[node] {
            let merged = store.union(row[parent], row[node])?;
            if std::mem::replace(&mut row[parent], merged) != merged {
                grown.push(parent);
            }
        }
    }
    Ok(row)
}
