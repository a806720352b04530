//! Sets of tokens, as bits. The loops are plain because macros are built without optimisation.

use crate::resolve::TerminalId;

/// The last word is never zero, so equal sets are equal vectors.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TokenSet(Vec<u64>);

impl TokenSet {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, token: TerminalId) -> bool {
        let words = self.0.as_slice();
        token.0 / 64 < words.len() && words[token.0 / 64] >> (token.0 % 64) & 1 == 1
    }

    /// Whether the set grew.
    pub fn insert(&mut self, token: TerminalId) -> bool {
        if self.contains(token) {
            return false;
        }
        self.make_room(token.0 / 64 + 1);
        self.0[token.0 / 64] |= 1 << (token.0 % 64);
        true
    }

    /// Whether the set grew.
    pub fn add_all(&mut self, other: &Self) -> bool {
        self.make_room(other.0.len());
        let (words, others) = (self.0.as_mut_slice(), other.0.as_slice());
        let (mut index, mut new) = (0, 0);
        while index < others.len() {
            new |= others[index] & !words[index];
            words[index] |= others[index];
            index += 1;
        }
        new != 0
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let (words, others) = (self.0.as_slice(), other.0.as_slice());
        let mut index = 0;
        while index < words.len() && index < others.len() {
            if words[index] & others[index] != 0 {
                return true;
            }
            index += 1;
        }
        false
    }

    pub fn and(&self, other: &Self) -> Self {
        if self.overlaps(other) { self.combine(other, |a, b| a & b) } else { Self::default() }
    }

    pub fn without(&self, other: &Self) -> Self {
        if self.overlaps(other) { self.combine(other, |a, b| a & !b) } else { self.clone() }
    }

    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + '_ {
        let (mut index, mut word) = (0, self.0.first().copied().unwrap_or(0));
        std::iter::from_fn(move || {
            while word == 0 {
                index += 1;
                word = *self.0.get(index)?;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(TerminalId(64 * index + bit))
        })
    }

    /// A bit for each token, from the lowest of the first byte.
    pub fn bytes(&self) -> Vec<u8> {
        self.0.iter().flat_map(|word| word.to_le_bytes()).collect()
    }

    /// Adds the same to a table, in as many bytes as `width` tokens need.
    pub fn write_row(&self, width: usize, table: &mut Vec<u8>) {
        let end = table.len() + width.div_ceil(8);
        table.append(&mut self.bytes());
        table.resize(end, 0);
    }

    fn make_room(&mut self, words: usize) {
        if self.0.len() < words {
            self.0.resize(words, 0);
        }
    }

    fn combine(&self, other: &Self, operation: fn(u64, u64) -> u64) -> Self {
        let other = |index| other.0.get(index).copied().unwrap_or(0);
        let mut words: Vec<u64> =
            self.0.iter().enumerate().map(|(index, &word)| operation(word, other(index))).collect();
        while words.pop_if(|word| *word == 0).is_some() {}
        Self(words)
    }
}

impl FromIterator<TerminalId> for TokenSet {
    fn from_iter<I: IntoIterator<Item = TerminalId>>(tokens: I) -> Self {
        let mut set = Self::default();
        for token in tokens {
            set.insert(token);
        }
        set
    }
}
