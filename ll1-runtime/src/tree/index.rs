//! Finds, in logarithmic time, the next or the previous branch that begins no later than some place.
//!
//! Post-order sorts branches by their ends. Their beginnings are in no order, so this keeps the least of each
//! block of branches, then of each block of blocks, and so on.

use alloc::vec::Vec;
use core::ops::Range;

use super::entries::{Branch, BranchId, LeafId};

/// A block has `1 << FAN` members.
const FAN: usize = 5;
const BLOCK: usize = 1 << FAN;

/// Fewer branches are searched one by one, so that a small tree pays nothing.
const FEWEST: usize = 4096;

/// Where a branch has to begin at the latest.
#[derive(Clone, Copy)]
pub(super) enum Bound {
    Leaf(LeafId),
    /// A branch begins with its first descendant, or else with itself.
    Branch(BranchId),
}

#[derive(Clone, Copy, Debug)]
struct Beginning {
    leaf: LeafId,
    branch: BranchId,
}

impl Beginning {
    const LATEST: Self = Self { leaf: LeafId(u32::MAX), branch: BranchId(u32::MAX) };

    #[inline]
    fn of(index: usize, branch: &Branch) -> Self {
        Self { leaf: branch.first, branch: BranchId(index as u32 - branch.descendants) }
    }

    #[inline]
    fn earliest(self, other: Self) -> Self {
        Self {
            leaf: LeafId(self.leaf.0.min(other.leaf.0)),
            branch: BranchId(self.branch.0.min(other.branch.0)),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Index {
    /// The branches themselves are at height 0, and these from 1 up.
    levels: Vec<Vec<Beginning>>,
}

impl Index {
    pub(super) fn new(branches: &[Branch]) -> Self {
        let mut levels = Vec::new();
        if branches.len() >= FEWEST {
            let of_block = |start: usize| {
                // A branch begins no later than its descendants, so those are passed over.
                let (mut end, mut earliest) = (branches.len().min(start + BLOCK), Beginning::LATEST);
                while end > start {
                    earliest = earliest.earliest(Beginning::of(end - 1, &branches[end - 1]));
                    end = earliest.branch.0 as usize;
                }
                earliest
            };
            levels.push((0..branches.len()).step_by(BLOCK).map(of_block).collect::<Vec<_>>());
        }
        while let Some(top) = levels.last().filter(|top| top.len() > BLOCK) {
            let of_blocks =
                |block: &[Beginning]| block.iter().copied().fold(Beginning::LATEST, Beginning::earliest);
            levels.push(top.chunks(BLOCK).map(of_blocks).collect());
        }
        Self { levels }
    }

    fn meets(&self, branches: &[Branch], height: usize, index: usize, bound: Bound) -> bool {
        let beginning = match height {
            0 => Beginning::of(index, &branches[index]),
            _ => self.levels[height - 1][index],
        };
        match bound {
            Bound::Leaf(leaf) => beginning.leaf <= leaf,
            Bound::Branch(branch) => beginning.branch <= branch,
        }
    }

    pub(super) fn first_from(&self, branches: &[Branch], start: BranchId, bound: Bound) -> Option<BranchId> {
        let (mut height, mut index) = (0, start.0 as usize);
        while index << (height * FAN) < branches.len() {
            (height, index) = match self.meets(branches, height, index, bound) {
                true if height == 0 => return Some(BranchId(index as u32)),
                true => (height - 1, index * BLOCK),
                false if (index + 1) % BLOCK == 0 && height < self.levels.len() => {
                    (height + 1, (index + 1) / BLOCK)
                }
                false => (height, index + 1),
            };
        }
        None
    }

    pub(super) fn last_in(
        &self,
        branches: &[Branch],
        range: Range<BranchId>,
        bound: Bound,
    ) -> Option<BranchId> {
        let (mut height, mut end) = (0, range.end.0 as usize);
        while end << (height * FAN) > range.start.0 as usize {
            (height, end) = match self.meets(branches, height, end - 1, bound) {
                true if height == 0 => return Some(BranchId(end as u32 - 1)),
                true => (height - 1, end * BLOCK),
                false if (end - 1) % BLOCK == 0 && height < self.levels.len() => {
                    (height + 1, (end - 1) / BLOCK)
                }
                false => (height, end - 1),
            };
        }
        None
    }
}
