//! What generated lexers share: their state, and the tokens that a pattern cannot describe.

mod keywords;
mod lines;
mod runs;
mod search;
mod stream;

use alloc::vec::Vec;

pub use keywords::Keywords;
pub(crate) use lines::{is_line_break, line_start};
pub use runs::{run_in_class, run_until, run_while};
pub(crate) use stream::Stream;

use crate::language::{Language, Sealed, Text};
use crate::tables::{Spelling, Tables, Terminal};

/// Gives the next token or trivia from an offset on.
pub type Lex<T> = fn(&T, usize, Blanks, &mut LexState) -> Token;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blanks {
    Keep,
    /// Where that is quicker.
    PassOver,
}

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// A token's kind and where it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme(pub Terminal, pub usize);

/// Some kinds of token, and perhaps more: kinds that are 64 apart share a bit.
#[derive(Clone, Copy, Debug)]
pub struct Kinds(pub u64);

impl Kinds {
    pub const ALL: Self = Self(u64::MAX);

    pub const fn of(mut kinds: &[Terminal]) -> Self {
        let mut bits = 0;
        while let [first, rest @ ..] = kinds {
            (bits, kinds) = (bits | 1 << (first.0 % 64), rest);
        }
        Self(bits)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub(crate) kind: Terminal,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Token {
    /// Whether a repair made it up. No token of the input is empty.
    #[inline]
    pub(crate) fn is_supplied(self) -> bool {
        self.start == self.end && self.kind != Terminal::END
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mode(pub u16);

/// Why some text is an error, where there is more to say than that nothing matches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    Unclosed { terminal: Terminal, opener_length: usize, closer: Option<&'static str> },
    Malformed(Terminal),
    BadScan(Terminal),
    UnbalancedPop,
}

#[derive(Debug, Default)]
pub struct LexState {
    /// The modes that have been pushed; `main` lies under them.
    modes: Vec<Mode>,
    flaw: Option<Flaw>,
}

/// A token of the form `opener .. closer`.
#[derive(Debug)]
pub struct Delimited {
    pub opener: &'static str,
    pub closer: &'static str,
    pub nested: bool,
    pub ignore_case: bool,
}

impl LexState {
    #[inline]
    pub fn mode(&self) -> Mode {
        self.modes.last().copied().unwrap_or_default()
    }

    #[inline]
    pub fn push(&mut self, lexeme: Lexeme, mode: Mode) -> Lexeme {
        if lexeme.0 != Terminal::ERROR {
            self.modes.push(mode);
        }
        lexeme
    }

    #[inline]
    pub fn pop(&mut self, lexeme: Lexeme) -> Lexeme {
        if lexeme.0 == Terminal::ERROR || self.modes.pop().is_some() {
            return lexeme;
        }
        self.flawed(Flaw::UnbalancedPop, lexeme.1)
    }

    /// Extends an opener to its closer. An unclosed one takes the rest of the input, so that it is
    /// one error and no text is searched twice.
    pub fn close(&mut self, bytes: &[u8], opener: Lexeme, form: &Delimited) -> Lexeme {
        let Lexeme(terminal, body) = opener;
        if let Some(end) = search::find_closer(bytes, body, form) {
            return Lexeme(terminal, end);
        }
        let flaw = Flaw::Unclosed { terminal, opener_length: form.opener.len(), closer: Some(form.closer) };
        self.flawed(flaw, bytes.len())
    }

    /// Extends a match by what the user's scanner says.
    #[inline]
    pub fn scan<T: Text + ?Sized>(
        &mut self,
        text: &T,
        start: usize,
        matched: Lexeme,
        scanner: impl FnOnce(&T, &T) -> Option<usize>,
    ) -> Lexeme {
        let Lexeme(terminal, end) = matched;
        let length = text.raw().len();
        let Some(more) = scanner(text.part(start..end), text.part(end..length)) else {
            let flaw = Flaw::Unclosed { terminal, opener_length: end - start, closer: None };
            return self.flawed(flaw, length);
        };
        match end.checked_add(more) {
            Some(end) if text.is_boundary(end) => Lexeme(terminal, end),
            _ => self.flawed(Flaw::BadScan(terminal), length),
        }
    }

    #[cold]
    fn flawed(&mut self, flaw: Flaw, end: usize) -> Lexeme {
        self.flaw = Some(flaw);
        Lexeme(Terminal::ERROR, end)
    }

    /// Settles the extent and the cause of the error that the lexer has just returned.
    ///
    /// A broken string runs to its closing quote or the end of its line. If it stopped where the
    /// pattern does, its closing quote would open another string.
    #[cold]
    pub(crate) fn explain(&mut self, tables: &Tables, bytes: &[u8], error: &mut Token) -> Option<Flaw> {
        if let Some(flaw) = self.flaw.take() {
            return Some(flaw);
        }
        let quote = bytes[error.start];
        let mut kinds = tables.declared();
        let terminal = kinds.find(|&kind| matches!(tables.terminal(kind).spelling, Spelling::Quoted(quotes) if quotes.contains(&quote)))?;
        let (end, closed) = search::find_closing_quote(bytes, error.start, error.end);
        error.end = end;
        Some(if closed {
            Flaw::Malformed(terminal)
        } else {
            Flaw::Unclosed { terminal, opener_length: 1, closer: None }
        })
    }
}

impl Delimited {
    /// The opener at `start`, if the whole token would be no shorter than a pattern's match up to `end`.
    pub fn outruns(&self, bytes: &[u8], start: usize, end: usize) -> Option<usize> {
        let body = start + self.opener.len();
        let opens = search::is_at(bytes, start, self.opener, self.ignore_case);
        (opens && search::find_closer(bytes, body, self).is_none_or(|whole| whole >= end)).then_some(body)
    }
}

/// The longer of two matches from one place, or on a tie the one that comes first in `by_priority`.
pub fn best_of(a: Lexeme, b: Lexeme, by_priority: &[Terminal]) -> Lexeme {
    let merit = |lexeme: &Lexeme| {
        let rank = by_priority.iter().position(|&kind| kind == lexeme.0)?;
        Some((lexeme.1, core::cmp::Reverse(rank)))
    };
    core::cmp::max_by_key(a, b, merit)
}

/// Where the first token begins: after the byte-order mark, if there is one.
#[inline]
pub fn content_start(bytes: &[u8]) -> usize {
    if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
}

/// The run of blanks at `start`, unless there is none or a pattern with `\A` could compete with it.
#[inline(always)]
pub(crate) fn blanks_at<L: Language>(text: &L::Text, start: usize) -> Option<Lexeme> {
    Some(L::blanks(text.raw(), start)).filter(|blanks| blanks.1 > start && start > BYTE_ORDER_MARK.len())
}

/// Input together with its lexer, so that the cold path is compiled once for all grammars.
#[derive(Clone, Copy)]
pub enum Source<'src> {
    Str(&'src str, Lex<str>),
    Bytes(&'src [u8], Lex<[u8]>),
}

impl<'src> Source<'src> {
    pub(crate) fn new<L: Language>(text: &'src L::Text) -> Self {
        text.with_lexer(|text, offset, blanks, state| {
            let passed = blanks_at::<L>(text, offset).filter(|_| blanks == Blanks::PassOver);
            let start = passed.map_or(offset, |blanks| blanks.1);
            let Lexeme(kind, end) = L::lex(text, start, state);
            Token { kind, start, end }
        })
    }

    pub(crate) fn bytes(self) -> &'src [u8] {
        match self {
            Self::Str(text, _) => text.as_bytes(),
            Self::Bytes(bytes, _) => bytes,
        }
    }

    #[inline]
    pub(crate) fn lex(self, start: usize, blanks: Blanks, state: &mut LexState) -> Token {
        match self {
            Self::Str(text, lex) => lex(text, start, blanks, state),
            Self::Bytes(bytes, lex) => lex(bytes, start, blanks, state),
        }
    }
}
