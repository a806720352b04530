//! What a user's lexer has given. That runs only once, and errors and repairs have to read the tokens again.

use alloc::string::String;
use alloc::vec::Vec;

use super::lexeme::{Flaw, Lexeme};
use crate::tables::Terminal;

/// A place on a tape. Each entry has two: before its gap, and after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct EntryId(pub(crate) u32);

/// A token or trivia, after a gap that begins where the entry before it ends.
#[derive(Clone, Copy)]
struct Entry {
    kind: Terminal,
    gap: u8,
    length: u8,
}

/// An entry with this length has its real one in `long`.
const LONG: u8 = u8::MAX;

/// Its entries cover the input, once it is finished. Only tokens can be empty.
pub struct Tape {
    entries: Vec<Entry>,
    /// The kind of a gap.
    trivia: Terminal,
    /// By the place after the entry, as the messages are.
    long: Vec<(EntryId, usize)>,
    /// What is wrong with an entry, in the lexer's words or about the lexer.
    messages: Vec<(EntryId, String)>,
}

impl Tape {
    /// A few more than these still have ids.
    pub(crate) const MAX_ENTRIES: usize = u32::MAX as usize / 2 - 8;

    pub(crate) fn new(trivia: Terminal, room: usize) -> Self {
        Self { entries: Vec::with_capacity(room), trivia, long: Vec::new(), messages: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub(crate) fn next_id(&self) -> EntryId {
        EntryId(2 * self.entries.len() as u32)
    }

    /// Adds a short entry that is not empty, if there is room for it. So the caller need not check the tape's length.
    #[inline(always)]
    pub(crate) fn try_push(&mut self, kind: Terminal, gap: usize, length: usize) -> bool {
        let fits = (gap | length.wrapping_sub(1)) < 128 && self.entries.len() < self.entries.capacity();
        if fits {
            self.entries.push(Entry { kind, gap: gap as u8, length: length as u8 });
        }
        fits
    }

    pub(crate) fn push(&mut self, kind: Terminal, gap: usize, length: usize, message: Option<String>) {
        let gap = u8::try_from(gap).unwrap_or_else(|_| {
            self.push(self.trivia, 0, gap, None);
            0
        });
        if self.entries.len() == self.entries.capacity() {
            self.entries.reserve_exact(self.len().min(Self::MAX_ENTRIES.saturating_sub(self.len())));
            self.entries.reserve_exact(1);
        }
        self.entries.push(Entry { kind, gap, length: u8::try_from(length).unwrap_or(LONG) });
        let after = self.next_id();
        self.long.extend((length >= LONG.into()).then_some((after, length)));
        self.messages.extend(message.map(|message| (after, message)));
    }

    /// The gap or the token that begins at `start`. `next` moves on from it.
    #[inline]
    pub(crate) fn lexeme(&self, start: usize, next: &mut EntryId, flaw: &mut Option<Flaw>) -> Lexeme {
        let Some(&Entry { kind, gap, length }) = self.entries.get(next.0 as usize / 2) else {
            return Lexeme(Terminal::END, start);
        };
        if gap > 0 && next.0.is_multiple_of(2) {
            next.0 += 1;
            return Lexeme(self.trivia, start + usize::from(gap));
        }
        next.0 = (next.0 | 1) + 1;
        if kind == Terminal::ERROR && find(&self.messages, *next).is_some() {
            *flaw = Some(Flaw::Reported);
        }
        let long = if length == LONG { find(&self.long, *next).copied() } else { None };
        Lexeme(kind, start + long.unwrap_or(length.into()))
    }

    pub(crate) fn message_before(&self, next: EntryId) -> Option<&str> {
        find(&self.messages, next).map(String::as_str)
    }
}

fn find<T>(notes: &[(EntryId, T)], id: EntryId) -> Option<&T> {
    Some(&notes[notes.binary_search_by_key(&id, |note| note.0).ok()?].1)
}
