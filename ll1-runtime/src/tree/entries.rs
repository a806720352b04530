//! The entries of a tree's arrays: leaves, and the branches over them.

pub(super) use crate::descent::LeafId;
use crate::language::Language;
use crate::tables::{NodeId, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct BranchId(pub(super) u32);

/// Which item of its parent's alternative has matched a child, under `#[views]`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Label(pub(super) u8);

/// A token or trivia. It ends where the next begins.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leaf {
    pub(super) start: u32,
    pub(super) kind: Terminal,
    pub(super) is_missing: bool,
    pub(super) label: Label,
}

impl Leaf {
    #[inline(always)]
    pub(super) fn new(kind: Terminal, start: usize) -> Self {
        Self { start: start as u32, kind, is_missing: false, label: Label(0) }
    }
}

/// A rule's node, over the leaves `first..end`.
///
/// One with no leaves has `first >= end`, since it is not known on which side of some trivia it belongs
/// until its parent is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Branch {
    pub(super) first: LeafId,
    pub(super) end: LeafId,
    pub(super) descendants: u32,
    pub(super) kind: NodeId,
    /// The way to its parent, as `Links` says. Under `#[views]` the high byte is its label.
    pub(super) link: u16,
}

const _: () = assert!(size_of::<Leaf>() == 8 && size_of::<Branch>() == 16);

impl Branch {
    #[inline(always)]
    pub(super) fn label(self) -> Label {
        Label((self.link >> 8) as u8)
    }

    #[inline(always)]
    pub(super) fn set_label(&mut self, label: Label) {
        self.link = self.link & 0xFF | u16::from(label.0) << 8;
    }
}

/// The bits of a `link` that say how far on the parent is. If they cannot, they are all set for a first child, and
/// clear for any other.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Links(pub(super) u16);

pub(super) enum Parent {
    Near(BranchId),
    /// The root has this too.
    Far {
        is_first_child: bool,
    },
}

impl Links {
    /// That of a last child. Every branch begins with it, so most need no other.
    pub(super) const NEXT: u16 = 1;

    pub(super) const fn of<L: Language>() -> Self {
        Self(if L::HAS_VIEWS { 0xFF } else { u16::MAX })
    }

    #[inline]
    pub(super) fn parent(self, id: BranchId, branch: Branch) -> Parent {
        match branch.link & self.0 {
            0 => Parent::Far { is_first_child: false },
            distance if distance == self.0 => Parent::Far { is_first_child: true },
            distance => Parent::Near(BranchId(id.0 + u32::from(distance))),
        }
    }
}
