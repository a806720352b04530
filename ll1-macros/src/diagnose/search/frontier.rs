//! The states that a search has yet to look at, and the tokens that led to each.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fnv::FnvHashSet;

use super::reader::Stack;
use crate::ids::{IdVec, ids};
use crate::resolve::{AlternativeId, TerminalId};

ids! { StateId }

/// One reading, and those that it is set against.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) own: Stack,
    pub(super) rivals: Vec<Stack>,
    pub(super) guards: Guards,
}

/// For each side, a guard on whose answer it has depended and the other has not.
pub type Guards = [Option<AlternativeId>; 2];

struct Entry {
    state: State,
    from: Option<(StateId, TerminalId)>,
    tokens_read: usize,
}

#[derive(Default)]
pub(super) struct Frontier {
    entries: IdVec<StateId, Entry>,
    seen: FnvHashSet<State>,
    /// By the length of the shortest whole input, and then by how much of it is left.
    queue: BinaryHeap<Reverse<(usize, usize, StateId)>>,
}

impl Frontier {
    /// At least `tokens_left` more tokens are needed to end the input. `None` if it is known, or can never end.
    pub(super) fn add(
        &mut self,
        state: State,
        from: Option<(StateId, TerminalId)>,
        tokens_left: usize,
    ) -> Option<StateId> {
        // The start allows only some tokens, so it does not stand for a later state with the same stacks.
        if tokens_left == usize::MAX || from.is_some() && !self.seen.insert(state.clone()) {
            return None;
        }
        let tokens_read = from
            .map_or(0, |(id, token)| self.entries[id].tokens_read + usize::from(token != TerminalId::END));
        let id = self.entries.add(Entry { state, from, tokens_read });
        self.queue.push(Reverse((tokens_read.saturating_add(tokens_left), tokens_left, id)));
        Some(id)
    }

    pub(super) fn pop(&mut self) -> Option<(StateId, State)> {
        let Reverse((_, _, id)) = self.queue.pop()?;
        Some((id, self.entries[id].state.clone()))
    }

    pub(super) fn is_start(&self, id: StateId) -> bool {
        self.entries[id].from.is_none()
    }

    /// `before`, and then the tokens that led to a state.
    pub(super) fn input(&self, before: &[TerminalId], id: StateId) -> Vec<TerminalId> {
        let steps = std::iter::successors(self.entries[id].from, |&(earlier, _)| self.entries[earlier].from);
        let mut input: Vec<TerminalId> = steps.map(|(_, token)| token).collect();
        input.extend(before.iter().rev());
        input.reverse();
        input
    }
}
