//! Panic mode: skip to a token that an open rule can use, and close whatever lies between.

use alloc::vec::Vec;

use super::indentation::begins_line;
use super::search::Search;
use crate::machine::{Halt, Limit, Thread};
use crate::source::{Edit, Slot};
use crate::tables::Terminal;

/// The most tokens that are supplied to reach an open rule, and to finish at the end of input.
const MAX_CLOSING: usize = 24;
const MAX_COMPLETION: usize = 1 << 16;
const MAX_RETRIES: usize = 64;

/// How many tokens in a row the parse must take for a place to count as found.
const FOOTHOLD: usize = 2;

impl Search<'_, '_> {
    pub(super) fn skip_and_close(&mut self) -> Option<Edit> {
        let error = self.fault.slot;
        let base = self.base(&error);
        let closing = self.machine.completion(&self.fault.thread, MAX_CLOSING);
        // For each kind of token, how much of the closing must be supplied before it can be taken. A `newline` may
        // show before one that begins a line, so those are apart.
        let mut lengths: Vec<[Option<Vec<usize>>; 2]> =
            alloc::vec![[None, None]; self.machine.tables.width.into()];
        // Under `#[backtrack]` a trial can begin far back, and it is too dear to make many.
        let undecided = error.gap.count.saturating_sub(base.at.count);
        let (mut removal, mut next) = (error.keeping(), error);
        while next.token.kind != Terminal::END {
            if !self.credit.is_spent() || undecided <= MAX_CLOSING {
                let source = &self.machine.source;
                let is_first = source.tables.layout.is_some()
                    && begins_line(source.bytes, next.gap.place.offset, next.token);
                let lengths = lengths[usize::from(next.token.kind.0)][usize::from(is_first)]
                    .get_or_insert_with(|| {
                        let takes =
                            |&length: &usize| self.gets_past(&removal.supplying(&closing[..length]), base, 1);
                        (0..=closing.len()).filter(takes).collect()
                    });
                let mut edits = lengths.iter().map(|&length| removal.supplying(&closing[..length]));
                if let Some(edit) = edits.find(|edit| self.gets_past(edit, base, FOOTHOLD)) {
                    return Some(edit);
                }
            }
            removal = error.removing_up_to(&next);
            next = self.machine.source.slot_after(&next);
        }
        // In a mode that a supplied token pushes, the last trivia may be none.
        let finished = self.finish_input(&removal).or_else(|| self.finish_input(&removal.resuming_at(&next)));
        // If what a backtracking rule has begun cannot be finished, all of it is dropped.
        finished.or_else(|| {
            let first = self.slots(undecided)[0];
            let removal = self.removing_the_rest(&first);
            self.finish_input(&removal)
        })
    }

    fn removing_the_rest(&mut self, first: &Slot) -> Edit {
        let (mut removal, mut next) = (first.keeping(), *first);
        while next.token.kind != Terminal::END {
            removal = first.removing_up_to(&next);
            next = self.machine.source.slot_after(&next);
        }
        removal.resuming_at(&next)
    }

    /// Supplies what is needed to end the input, once all the rest of it is removed.
    ///
    /// A greedy choice or a backtracking rule can read the shortest completion in another way than was meant.
    /// Then one more of its tokens is taken as it is read, and the rest is worked out afresh.
    fn finish_input(&mut self, removal: &Edit) -> Option<Edit> {
        let base = self.base(&removal.slot);
        self.machine.source.withdraw();
        let first = self.machine.first_of_frontier(&base, Limit::place(removal.slot.start));
        let mut supplied = self.machine.completion(&first.unwrap_or(self.fault.thread), MAX_COMPLETION);
        for settled in 1..=MAX_RETRIES {
            let edit = removal.supplying(&supplied);
            if self.try_out(&edit, &mut { base }, Limit::NONE) == Halt::Accepted {
                return Some(edit);
            }
            supplied.truncate(settled);
            let horizon = Limit::count(edit.slot.gap.count + supplied.len());
            let first = self.machine.first_of_frontier(&base, horizon)?;
            supplied.extend(self.machine.completion(&first, MAX_COMPLETION));
        }
        None
    }

    /// Whether the parse gets past the error and takes `count` tokens after the edit, or all that there are.
    fn gets_past(&mut self, edit: &Edit, mut thread: Thread, count: usize) -> bool {
        let goal = edit.count() + count;
        let mut halt = self.try_out(edit, &mut thread, Limit::count(goal));
        // In other modes or another context, the trivia before the error can be tokens.
        if halt == Halt::Reached && self.reach(edit, &thread, halt).is_none() {
            halt = self.try_out(edit, &mut thread, Limit::place(edit.place_of(self.fault.slot.end())));
            return halt == Halt::Accepted || halt == Halt::Reached;
        }
        halt == Halt::Accepted
            || self.reach(edit, &thread, halt).is_some() && thread.furthest().0.count >= goal
    }
}
