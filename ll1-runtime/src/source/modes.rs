//! Stacks of lexer modes. They share their tails and each is stored once.

use alloc::vec::Vec;
use core::iter::successors;

use super::state::{LexState, ModesId};
use crate::tables::{Mode, TerminalInfo};

/// A stack that something has been pushed on. At the bottom of each is `main`.
#[derive(Default)]
struct Entry {
    top: Mode,
    under: ModesId,
    /// The latest entry whose stack lies right on this one, and the next that lies on the same as this.
    first_above: ModesId,
    next_beside: ModesId,
}

#[derive(Default)]
pub(super) struct Modes(Vec<Entry>);

impl ModesId {
    fn index(self) -> Option<usize> {
        (self.0 as usize).checked_sub(1)
    }
}

impl Modes {
    /// The state after a token. `None` if it pops, and there is nothing to return to.
    #[inline(always)]
    pub(super) fn after(&mut self, mut state: LexState, token: TerminalInfo) -> Option<LexState> {
        if token.pops {
            Entry { top: state.mode, under: state.under, .. } = self.0[state.under.index()?];
        }
        if let Some(pushed) = token.pushes {
            (state.mode, state.under) = (pushed, self.id_of(state.mode, state.under));
        }
        Some(state)
    }

    fn id_of(&mut self, top: Mode, under: ModesId) -> ModesId {
        if self.0.is_empty() {
            self.0.push(Entry::default());
        }
        let Some(below) = under.index() else { return ModesId(1) };
        let (entries, first) = (&self.0, self.0[below].first_above);
        let mut beside = successors(first.index(), |&index| entries[index].next_beside.index());
        let index = beside.find(|&index| entries[index].top == top).unwrap_or_else(|| {
            self.0.push(Entry { top, under, first_above: ModesId(0), next_beside: first });
            self.0[below].first_above = ModesId(self.0.len() as u32);
            self.0.len() - 1
        });
        ModesId(index as u32 + 1)
    }
}
