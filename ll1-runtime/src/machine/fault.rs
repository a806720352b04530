//! From a parse that has failed to the first token that cannot be right.

use alloc::vec::Vec;

use super::engine::Machine;
use super::expect::Expectation;
use super::thread::{Halt, Limit, Thread};
use crate::source::{Place, Slot};
use crate::tables::{MAX_LOOKAHEAD, Terminal};

/// States of one parse, oldest first, each from just after a token.
pub(crate) struct Checkpoints(Vec<Thread>);

impl Checkpoints {
    pub(crate) fn new(start: Thread) -> Self {
        Self(alloc::vec![start])
    }

    /// Makes room for so many, and for the few up to the next error.
    pub(super) fn reserve(&mut self, count: usize) {
        self.0.reserve(count + 4);
    }

    pub(super) fn push(&mut self, thread: Thread) {
        self.0.push(thread);
    }

    /// The latest that owes nothing to the tokens from `place` on, or else the oldest.
    pub(crate) fn before(&self, place: Place) -> Thread {
        self.0[self.count_before(place).saturating_sub(1)]
    }

    /// The place of the latest that has taken at most so many tokens, or else of the oldest.
    pub(crate) fn place_up_to(&self, count: usize) -> Place {
        self.0[self.0.partition_point(|thread| thread.at.count <= count).saturating_sub(1)].at.place
    }

    /// The latest that is at least so many tokens before `place`, if that lies after `earlier`. It goes on as if no
    /// token had had a say in its choices.
    pub(crate) fn committed_before(&self, place: Place, tokens: usize, earlier: &Thread) -> Option<Thread> {
        let nearest = self.0[..self.0.partition_point(|thread| thread.at.place <= place)].last()?;
        let count = nearest.at.count.checked_sub(tokens)?;
        let thread = self.0[..self.0.partition_point(|thread| thread.at.count <= count)].last()?;
        (thread.at.count > earlier.at.count).then_some(Thread { settled: thread.at.place, ..*thread })
    }

    fn count_before(&self, place: Place) -> usize {
        self.0.partition_point(|thread| thread.precedes(place))
    }

    /// Drops those that an edit at `place` makes wrong.
    pub(crate) fn truncate(&mut self, place: Place) {
        self.0.truncate(self.count_before(place).max(1));
    }

    /// Drops those that no fault at or after `place` needs.
    pub(crate) fn forget_before(&mut self, place: Place) {
        self.0.drain(..self.count_before(place).saturating_sub(1));
    }
}

pub(crate) struct Fault {
    /// The token that cannot be right.
    pub(crate) slot: Slot,
    pub(crate) expected: Vec<Expectation>,
    /// A parse that has taken every token before it.
    pub(crate) thread: Thread,
}

impl Machine<'_> {
    /// Advances to the next multiple of `interval` tokens, and keeps a checkpoint if it gets that far.
    pub(crate) fn advance_with_checkpoint(
        &mut self,
        thread: &mut Thread,
        checkpoints: &mut Checkpoints,
        interval: usize,
    ) -> Halt {
        let halt =
            self.advance(thread, Limit::count((thread.at.count + 1).next_multiple_of(interval)), &mut ());
        if halt == Halt::Reached {
            checkpoints.push(self.keep(thread));
        }
        halt
    }

    /// `before` gives the state from which every reading is followed up to a place.
    pub(crate) fn fault(&mut self, failed: &Thread, before: &dyn Fn(Place) -> Thread) -> Fault {
        let failed = self.keep(failed);
        let (mut at, mut wanted) = failed.furthest();
        let (start, horizon) = (before(at.place), self.source.next(&at, wanted).start);
        let mut frontier = self.frontier(&start, Limit::place(horizon), &mut ());
        // Misled by a wrong token, lookahead can pick an alternative that fails sooner than another.
        for _ in (0..MAX_LOOKAHEAD).take_while(|_| failed.settled > horizon) {
            let Some(later) = self.one_token_on(&start, &frontier) else { break };
            (at, wanted, frontier) = (later[0].at, later[0].wanted, later);
        }
        if frontier.is_empty() {
            frontier.push(failed);
        }
        let slot = self.source.unexpected_slot(&at, wanted);
        Fault { slot, expected: self.expected(&frontier), thread: frontier[0] }
    }

    /// The frontier after the next token of one of some threads, if any parse takes it.
    fn one_token_on(&mut self, start: &Thread, threads: &[Thread]) -> Option<Vec<Thread>> {
        let mut counts: Vec<usize> = Vec::new();
        for thread in threads {
            if self.next(thread).token.kind != Terminal::END && !counts.contains(&thread.at.count) {
                counts.push(thread.at.count);
            }
        }
        let passed = self.next(threads.first()?).start;
        counts.into_iter().find_map(|count| {
            // Another reading may have as many tokens sooner.
            let later = self.frontier(start, Limit::count(count + 1), &mut ());
            let horizon =
                later.iter().map(|thread| self.next(thread).start).max().filter(|&place| place > passed)?;
            Some(self.frontier(start, Limit::place(horizon), &mut ())).filter(|frontier| !frontier.is_empty())
        })
    }
}
