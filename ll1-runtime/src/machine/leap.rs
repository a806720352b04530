//! Takes a thread over the calls that a generated parser has already finished, without reading them.

use super::engine::Machine;
use super::fault::Checkpoints;
use super::thread::{Halt, Limit, Observer, Thread};
use crate::source::{Fetched, Place};
use crate::tables::Nonterminal;

/// A call that has run to its end, in a grammar whose lexer has no state.
#[derive(Clone, Copy)]
pub(crate) struct Leap {
    pub(crate) rule: Nonterminal,
    /// The offsets at which its first token begins and its last one ends.
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) tokens: usize,
    /// The start of the first token that none of its choices can have looked at.
    pub(crate) seen: usize,
}

impl Observer for &Leap {
    fn stops_before(&self, nonterminal: Nonterminal, next: &Fetched) -> bool {
        nonterminal == self.rule && next.start.offset == self.start
    }
}

impl Machine<'_> {
    /// Leaves the thread as if it had read up to the end of the last leap, with a checkpoint after each.
    pub(crate) fn leap(&mut self, thread: &mut Thread, leaps: &[Leap], checkpoints: &mut Checkpoints) {
        checkpoints.reserve(leaps.len());
        for mut leap in leaps {
            if self.advance(thread, Limit::place(Place::at(leap.start + 1)), &mut leap) != Halt::Reached {
                return;
            }
            // Factoring may have written the rule into its caller.
            if thread.pending == Some(leap.rule) && thread.at.place.offset <= leap.start {
                self.leave(thread);
                (thread.at.place, thread.at.count) = (Place::at(leap.end), thread.at.count + leap.tokens);
                thread.settled = thread.settled.max(Place::at(leap.seen));
                checkpoints.push(self.keep(thread));
            }
        }
    }
}
