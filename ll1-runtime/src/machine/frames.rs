//! Call stacks that share their tails.
//!
//! A frame points to its caller, which always has a lower index. A push overwrites whatever lies
//! above the caller unless that is protected, so one thread alone uses this as a plain stack.

use alloc::vec::Vec;

use crate::source::Context;
use crate::tables::{Address, Level};

const FIRST_ROOM: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FrameId(u32);

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub(super) resume: Address,
    pub(super) caller: FrameId,
    pub(super) depth: u32,
    /// What can come after the productions that run in it.
    pub(super) context: Context,
    pub(super) floor: Level,
    /// A hash of where this frame and all under it resume, which tells most stacks apart at once.
    pub(super) digest: u16,
}

/// How many frames were protected at some time.
#[derive(Clone, Copy)]
pub(crate) struct Mark(u32);

impl Mark {
    pub(super) fn covers(self, frame: FrameId) -> bool {
        frame.0 < self.0
    }
}

#[derive(Default)]
pub(crate) struct Frames {
    frames: Vec<Frame>,
    protected: u32,
}

impl Frames {
    /// A frame that is its own caller.
    pub(super) fn root(&mut self, resume: Address, floor: Level, depth: u32, context: Context) -> FrameId {
        let id = FrameId(self.protected);
        let caller = id;
        self.frames.reserve(FIRST_ROOM);
        self.put(id, Frame { resume, caller, depth, context, floor, digest: 0 });
        self.protect(id);
        id
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        caller: FrameId,
        resume: Address,
        floor: Level,
        depth: u32,
        context: Context,
    ) -> FrameId {
        let id = FrameId(self.protected.max(caller.0 + 1));
        let digest = self.get(caller).digest.wrapping_mul(31).wrapping_add(resume.0 as u16);
        self.put(id, Frame { resume, caller, depth, context, floor, digest });
        id
    }

    #[inline]
    fn put(&mut self, id: FrameId, frame: Frame) {
        match self.frames.get_mut(id.0 as usize) {
            Some(slot) => *slot = frame,
            None => self.frames.push(frame),
        }
    }

    #[inline]
    pub(super) fn get(&self, id: FrameId) -> Frame {
        self.frames[id.0 as usize]
    }

    #[inline]
    pub(super) fn protect(&mut self, id: FrameId) {
        self.protected = self.protected.max(id.0 + 1);
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.protected)
    }

    /// Gives up every thread that has been kept since the mark.
    pub(crate) fn release(&mut self, mark: Mark) {
        self.protected = mark.0;
    }

    pub(super) fn equal(&self, mut a: FrameId, mut b: FrameId) -> bool {
        while a != b {
            let (left, right) = (self.get(a), self.get(b));
            if (left.digest, left.resume, left.floor) != (right.digest, right.resume, right.floor)
                || left.caller == a
            {
                return false;
            }
            (a, b) = (left.caller, right.caller);
        }
        true
    }
}
