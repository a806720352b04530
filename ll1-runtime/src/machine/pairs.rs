//! Finds the opener of each closing token.

use alloc::vec::Vec;

use super::engine::Machine;
use super::fault::Checkpoints;
use super::frames::{FrameId, Mark};
use super::thread::{Observer, Thread};
use crate::source::{Context, Fetched, Place, Position, Token};
use crate::tables::{Address, Tables};

/// One of a pair.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Partner {
    pub(crate) token: Token,
    pub(crate) start: Place,
    /// The offset after the token before it.
    pub(crate) gap: usize,
}

/// Two tokens that belong together, such as brackets, or `do` and `end`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) opener: Partner,
    pub(crate) closer: Partner,
}

/// How many tokens before a closer each search for its opener begins.
const DISTANCES: [usize; 4] = [6, 48, 512, usize::MAX];

pub(crate) struct PairFinder<'a> {
    tables: &'static Tables,
    /// The token at which each slot begins, for the slots at the top of the stack that it has seen whole.
    slots: Vec<Partner>,
    /// The frames that were there before it. Those were made without slots.
    older: Mark,
    is_wanted: &'a dyn Fn(&Pair) -> bool,
    found: Vec<Pair>,
    /// Whether the opener of a supplied closer lies before all that it has seen.
    has_missed: bool,
}

impl Machine<'_> {
    /// The wanted pairs, by their closers. `run` takes a thread past some supplied closers, the first of which has
    /// the position `first`. Their pairs are found, and all that lie within those.
    pub(crate) fn pairs(
        &mut self,
        checkpoints: &Checkpoints,
        first: &Position,
        is_wanted: &dyn Fn(&Pair) -> bool,
        run: &dyn Fn(&mut Self, &mut Thread, &mut PairFinder<'_>),
    ) -> Vec<Pair> {
        let mut found = Vec::new();
        for distance in DISTANCES {
            let place = checkpoints.place_up_to(first.count.saturating_sub(distance));
            let mut thread = checkpoints.before(place.min(first.place));
            let (tables, older, is_at_start) = (self.tables, self.frames.mark(), thread.at.count == 0);
            let mut finder = PairFinder {
                tables,
                slots: Vec::new(),
                older,
                is_wanted,
                found: Vec::new(),
                has_missed: false,
            };
            run(self, &mut thread, &mut finder);
            found = finder.found;
            if is_at_start || !finder.has_missed {
                break;
            }
        }
        found
    }
}

impl Partner {
    fn new(at: &Position, next: &Fetched) -> Self {
        Self { token: next.token, start: next.start, gap: at.place.offset }
    }
}

impl Observer for PairFinder<'_> {
    const GATHERS: bool = true;

    fn shift(&mut self, address: Address, at: &Position, _: Context, next: &Fetched) {
        let closer = Partner::new(at, next);
        if self.tables.terminal(next.token.kind).closes
            && let Some(back) = self.tables.slots_to_opener(address)
        {
            let slot = self.slots.len().checked_sub(usize::from(back));
            self.has_missed |= slot.is_none() && closer.token.is_supplied;
            self.found
                .extend(slot.map(|slot| Pair { opener: self.slots[slot], closer }).filter(self.is_wanted));
        }
        self.slots.push(closer);
    }

    fn leave(&mut self, frame: FrameId) {
        if self.older.covers(frame) {
            self.slots.clear();
        }
    }

    fn gather(&mut self, slots: u16, under: u16, at: &Position, next: &Fetched) {
        let Some(end) = self.slots.len().checked_sub(usize::from(under)) else { return };
        match usize::from(slots) {
            0 => self.slots.insert(end, self.slots.get(end).copied().unwrap_or(Partner::new(at, next))),
            count => _ = self.slots.drain(end.checked_sub(count).map_or(0, |first| first + 1)..end),
        }
    }
}
