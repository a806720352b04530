//! Tokens, and the places between them.

use core::ops::Range;

use super::state::LexState;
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

/// How far into the text something is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spot {
    pub(crate) offset: usize,
    /// How many tokens without text lie before it at that offset.
    pub(super) empties: u32,
}

impl Spot {
    pub(crate) fn at(offset: usize) -> Self {
        Self { offset, empties: 0 }
    }
}

/// How far into the repaired input something is. Places compare even between readings that cut it differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    /// Past the end of input, one more than its length.
    pub(crate) offset: usize,
    pub(super) empties: u32,
    /// How many patches lie before it.
    pub(super) patches: u32,
}

impl Place {
    pub(crate) const NEVER: Self = Self { offset: usize::MAX, empties: 0, patches: 0 };

    /// Before all that the repairs supply at the offset.
    pub(crate) fn at(offset: usize) -> Self {
        Self { offset, empties: 0, patches: 0 }
    }

    /// Just past the start of the token that begins here.
    pub(crate) fn after(self) -> Self {
        Self { patches: self.patches + 1, ..self }
    }

    #[inline(always)]
    pub(crate) fn spot(self) -> Spot {
        Spot { offset: self.offset, empties: self.empties }
    }

    #[inline(always)]
    pub(crate) fn moved_to(self, Spot { offset, empties }: Spot) -> Self {
        Self { offset, empties, ..self }
    }

    /// The start of a token of the text that comes next from here.
    #[inline(always)]
    fn start_of(self, token: Token) -> Self {
        Self {
            offset: token.start,
            empties: if token.start == self.offset { self.empties } else { 0 },
            ..self
        }
    }

    /// The end of the token that begins here. That of the end of input is past the text.
    #[inline(always)]
    pub(super) fn end_of(self, token: Token) -> Self {
        let is_end = token.kind == Terminal::END;
        let empties = if token.start == token.end && !is_end { self.empties + 1 } else { 0 };
        Self { offset: token.end + usize::from(is_end), empties, ..self }
    }
}

/// All that it takes to go on reading after some token.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub(crate) place: Place,
    pub(crate) state: LexState,
    /// How many tokens lie before it, in the reading that led here.
    pub(crate) count: usize,
    /// How many answers of guards do. A repair is seen only after those that were given before it was made, so
    /// every parse of the input sees what the first one saw.
    pub(crate) answers: usize,
}

impl Position {
    #[inline]
    pub(crate) fn new(offset: usize, state: LexState) -> Self {
        Self { place: Place::at(offset), state, count: 0, answers: 0 }
    }

    #[inline(always)]
    pub(crate) fn pass(&mut self, next: &Fetched) {
        (self.place, self.state, self.count) = (next.end, next.state, self.count + 1);
    }
}

/// The token at some position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fetched {
    pub(crate) token: Token,
    pub(crate) start: Place,
    pub(crate) end: Place,
    /// That after it.
    pub(crate) state: LexState,
}

impl Fetched {
    /// An empty token that ends at a position, to step from.
    #[inline(always)]
    pub(crate) fn before(at: &Position) -> Self {
        Self { token: Token::new(Terminal::END, 0, 0), start: at.place, end: at.place, state: at.state }
    }

    /// The next token of the text from a place, with no patch between the two. `state` is that after it.
    #[inline(always)]
    pub(crate) fn in_text(from: Place, token: Token, state: LexState) -> Self {
        let start = from.start_of(token);
        Self { token, start, end: start.end_of(token), state }
    }

    /// The same in place, once `token` has become the next one. It must have text.
    #[inline(always)]
    pub(crate) fn move_to_its_token(&mut self) {
        self.start = self.end.start_of(self.token);
        (self.end.offset, self.end.empties) = (self.token.end, 0);
    }

    /// A token that is not in the input, to see what a parse would make of it.
    pub(crate) fn offered(kind: Terminal, at: &Position) -> Self {
        let token = Token { kind, is_supplied: true, start: at.place.offset, end: at.place.offset };
        Self { token, start: at.place, end: at.place, state: at.state }
    }
}
