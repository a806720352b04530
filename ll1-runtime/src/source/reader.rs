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

/// What the lexer gives, as the grammar sees it.
pub enum Sorted<P> {
    /// With the token itself, if a value is made from it.
    Token(Terminal, Option<P>),
    Error(Option<String>),
}

/// `sort` is the grammar's, and `words` gives the message of an error that has one.
#[inline(always)]
pub fn read<'src, L: Language, P, E>(
    text: &'src L::Text,
    tokens: impl Iterator<Item = (Result<P, E>, Range<usize>)>,
    sort: impl Fn(P) -> (Terminal, Option<P>),
    words: fn(&E) -> Option<String>,
) -> Reader<'src, L, impl Iterator<Item = (Sorted<P>, Range<usize>)>> {
    let tokens = tokens.map(move |(result, span)| match result {
        Ok(token) => {
            let (kind, payload) = sort(token);
            (Sorted::Token(kind, payload), span)
        }
        Err(error) => (Sorted::Error(words(&error)), span),
    });
    let tape = Tape::with_capacity((text.raw().len() / BYTES_PER_ENTRY + 8).min(MAX_FIRST_ROOM));
    Reader { text, tokens, tape, end: 0, stalls: (0, 0), is_done: false, language: PhantomData }
}

pub struct Reader<'src, L: Language, I> {
    pub(crate) text: &'src L::Text,
    tokens: I,
    pub(crate) tape: Tape,
    /// Of the last entry.
    end: usize,
    /// The last offset at which it has made no headway, and how often.
    stalls: (usize, usize),
    is_done: bool,
    language: PhantomData<L>,
}

impl<'src, L: Language, P, I: Iterator<Item = (Sorted<P>, Range<usize>)>> Reader<'src, L, I> {
    /// The next token that is not trivia. After the end of input it must not be asked again.
    #[inline(always)]
    pub(crate) fn next(&mut self, payload: &mut Option<P>) -> Token {
        while let Some((sorted, span)) = self.tokens.next() {
            let is_usual = self.end <= span.start
                && span.start < span.end
                && self.text.is_boundary(span.end)
                && self.text.is_boundary(span.start)
                && self.tape.len() < Tape::MAX_ENTRIES;
            let token = match sorted {
                Sorted::Token(kind, own) if is_usual && kind != Terminal::ERROR => {
                    *payload = own;
                    self.pass_gap(span.start);
                    self.tape.push(kind, span.end - span.start);
                    self.end = span.end;
                    Token::new(kind, span.start, span.end)
                }
                Sorted::Token(kind, own) => {
                    *payload = own;
                    self.unusual(kind, None, span)
                }
                Sorted::Error(message) => self.unusual(Terminal::ERROR, message, span),
            };
            if token.kind < L::FIRST_TRIVIA {
                return token;
            }
        }
        self.is_done = true;
        Token::new(Terminal::END, self.text.raw().len(), self.text.raw().len())
    }

    /// Reads to the end. Each payload comes with the entry after its own.
    pub(crate) fn read_all(mut self, mut keep: impl FnMut(EntryId, P)) -> Box<Tape> {
        while !self.is_done {
            let mut payload = None;
            self.next(&mut payload);
            payload.into_iter().for_each(|payload| keep(self.tape.next_id(), payload));
        }
        self.finish()
    }

    /// What has not been read counts as trivia.
    pub(crate) fn finish(mut self) -> Box<Tape> {
        self.pass_gap(self.text.raw().len());
        Box::new(self.tape)
    }

    #[inline(always)]
    fn pass_gap(&mut self, until: usize) {
        if until > self.end {
            self.tape.push(L::FIRST_TRIVIA, until - self.end);
        }
    }

    #[cold]
    #[inline(never)]
    fn unusual(&mut self, mut kind: Terminal, mut message: Option<String>, mut span: Range<usize>) -> Token {
        if let Some(fault) = self.fault_of(&span) {
            message = Some(format!("the lexer gave the span {span:?}, which {fault}"));
            (kind, span) = (Terminal::ERROR, self.end..self.end);
        } else if kind == Terminal::ERROR && !span.is_empty() && span.end <= content_start(self.text.raw()) {
            // The byte-order mark is trivia to every grammar.
            kind = L::FIRST_TRIVIA;
        }
        if let Some(reason) = self.reason_to_stop(span.end) {
            (kind, message, self.is_done) = (Terminal::ERROR, Some(reason.into()), true);
        }
        self.pass_gap(span.start);
        self.end = span.end;
        if kind == Terminal::ERROR {
            self.tape.push_error(span.len(), message);
        } else if kind < L::FIRST_TRIVIA || !span.is_empty() {
            self.tape.push(kind, span.len());
        }
        Token::new(kind, span.start, span.end)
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

    fn reason_to_stop(&mut self, end: usize) -> Option<&'static str> {
        self.stalls = (end, if end == self.stalls.0 { self.stalls.1 + 1 } else { 0 });
        let is_bounded = || self.tokens.size_hint().1.is_some_and(|rest| rest < Tape::MAX_ENTRIES);
        if self.stalls.1 > MAX_STALLS && !is_bounded() {
            Some("the lexer is stuck here: it goes on giving tokens, and they cover no text")
        } else {
            (self.tape.len() >= Tape::MAX_ENTRIES).then_some("the lexer has given too many tokens")
        }
    }
}
