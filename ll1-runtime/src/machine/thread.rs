//! One state of a parse, and the ways to run and to watch it.

use super::frames::FrameId;
use crate::bars::Bars;
use crate::source::{Context, Fetched, Place, Position};
use crate::tables::{Address, Alternative, Nonterminal, Terminal};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Thread {
    pub(super) address: Address,
    pub(super) frame: FrameId,
    /// A nonterminal that has been called and has yet to choose a production.
    pub(super) pending: Option<Nonterminal>,
    /// With the count of the token that they apply to.
    pub(super) barred: (Bars, usize),
    /// After its last token.
    pub(crate) at: Position,
    /// What its next token is lexed for.
    pub(crate) wanted: Context,
    /// No token from here on has had a say in a fork, so the thread outlives an edit there.
    pub(crate) settled: Place,
    /// The furthest that an abandoned attempt got.
    pub(super) abandoned: Stop,
}

/// Where a reading has stopped, and what it wanted there.
pub(crate) type Stop = (Position, Context);

pub(super) fn further(a: Stop, b: Stop) -> Stop {
    if b.0.place > a.0.place { b } else { a }
}

impl Thread {
    /// Those at its next token.
    #[inline]
    pub(super) fn bars(&self) -> Bars {
        if self.barred.1 == self.at.count { self.barred.0 } else { Bars::default() }
    }

    /// Before the first token that neither it nor any attempt of its own could take.
    pub(crate) fn furthest(&self) -> Stop {
        further((self.at, self.wanted), self.abandoned)
    }

    /// Whether an edit at the place leaves it as it is.
    pub(crate) fn precedes(&self, place: Place) -> bool {
        self.at.place.max(self.settled) <= place
    }
}

/// A run stops before the first token that has this count, or begins at this place or later.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub(crate) count: usize,
    pub(crate) place: Place,
}

impl Limit {
    pub(crate) const NONE: Self = Self { count: usize::MAX, place: Place::NEVER };

    pub(crate) fn count(count: usize) -> Self {
        Self { count, ..Self::NONE }
    }

    pub(crate) fn place(place: Place) -> Self {
        Self { place, ..Self::NONE }
    }

    #[inline]
    pub(super) fn excludes(self, at: &Position, next: &Fetched) -> bool {
        at.count >= self.count || next.start >= self.place
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// It has taken every token before its limit.
    Reached,
    Accepted,
    Mismatch,
    TooDeep,
    /// Its lookahead has taken all the steps that are allowed.
    TooFar,
    /// It stands at a guard whose answer is not in the log.
    Guard,
}

/// Watches the moves of a thread.
pub(crate) trait Observer {
    /// Whether slots matter. If not, a right-recursive list takes no frames.
    const GATHERS: bool = false;

    fn enter(&mut self, _: Nonterminal, _: Alternative) {}
    /// The production just entered was an operator too loose to take, so it counts as empty.
    fn decline(&mut self) {}
    fn shift(&mut self, _: Address, _before: &Position, _wanted: Context, _: &Fetched) {}
    /// Some reading of a choice that looks far has taken a token.
    fn foresee(&mut self, _before: &Position, _wanted: Context, _: &Fetched) {}
    /// The soft keyword that is about to be shifted stands in for a name.
    fn soften(&mut self) {}
    /// The productions that ran in the frame have ended.
    fn leave(&mut self, _: FrameId) {}
    fn gather(&mut self, _slots: u16, _under: u16, _: &Position, _next: &Fetched) {}

    /// If so, the thread halts before the nonterminal's choice, as if at its limit.
    fn stops_before(&self, _: Nonterminal, _next: &Fetched) -> bool {
        false
    }

    /// The kind of the token with this count, if it is not to be fetched.
    fn dictate(&self, _count: usize) -> Option<Terminal> {
        None
    }

    /// If so, the thread halts at the next fork, as if at its limit.
    fn has_seen_enough(&self) -> bool {
        false
    }
}

impl Observer for () {}
