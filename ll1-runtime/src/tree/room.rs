//! Sizes a tree's arrays from the part of the input that has been read, so that they seldom move and
//! little is left over.

use alloc::vec::Vec;

use super::entries::{Branch, Leaf};
use super::parts::Parts;

/// The first room is for this many bytes of input, at most.
const SAMPLE: usize = 1 << 16;

/// Most text has more bytes than this for each leaf, and for each node.
const BYTES_PER_ELEMENT: usize = 3;

/// A short text can be much denser than that, and to move its arrays takes about as long as to parse it.
const SLACK: usize = 24;

/// So few spare bytes are not worth a call of the allocator.
const TRIFLE: usize = 1024;

/// A forecast is trusted only so far, since the input may change or turn out to be wrong.
const MAX_GROWTH: usize = 128;

impl Parts {
    pub(super) fn for_input(length: usize) -> Self {
        let room = length.min(SAMPLE) / BYTES_PER_ELEMENT + SLACK;
        Self { leaves: Vec::with_capacity(room), branches: Vec::with_capacity(room), ..Self::default() }
    }

    /// If the leaves are full after `read` bytes, allows for a rest that is like those.
    #[inline]
    pub(super) fn make_room(&mut self, read: usize, length: usize) {
        if self.leaves.capacity() - self.leaves.len() < 2 {
            let rest = ((length - read) as f32 / (read + 1) as f32).min(MAX_GROWTH as f32);
            // The sixteenth keeps the growth geometric where forecasts keep falling short.
            let more = |count: usize| (count as f32 * (rest * 1.05 + 1.0 / 16.0)) as usize + 8;
            self.leaves.reserve_exact(more(self.leaves.len()));
            self.branches.reserve_exact(more(self.branches.len()));
        }
    }

    /// A little is kept. An allocator that gets back the size it gave can reuse it for the next tree, where
    /// fresh pages made a large tree a third slower.
    pub(super) fn give_back_room(&mut self) {
        let spare = (self.leaves.capacity() - self.leaves.len()) * size_of::<Leaf>()
            + (self.branches.capacity() - self.branches.len()) * size_of::<Branch>();
        if spare > TRIFLE.max(self.leaves.len() * size_of::<Leaf>() / 2) {
            self.leaves.shrink_to_fit();
            self.branches.shrink_to_fit();
        }
    }
}
