//! Takes tokens from a user's lexer, and trusts none of their spans.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::marker::PhantomData;
use core::ops::Range;

use super::position::Token;
use crate::language::Language;
use crate::lex::{EntryId, Tape, content_start};
use crate::tables::Terminal;
use crate::text::Sealed;

/// So many tokens in a row that cover no text show that a lexer is stuck, unless it has said how many it has.
const MAX_STALLS: usize = 1 << 16;

/// Most text has more bytes than this for each entry. The first room is for at most so many entries.
const BYTES_PER_ENTRY: usize = 4;
const MAX_FIRST_ROOM: usize = 1 << 20;

/// A user's lexer, as the grammar sees it.
pub trait Sorted {
    type Payload;

    /// The next kind and span. The token goes to `payload` if a value is made from it, and an error's words to `message`.
    fn next(
        &mut self,
        payload: &mut Option<Self::Payload>,
        message: &mut Option<String>,
    ) -> Option<(Terminal, Range<usize>)>;

    fn most_left(&self) -> Option<usize>;
}

struct Sorting<I, S, E> {
    tokens: I,
    sort: S,
    words: fn(&E) -> Option<String>,
}

impl<P, E, I, S> Sorted for Sorting<I, S, E>
where
    I: Iterator<Item = (Result<P, E>, Range<usize>)>,
    S: Fn(P, &mut Option<P>) -> Terminal,
{
    type Payload = P;

    #[inline(always)]
    fn next(
        &mut self,
        payload: &mut Option<P>,
        message: &mut Option<String>,
    ) -> Option<(Terminal, Range<usize>)> {
        match self.tokens.next()? {
            (Ok(token), span) => Some(((self.sort)(token, payload), span)),
            (Err(error), span) => {
                *message = (self.words)(&error);
                Some((Terminal::ERROR, span))
            }
        }
    }

    fn most_left(&self) -> Option<usize> {
        self.tokens.size_hint().1
    }
}

/// `sort` is the grammar's, and `words` gives the message of an error that has one.
#[inline(always)]
pub fn read<'src, L: Language, P, E>(
    text: &'src L::Text,
    tokens: impl Iterator<Item = (Result<P, E>, Range<usize>)>,
    sort: impl Fn(P, &mut Option<P>) -> Terminal,
    words: fn(&E) -> Option<String>,
) -> Reader<'src, L, impl Sorted<Payload = P>> {
    Reader {
        text,
        tokens: Sorting { tokens, sort, words },
        tape: Tape::new(L::FIRST_TRIVIA, (text.raw().len() / BYTES_PER_ENTRY + 8).min(MAX_FIRST_ROOM)),
        start: 0,
        end: 0,
        message: None,
        stalls: (0, 0),
        is_done: false,
        language: PhantomData,
    }
}

pub struct Reader<'src, L: Language, I> {
    pub(crate) text: &'src L::Text,
    tokens: I,
    pub(crate) tape: Tape,
    /// Of the last unusual entry. To return it with its kind would put every token through memory.
    start: usize,
    /// Of the last entry.
    end: usize,
    message: Option<String>,
    /// The last offset at which it has made no headway, and how often.
    stalls: (usize, usize),
    is_done: bool,
    language: PhantomData<L>,
}

impl<L: Language, I: Sorted> Reader<'_, L, I> {
    /// The next token that is not trivia. After the end of input it must not be asked again.
    #[inline(always)]
    pub(crate) fn next(&mut self, payload: &mut Option<I::Payload>) -> Token {
        while let Some((mut kind, Range { mut start, end })) = self.tokens.next(payload, &mut self.message) {
            // A span that goes back has a gap or a length that is too great for the tape.
            let is_usual = kind != Terminal::ERROR
                && self.text.starts_character(end)
                && self.text.starts_character(start)
                && self.tape.try_push(kind, start.wrapping_sub(self.end), end.wrapping_sub(start));
            if is_usual {
                self.end = end;
            } else {
                kind = self.unusual(kind, start..end);
                start = self.start;
            }
            if kind < L::FIRST_TRIVIA {
                return Token::new(kind, start, self.end);
            }
        }
        self.is_done = true;
        Token::new(Terminal::END, self.text.raw().len(), self.text.raw().len())
    }

    /// Reads to the end. Each payload comes with the place after its entry.
    pub(crate) fn read_all(mut self, mut keep: impl FnMut(EntryId, I::Payload)) -> Box<Tape> {
        while !self.is_done {
            let mut payload = None;
            self.next(&mut payload);
            payload.into_iter().for_each(|payload| keep(self.tape.next_id(), payload));
        }
        self.finish()
    }

    /// What has not been read counts as trivia.
    pub(crate) fn finish(mut self) -> Box<Tape> {
        let rest = self.text.raw().len() - self.end;
        if rest > 0 {
            self.tape.push(L::FIRST_TRIVIA, 0, rest, None);
        }
        Box::new(self.tape)
    }

    #[cold]
    #[inline(never)]
    fn unusual(&mut self, mut kind: Terminal, mut span: Range<usize>) -> Terminal {
        let mut message = self.message.take();
        if let Some(fault) = self.fault_of(&span) {
            message = Some(format!("the lexer gave the span {span:?}, which {fault}"));
            (kind, span) = (Terminal::ERROR, self.end..self.end);
        } else if kind == Terminal::ERROR && !span.is_empty() && span.end <= content_start(self.text.raw()) {
            // The byte-order mark is trivia to every grammar.
            (kind, message) = (L::FIRST_TRIVIA, None);
        }
        if let Some(reason) = self.reason_to_stop(span.end, self.tokens.most_left()) {
            (kind, message, self.is_done) = (Terminal::ERROR, Some(reason.into()), true);
        }
        if kind >= L::FIRST_TRIVIA && span.is_empty() {
            (kind, span.start) = (L::FIRST_TRIVIA, self.end);
        }
        if kind < L::FIRST_TRIVIA || !span.is_empty() {
            self.tape.push(kind, span.start - self.end, span.len(), message);
            (self.start, self.end) = (span.start, span.end);
        }
        kind
    }

    fn fault_of(&self, span: &Range<usize>) -> Option<&'static str> {
        if span.start > span.end {
            Some("runs backwards")
        } else if span.end > self.text.raw().len() {
            Some("leaves the input")
        } else if span.start < self.end {
            Some("overlaps the token before it")
        } else {
            let is_whole = self.text.is_boundary(span.start) && self.text.is_boundary(span.end);
            (!is_whole).then_some("cuts a character in two")
        }
    }

    fn reason_to_stop(&mut self, end: usize, most_left: Option<usize>) -> Option<&'static str> {
        self.stalls = (end, if end == self.stalls.0 { self.stalls.1 + 1 } else { 0 });
        if self.stalls.1 > MAX_STALLS && most_left.is_none_or(|left| left >= Tape::MAX_ENTRIES) {
            Some("the lexer is stuck here: it goes on giving tokens, and they cover no text")
        } else {
            (self.tape.len() >= Tape::MAX_ENTRIES).then_some("the lexer has given too many tokens")
        }
    }
}
