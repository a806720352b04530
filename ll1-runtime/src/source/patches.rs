//! Repairs, as the source applies them. What comes after one is lexed as if the user had typed it.

use alloc::vec::Vec;

use super::edit::Edit;
use super::modes::ModeStack;
use super::position::{Place, Position};
use crate::tables::Terminal;

#[derive(Clone, Copy, Debug)]
pub(super) struct Patch {
    pub(super) offset: usize,
    /// How many answers of guards a parse must have passed to see it.
    pub(super) answers: usize,
    pub(super) change: Change,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    Drop { until: usize, modes: ModeStack },
    Supply { kind: Terminal, shown_at: usize },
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
        self.all.get(place.patches)
    }

    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    pub(super) fn previous(&self, at: &Position) -> Option<&Patch> {
        self.all.get(at.place.patches.checked_sub(1)?)
    }

    #[inline]
    pub(super) fn withdraw(&mut self) {
        self.all.truncate(self.made);
    }

    #[inline]
    pub(super) fn try_out(&mut self, edit: &Edit, answers: usize) {
        self.withdraw();
        let (until, modes) = edit.resume;
        if edit.drops_text() {
            self.all.push(Patch {
                offset: edit.slot.gap.place.offset,
                answers,
                change: Change::Drop { until, modes },
            });
        }
        for &kind in edit.supplied() {
            self.all.push(Patch {
                offset: until,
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
