//! The arrays that a tree is made of.

use alloc::vec::Vec;
use core::ops::Range;

use super::entries::{Branch, Leaf, LeafId, Links};
use super::index::Index;
use crate::source::Leaves;
use crate::tables::{NodeId, Terminal};

#[derive(Default)]
pub(super) struct Parts {
    /// The last is the end of input.
    pub(super) leaves: Vec<Leaf>,
    /// The last is the root.
    pub(super) branches: Vec<Branch>,
    /// Where the last branch's descendants begin. A parent that begins there too has no other child to link.
    pub(super) last_family: u32,
    pub(super) links: Links,
    pub(super) index: Index,
    /// In order, each from a token to a token.
    pub(super) skipped: Vec<Range<LeafId>>,
    /// The leaves without the trivia at both ends.
    pub(super) content: (LeafId, LeafId),
}

impl Parts {
    #[inline(always)]
    pub(super) fn next_leaf(&self) -> LeafId {
        LeafId(self.leaves.len() as u32)
    }

    #[inline(always)]
    pub(super) fn push_leaf(&mut self, kind: Terminal, start: usize) {
        self.leaves.push(Leaf::new(kind, start));
    }

    /// Adds a node over the branches from `first_descendant` on.
    #[inline(always)]
    pub(super) fn push_branch(
        &mut self,
        leaves: Range<LeafId>,
        first_descendant: u32,
        kind: NodeId,
        links: Links,
    ) {
        let own = self.branches.len();
        let descendants = own as u32 - first_descendant;
        self.branches.push(Branch {
            first: leaves.start,
            end: leaves.end,
            descendants,
            kind,
            link: Links::NEXT,
        });
        if first_descendant < core::mem::replace(&mut self.last_family, first_descendant) {
            self.adopt(first_descendant as usize, own, links);
        }
    }

    /// The same, for a node over a `family` that later branches follow.
    pub(super) fn insert_branch(
        &mut self,
        leaves: Range<LeafId>,
        family: Range<u32>,
        kind: NodeId,
        links: Links,
    ) {
        let descendants = self.adopt(family.start as usize, family.end as usize, links);
        let branch = Branch { first: leaves.start, end: leaves.end, descendants, kind, link: Links::NEXT };
        self.branches.insert(family.end as usize, branch);
        self.last_family = self.descendants(self.root()).start.0;
    }

    /// Makes the branches from `first` on, up to `parent`, its descendants. The last of them is linked already.
    #[inline(never)]
    fn adopt(&mut self, first: usize, parent: usize, Links(bits): Links) -> u32 {
        let family = &mut self.branches[..parent];
        let mut end = family.last().map_or(0, |last| parent - 1 - last.descendants as usize);
        while end > first {
            let (child, distance) = (&mut family[end - 1], parent - (end - 1));
            end -= 1 + child.descendants as usize;
            let far = if end == first { bits } else { 0 };
            child.link =
                child.link & !bits | if distance < usize::from(bits) { distance as u16 } else { far };
        }
        (parent - first) as u32
    }

    /// Makes an error node of the tokens among the leaves from `first` on, and the trivia between them.
    pub(super) fn skip(&mut self, first: LeafId, first_trivia: Terminal) {
        let is_token = |&index: &u32| self.leaves[index as usize].kind < first_trivia;
        let mut indices = first.0..self.next_leaf().0;
        if let Some(start) = indices.find(is_token) {
            self.skipped.push(LeafId(start)..LeafId(indices.rfind(is_token).unwrap_or(start) + 1));
        }
    }

    /// Stretches the last branch over all the leaves, or else a new one of the given kind.
    pub(super) fn finish(&mut self, new_root: Option<NodeId>, first_trivia: Terminal, links: Links) {
        let (first, end) = (LeafId(0), LeafId(self.next_leaf().0 - 1));
        let is_token = |&index: &u32| self.leaves[index as usize].kind < first_trivia;
        let start = (0..end.0).find(is_token).map_or(end, LeafId);
        self.content = (start, (start.0..end.0).rfind(is_token).map_or(end, |last| LeafId(last + 1)));
        // An empty node stands after the token before it, and the first ones have none.
        self.branches
            .iter_mut()
            .take_while(|branch| branch.end < start)
            .for_each(|branch| (branch.first, branch.end) = (branch.first.max(start), start));
        if let Some(kind) = new_root {
            let descendants = self.adopt(0, self.branches.len(), links);
            self.branches.push(Branch { first, end, descendants, kind, link: 0 });
        } else if let Some(root) = self.branches.last_mut() {
            (root.first, root.end) = (first, end);
        }
        self.branches.last_mut().into_iter().for_each(|root| root.link &= !links.0);
        (self.links, self.index) = (links, Index::new(self.branches.len()));
        self.give_back_room();
    }
}

impl Leaves for Parts {
    #[inline(always)]
    fn keep(&mut self, kind: Terminal, start: usize) {
        self.push_leaf(kind, start);
    }

    #[inline(always)]
    fn try_keep(&mut self, kind: Terminal, start: usize, is_present: bool) -> bool {
        let count = self.leaves.len();
        if count == self.leaves.capacity() {
            return false;
        }
        self.leaves.push(Leaf::new(kind, start));
        self.leaves.truncate(count + usize::from(is_present));
        true
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.leaves.len()
    }

    #[inline(always)]
    fn truncate(&mut self, count: usize) {
        self.leaves.truncate(count);
    }
}
