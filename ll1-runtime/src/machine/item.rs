//! Finds out whether a text that may go on holds all that decides one item of a stream.

use alloc::boxed::Box;
use core::mem;

use super::engine::Machine;
use super::frames::Frames;
use super::thread::{Halt, Limit, Observer, Thread};
use crate::lex::Doubt;
use crate::source::Contexts;
use crate::tables::{Alternative, Nonterminal};

const FIRST_STRIDE: usize = 16;
const MAX_STRIDE: usize = 4096;

/// A pass over an item, which waits for more text.
pub(crate) struct Scan {
    frames: Frames,
    contexts: Contexts,
    /// It has taken only tokens that are certain.
    thread: Thread,
}

pub(crate) enum Scanned {
    /// The item ends or fails within the text. No choice in it has looked past this offset.
    Decided(usize),
    Waits(Box<Doubt>),
}

/// Counts how often the loop of an `R*` comes to its choice.
struct Rounds {
    repeat: Nonterminal,
    count: usize,
}

impl Observer for Rounds {
    fn enter(&mut self, nonterminal: Nonterminal, _: Alternative) {
        self.count += usize::from(nonterminal == self.repeat);
    }

    fn has_seen_enough(&self) -> bool {
        self.count > 1
    }
}

impl Machine<'_> {
    /// `all` is the `R*`, and `repeat` its loop. The `scan` goes on from where a shorter text has left it.
    pub(crate) fn scan_item(
        &mut self,
        (all, repeat): (Nonterminal, Nonterminal),
        scan: &mut Option<Scan>,
    ) -> Scanned {
        let mut thread = match scan.take() {
            Some(Scan { frames, contexts, thread }) => {
                (self.frames, self.source.contexts) = (frames, contexts);
                thread
            }
            None => self.start(all),
        };
        // Strides double until one meets a doubt, and then halve, to find the last token that is certain.
        let (mut stride, mut is_near_end) = (FIRST_STRIDE, false);
        loop {
            let (mut trial, mut unwound) = (self.keep(&thread), thread);
            self.unwind(&mut unwound);
            if thread.at.count > 0 && unwound.pending == Some(repeat) {
                return Scanned::Decided(thread.settled.offset);
            }
            let (mark, mut rounds) =
                (self.frames.mark(), Rounds { repeat, count: usize::from(thread.at.count > 0) });
            let halt = self.advance(&mut trial, Limit::count(thread.at.count + stride), &mut rounds);
            let Some(doubt) = self.source.take_doubt() else {
                if rounds.has_seen_enough() || halt != Halt::Reached {
                    return Scanned::Decided(trial.settled.offset);
                }
                (thread, stride) = (trial, if is_near_end { stride } else { MAX_STRIDE.min(2 * stride) });
                continue;
            };
            self.frames.release(mark);
            self.forget_attempts();
            self.renew_allowance();
            if stride == 1 {
                let contexts = mem::replace(&mut self.source.contexts, Contexts::new(&self.tables.sequels));
                *scan = Some(Scan { frames: mem::take(&mut self.frames), contexts, thread });
                return Scanned::Waits(doubt);
            }
            (stride, is_near_end) = (stride / 2, true);
        }
    }
}
