//! What a user's lexer has given. That runs only once, and errors and repairs have to read the tokens again.

use alloc::string::String;
use alloc::vec::Vec;

use super::lexeme::{Flaw, Lexeme};
use crate::tables::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct EntryId(pub(crate) u32);

/// A token or trivia. It begins where the one before it ends.
#[derive(Clone, Copy)]
struct Entry {
    kind: Terminal,
    length: u16,
}

/// An entry with this length has its real one in `long`.
const LONG: u16 = u16::MAX;

/// Its entries cover the input, once it is finished. Only tokens can be empty.
#[derive(Default)]
pub struct Tape {
    entries: Vec<Entry>,
    long: Vec<(EntryId, usize)>,
    /// What is wrong with an entry, in the lexer's words or about the lexer.
    messages: Vec<(EntryId, String)>,
}

impl Tape {
    /// A few more than these still have ids.
    pub(crate) const MAX_ENTRIES: usize = u32::MAX as usize - 8;

    pub(crate) fn with_capacity(entries: usize) -> Self {
        Self { entries: Vec::with_capacity(entries), ..Self::default() }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub(crate) fn next_id(&self) -> EntryId {
        EntryId(self.entries.len() as u32)
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, kind: Terminal, length: usize) {
        if length >= usize::from(LONG) {
            self.note_long(length);
        }
        self.entries.push(Entry { kind, length: length.min(LONG.into()) as u16 });
    }

    #[cold]
    fn note_long(&mut self, length: usize) {
        self.long.push((self.next_id(), length));
    }

    pub(crate) fn push_error(&mut self, length: usize, message: Option<String>) {
        self.messages.extend(message.map(|message| (self.next_id(), message)));
        self.push(Terminal::ERROR, length);
    }

    /// The entry that begins at `start`. `next` moves on from it.
    #[inline]
    pub(crate) fn lexeme(&self, start: usize, next: &mut EntryId, flaw: &mut Option<Flaw>) -> Lexeme {
        let id = *next;
        let Some(&Entry { kind, length }) = self.entries.get(id.0 as usize) else {
            return Lexeme(Terminal::END, start);
        };
        next.0 += 1;
        if kind == Terminal::ERROR && find(&self.messages, id).is_some() {
            *flaw = Some(Flaw::Reported);
        }
        let long = if length == LONG { find(&self.long, id).copied() } else { None };
        Lexeme(kind, start + long.unwrap_or(length.into()))
    }

    pub(crate) fn message_before(&self, next: EntryId) -> Option<&str> {
        find(&self.messages, EntryId(next.0.checked_sub(1)?)).map(String::as_str)
    }
}

fn find<T>(notes: &[(EntryId, T)], id: EntryId) -> Option<&T> {
    Some(&notes[notes.binary_search_by_key(&id, |note| note.0).ok()?].1)
}
