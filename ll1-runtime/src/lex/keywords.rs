//! Tells keywords from names with no branch that depends on the word.

use crate::tables::Terminal;

/// A word's prefix is its first eight bytes, little-endian and padded with zeros. Its slot is the top bits
/// of the prefix times the multiplier.
#[derive(Clone, Copy, Debug)]
pub struct Keywords {
    pub multiplier: u64,
    /// Indices into `entries`. Their number is a power of two.
    pub slots: &'static [u8],
    /// Each keyword's prefix, length and kind, after an entry that matches nothing.
    pub entries: &'static [(u64, usize, Terminal)],
}

impl Keywords {
    /// The kind of the word at `start..end`, which is not empty. `None` if the table cannot tell.
    #[inline(always)]
    pub fn find(self, bytes: &[u8], start: usize, end: usize, name: Terminal) -> Option<Terminal> {
        let length = end - start;
        let prefix =
            u64::from_le_bytes(*bytes.get(start..)?.first_chunk()?) & u64::MAX >> (64 - 8 * length.min(8));
        let slot = prefix.wrapping_mul(self.multiplier) >> (64 - self.slots.len().ilog2());
        let (known, known_length, kind) = self.entries[usize::from(self.slots[slot as usize])];
        let is_keyword = (known == prefix) & (known_length == length);
        (!(is_keyword & (length > 8))).then_some(core::hint::select_unpredictable(is_keyword, kind, name))
    }
}
