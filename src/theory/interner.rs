//! Numbers rows of integers, so that equal rows get the same number. Rows share one allocation.

const FREE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Interner {
    cells: Vec<u32>,
    /// Row `i` is `cells[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
    /// Open addressing with linear probing; at most half full.
    slots: Vec<u32>,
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

    /// The row's number. A new row gets the next one.
    #[inline]
    pub fn intern(&mut self, row: &[u32]) -> u32 {
        let slot = self.slot_of(row);
        if self.slots[slot] != FREE {
            return self.slots[slot];
        }
        let id = self.len() as u32;
        self.slots[slot] = id;
        self.cells.extend_from_slice(row);
        self.bounds.push(self.cells.len() as u32);
        if self.len() * 2 > self.slots.len() {
            self.grow();
        }
        id
    }

    #[inline]
    fn slot_of(&self, row: &[u32]) -> usize {
        let hash = row.iter().fold(0u64, |hash, &cell| {
            (hash.rotate_left(23) ^ u64::from(cell)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let mut slot = (hash >> (64 - self.slots.len().trailing_zeros())) as usize;
        while self.slots[slot] != FREE && !self.row(self.slots[slot]).iter().eq(row) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    fn grow(&mut self) {
        self.slots = vec![FREE; self.slots.len() * 4];
        for id in 0..self.len() as u32 {
            let slot = self.slot_of(self.row(id));
            self.slots[slot] = id;
        }
    }
}
