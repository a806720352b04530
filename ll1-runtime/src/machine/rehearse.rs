//! Runs a thread over kinds of token that are known beforehand, which needs no edit and no lexing.

use super::engine::Machine;
use super::step::Pause;
use super::thread::{Halt, Limit, Observer, Thread};
use crate::source::Fetched;
use crate::tables::{Choice, Fork, Terminal};

struct Script<'a> {
    kinds: &'a [Terminal],
    /// The count of the first.
    first: usize,
}

impl Observer for Script<'_> {
    #[inline(always)]
    fn dictate(&self, count: usize) -> Option<Terminal> {
        Some(self.kinds[count - self.first])
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rehearsed {
    Taken,
    Refused,
    /// The kinds alone do not tell.
    Undecided,
}

impl Machine<'_> {
    /// Runs over the first `needed` kinds. The others are only looked ahead at. The lexer has to be plain.
    pub(crate) fn rehearse(&mut self, thread: &mut Thread, kinds: &[Terminal], needed: usize) -> Rehearsed {
        let first = thread.at.count;
        let (mut next, limit) = (Fetched::offered(kinds[0], &thread.at), Limit::count(first + needed));
        loop {
            let (nonterminal, mut choice) =
                match self.run_loop::<_, false>(thread, &mut next, limit, &mut Script { kinds, first }) {
                    Pause::Fork(nonterminal, choice) => (nonterminal, choice),
                    Pause::Halt(Halt::Reached) => return Rehearsed::Taken,
                    Pause::Halt(Halt::Mismatch) => return Rehearsed::Refused,
                    Pause::Halt(_) | Pause::Yield => return Rehearsed::Undecided,
                };
            let mut later = kinds[thread.at.count - first + 1..].iter();
            while let Choice::Fork(fork) = choice
                && let Fork::Peek { arms, otherwise, .. } = *self.tables.fork(fork)
                && let Some(&kind) = later.next()
            {
                choice = self.tables.peek_arm(arms, otherwise, kind);
            }
            match choice {
                Choice::Take(alternative) => self.enter(thread, nonterminal, alternative),
                Choice::Fail => return Rehearsed::Refused,
                Choice::Fork(_) => return Rehearsed::Undecided,
            }
        }
    }
}
