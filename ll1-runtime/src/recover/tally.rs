//! Counts of small keys, in a table of a fixed size.

use alloc::vec::Vec;

const CELLS: usize = 1 << 13;

/// A cell has a count in its low bits, and some of its key's hash above them.
const COUNT_BITS: u32 = 12;
const MAX_COUNT: u32 = (1 << COUNT_BITS) - 1;

pub(super) struct Tally {
    cells: Vec<u32>,
    used: usize,
}

impl Tally {
    pub(super) fn new() -> Self {
        Self { cells: alloc::vec![0; CELLS], used: 0 }
    }

    /// No more than a few new keys may be added after this.
    pub(super) fn is_full(&self) -> bool {
        self.used > CELLS * 3 / 4
    }

    #[inline(always)]
    pub(super) fn add(&mut self, key: u64) {
        let (index, mark) = self.find(key);
        let count = self.cells[index] & MAX_COUNT;
        self.used += usize::from(count == 0);
        self.cells[index] = mark | MAX_COUNT.min(count + 1);
    }

    #[inline]
    pub(super) fn count(&self, key: u64) -> u32 {
        self.cells[self.find(key).0] & MAX_COUNT
    }

    /// The key's cell or an empty one, and what marks it as the key's.
    #[inline(always)]
    fn find(&self, key: u64) -> (usize, u32) {
        let hash = (key ^ key >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let (mut index, mark) =
            ((hash >> (u64::BITS - CELLS.ilog2())) as usize, (hash >> 19) as u32 & !MAX_COUNT);
        while self.cells[index] != 0 && self.cells[index] & !MAX_COUNT != mark {
            index = (index + 1) % CELLS;
        }
        (index, mark)
    }
}
