//! Tokens straight from the lexer, out of a text that may go on.

use super::intake::Buffered;
use super::supply::Supply;
use crate::descent::{Backing, Feed, LooksAhead, Treeless};
use crate::error::Error;
use crate::language::Language;
use crate::lex::Kinds;
use crate::source::{LexState, Position, Token, fetch};
use crate::tables::Terminal;
use crate::text::Sealed;

pub struct Piecemeal<'src, L: Language<Text: Buffered>> {
    pub(super) supply: Supply<'src, L>,
    /// What the current token was fetched with.
    pub(super) before: (LexState, L::Wanted),
    /// The end of the furthest token that lookahead has seen.
    pub(super) seen: usize,
    /// Once the item's end has been looked for, whether it was found.
    pub(super) completion: Option<Result<(), Error>>,
    /// Whether it has given a token that more text could change. Only the one after the item can be such, unless
    /// reading has failed.
    pub(super) has_guessed: bool,
}

impl<L: Language<Text: Buffered>> Piecemeal<'_, L> {
    fn fetch(&mut self, offset: usize, state: &mut LexState, wanted: L::Wanted) -> Token {
        loop {
            let (mut after, store) = (*state, &mut self.supply.progress.lexer.store);
            let token =
                fetch::either_way::<L>(self.supply.text, offset, (store, &mut after), wanted, &mut ());
            if store.take_doubt().is_none() {
                *state = after;
                return token;
            }
            if self.completion.is_some() {
                self.has_guessed = true;
                return Token { kind: Terminal::ERROR, ..token };
            }
            self.completion = Some(self.supply.complete().map(drop));
        }
    }
}

impl<L: Language<Text: Buffered>> Treeless for Piecemeal<'_, L> {}

impl<'src, L: Language<Text: Buffered>> Feed<'src, L> for Piecemeal<'src, L> {
    /// A token that is one byte is certain, and the same whatever is wanted. Only the state has to be noted.
    const IS_DIRECT: bool = !L::HAS_MODES && L::LAYOUT.is_none();

    #[inline(always)]
    fn try_next(
        &mut self,
        text: &'src L::Text,
        offset: usize,
        wanted: L::Wanted,
        likely: Kinds,
    ) -> Result<Token, usize> {
        let state = self.state();
        self.before = (state, wanted);
        let token = fetch::quickly::<L, _>(text.raw(), offset, state, wanted, likely, &mut ());
        token.ok().filter(|token| token.end < text.raw().len()).ok_or(offset)
    }

    fn next(&mut self, _: &'src L::Text, offset: usize, wanted: L::Wanted) -> Token {
        let mut state = self.state();
        self.before = (state, wanted);
        let token = self.fetch(offset, &mut state, wanted);
        self.supply.progress.lexer.state = state;
        token
    }

    #[inline(always)]
    fn longer_text(&self) -> Option<&'src L::Text> {
        Some(self.supply.text)
    }

    #[inline(always)]
    fn identity(&self, current: Token) -> usize {
        current.start
    }

    #[inline(always)]
    fn state(&self) -> LexState {
        if Self::IS_DIRECT { LexState::default() } else { self.supply.progress.lexer.state }
    }
}

impl<'src, L: Language<Text: Buffered>> LooksAhead<'src, L> for Piecemeal<'src, L> {
    #[inline]
    fn position_after(&self, current: Token) -> Position {
        Position::new(current.end, self.state())
    }

    fn look_ahead(&mut self, _: &'src L::Text, at: &mut Position, wanted: L::Wanted) -> Token {
        let token = self.fetch(at.place.offset, &mut at.state, wanted);
        (at.place.offset, self.seen) = (token.end, self.seen.max(token.end));
        token
    }

    /// A grammar that looks far has another feed.
    fn backing(&mut self) -> Backing<'_, 'src> {
        Backing::Lexer(&mut self.supply.progress.lexer)
    }
}
