//! The short tokens around an error, which a search reads many times. It is for a lexer that depends only on the offset.

use alloc::vec::Vec;

use super::position::Token;
use crate::tables::Terminal;

/// How many bytes it has on each side of the error, at most.
const REACH: usize = 3000;

/// The token after an offset. It has no length until it has been lexed.
#[derive(Clone, Copy, Default)]
struct Entry {
    kind: u16,
    gap: u8,
    length: u8,
}

#[derive(Default)]
pub(super) struct Window {
    start: usize,
    entries: Vec<Entry>,
}

impl Window {
    /// Moves it, unless it holds the offset already.
    pub(super) fn open_around(&mut self, offset: usize, input_length: usize) {
        if offset.wrapping_sub(self.start) >= self.entries.len() {
            self.start = offset.saturating_sub(REACH);
            self.entries.clear();
            self.entries.resize((offset + REACH).min(input_length + 1) - self.start, Entry::default());
        }
    }

    /// Replaces `token`, if the one after the offset is known and ends no later than `limit`.
    #[inline(always)]
    pub(super) fn read(&self, offset: usize, limit: usize, token: &mut Token) -> bool {
        let Some(&Entry { kind, gap, length }) = self.entries.get(offset.wrapping_sub(self.start)) else {
            return false;
        };
        let start = offset + usize::from(gap);
        let end = start + usize::from(length);
        if length == 0 || end > limit {
            return false;
        }
        (token.kind, token.is_supplied, token.start, token.end) = (Terminal(kind), false, start, end);
        true
    }

    /// The token ends at most 255 bytes after the offset.
    #[inline(always)]
    pub(super) fn keep(&mut self, offset: usize, Token { kind, start, end, .. }: Token) {
        if let Some(entry) = self.entries.get_mut(offset.wrapping_sub(self.start)) {
            *entry = Entry { kind: kind.0, gap: (start - offset) as u8, length: (end - start) as u8 };
        }
    }
}
