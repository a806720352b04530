//! Goes through the children of a place, from either end, and through all that is under it.

use alloc::vec::Vec;
use core::iter::{from_fn, once};
use core::ops::Range;

use super::entries::{BranchId, LeafId};
use super::parts::Parts;
use super::walk::Place;

/// A step of [`Node::walk`](crate::Node::walk).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WalkEvent<T> {
    /// Before the events of everything under the node.
    Enter(T),
    /// After those events.
    Leave(T),
}

impl<T> WalkEvent<T> {
    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> WalkEvent<U> {
        match self {
            Self::Enter(value) => WalkEvent::Enter(change(value)),
            Self::Leave(value) => WalkEvent::Leave(change(value)),
        }
    }

    pub(super) fn entered(self) -> Option<T> {
        if let Self::Enter(value) = self { Some(value) } else { None }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Which {
    /// Any number of tokens are passed in one step.
    Nodes,
    All,
}

/// Some children of one node, in a row.
#[derive(Clone)]
pub(super) struct Children<'tree> {
    parts: &'tree Parts,
    which: Which,
    /// These three hold what is under the children too.
    leaves: Range<LeafId>,
    branches: Range<BranchId>,
    is_in_skipped: bool,
    /// The first that is a branch, once it has been found.
    front: Option<BranchId>,
}

impl Children<'_> {
    /// The skipped range, or else the leaf, that is the first of these leaves. None of them is under a branch.
    fn first_in(&self, leaves: Range<LeafId>) -> Option<Place> {
        let index = self.parts.skipped_from(leaves.start);
        let skipped = self.parts.skipped.get(index as usize).filter(|_| !self.is_in_skipped);
        match (skipped, self.which) {
            (Some(range), _) if range.start <= leaves.start => Some(Place::Skipped(index)),
            (Some(range), Which::Nodes) if range.start < leaves.end => Some(Place::Skipped(index)),
            (_, Which::Nodes) => None,
            (_, Which::All) => Some(Place::Leaf(leaves.start)),
        }
    }

    fn last_in(&self, leaves: Range<LeafId>) -> Option<Place> {
        let index = self.parts.skipped_from(leaves.end).checked_sub(1).filter(|_| !self.is_in_skipped);
        match (index.map(|index| (index, self.parts.skipped[index as usize].end)), self.which) {
            (Some((index, end)), _) if end == leaves.end => Some(Place::Skipped(index)),
            (Some((index, end)), Which::Nodes) if end > leaves.start => Some(Place::Skipped(index)),
            (_, Which::Nodes) => None,
            (_, Which::All) => Some(Place::Leaf(LeafId(leaves.end.0 - 1))),
        }
    }

    fn clamp(&self, leaf: LeafId) -> LeafId {
        leaf.max(self.leaves.start).min(self.leaves.end)
    }

    /// An empty branch has its `end` at the token before it, and any other its `first` at its own.
    fn extent(&self, id: BranchId) -> Range<LeafId> {
        let branch = self.parts.branch(id);
        self.clamp(branch.first.min(branch.end))..self.clamp(branch.end)
    }
}

impl Iterator for Children<'_> {
    type Item = Place;

    fn next(&mut self) -> Option<Place> {
        let Range { start, end } = self.branches;
        let branch =
            (start < end).then(|| *self.front.get_or_insert_with(|| self.parts.outermost(start, end, true)));
        let loose = self.leaves.start..branch.map_or(self.leaves.end, |id| self.extent(id).start);
        if let Some(place) = (!loose.is_empty()).then(|| self.first_in(loose)).flatten() {
            self.leaves.start = self.parts.leaves_of(place).end;
            return Some(place);
        }
        let id = branch?;
        (self.leaves.start, self.branches.start, self.front) =
            (self.extent(id).end, BranchId(id.0 + 1), None);
        Some(Place::Branch(id))
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<Place> {
        let branch = (!self.branches.is_empty()).then(|| BranchId(self.branches.end.0 - 1));
        let loose = branch.map_or(self.leaves.start, |id| self.extent(id).end)..self.leaves.end;
        if let Some(place) = (!loose.is_empty()).then(|| self.last_in(loose)).flatten() {
            self.leaves.end = self.parts.leaves_of(place).start;
            return Some(place);
        }
        let id = branch?;
        (self.leaves.end, self.branches.end) = (self.extent(id).start, self.parts.descendants(id).start);
        Some(Place::Branch(id))
    }
}

impl Parts {
    pub(super) fn children(&self, parent: Place, which: Which) -> Children<'_> {
        let (leaves, none) = (self.leaves_of(parent), BranchId(0)..BranchId(0));
        let (leaves, branches) = match parent {
            Place::Branch(id) => (leaves, self.descendants(id)),
            Place::Skipped(_) => (leaves, none),
            Place::Leaf(_) => (leaves.end..leaves.end, none),
        };
        let is_in_skipped = matches!(parent, Place::Skipped(_));
        Children { parts: self, which, leaves, branches, is_in_skipped, front: None }
    }

    /// Those before the place, and those after it. `None` for the root.
    pub(super) fn siblings(&self, place: Place, which: Which) -> Option<(Children<'_>, Children<'_>)> {
        let (mut before, leaves) = (self.children(self.parent(place)?, which), self.leaves_of(place));
        let (mut after, Range { start, end }) = (before.clone(), before.branches.clone());
        (before.branches.end, after.branches.start) = match place {
            Place::Branch(id) => (self.descendants(id).start, BranchId(id.0 + 1)),
            Place::Skipped(_) | Place::Leaf(_) => {
                let next = self.first_ending_after(leaves.start).max(start);
                let split =
                    if next < end { self.descendants(self.outermost(next, end, false)).start } else { end };
                (split, split)
            }
        };
        (before.leaves.end, after.leaves.start) = (leaves.start, leaves.end);
        Some((before, after))
    }

    /// A place and all under it. A leaf is entered, and not left.
    pub(super) fn walk(&self, top: Place, which: Which) -> impl Iterator<Item = WalkEvent<Place>> {
        let mut open: Vec<(Place, Children<'_>)> = alloc::vec![(top, self.children(top, which))];
        let below = from_fn(move || {
            let Some(child) = open.last_mut()?.1.next() else {
                return open.pop().map(|(place, _)| WalkEvent::Leave(place));
            };
            if !matches!(child, Place::Leaf(_)) {
                open.push((child, self.children(child, which)));
            }
            Some(WalkEvent::Enter(child))
        });
        once(WalkEvent::Enter(top)).chain(below)
    }
}
