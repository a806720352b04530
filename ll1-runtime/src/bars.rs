//! The `nonassoc` levels whose operators may not come next.

use crate::tables::Level;

/// They hold for one token. Several operators can end before it, the tightest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Bars {
    last: Option<Level>,
    /// The one that the token has met, or else the first.
    earlier: Option<Level>,
}

impl Bars {
    #[inline]
    pub(crate) fn with(self, level: Level) -> Self {
        Self { last: Some(level), earlier: self.earlier.or(self.last) }
    }

    #[inline]
    pub(crate) fn include(self, level: Level) -> bool {
        self.last == Some(level) || self.earlier == Some(level)
    }

    /// A soft keyword of the level has ended an operand, so no looser call may take it either.
    #[inline]
    pub(crate) fn keep(&mut self, level: Level) {
        self.earlier = Some(level);
    }
}
