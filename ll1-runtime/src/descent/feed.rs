//! How a generated parser is joined to the source of tokens.

use super::follower::{Follower, Leader};
use crate::language::Language;
use crate::lex::{Bits, Kinds};
use crate::machine::Machine;
use crate::recover::Recovery;
use crate::source::{Context, Fetched, LexState, Position, Spot, Store, Token, fetch};
use crate::text::Sealed;

pub trait Feed<'src, L: Language>: Sized {
    /// Whether the parser may read a token from the text by itself, without telling the feed.
    const IS_DIRECT: bool = false;
    /// Whether [`recovering`](Self::recovering) gives anything.
    const RECOVERS: bool = false;

    /// Moves on from a token that ends at `offset` if that is quick, or else gives the offset for `next`.
    /// Only tokens of the given kinds need be looked for.
    #[inline(always)]
    fn try_next(&mut self, _: &'src L::Text, offset: usize, _: L::Wanted, _: Kinds) -> Result<Token, usize> {
        Err(offset)
    }

    /// Moves on to the first token from `offset`.
    fn next(&mut self, text: &'src L::Text, offset: usize, wanted: L::Wanted) -> Token;

    /// The text from now on, if [`next`](Self::next) may have read more of it. It begins as the old one does.
    #[inline(always)]
    fn longer_text(&self) -> Option<&'src L::Text> {
        None
    }

    /// With the state, this tells the current token from every other.
    fn identity(&self, current: Token) -> usize;

    /// That after the current token.
    fn state(&self) -> LexState;

    /// The parser has stopped.
    fn give_up(&mut self) {}

    #[inline(always)]
    fn recovering(&mut self) -> Option<&mut Follower<L, Recovery<'src>>> {
        None
    }
}

/// A feed that can show later tokens, as a choice needs that one token does not settle.
pub trait LooksAhead<'src, L: Language>: Feed<'src, L> {
    fn position_after(&self, current: Token) -> Position;

    /// The token after a position, which moves past it. The feed stays where it is.
    fn look_ahead(&mut self, text: &'src L::Text, at: &mut Position, wanted: L::Wanted) -> Token;

    fn backing(&mut self) -> Backing<'_, 'src>;
}

/// What a feed reads from.
#[allow(private_interfaces, reason = "generated code never sees one")]
pub enum Backing<'a, 'src> {
    Lexer(&'a mut Direct),
    /// With the current token, and what it was fetched from.
    Machine(&'a mut Machine<'src>, (Position, Context), Fetched),
}

/// A feed that has the machine beside it, as a grammar with guards or backtracking needs.
pub trait Guided<'src, L: Language>: LooksAhead<'src, L> {
    type Leader: Leader<'src>;

    fn follower(&mut self) -> &mut Follower<L, Self::Leader>;

    /// Fetches the current token once more.
    fn again(&mut self, text: &'src L::Text, wanted: L::Wanted) -> Token;
}

/// Straight from the lexer.
pub struct Direct {
    pub(crate) store: Store,
    pub(crate) state: LexState,
}

impl Direct {
    #[inline(always)]
    pub(crate) fn new(store: Store) -> Self {
        Self { store, state: LexState::default() }
    }
}

impl<'src, L: Language> Feed<'src, L> for Direct {
    const IS_DIRECT: bool = true;

    #[inline(always)]
    fn try_next(
        &mut self,
        text: &'src L::Text,
        offset: usize,
        wanted: L::Wanted,
        likely: Kinds,
    ) -> Result<Token, usize> {
        fetch::quickly::<L, _>(text.raw(), offset, self.state, wanted, likely, &mut ())
    }

    #[inline(always)]
    fn next(&mut self, text: &'src L::Text, offset: usize, wanted: L::Wanted) -> Token {
        fetch::fully::<L>(text, offset, (&mut self.store, &mut self.state), wanted, &mut ())
    }

    #[inline(always)]
    fn identity(&self, current: Token) -> usize {
        current.start
    }

    #[inline(always)]
    fn state(&self) -> LexState {
        self.state
    }
}

impl<'src, L: Language> LooksAhead<'src, L> for Direct {
    #[inline]
    fn position_after(&self, current: Token) -> Position {
        Position::new(current.end, self.state)
    }

    #[inline(never)]
    fn look_ahead(&mut self, text: &'src L::Text, at: &mut Position, wanted: L::Wanted) -> Token {
        let token =
            fetch::fully::<L>(text, at.place.offset, (&mut self.store, &mut at.state), wanted, &mut ());
        at.place.offset = token.end;
        token
    }

    fn backing(&mut self) -> Backing<'_, 'src> {
        Backing::Lexer(self)
    }
}

impl<'src, L: Language, D: Leader<'src>> Feed<'src, L> for Follower<L, D> {
    const RECOVERS: bool = D::RECOVERS;

    #[inline]
    fn next(&mut self, text: &'src L::Text, _: usize, wanted: L::Wanted) -> Token {
        self.pass();
        self.fetch_quickly(text, wanted, &mut ()).unwrap_or_else(|| self.again(text, wanted))
    }

    #[inline]
    fn identity(&self, _: Token) -> usize {
        self.at.count
    }

    #[inline]
    fn state(&self) -> LexState {
        self.next.as_ref().map_or(self.at.state, |next| next.state)
    }

    #[inline(always)]
    fn recovering(&mut self) -> Option<&mut Follower<L, Recovery<'src>>> {
        D::recovering(self)
    }
}

impl<'src, L: Language, D: Leader<'src>> LooksAhead<'src, L> for Follower<L, D> {
    fn position_after(&self, current: Token) -> Position {
        let mut at = self.at;
        self.next.iter().for_each(|next| at.pass(next));
        if self.is_behind(current.end) {
            at.place = at.place.moved_to(Spot::at(current.end));
        }
        at
    }

    fn look_ahead(&mut self, _: &'src L::Text, at: &mut Position, wanted: L::Wanted) -> Token {
        let source = self.source();
        let wanted = source.contexts.of(wanted.words());
        let next = source.next(at, wanted);
        at.pass(&next);
        next.token
    }

    fn backing(&mut self) -> Backing<'_, 'src> {
        let (stop, next) = (self.stop(), self.next.unwrap_or(Fetched::before(&self.at)));
        Backing::Machine(self.leader.machine(), stop, next)
    }
}

impl<'src, L: Language, D: Leader<'src>> Guided<'src, L> for Follower<L, D> {
    type Leader = D;

    #[inline(always)]
    fn follower(&mut self) -> &mut Self {
        self
    }

    #[inline(never)]
    fn again(&mut self, text: &'src L::Text, wanted: L::Wanted) -> Token {
        self.fetch(text, wanted, &mut (), |_, _, _| {})
    }
}
