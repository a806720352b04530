//! The two kinds of input.

use alloc::boxed::Box;
use core::fmt::Debug;
use core::ops::Range;

/// What a grammar reads: `str`, or `[u8]` under `#[bytes]`.
pub trait Text: Sealed + Debug + Sync + 'static {}

impl Text for str {}
impl Text for [u8] {}

pub trait Sealed: Send {
    fn raw(&self) -> &[u8];
    fn part(&self, range: Range<usize>) -> &Self;
    fn is_boundary(&self, offset: usize) -> bool;
    /// The same but for the end of the text, which takes fewer branches.
    fn starts_character(&self, offset: usize) -> bool;
    fn from_literal(literal: &str) -> &Self;
    fn boxed(&self) -> Box<Self>;
    /// As much as is text, from the start.
    fn valid_part(bytes: &[u8]) -> &Self;
}

impl Sealed for str {
    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> &Self {
        // Said in this way, the usual case spares the compiler half of the tests that indexing makes.
        let begins_character = |offset: usize| self.as_bytes()[offset].cast_signed() >= -0x40;
        let Range { start, end } = range;
        if start < end && end < self.len() && begins_character(start) && begins_character(end) {
            &self[start..end]
        } else {
            part_at_the_edge(self, start..end)
        }
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    #[inline(always)]
    fn starts_character(&self, offset: usize) -> bool {
        self.as_bytes().get(offset).is_some_and(|byte| byte & 0xC0 != 0x80)
    }

    fn from_literal(literal: &str) -> &Self {
        literal
    }

    fn boxed(&self) -> Box<Self> {
        self.into()
    }

    fn valid_part(bytes: &[u8]) -> &Self {
        bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }
}

#[cold]
#[inline(never)]
fn part_at_the_edge(text: &str, range: Range<usize>) -> &str {
    &text[range]
}

impl Sealed for [u8] {
    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    #[inline(always)]
    fn starts_character(&self, offset: usize) -> bool {
        offset < self.len()
    }

    fn from_literal(literal: &str) -> &Self {
        literal.as_bytes()
    }

    fn boxed(&self) -> Box<Self> {
        self.into()
    }

    fn valid_part(bytes: &[u8]) -> &Self {
        bytes
    }
}
