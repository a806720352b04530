//! Finds the opener of each closing token.

use alloc::vec::Vec;

use super::thread::Observer;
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

pub(crate) struct PairFinder<F> {
    tables: &'static Tables,
    /// The token at which each slot begins.
    slots: Vec<Partner>,
    found: F,
}

impl Partner {
    fn new(at: &Position, next: &Fetched) -> Self {
        Self { token: next.token, start: next.start, gap: at.place.offset }
    }
}

impl<F: FnMut(Pair)> PairFinder<F> {
    pub(crate) fn new(tables: &'static Tables, found: F) -> Self {
        Self { tables, slots: Vec::new(), found }
    }
}

impl<F: FnMut(Pair)> Observer for PairFinder<F> {
    const GATHERS: bool = true;

    fn shift(&mut self, address: Address, at: &Position, _: Context, next: &Fetched) {
        let closer = Partner::new(at, next);
        if self.tables.terminal(next.token.kind).closes
            && let Some(back) = self.tables.slots_to_opener(address)
            && let Some(slot) = self.slots.len().checked_sub(usize::from(back))
        {
            (self.found)(Pair { opener: self.slots[slot], closer });
        }
        self.slots.push(closer);
    }

    fn gather(&mut self, slots: u16, under: u16, at: &Position, next: &Fetched) {
        let end = self.slots.len() - usize::from(under);
        match usize::from(slots) {
            0 => self.slots.insert(end, self.slots.get(end).copied().unwrap_or(Partner::new(at, next))),
            count => _ = self.slots.drain(end + 1 - count..end),
        }
    }
}
