//! Tells keywords from names with no branch that depends on the word.

use crate::tables::{Records, Terminal};

/// A word's prefix is its first eight bytes, little-endian and padded with zeros. Its slot is the top bits
/// of `(prefix | case_bits) * multiplier`.
#[derive(Clone, Copy, Debug)]
pub struct Keywords {
    pub multiplier: u64,
    /// In each byte, the bit that makes a letter small. Zero if no keyword ignores case.
    pub case_bits: u64,
    /// Indices into `entries`. Their number is a power of two.
    pub slots: &'static [u8],
    /// The first matches nothing.
    pub entries: &'static [KeywordEntry],
}

/// The keywords that have one prefix.
#[derive(Clone, Copy, Debug)]
pub struct KeywordEntry {
    /// With `case_bits` set.
    pub prefix: u64,
    /// Those of the letters that may be in either case.
    pub case_bits: u64,
    /// That of the keyword which is no longer than the prefix, or zero if there is none.
    pub length: u8,
    pub kind: Terminal,
    pub has_longer: bool,
}

impl Keywords {
    /// The kind of the word at `start..end`, which is not empty. `None` if the table cannot tell.
    #[inline(always)]
    pub fn find(self, bytes: &[u8], start: usize, end: usize, name: Terminal) -> Option<Terminal> {
        let length = end - start;
        let prefix = eight_bytes(bytes, start)? & u64::MAX >> (64 - 8 * length.min(8));
        let slot = (prefix | self.case_bits).wrapping_mul(self.multiplier) >> (64 - self.slots.len().ilog2());
        let entry = &self.entries[usize::from(self.slots[slot as usize])];
        let has_prefix = prefix | (entry.case_bits & self.case_bits) == entry.prefix;
        if has_prefix & (length > 8) && entry.has_longer {
            return None;
        }
        let is_keyword = has_prefix & (usize::from(entry.length) == length);
        Some(core::hint::select_unpredictable(is_keyword, entry.kind, name))
    }
}

/// All the keywords of one pattern, for the words that a table cannot tell.
#[derive(Debug)]
pub struct KeywordList {
    pub texts: &'static [u8],
    /// Where each text begins, its length, its kind, and 1 if it may be in either case. They are in the order of their
    /// lengths, and then of their small letters.
    pub records: Records<4>,
}

impl KeywordList {
    pub fn find(&self, word: &[u8], name: Terminal) -> Terminal {
        let text = |[start, length, ..]: [u32; 4]| &self.texts[start as usize..][..length as usize];
        let is_before = |keyword: &[u8]| {
            let [own, other] = [keyword, word].map(|text| text.iter().map(u8::to_ascii_lowercase));
            keyword.len().cmp(&word.len()).then_with(|| own.cmp(other)).is_lt()
        };
        let records = self.records.after(|record| is_before(text(record)));
        let mut alike = records.take_while(|&record| text(record).eq_ignore_ascii_case(word));
        alike
            .find(|&record| record[3] == 1 || text(record) == word)
            .map_or(name, |record| Terminal(record[2] as u16))
    }
}

/// Those from `start`, which is before the end, padded with zeros. `None` if the whole input is shorter.
#[inline(always)]
fn eight_bytes(bytes: &[u8], start: usize) -> Option<u64> {
    let rest = bytes.get(start..)?;
    Some(match rest.first_chunk() {
        Some(first) => u64::from_le_bytes(*first),
        None => u64::from_le_bytes(*bytes.last_chunk()?) >> (64 - 8 * rest.len()),
    })
}
