//! Counts of small keys, in a table of a fixed size.

use alloc::vec::Vec;

/// A cell has a count in its low bits, and some of its key's hash above them.
const COUNT_BITS: u32 = 12;
const MAX_COUNT: u32 = (1 << COUNT_BITS) - 1;

/// So many of the top bits of a hash choose its first cell.
const INDEX_BITS: u32 = 13;

pub(super) struct Tally {
    cells: Vec<u32>,
}

impl Tally {
    /// For at most so many different keys, each added no more than `MAX_COUNT` times.
    pub(super) fn new(keys: usize) -> Self {
        let size = (keys + keys / 2 + 2).next_power_of_two();
        debug_assert!(size <= 1 << INDEX_BITS);
        Self { cells: alloc::vec![0; size] }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, key: u64) {
        let (index, mark) = self.find(key);
        self.cells[index] = (self.cells[index] | mark) + 1;
    }

    #[inline(always)]
    pub(super) fn count(&self, key: u64) -> u32 {
        self.cells[self.find(key).0] & MAX_COUNT
    }

    /// The key's cell or an empty one, and what marks it as the key's.
    #[inline(always)]
    fn find(&self, key: u64) -> (usize, u32) {
        let hash = (key ^ key >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let (mut index, mark) =
            ((hash >> (u64::BITS - INDEX_BITS)) as usize, (hash >> 19) as u32 & !MAX_COUNT);
        loop {
            index &= self.cells.len() - 1;
            if self.cells[index] == 0 || self.cells[index] ^ mark <= MAX_COUNT {
                return (index, mark);
            }
            index += 1;
        }
    }
}
