//! Finds the opener of each closing token.

use alloc::vec::Vec;

use super::Observer;
use crate::tables::{Address, Tables};

/// The positions of two tokens that belong together, such as brackets, or `do` and `end`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) opener: usize,
    pub(crate) closer: usize,
}

pub(crate) struct PairFinder<F> {
    tables: &'static Tables,
    /// The position at which each slot begins.
    slots: Vec<usize>,
    found: F,
}

impl<F: FnMut(Pair)> PairFinder<F> {
    pub(crate) fn new(tables: &'static Tables, found: F) -> Self {
        Self { tables, slots: Vec::new(), found }
    }
}

impl<F: FnMut(Pair)> Observer for PairFinder<F> {
    const GATHERS: bool = true;

    fn shift(&mut self, address: Address, closer: usize) {
        if let Some(back) = self.tables.slots_to_opener(address)
            && let Some(slot) = self.slots.len().checked_sub(usize::from(back))
        {
            (self.found)(Pair { opener: self.slots[slot], closer });
        }
        self.slots.push(closer);
    }

    fn gather(&mut self, slots: u16, under: u16, position: usize) {
        let end = self.slots.len() - usize::from(under);
        match usize::from(slots) {
            0 => self.slots.insert(end, self.slots.get(end).copied().unwrap_or(position)),
            count => _ = self.slots.drain(end + 1 - count..end),
        }
    }
}
