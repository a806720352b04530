//! Panic mode: skip to a token that an open rule can use, and close whatever lies between.

use alloc::vec::Vec;

use super::edit::{Edit, Supplied};
use super::race::Reach;
use super::repair::Search;
use crate::machine::{Halt, Thread};
use crate::tables::Terminal;

/// The most tokens that are supplied to reach an open rule, and to finish at the end of input.
const MAX_CLOSING: usize = 24;
const MAX_COMPLETION: usize = 1 << 16;
const MAX_RETRIES: usize = 64;

/// How many tokens in a row the parse must take for a place to count as found.
const FOOTHOLD: usize = 2;

impl Search<'_, '_> {
    pub(super) fn skip_and_close(&mut self) -> Option<Edit> {
        let at = self.fault.position;
        let base = self.base(at);
        let closing = self.machine.completion(&self.fault.thread, MAX_CLOSING);
        // For each kind of token, how much of the closing must be supplied before it can be taken.
        let mut lengths: Vec<Option<Vec<usize>>> = alloc::vec![None; self.machine.tables.width.into()];
        let edit = |removed, supplied: &[Terminal]| Edit {
            at,
            removed,
            supplied: Supplied::Many(supplied.to_vec()),
        };
        // Under `#[backtrack]` a trial can begin far back, and it is too dear to make many.
        let is_cheap = at - base.position <= MAX_CLOSING;
        for removed in 0.. {
            let kind = self.stream.token(at + removed).kind;
            if kind == Terminal::END {
                // If what a backtracking rule has begun cannot be finished, all of it is dropped.
                let places = [at, base.position.max(self.floor).min(at)];
                return places.into_iter().find_map(|from| self.finish_input(from, at + removed - from));
            }
            if *self.credit == 0 && !is_cheap {
                continue;
            }
            let lengths = lengths[usize::from(kind.0)].get_or_insert_with(|| {
                let takes = |&length: &usize| self.gets_past(&edit(removed, &closing[..length]), base, 1);
                (0..=closing.len()).filter(takes).collect()
            });
            let mut edits = lengths.iter().map(|&length| edit(removed, &closing[..length]));
            if let Some(edit) = edits.find(|edit| self.gets_past(edit, base, FOOTHOLD)) {
                return Some(edit);
            }
        }
        None
    }

    /// Drops the rest of the input and supplies what is needed to end it.
    ///
    /// A greedy choice or a backtracking rule can read the shortest completion in another way than was meant.
    /// Then one more of its tokens is taken as it is read, and the rest is worked out afresh.
    fn finish_input(&mut self, at: usize, removed: usize) -> Option<Edit> {
        let base = self.base(at);
        let frontier = self.machine.frontier(&base, self.stream, at, usize::MAX, &mut ());
        let mut supplied =
            self.machine.completion(frontier.first().unwrap_or(&self.fault.thread), MAX_COMPLETION);
        for settled in 1..=MAX_RETRIES {
            let edit = Edit { at, removed, supplied: Supplied::Many(supplied.clone()) };
            if self.try_out(&edit, &mut { base }, usize::MAX) == Halt::Accepted {
                return Some(edit);
            }
            supplied.truncate(settled);
            let frontier = self.machine.frontier(
                &base,
                &mut edit.apply_to(self.stream),
                at + supplied.len(),
                usize::MAX,
                &mut (),
            );
            supplied.extend(self.machine.completion(frontier.first()?, MAX_COMPLETION));
        }
        None
    }

    /// Whether the parse takes `count` tokens after the edit, or all that there are.
    fn gets_past(&mut self, edit: &Edit, mut thread: Thread, count: usize) -> bool {
        let goal = edit.end() + count;
        let halt = self.try_out(edit, &mut thread, edit.moved(goal));
        halt == Halt::Reached || self.reach(edit, &thread, halt) >= Some(Reach::Before(goal))
    }
}
