//! What the states of one parse refer to.

use alloc::boxed::Box;

use super::modes::Modes;
use super::nesting::{Indentation, Nesting};
use crate::language::Language;
use crate::lex::{Doubt, Tape};
use crate::tables::Nonterminal;

#[derive(Default)]
pub struct Store {
    pub(super) modes: Modes,
    pub(super) nesting: Nesting,
    pub(crate) ending: Ending,
    /// The last gap that began with a `dedent`, and the depth of the line after it. Each further `dedent` there would
    /// otherwise read the same comments again.
    pub(super) dedenting: Option<(usize, Indentation)>,
    /// In a grammar with a `lexer`.
    pub(crate) tape: Option<Box<Tape>>,
    /// Whether more text may come, as in a stream.
    pub(crate) is_partial: bool,
    /// About the first lexeme that more text could change, since this was last taken.
    pub(super) doubt: Option<Box<Doubt>>,
}

/// What the end of the input is, in a grammar with `newline`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Ending {
    /// It ends the last line, and every block.
    #[default]
    Closing,
    /// The rule cannot end in a `newline` or a `dedent`, so it gets none, and a last line end is trivia.
    Bare,
    /// More may be typed there.
    Cursor,
}

impl Store {
    #[inline(always)]
    pub(crate) fn new<L: Language>(rule: Nonterminal, tape: Option<Box<Tape>>) -> Self {
        let is_bare = L::LAYOUT.is_some() && !L::tables().rule(rule).can_end_line;
        Self { ending: if is_bare { Ending::Bare } else { Ending::Closing }, tape, ..Self::default() }
    }

    pub(super) fn note(&mut self, doubt: impl FnOnce() -> Option<Doubt>) {
        if self.is_partial && self.doubt.is_none() {
            self.doubt = doubt().map(Box::new);
        }
    }

    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn take_doubt(&mut self) -> Option<Box<Doubt>> {
        self.doubt.take().inspect(|_| self.forget_offsets())
    }

    #[cfg(feature = "std")]
    pub(crate) fn forget_offsets(&mut self) {
        self.dedenting = None;
    }
}
