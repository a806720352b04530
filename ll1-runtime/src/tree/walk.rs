//! Finds what is above a place in a tree's arrays. No step recurses, and once the index is filled in none
//! takes more than logarithmic time.

use core::iter::successors;
use core::ops::Range;

use super::entries::{Branch, BranchId, LeafId, Parent};
use super::index::Bound;
use super::parts::Parts;

/// So many parents are followed before the index is asked.
const MAX_CLIMB: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Branch(BranchId),
    /// An index into `skipped`.
    Skipped(u32),
    Leaf(LeafId),
}

impl Parts {
    pub(super) fn root(&self) -> BranchId {
        BranchId(self.branches.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn branch(&self, id: BranchId) -> Branch {
        self.branches[id.0 as usize]
    }

    #[inline]
    pub(super) fn descendants(&self, id: BranchId) -> Range<BranchId> {
        BranchId(id.0 - self.branch(id).descendants)..id
    }

    fn parent_of_branch(&self, id: BranchId) -> Option<BranchId> {
        match self.links.parent(id, self.branch(id)) {
            Parent::Near(parent) => Some(parent),
            Parent::Far { .. } => {
                self.index.over(&self.branches).first_from(BranchId(id.0 + 1), Bound::Branch(id))
            }
        }
    }

    /// The outermost branch before `end` that is `inner` or holds it. `is_first` says that it begins with `inner`.
    #[inline]
    pub(super) fn outermost(&self, mut inner: BranchId, end: BranchId, is_first: bool) -> BranchId {
        for _ in 0..MAX_CLIMB {
            match self.links.parent(inner, self.branch(inner)) {
                Parent::Near(parent) if parent < end => inner = parent,
                Parent::Near(_) => return inner,
                Parent::Far { is_first_child: false } if is_first => return inner,
                Parent::Far { .. } => break,
            }
        }
        self.index.over(&self.branches).last_in(inner..end, Bound::Branch(inner)).unwrap_or(inner)
    }

    pub(super) fn leaves_of(&self, place: Place) -> Range<LeafId> {
        match place {
            Place::Leaf(leaf) => leaf..LeafId(leaf.0 + 1),
            Place::Skipped(index) => self.skipped[index as usize].clone(),
            Place::Branch(id) => {
                let own = self.branch(id);
                if own.first < own.end {
                    return own.first..own.end;
                }
                // An empty node stands after the token before it, unless its parent begins later.
                let around = successors(Some(id), |&id| self.parent_of_branch(id))
                    .map(|id| self.branch(id))
                    .find(|around| around.first < around.end);
                let leaf = around.map_or(own.end, |around| own.end.clamp(around.first, around.end));
                leaf..leaf
            }
        }
    }

    /// Without the trivia at the ends, which only the root has.
    pub(super) fn significant_leaves(&self, place: Place) -> Range<LeafId> {
        if place == Place::Branch(self.root()) {
            self.content.0..self.content.1
        } else {
            self.leaves_of(place)
        }
    }

    /// The first skipped range that ends after the leaf.
    pub(super) fn skipped_from(&self, leaf: LeafId) -> u32 {
        self.skipped.partition_point(|range| range.end <= leaf) as u32
    }

    pub(super) fn skipped_around(&self, leaf: LeafId) -> Option<Place> {
        let index = self.skipped_from(leaf);
        self.skipped.get(index as usize)?.contains(&leaf).then_some(Place::Skipped(index))
    }

    /// The first branch, in post-order, that ends after the leaf.
    pub(super) fn first_ending_after(&self, leaf: LeafId) -> BranchId {
        BranchId(self.branches.partition_point(|branch| branch.end <= leaf) as u32).min(self.root())
    }

    fn branch_around(&self, first: LeafId, last: LeafId) -> BranchId {
        let found =
            self.index.over(&self.branches).first_from(self.first_ending_after(last), Bound::Leaf(first));
        found.unwrap_or(self.root())
    }

    /// The innermost node that holds both leaves.
    pub(super) fn node_around(&self, first: LeafId, last: LeafId) -> Place {
        let skipped = self.skipped_around(first).filter(|&skipped| last < self.leaves_of(skipped).end);
        skipped.unwrap_or_else(|| Place::Branch(self.branch_around(first, last)))
    }

    pub(super) fn parent(&self, place: Place) -> Option<Place> {
        match place {
            Place::Branch(id) => self.parent_of_branch(id).map(Place::Branch),
            Place::Skipped(_) => {
                let first = self.leaves_of(place).start;
                Some(Place::Branch(self.branch_around(first, first)))
            }
            Place::Leaf(leaf) => Some(self.node_around(leaf, leaf)),
        }
    }
}
