//! From a parse that has failed to the first token that cannot be right.

use alloc::vec::Vec;

use super::{Expectation, Halt, Input, Machine, Thread};
use crate::tables::{MAX_LOOKAHEAD, Terminal};

/// States of one parse, oldest first, each from just after a token.
pub(crate) struct Checkpoints(Vec<Thread>);

impl Checkpoints {
    pub(crate) fn new(start: Thread) -> Self {
        Self(alloc::vec![start])
    }

    /// The latest that owes nothing to the tokens from `position` on, or else the oldest.
    pub(crate) fn before(&self, position: usize) -> Thread {
        self.0[self.count_before(position).saturating_sub(1)]
    }

    fn count_before(&self, position: usize) -> usize {
        self.0.partition_point(|thread| thread.position.max(thread.settled) <= position)
    }

    /// Drops those that an edit at `position` makes wrong.
    pub(crate) fn truncate(&mut self, position: usize) {
        self.0.truncate(self.count_before(position).max(1));
    }

    /// Drops those that no fault at or after `position` needs, and gives the oldest position left.
    pub(crate) fn forget_before(&mut self, position: usize) -> usize {
        self.0.drain(..self.count_before(position).saturating_sub(1));
        self.0[0].position
    }

    pub(crate) fn push(&mut self, thread: Thread) {
        self.0.push(thread);
    }
}

pub(crate) struct Fault {
    pub(crate) position: usize,
    pub(crate) expected: Vec<Expectation>,
    /// A parse that has taken every token before the position.
    pub(crate) thread: Thread,
}

impl Machine {
    /// Advances by `interval` tokens, and keeps a checkpoint if it gets that far.
    pub(crate) fn advance_with_checkpoint<I: Input>(
        &mut self,
        thread: &mut Thread,
        input: &mut I,
        checkpoints: &mut Checkpoints,
        interval: usize,
    ) -> Halt {
        let halt = self.advance(thread, input, thread.position + interval, &mut ());
        if halt == Halt::Reached {
            checkpoints.push(self.keep(thread));
        }
        halt
    }

    pub(crate) fn fault(
        &mut self,
        failed: &Thread,
        input: &mut dyn Input,
        checkpoints: &Checkpoints,
    ) -> Fault {
        let failed = self.keep(failed);
        let mut position = failed.furthest();
        let start = checkpoints.before(position);
        // Misled by a wrong token, lookahead can pick an alternative that fails sooner than another.
        if failed.settled > position {
            let limit = position + MAX_LOOKAHEAD;
            while position < limit
                && input.kind(position) != Terminal::END
                && !self.frontier(&start, input, position + 1, usize::MAX, &mut ()).is_empty()
            {
                position += 1;
            }
        }
        let mut frontier = self.frontier(&start, input, position, usize::MAX, &mut ());
        if frontier.is_empty() {
            frontier.push(failed);
        }
        Fault { position, expected: self.expected(&frontier), thread: frontier[0] }
    }
}
