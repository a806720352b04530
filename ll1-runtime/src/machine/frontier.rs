//! Where a thread can have got to at a horizon, by any of the ways that its forks leave open.

use alloc::vec::Vec;

use super::engine::Machine;
use super::explore::Goal;
use super::thread::{Limit, Observer, Thread};
use crate::source::Place;

impl Machine<'_> {
    /// The threads that `start` leads to, each just after it has taken the last token before the horizon.
    /// They stay valid until the frames are released.
    pub(crate) fn frontier<O: Observer>(
        &mut self,
        start: &Thread,
        horizon: Limit,
        observer: &mut O,
    ) -> Vec<Thread> {
        self.survey(start, horizon, Goal::Frontier, observer).0
    }

    /// The first thread of the frontier, which can take far less work than all of them.
    pub(crate) fn first_of_frontier(&mut self, start: &Thread, horizon: Limit) -> Option<Thread> {
        self.survey(start, horizon, Goal::First, &mut ()).0.first().copied()
    }

    /// Shows the observer each token that some reading takes before a place.
    pub(crate) fn follow_readings<O: Observer>(&mut self, start: &Thread, end: Place, observer: &mut O) {
        if !self.tables.has_plain_lexer() || self.tables.has_guards {
            return drop(self.frontier(start, Limit::place(end), observer));
        }
        let (mut at, mut next) = (start.at, self.next(start));
        while next.start < end {
            observer.foresee(&at, start.wanted, &next);
            self.source.step_provisionally(&mut at, &mut next);
        }
        self.explored += at.count - start.at.count;
    }

    /// The frontier, whatever guards have said.
    pub(crate) fn frontier_of_any_answers(&mut self, start: &Thread, horizon: Limit) -> Vec<Thread> {
        self.survey(start, horizon, Goal::AnyFrontier, &mut ()).0
    }
}
