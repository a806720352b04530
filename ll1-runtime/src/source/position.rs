//! Tokens, and the places between them.

use core::ops::Range;

use super::modes::ModeStack;
use crate::tables::Terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub(crate) kind: Terminal,
    /// Whether a repair made it up. It is then empty, and stands right after the token before it.
    pub(crate) is_supplied: bool,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Token {
    #[inline(always)]
    pub(crate) fn new(kind: Terminal, start: usize, end: usize) -> Self {
        Self { kind, is_supplied: false, start, end }
    }

    pub(crate) fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

/// How far into the repaired input something is. Places compare even between readings that cut it differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    /// Past the end of input, one more than its length.
    pub(crate) offset: usize,
    /// How many patches lie before it.
    pub(super) patches: usize,
}

impl Place {
    pub(crate) const NEVER: Self = Self { offset: usize::MAX, patches: 0 };

    /// Before all that the repairs supply at the offset.
    pub(crate) fn at(offset: usize) -> Self {
        Self { offset, patches: 0 }
    }

    /// Just past the start of the token that begins here.
    pub(crate) fn after(self) -> Self {
        Self { patches: self.patches + 1, ..self }
    }
}

/// All that it takes to go on reading after some token.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub(crate) place: Place,
    pub(crate) modes: ModeStack,
    /// How many tokens lie before it, in the reading that led here.
    pub(crate) count: usize,
    /// How many answers of guards do. A repair is seen only after those that were given before it was made, so
    /// every parse of the input sees what the first one saw.
    pub(crate) answers: usize,
}

impl Position {
    #[inline]
    pub(crate) fn new(offset: usize, modes: ModeStack) -> Self {
        Self { place: Place::at(offset), modes, count: 0, answers: 0 }
    }

    #[inline(always)]
    pub(crate) fn pass(&mut self, next: &Fetched) {
        (self.place, self.modes, self.count) = (next.end, next.modes, self.count + 1);
    }
}

/// The token at some position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fetched {
    pub(crate) token: Token,
    pub(crate) start: Place,
    pub(crate) end: Place,
    /// Those after it.
    pub(crate) modes: ModeStack,
}

impl Fetched {
    /// An empty token that ends at a position, to step from.
    #[inline(always)]
    pub(crate) fn before(at: &Position) -> Self {
        Self { token: Token::new(Terminal::END, 0, 0), start: at.place, end: at.place, modes: at.modes }
    }

    /// A token of input that has no patches, with the modes after it.
    pub(crate) fn unrepaired(token: Token, modes: ModeStack) -> Self {
        let end = Place::at(token.end + usize::from(token.kind == Terminal::END));
        Self { token, start: Place::at(token.start), end, modes }
    }

    /// Once `token` has become the next one in the text, with no patch between the two.
    #[inline(always)]
    pub(crate) fn move_to_its_token(&mut self) {
        self.start = Place { offset: self.token.start, patches: self.end.patches };
        self.end.offset = self.token.end;
    }

    /// A token that is not in the input, to see what a parse would make of it.
    pub(crate) fn offered(kind: Terminal, at: &Position) -> Self {
        let token = Token { kind, is_supplied: true, start: at.place.offset, end: at.place.offset };
        Self { token, start: at.place, end: at.place, modes: at.modes }
    }
}
