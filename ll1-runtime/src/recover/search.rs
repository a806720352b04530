//! What every search for a repair stands on: the tokens before the error, the states between them, and trials.

use alloc::vec::Vec;

use super::credit::Credit;
use super::habits::{Habits, Sample};
use super::odds::Scene;
use super::past::Past;
use super::spelling::Literals;
use crate::machine::{Fault, Halt, Limit, Machine, Observer, Thread};
use crate::source::{Context, Edit, Fetched, Place, Position, Slot};
use crate::tables::{Address, Terminal};

/// A trial makes again at least the choices of so many tokens before its edit, if they looked that far.
const UNDECIDED: usize = 16;

/// Whether a search takes it on trust that the plainest repair lets the rest of the input parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hope {
    /// Every repair is run out.
    None,
    /// It may, at a tree's first error.
    Allowed,
    /// It has, so the next walk is the test of the repair.
    Taken,
}

pub(super) struct Search<'a, 'src> {
    pub(super) machine: &'a mut Machine<'src>,
    pub(super) past: &'a Past,
    /// No edit goes before this place.
    pub(super) floor: Place,
    pub(super) credit: &'a mut Credit,
    pub(super) hope: Hope,
    pub(super) fault: &'a Fault,
    /// Sampled when they are first needed, and kept for later errors.
    pub(super) habits: &'a mut Option<Habits>,
    pub(super) sample: Sample,
    pub(super) literals: &'a Literals,
    pub(super) scene: Scene,
    /// The fewest tokens that would finish the input at the error, as far as a run of edits goes.
    pub(super) due: Vec<Terminal>,
}

/// The unedited parse, taken along the input one token at a time.
pub(super) struct Cursor {
    /// `None` once it has failed.
    pub(super) thread: Option<Thread>,
    /// The latest state that an edit at the cursor leaves standing.
    pub(super) base: Thread,
    /// Later states, which lookahead has made depend on tokens at or after the cursor.
    waiting: Vec<Thread>,
}

/// Keeps the tokens that some readings take and that pass a test, each with the position before it.
pub(super) struct Trail<F>(pub(super) Vec<(Position, Fetched)>, pub(super) F);

impl<F: FnMut(&Position, &Fetched) -> bool> Observer for Trail<F> {
    fn shift(&mut self, _: Address, at: &Position, wanted: Context, next: &Fetched) {
        self.foresee(at, wanted, next);
    }

    fn foresee(&mut self, at: &Position, _: Context, next: &Fetched) {
        if !next.token.is_supplied && self.1(at, next) {
            self.0.push((*at, *next));
        }
    }
}

impl Search<'_, '_> {
    /// Runs a parse on with an edit.
    pub(super) fn try_out(&mut self, edit: &Edit, thread: &mut Thread, limit: Limit) -> Halt {
        self.machine.source.try_out(edit);
        self.paying(|machine| {
            let from = thread.at.count;
            let halt = machine.advance_guessing(thread, limit, &mut ());
            machine.explored += thread.at.count - from;
            halt
        })
    }

    pub(super) fn paying<T>(&mut self, work: impl FnOnce(&mut Machine<'_>) -> T) -> T {
        let steps = |machine: &Machine<'_>| machine.explored + machine.source.extra_steps;
        let (before, allowance) = (steps(self.machine), self.machine.far.allowance);
        self.machine.forget_attempts();
        let result = work(self.machine);
        self.machine.far.allowance = allowance;
        self.credit.spend(1 + steps(self.machine) - before);
        result
    }

    /// The tokens that can be edited, from so many before the error up to the error's own. Where readings cut the
    /// text differently, they are those of one that gets as far as the error.
    pub(super) fn slots(&mut self, window: usize) -> Vec<Slot> {
        let (error, floor, mark) = (self.fault.slot, self.floor, self.machine.frames.mark());
        // A reading may have counted more tokens than the error's has.
        let window = window.min(error.gap.count);
        let first = error.gap.count - window;
        let start = self.starting_point(self.past.checkpoints.place_up_to(first).max(floor));
        let is_wanted = |at: &Position, next: &Fetched| at.count >= first && next.start >= floor;
        let mut trail = Trail(Vec::with_capacity(window), is_wanted);
        self.machine.source.withdraw();
        self.paying(|machine| machine.follow_readings(&start, error.start, &mut trail));
        self.machine.frames.release(mark);
        // The later a token was taken, the nearer it is to the reading that got furthest.
        let (mut chain, mut gap) = (Vec::with_capacity(window), error.gap.place);
        for taken @ (at, next) in trail.0.iter().rev() {
            if next.end == gap && chain.len() < window {
                chain.push(taken);
                gap = at.place;
            }
        }
        let mut slots = Vec::with_capacity(chain.len() + 1);
        slots.extend(chain.iter().rev().map(|(at, next)| self.machine.source.slot_of(at, next)));
        slots.push(error);
        slots
    }

    /// Where trials of an edit at `place` begin. They leave alone a choice that looked at it from far back, which
    /// makes them cheap. What they find is valid even so, unless a `#[backtrack]` rule rules it out.
    pub(super) fn starting_point(&self, place: Place) -> Thread {
        let exact = self.past.restart_point(place);
        let committed = self.past.checkpoints.committed_before(place, UNDECIDED, &exact);
        committed.filter(|_| !self.machine.tables.backtracks()).unwrap_or(exact)
    }

    /// The latest state that an edit at the slot leaves standing.
    pub(super) fn base(&mut self, slot: &Slot) -> Thread {
        self.cursor(slot).base
    }

    pub(super) fn cursor(&mut self, slot: &Slot) -> Cursor {
        let mut thread = self.starting_point(slot.gap.place);
        // Unless a choice looks that far, only the last token before it needs a step of its own.
        let (mut near, unedited) = (thread, self.fault.slot.keeping());
        let limit = Limit { count: slot.gap.count.saturating_sub(1), place: slot.gap.place };
        if near.at.count < limit.count
            && self.try_out(&unedited, &mut near, limit) == Halt::Reached
            && near.at.count == limit.count
            && near.precedes(slot.gap.place)
        {
            self.machine.unwind(&mut near);
            thread = self.machine.keep(&near);
        }
        let mut cursor = Cursor { thread: Some(thread), base: thread, waiting: Vec::new() };
        self.step(&mut cursor, slot.gap.place);
        cursor
    }

    /// Moves the cursor on to a place between two tokens.
    pub(super) fn step(&mut self, cursor: &mut Cursor, place: Place) {
        let unedited = self.fault.slot.keeping();
        while let Some(thread) = cursor.thread.as_mut().filter(|thread| thread.at.place < place) {
            let count = thread.at.count + 1;
            if self.try_out(&unedited, thread, Limit { count, place }) != Halt::Reached {
                cursor.thread = None;
            } else if thread.at.count < count {
                break;
            } else {
                self.machine.unwind(thread);
                cursor.waiting.push(self.machine.keep(thread));
            }
        }
        let ready = cursor.waiting.partition_point(|thread| thread.precedes(place));
        cursor.base = cursor.waiting.drain(..ready).next_back().unwrap_or(cursor.base);
    }
}
