//! The contextual tokens that can come next.

use core::array::from_fn;

use crate::tables::{Bit, Terminal};

/// A set of [`Bit`]s. In a grammar with no contextual tokens it has no size.
#[derive(Clone, Copy, Debug)]
pub struct Wanted<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Wanted<WORDS> {
    pub const NONE: Self = Self([0; WORDS]);
    pub const ALL: Self = Self([u64::MAX; WORDS]);

    #[inline(always)]
    pub fn with(self, other: Self) -> Self {
        Self(from_fn(|index| self.0[index] | other.0[index]))
    }

    #[inline(always)]
    pub fn within(self, other: Self) -> Self {
        Self(from_fn(|index| self.0[index] & other.0[index]))
    }

    #[inline(always)]
    pub fn has_any(self, other: Self) -> bool {
        (0..WORDS).any(|index| self.0[index] & other.0[index] != 0)
    }

    #[inline(always)]
    pub fn is_all(self) -> bool {
        self.0 == Self::ALL.0
    }

    /// The keyword if it is looked for, and else the name. `conditions` are by kind.
    #[inline(always)]
    pub fn keyword_or(self, conditions: &[Option<Bit>], keyword: Terminal, name: Terminal) -> Terminal {
        if conditions[usize::from(keyword.0)].is_none_or(|bit| bit.is_in(&self.0)) { keyword } else { name }
    }
}

/// A [`Wanted`] of any size.
pub trait Bits: Copy {
    const EMPTY: Self;

    fn words(&self) -> &[u64];

    fn words_mut(&mut self) -> &mut [u64];

    #[inline(always)]
    fn from_words(words: &[u64]) -> Self {
        let mut bits = Self::EMPTY;
        bits.words_mut().iter_mut().zip(words).for_each(|(own, word)| *own = *word);
        bits
    }
}

impl<const WORDS: usize> Bits for Wanted<WORDS> {
    const EMPTY: Self = Self::NONE;

    #[inline(always)]
    fn words(&self) -> &[u64] {
        &self.0
    }

    #[inline(always)]
    fn words_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}
