//! Finds the best match where some tokens count only under a condition.
//!
//! An automaton gives its best match and no other. So the tokens that are contextual, anchored or followed by
//! look-ahead are matched apart from the rest, each only if its condition holds, and the matches are compared.

use super::lexeme::Lexeme;
use super::long::is_at;
use crate::tables::Terminal;
use crate::text::Text;

/// What decides between matches of one length. A lower number wins.
#[derive(Clone, Copy, Debug)]
pub enum Rank {
    Plain(u16),
    Trivia(u16),
    /// It beats trivia, whatever their numbers.
    Contextual(u16),
}

pub struct Contest {
    /// By kind.
    ranks: &'static [Rank],
    /// While nothing has matched, the error that has read furthest.
    pub best: Lexeme,
}

impl Contest {
    /// Contextual tokens are to be entered last, since beating trivia makes the order of ranks circular.
    #[inline]
    pub fn new(ranks: &'static [Rank], first: Lexeme) -> Self {
        Self { ranks, best: first }
    }

    #[inline]
    pub fn enter(&mut self, lexeme: Lexeme) {
        if self.would_win(lexeme) {
            self.best = lexeme;
        }
    }

    /// For a literal that ends in a word, which does not match where the word goes on and some token `runs_on`
    /// past that end.
    #[inline]
    pub fn enter_word(&mut self, bytes: &[u8], lexeme: Lexeme, runs_on: impl FnOnce(usize) -> bool) {
        let Lexeme(kind, end) = lexeme;
        if kind != Terminal::ERROR && self.would_win(lexeme) && !(is_word_at(bytes, end) && runs_on(end)) {
            self.best = lexeme;
        }
    }

    #[inline]
    fn would_win(&self, Lexeme(kind, end): Lexeme) -> bool {
        match (kind == Terminal::ERROR, self.best.0 == Terminal::ERROR) {
            (true, is_unmatched) => is_unmatched && end > self.best.1,
            (false, true) => true,
            (false, false) => end > self.best.1 || end == self.best.1 && self.outranks(kind, self.best.0),
        }
    }

    fn outranks(&self, a: Terminal, b: Terminal) -> bool {
        use Rank::{Contextual, Plain, Trivia};
        match [a, b].map(|kind| self.ranks[usize::from(kind.0)]) {
            [Contextual(_), Trivia(_)] => true,
            [Trivia(_), Contextual(_)] => false,
            [Plain(a) | Trivia(a) | Contextual(a), Plain(b) | Trivia(b) | Contextual(b)] => a < b,
        }
    }
}

/// The error of a lexer that has no patterns.
pub fn unmatched<T: Text + ?Sized>(text: &T, start: usize) -> Lexeme {
    Lexeme(Terminal::ERROR, (start + 1..).find(|&end| text.is_boundary(end)).unwrap_or(start))
}

#[inline(always)]
pub fn raw<T: Text + ?Sized>(text: &T) -> &[u8] {
    text.raw()
}

#[inline(always)]
pub fn literal(bytes: &[u8], start: usize, text: &str, ignore_case: bool, kind: Terminal) -> Lexeme {
    match is_at(bytes, start, text, ignore_case) {
        true => Lexeme(kind, start + text.len()),
        false => Lexeme(Terminal::ERROR, start),
    }
}

/// Whether a letter, a digit or `_` begins at the offset.
#[inline]
fn is_word_at(bytes: &[u8], at: usize) -> bool {
    let chunk = bytes[at..bytes.len().min(at + 4)].utf8_chunks().next();
    chunk
        .and_then(|chunk| chunk.valid().chars().next())
        .is_some_and(|next| next.is_alphanumeric() || next == '_')
}

/// The longest match of `body` at whose end `may_end` holds.
#[inline]
pub fn with_look_ahead<T: Text + ?Sized>(
    text: &T,
    start: usize,
    body: impl Fn(&T, usize) -> Lexeme,
    may_end: impl Fn(usize) -> bool,
) -> Lexeme {
    let mut lexeme = body(text, start);
    if lexeme.0 == Terminal::ERROR {
        return lexeme;
    }
    while lexeme.0 != Terminal::ERROR {
        match (start + 1..=lexeme.1).rfind(|&end| text.is_boundary(end) && may_end(end)) {
            Some(end) if end == lexeme.1 => return lexeme,
            Some(end) => lexeme = body(text.part(0..end), start),
            None => break,
        }
    }
    Lexeme(Terminal::ERROR, start)
}
