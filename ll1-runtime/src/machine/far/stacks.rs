//! Sets of call stacks, as a graph in which a call can have several callers.
//!
//! A call that is made before the next token is *open*, and may gain callers. Once the token is taken it is
//! *shared*: stored once for its contents, so that equal sets of stacks have equal ids.

use alloc::vec::Vec;

use super::interner::Interner;
use crate::machine::frames::{FrameId, Frames};
use crate::source::Context;
use crate::tables::{Address, Level};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Stack {
    /// The frame of the choice, where nobody has said what lies under it.
    Unknown,
    /// One of the thread that makes the choice.
    Frame(FrameId),
    Shared(SharedId),
    Open(OpenId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SharedId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct OpenId(pub(super) u32);

/// Some callers, the newest first, so that a set which has grown shares the rest with what it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ListId(u32);

/// A frame, without its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Top {
    pub(super) resume: Address,
    pub(super) floor: Level,
    pub(super) context: Context,
    /// The least of any of its stacks.
    pub(super) depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Shared {
    pub(super) top: Top,
    pub(super) caller: Stack,
    pub(super) others: Option<ListId>,
}

pub(super) struct Open {
    pub(super) top: Top,
    /// Whether it has matched nothing, which a later caller has to be told.
    pub(super) has_returned: bool,
    last_link: usize,
    shared: Option<SharedId>,
}

#[derive(Default)]
pub(super) struct Stacks {
    shared: Interner<Shared>,
    lists: Interner<(Stack, Option<ListId>)>,
    open: Vec<Open>,
    /// The callers of open calls, each with the link before it of the same call.
    links: Vec<(Stack, Option<usize>)>,
    /// Room for `share`.
    unshared: Vec<OpenId>,
    callers: Vec<Stack>,
}

impl Stacks {
    pub(super) fn clear(&mut self) {
        self.shared.clear();
        self.lists.clear();
    }

    pub(super) fn forget_open_calls(&mut self) {
        self.open.clear();
        self.links.clear();
    }

    #[inline]
    pub(super) fn shared(&self, id: SharedId) -> Shared {
        self.shared.get(id.0)
    }

    #[inline]
    pub(super) fn split(&self, list: ListId) -> (Stack, Option<ListId>) {
        self.lists.get(list.0)
    }

    #[inline]
    pub(super) fn open(&mut self, id: OpenId) -> &mut Open {
        &mut self.open[id.0 as usize]
    }

    /// Open calls are numbered in the order of this.
    #[inline]
    pub(super) fn call(&mut self, top: Top, caller: Stack) {
        self.open.push(Open { top, has_returned: false, last_link: self.links.len(), shared: None });
        self.links.push((caller, None));
    }

    pub(super) fn add_caller(&mut self, id: OpenId, caller: Stack, depth: u32) {
        let open = &mut self.open[id.0 as usize];
        self.links.push((caller, Some(open.last_link)));
        (open.last_link, open.top.depth) = (self.links.len() - 1, open.top.depth.min(depth));
    }

    #[inline]
    pub(super) fn callers_of(&self, id: OpenId) -> impl Iterator<Item = Stack> {
        let last = self.links[self.open[id.0 as usize].last_link];
        core::iter::successors(Some(last), |(_, before)| Some(self.links[(*before)?]))
            .map(|(caller, _)| caller)
    }

    /// The same stacks, with no call open. Without left recursion, no open call lies under itself.
    pub(super) fn share(&mut self, stack: Stack) -> Stack {
        let Stack::Open(top) = stack else { return stack };
        let mut callers = core::mem::take(&mut self.callers);
        self.unshared.push(top);
        while let Some(&id) = self.unshared.last() {
            if self.open(id).shared.is_some() {
                self.unshared.pop();
                continue;
            }
            callers.clear();
            callers.extend(self.callers_of(id).map(|caller| self.as_shared(caller)));
            let waiting = self.unshared.len();
            self.unshared.extend(callers.iter().filter_map(|caller| match caller {
                Stack::Open(caller) => Some(caller),
                _ => None,
            }));
            if self.unshared.len() == waiting {
                self.open(id).shared = Some(self.store(self.open[id.0 as usize].top, &mut callers));
            }
        }
        self.callers = callers;
        self.as_shared(stack)
    }

    #[inline]
    fn as_shared(&self, stack: Stack) -> Stack {
        let Stack::Open(id) = stack else { return stack };
        self.open[id.0 as usize].shared.map_or(stack, Stack::Shared)
    }

    fn store(&mut self, top: Top, callers: &mut Vec<Stack>) -> SharedId {
        if callers.len() > 1 {
            callers.sort_unstable();
            callers.dedup();
        }
        let add = |rest, &caller| Some(ListId(self.lists.insert((caller, rest)).0));
        let newest = callers.len() - 1;
        let others = callers[..newest].iter().fold(None, add);
        SharedId(self.shared.insert(Shared { top, caller: callers[newest], others }).0)
    }

    /// One of the stacks, as frames that stay until they are released. `made` has those of earlier calls.
    pub(super) fn as_frames(
        &self,
        mut stack: Stack,
        frames: &mut Frames,
        made: &mut Vec<Option<FrameId>>,
    ) -> Option<FrameId> {
        let mut above = Vec::new();
        let mut frame = loop {
            match stack {
                Stack::Frame(frame) => break frame,
                Stack::Shared(id) => match made.get(id.0 as usize) {
                    Some(&Some(frame)) => break frame,
                    _ => stack = self.shared(*above.push_mut(id)).caller,
                },
                Stack::Unknown | Stack::Open(_) => return None,
            }
        };
        for id in above.into_iter().rev() {
            let (Top { resume, floor, context, depth }, index) = (self.shared(id).top, id.0 as usize);
            frame = frames.push(frame, resume, floor, depth, context);
            frames.protect(frame);
            made.resize(made.len().max(index + 1), None);
            made[index] = Some(frame);
        }
        Some(frame)
    }
}
