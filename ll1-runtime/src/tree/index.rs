//! Finds, in logarithmic time, the next or the previous branch that begins no later than some place.
//!
//! Post-order sorts branches by their ends. Their beginnings are in no order, so this keeps the least of each
//! block of branches, then of each block of blocks, and so on. The first search fills those in, since many trees have
//! none, and it would take a twentieth of the time of their parse.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::ops::Range;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::sync::atomic::{AtomicBool, AtomicU32, Ordering};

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

/// Threads that fill it at the same time write the same, so it needs no lock.
#[derive(Default)]
struct Cell {
    leaf: AtomicU32,
    branch: AtomicU32,
}

impl Cell {
    fn get(&self) -> Beginning {
        let [leaf, branch] = [&self.leaf, &self.branch].map(|part| part.load(Ordering::Relaxed));
        Beginning { leaf: LeafId(leaf), branch: BranchId(branch) }
    }

    fn set(&self, Beginning { leaf, branch }: Beginning) {
        self.leaf.store(leaf.0, Ordering::Relaxed);
        self.branch.store(branch.0, Ordering::Relaxed);
    }
}

#[derive(Default)]
struct Cells {
    levels: Vec<Vec<Cell>>,
    is_filled: AtomicBool,
}

/// Behind `dyn`, Clippy does not see the atomics, for which it would warn users who make nodes the keys of a map.
#[derive(Default)]
pub(super) struct Index(Option<Box<dyn Borrow<Cells> + Send + Sync + UnwindSafe + RefUnwindSafe>>);

impl Index {
    pub(super) fn new(branches: usize) -> Self {
        if branches < FEWEST {
            return Self(None);
        }
        let (mut cells, mut count) = (Cells::default(), branches);
        while count > BLOCK {
            count = count.div_ceil(BLOCK);
            cells.levels.push((0..count).map(|_| Cell::default()).collect());
        }
        Self(Some(Box::new(cells)))
    }

    pub(super) fn over<'tree>(&'tree self, branches: &'tree [Branch]) -> Search<'tree> {
        let Some(cells) = self.0.as_deref().map(Borrow::<Cells>::borrow) else {
            return Search { branches, levels: &[] };
        };
        let search = Search { branches, levels: &cells.levels };
        if !cells.is_filled.load(Ordering::Acquire) {
            search.fill();
            cells.is_filled.store(true, Ordering::Release);
        }
        search
    }
}

#[derive(Clone, Copy)]
pub(super) struct Search<'tree> {
    branches: &'tree [Branch],
    /// The branches are at height 0, and these from 1 up.
    levels: &'tree [Vec<Cell>],
}

impl Search<'_> {
    fn fill(self) {
        let mut below = self.branches.len();
        for (height, level) in self.levels.iter().enumerate() {
            for (cell, start) in level.iter().zip((0..).step_by(BLOCK)) {
                let block = (start..below.min(start + BLOCK)).map(|index| self.get(height, index));
                cell.set(block.fold(Beginning::LATEST, Beginning::earliest));
            }
            below = level.len();
        }
    }

    #[inline]
    fn get(self, height: usize, index: usize) -> Beginning {
        match height {
            0 => Beginning::of(index, &self.branches[index]),
            _ => self.levels[height - 1][index].get(),
        }
    }

    fn meets(self, height: usize, index: usize, bound: Bound) -> bool {
        match bound {
            Bound::Leaf(leaf) => self.get(height, index).leaf <= leaf,
            Bound::Branch(branch) => self.get(height, index).branch <= branch,
        }
    }

    pub(super) fn first_from(self, start: BranchId, bound: Bound) -> Option<BranchId> {
        let (mut height, mut index) = (0, start.0 as usize);
        while index << (height * FAN) < self.branches.len() {
            (height, index) = match self.meets(height, index, bound) {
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

    pub(super) fn last_in(self, range: Range<BranchId>, bound: Bound) -> Option<BranchId> {
        let (mut height, mut end) = (0, range.end.0 as usize);
        while end << (height * FAN) > range.start.0 as usize {
            (height, end) = match self.meets(height, end - 1, bound) {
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
