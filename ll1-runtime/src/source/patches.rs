//! Repairs, as the source applies them. What comes after one is lexed as if the user had typed it.

use alloc::vec::Vec;

use super::edit::Edit;
use super::position::{Place, Position, Spot, Token};
use super::state::LexState;
use crate::tables::Terminal;

#[derive(Clone, Copy, Debug)]
pub(super) struct Patch {
    pub(super) spot: Spot,
    /// How many answers of guards a parse must have passed to see it.
    pub(super) answers: usize,
    pub(super) change: Change,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Drop { until: Spot, state: LexState },
    Supply { kind: Terminal, shown_at: usize },
}

/// A token or trivia that a repair has left out.
#[derive(Clone, Copy)]
pub(super) struct Dropped {
    /// Before the patch that drops it.
    pub(super) from: Place,
    pub(super) token: Token,
}

/// In the order of the input: those of the edits that are made, and then those of one that is on trial.
#[derive(Default)]
pub(super) struct Patches {
    all: Vec<Patch>,
    made: usize,
}

impl Patches {
    /// The next patch that a parse has to come to.
    #[inline(always)]
    pub(super) fn next(&self, at: &Position) -> Option<&Patch> {
        self.first_after(at.place).filter(|patch| patch.answers <= at.answers)
    }

    #[inline(always)]
    pub(super) fn first_after(&self, place: Place) -> Option<&Patch> {
        self.all.get(place.patches as usize)
    }

    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    pub(super) fn previous(&self, at: &Position) -> Option<&Patch> {
        self.all.get(at.place.patches.checked_sub(1)? as usize)
    }

    #[inline]
    pub(super) fn withdraw(&mut self) {
        self.all.truncate(self.made);
    }

    #[inline]
    pub(super) fn try_out(&mut self, edit: &Edit, answers: usize) {
        self.withdraw();
        let (until, state) = edit.resume;
        if edit.skips() {
            self.all.push(Patch {
                spot: edit.slot.gap.place.spot(),
                answers,
                change: Change::Drop { until, state },
            });
        }
        for &kind in edit.supplied() {
            self.all.push(Patch {
                spot: until,
                answers,
                change: Change::Supply { kind, shown_at: edit.slot.shown_at },
            });
        }
    }

    pub(super) fn make(&mut self, edit: &Edit, answers: usize) {
        self.try_out(edit, answers);
        self.made = self.all.len();
    }
}
