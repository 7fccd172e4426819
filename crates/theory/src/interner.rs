//! Numbers rows of integers, so that equal rows get the same number. Rows share one allocation.

/// A row's number, beside its hash, so that a search or a move seldom looks at the rows.
#[derive(Clone, Copy, Debug)]
struct Bucket {
    hash: u32,
    id: u32,
}

const FREE: Bucket = Bucket { hash: 0, id: u32::MAX };

#[derive(Clone, Debug)]
pub struct Interner {
    cells: Vec<u32>,
    /// Row `i` is `cells[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    /// Open addressing with linear probing; at most half full.
    slots: Vec<Bucket>,
}

impl Interner {
    pub fn new() -> Self {
        let mut bounds = Vec::with_capacity(65);
        bounds.push(0);
        Self { cells: Vec::with_capacity(128), bounds, slots: vec![FREE; 128] }
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn row(&self, id: u32) -> &[u32] {
        &self.cells[self.bounds[id as usize] as usize..self.bounds[id as usize + 1] as usize]
    }

    /// All rows, one after another.
    #[inline]
    pub fn cells(&self) -> &[u32] {
        &self.cells
    }

    /// The row's number. A new row gets the next one.
    #[inline]
    pub fn intern(&mut self, row: &[u32]) -> u32 {
        let hash = row.iter().fold(0u64, |hash, &cell| {
            (hash.rotate_left(23) ^ u64::from(cell)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let hash = (hash >> 32) as u32;
        let slot = self.search(hash, |id| self.row(id).iter().eq(row));
        if self.slots[slot].id != FREE.id {
            return self.slots[slot].id;
        }
        let id = self.len() as u32;
        self.slots[slot] = Bucket { hash, id };
        self.cells.extend_from_slice(row);
        self.bounds.push(self.cells.len() as u32);
        if self.len() * 2 > self.slots.len() {
            self.grow();
        }
        id
    }

    /// The slot of the row with this hash that `is_it` passes, or the free one where it belongs.
    #[inline]
    fn search(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> usize {
        let mut slot = (hash >> (32 - self.slots.len().trailing_zeros())) as usize;
        loop {
            let bucket = self.slots[slot];
            if bucket.id == FREE.id || bucket.hash == hash && is_it(bucket.id) {
                return slot;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    fn grow(&mut self) {
        let larger = vec![FREE; self.slots.len() * 2];
        for bucket in std::mem::replace(&mut self.slots, larger) {
            if bucket.id != FREE.id {
                let slot = self.search(bucket.hash, |_| false);
                self.slots[slot] = bucket;
            }
        }
    }
}
