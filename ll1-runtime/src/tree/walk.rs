//! Moves about in a tree's arrays, without recursion. A walk by children takes linear time.

use alloc::vec::Vec;
use core::iter::{from_fn, successors};
use core::ops::Range;

use super::parts::{Branch, BranchId, LeafId, Parts};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Branch(BranchId),
    /// An index into `skipped`.
    Skipped(u32),
    Leaf(LeafId),
}

/// A point between two children of a node.
#[derive(Clone, Copy)]
struct Between {
    leaf: LeafId,
    /// The end of the parent's leaves.
    end: LeafId,
    next_branch: Option<BranchId>,
    is_in_skipped: bool,
}

impl Parts {
    pub(super) fn root(&self) -> BranchId {
        BranchId(self.branches.len() as u32 - 1)
    }

    pub(super) fn branch(&self, id: BranchId) -> Branch {
        self.branches[id.0 as usize]
    }

    fn parent_of_branch(&self, id: BranchId) -> Option<BranchId> {
        match self.branch(id).to_parent {
            0 => self
                .far_parents
                .binary_search_by_key(&id, |pair| pair.0)
                .ok()
                .map(|index| self.far_parents[index].1),
            distance => Some(BranchId(id.0 + u32::from(distance))),
        }
    }

    /// A branch, its parent, and so on up to the root.
    fn ancestors(&self, id: BranchId) -> impl Iterator<Item = BranchId> {
        successors(Some(id), |&id| self.parent_of_branch(id))
    }

    /// The children of a branch that are branches and come before `end`, last first.
    fn branches_before(&self, parent: BranchId, end: BranchId) -> impl Iterator<Item = BranchId> {
        let first = parent.0 - self.branch(parent).descendants;
        let before = move |end: u32| (end > first).then(|| BranchId(end - 1));
        successors(before(end.0), move |&child| before(child.0 - self.branch(child).descendants))
    }

    /// The child of `parent` that is the branch `inner` or holds it.
    fn child_holding(&self, parent: BranchId, inner: BranchId) -> Option<BranchId> {
        self.ancestors(inner).take_while(|&id| id < parent).last()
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
                let around =
                    self.ancestors(id).map(|id| self.branch(id)).find(|around| around.first < around.end);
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

    pub(super) fn skipped_around(&self, leaf: LeafId) -> Option<Place> {
        let index = self.skipped.partition_point(|range| range.end <= leaf);
        self.skipped.get(index)?.contains(&leaf).then_some(Place::Skipped(index as u32))
    }

    /// The first branch, in post-order, that ends after the leaf.
    fn first_ending_after(&self, leaf: LeafId) -> BranchId {
        BranchId(self.branches.partition_point(|branch| branch.end <= leaf) as u32).min(self.root())
    }

    /// The first branch that ends after the leaf, or an ancestor of it that ends with it and begins after the
    /// leaf too. The nodes of a right-recursive list all end together, so they are climbed in growing strides.
    fn outermost_after(&self, leaf: LeafId) -> BranchId {
        let mut id = self.first_ending_after(leaf);
        let end = self.branch(id).end;
        let is_later = |branch: &Branch| branch.end == end && leaf < branch.first && branch.first < end;
        let mut stride = 1_u32;
        while stride > 0 {
            let next = id.0.saturating_add(stride);
            (id, stride) = match self.branches.get(next as usize).is_some_and(is_later) {
                true => (BranchId(next), stride.saturating_mul(2)),
                false => (id, stride / 2),
            };
        }
        id
    }

    fn branch_around(&self, leaf: LeafId) -> BranchId {
        let holds = |&id: &BranchId| (self.branch(id).first..self.branch(id).end).contains(&leaf);
        self.ancestors(self.outermost_after(leaf)).find(holds).unwrap_or(self.root())
    }

    pub(super) fn parent_of_leaf(&self, leaf: LeafId) -> Place {
        self.skipped_around(leaf).unwrap_or_else(|| Place::Branch(self.branch_around(leaf)))
    }

    pub(super) fn parent(&self, place: Place) -> Option<Place> {
        match place {
            Place::Branch(id) => self.parent_of_branch(id).map(Place::Branch),
            Place::Skipped(_) => Some(Place::Branch(self.branch_around(self.leaves_of(place).start))),
            Place::Leaf(leaf) => Some(self.parent_of_leaf(leaf)),
        }
    }

    fn before_children(&self, parent: Place) -> Between {
        let Range { start, end } = self.leaves_of(parent);
        let next_branch = match parent {
            Place::Branch(id) => self.branches_before(id, id).last(),
            Place::Skipped(_) | Place::Leaf(_) => None,
        };
        let leaf = if matches!(parent, Place::Leaf(_)) { end } else { start };
        Between { leaf, end, next_branch, is_in_skipped: matches!(parent, Place::Skipped(_)) }
    }

    /// Passes the next child, and gives it.
    fn pass(&self, point: &mut Between) -> Option<Place> {
        // An empty branch has its `end` at the token before it, and any other its `first` at its own.
        let is_due = |&id: &BranchId| {
            self.branch(id).first.min(self.branch(id).end) <= point.leaf || point.leaf == point.end
        };
        if let Some(id) = point.next_branch.filter(is_due) {
            point.leaf = point.leaf.max(self.branch(id).end).min(point.end);
            point.next_branch =
                self.parent_of_branch(id).and_then(|parent| self.child_holding(parent, BranchId(id.0 + 1)));
            return Some(Place::Branch(id));
        }
        if point.leaf == point.end {
            return None;
        }
        let child = self
            .skipped_around(point.leaf)
            .filter(|_| !point.is_in_skipped)
            .unwrap_or(Place::Leaf(point.leaf));
        point.leaf = self.leaves_of(child).end;
        Some(child)
    }

    pub(super) fn children(&self, parent: Place) -> impl Iterator<Item = Place> {
        let mut point = self.before_children(parent);
        from_fn(move || self.pass(&mut point))
    }

    /// A place and all under it, each with its depth.
    pub(super) fn pre_order(&self, top: Place) -> impl Iterator<Item = (Place, usize)> {
        let mut open: Vec<Between> = alloc::vec![self.before_children(top)];
        let below = from_fn(move || {
            loop {
                let Some(child) = self.pass(open.last_mut()?) else {
                    open.pop();
                    continue;
                };
                let depth = open.len();
                if !matches!(child, Place::Leaf(_)) {
                    open.push(self.before_children(child));
                }
                return Some((child, depth));
            }
        });
        [(top, 0)].into_iter().chain(below)
    }

    /// The first branch in post-order that comes after a place and all that is under it.
    fn branch_after(&self, place: Place) -> BranchId {
        match place {
            Place::Branch(id) => BranchId(id.0 + 1),
            Place::Skipped(_) | Place::Leaf(_) => self.first_ending_after(self.leaves_of(place).start),
        }
    }

    pub(super) fn next_sibling(&self, place: Place) -> Option<Place> {
        let parent = self.parent(place)?;
        let next_branch = match parent {
            Place::Branch(parent) => self.child_holding(parent, self.branch_after(place)),
            Place::Skipped(_) | Place::Leaf(_) => None,
        };
        let (leaf, end) = (self.leaves_of(place).end, self.leaves_of(parent).end);
        self.pass(&mut Between { leaf, end, next_branch, is_in_skipped: matches!(parent, Place::Skipped(_)) })
    }

    pub(super) fn previous_sibling(&self, place: Place) -> Option<Place> {
        let parent = self.parent(place)?;
        let start = self.leaves_of(place).start;
        let leaf = (start > self.leaves_of(parent).start).then(|| LeafId(start.0 - 1));
        let Place::Branch(parent) = parent else { return leaf.map(Place::Leaf) };
        let next = match place {
            Place::Branch(id) => Some(id),
            Place::Skipped(_) | Place::Leaf(_) => self.child_holding(parent, self.branch_after(place)),
        };
        let end = next.map_or(parent, |id| BranchId(id.0 - self.branch(id).descendants));
        let branch = self.branches_before(parent, end).next().map(Place::Branch);
        let touching = branch.filter(|&branch| self.leaves_of(branch).end == start);
        touching.or_else(|| leaf.map(|leaf| self.skipped_around(leaf).unwrap_or(Place::Leaf(leaf))))
    }
}
