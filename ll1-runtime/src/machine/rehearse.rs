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

impl Machine<'_> {
    /// Which of the first `needed` kinds the thread is sure to refuse, if any. The others are only looked ahead at.
    /// It is for a grammar whose lexer asks nothing of the parse.
    pub(crate) fn rehearse(&mut self, start: &Thread, kinds: &[Terminal], needed: usize) -> Option<usize> {
        let (mut thread, first) = (*start, start.at.count);
        let (mut next, limit) = (Fetched::offered(kinds[0], &thread.at), Limit::count(first + needed));
        loop {
            let pause = self.run_loop::<_, false>(&mut thread, &mut next, limit, &mut Script { kinds, first });
            let taken = thread.at.count - first;
            let Pause::Fork(nonterminal, mut choice) = pause else {
                return matches!(pause, Pause::Halt(Halt::Mismatch)).then_some(taken);
            };
            let mut later = kinds[taken + 1..].iter();
            while let Choice::Fork(fork) = choice {
                let Fork::Peek { arms, otherwise, .. } = *self.tables.fork(fork) else { return None };
                choice = self.tables.peek_arm(arms, otherwise, *later.next()?);
            }
            let Choice::Take(alternative) = choice else { return Some(kinds.len() - 1 - later.len()) };
            self.enter(&mut thread, nonterminal, alternative);
        }
    }
}
