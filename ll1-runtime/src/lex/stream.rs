//! The tokens of an input by position, without trivia, lexed as they are asked for.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Blanks, Flaw, LexState, Source, Token, content_start};
use crate::machine::Input;
use crate::tables::{Tables, Terminal};

pub(crate) struct Stream<'src> {
    tables: &'static Tables,
    source: Source<'src>,
    state: LexState,
    offset: usize,
    /// The position of `tokens[0]`.
    base: usize,
    tokens: Vec<Token>,
    /// By the offset of their token, ascending.
    flaws: Vec<(usize, Flaw)>,
}

impl<'src> Stream<'src> {
    pub(crate) fn new(tables: &'static Tables, source: Source<'src>) -> Self {
        Self {
            tables,
            source,
            state: LexState::default(),
            offset: content_start(source.bytes()),
            base: 0,
            tokens: Vec::new(),
            flaws: Vec::new(),
        }
    }

    pub(crate) fn bytes(&self) -> &'src [u8] {
        self.source.bytes()
    }

    /// Every position past the last token holds the end of input.
    #[inline]
    pub(crate) fn token(&mut self, position: usize) -> Token {
        match self.tokens.get(position - self.base) {
            Some(&token) => token,
            None => self.lex_up_to(position),
        }
    }

    fn lex_up_to(&mut self, position: usize) -> Token {
        let bytes = self.source.bytes();
        let index = position - self.base;
        // An error is not handed out until the token after it shows where its run ends.
        while self.tokens.len() <= index || self.ends_in_error() {
            let blanks = if self.ends_in_error() { Blanks::Keep } else { Blanks::PassOver };
            let mut token = self.source.lex(self.offset, blanks, &mut self.state);
            match token.kind {
                Terminal::END => return self.tokens.get(index).copied().unwrap_or(token),
                Terminal::ERROR => {
                    let flaw = self.state.explain(self.tables, bytes, &mut token);
                    self.push_error(token, flaw);
                }
                kind if kind.0 < self.tables.width => self.tokens.push(token),
                _ => {}
            }
            self.offset = token.end;
        }
        self.tokens[index]
    }

    fn ends_in_error(&self) -> bool {
        let last = self.tokens.last();
        last.is_some_and(|last| last.kind == Terminal::ERROR && last.end == self.offset)
    }

    fn push_error(&mut self, token: Token, flaw: Option<Flaw>) {
        let continues = self.ends_in_error();
        match self.tokens.last_mut() {
            Some(run) if continues => run.end = token.end,
            _ => {
                self.flaws.extend(flaw.map(|flaw| (token.start, flaw)));
                self.tokens.push(token);
            }
        }
    }

    pub(crate) fn flaw(&self, token: Token) -> Option<Flaw> {
        let index = self.flaws.binary_search_by_key(&token.start, |flaw| flaw.0).ok()?;
        (token.kind == Terminal::ERROR).then(|| self.flaws[index].1)
    }

    /// The offset at which a token supplied at `position` stands: right after the one before it.
    pub(crate) fn gap_before(&mut self, position: usize) -> usize {
        match position.checked_sub(1).filter(|&previous| previous >= self.base) {
            Some(previous) => self.token(previous).end,
            None => self.token(position).start,
        }
    }

    pub(crate) fn replace(&mut self, positions: Range<usize>, supplied: &[Terminal]) {
        self.token(positions.end);
        let start = self.gap_before(positions.start);
        let supplied = supplied.iter().map(|&kind| Token { kind, start, end: start });
        self.tokens.splice(positions.start - self.base..positions.end - self.base, supplied);
    }

    /// Lets go of the tokens before `position`, which is never asked for again.
    pub(crate) fn forget_before(&mut self, position: usize) {
        let count = (position - self.base).min(self.tokens.len());
        // Waiting for half keeps the copying linear when much has been read ahead.
        if count > self.tokens.len() / 2 {
            self.tokens.drain(..count);
            self.base += count;
        }
    }
}

impl Input for Stream<'_> {
    #[inline]
    fn kind(&mut self, position: usize) -> Terminal {
        self.token(position).kind
    }
}
