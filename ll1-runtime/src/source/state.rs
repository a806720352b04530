//! What lexing carries from one token to the next. It is a few bytes, so it is cheap to keep and to compare.

use crate::lex::EntryId;
use crate::tables::Mode;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LexState {
    pub(crate) mode: Mode,
    pub(crate) line: Line,
    /// The modes under that one.
    pub(super) under: ModesId,
    /// A [`NestId`] or an [`EntryId`]. No grammar has use for both.
    cursor: u32,
}

/// How far a logical line has got, in a grammar with `newline`. A line end is a token only in one that has begun.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Line {
    /// Its indentation has yet to be measured.
    #[default]
    Fresh,
    /// The same, and it has closed a block.
    Dedented,
    /// Its indentation has had its say.
    Settled,
    /// A repair has supplied its first token.
    Opened,
    /// A repair has dropped what the end of input gave, so that gives no more.
    Ended,
    Begun,
    /// It is between the brackets of `#[joined]`.
    Joined,
}

/// A stack of modes, counted from one. Zero is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ModesId(pub(super) u32);

/// A stack of blocks and brackets. Zero is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct NestId(pub(super) u32);

impl Line {
    #[inline(always)]
    pub(crate) fn has_begun(self) -> bool {
        self >= Self::Begun
    }
}

impl LexState {
    #[inline(always)]
    pub(super) fn nest(self) -> NestId {
        NestId(self.cursor)
    }

    #[inline(always)]
    pub(super) fn with_nest(self, nest: NestId, line: Line) -> Self {
        Self { cursor: nest.0, line, ..self }
    }

    /// Only what can change a token in the middle of a line, which blocks and joined brackets do not.
    pub(super) fn within_line(self) -> Self {
        self.with_nest(NestId::default(), self.line.min(Line::Begun))
    }

    /// The one that is read next.
    #[inline(always)]
    pub(crate) fn entry(self) -> EntryId {
        EntryId(self.cursor)
    }

    #[inline(always)]
    pub(crate) fn with_entry(self, entry: EntryId) -> Self {
        Self { cursor: entry.0, ..self }
    }
}
