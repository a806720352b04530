//! Stacks of lexer modes. They share their tails and each is stored once, so one is cheap to keep and to compare.

use alloc::vec::Vec;
use core::iter::successors;

use crate::tables::{Mode, TerminalInfo};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModeStack {
    pub(crate) top: Mode,
    /// The entry of the stack under it, counted from one. Zero at the bottom, which is `main`.
    under: u32,
}

/// A stack that something has been pushed on.
struct Entry {
    stack: ModeStack,
    /// The latest entry whose stack lies right on this one, and the next that lies on the same as this.
    first_above: u32,
    next_beside: u32,
}

#[derive(Default)]
pub(crate) struct Modes(Vec<Entry>);

impl Modes {
    /// The stack after a token. `None` if it pops, and there is nothing to return to.
    #[inline]
    pub(crate) fn after(&mut self, mut stack: ModeStack, token: &TerminalInfo) -> Option<ModeStack> {
        if token.pops {
            stack = self.0[stack.under.checked_sub(1)? as usize].stack;
        }
        Some(token.pushes.map_or(stack, |top| ModeStack { top, under: self.entry_of(stack) }))
    }

    fn entry_of(&mut self, stack: ModeStack) -> u32 {
        if self.0.is_empty() {
            self.0.push(Entry { stack: ModeStack::default(), first_above: 0, next_beside: 0 });
        }
        let Some(under) = (stack.under as usize).checked_sub(1) else { return 1 };
        let (entries, first) = (&self.0, self.0[under].first_above);
        let present = |id: u32| (id > 0).then_some(id);
        let mut beside = successors(present(first), |&id| present(entries[id as usize - 1].next_beside));
        beside.find(|&id| entries[id as usize - 1].stack == stack).unwrap_or_else(|| {
            self.0.push(Entry { stack, first_above: 0, next_beside: first });
            self.0[under].first_above = self.0.len() as u32;
            self.0.len() as u32
        })
    }
}
