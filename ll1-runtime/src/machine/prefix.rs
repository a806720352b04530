//! Finds where the input of a `#[prefix]` rule ends.

use super::engine::Machine;
use super::explore::Goal;
use super::thread::{Limit, Stop};
use crate::tables::{Nonterminal, Terminal};

impl Machine<'_> {
    /// Makes the input end before the first token that no reading can take, whatever guards say. A parse that runs
    /// into a limit first is left to do so.
    pub(crate) fn end_at_first_misfit(&mut self, rule: Nonterminal) {
        let mark = self.frames.mark();
        if let Some((at, wanted)) = self.first_misfit(rule) {
            let slot = self.source.slot(&at, wanted);
            self.source.try_out(&slot.keeping().supplying(&[Terminal::END]));
        }
        self.frames.release(mark);
        self.renew_allowance();
    }

    fn first_misfit(&mut self, rule: Nonterminal) -> Option<Stop> {
        let start = self.start(rule);
        let mut progress = self.survey(&start, Limit::NONE, Goal::Furthest, &mut ()).1;
        loop {
            let (at, wanted) = progress.furthest;
            if at.place.offset > self.source.bytes.len() || self.far.allowance == 0 {
                return None;
            }
            // Misled by a later token, lookahead can pick an alternative that fails sooner than another.
            if progress.seen <= self.source.next(&at, wanted).end {
                return Some((at, wanted));
            }
            self.renew_allowance();
            progress.furthest =
                self.survey(&start, Limit::count(at.count + 1), Goal::Furthest, &mut ()).1.furthest;
            if progress.furthest.0.place <= at.place {
                return Some((at, wanted));
            }
        }
    }
}
