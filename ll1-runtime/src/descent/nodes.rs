//! How a walk makes a tree. Over a feed that keeps no leaves, all of it does nothing.

use super::feed::Direct;
use super::follower::Follower;
use super::parser::Parser;
use crate::language::Language;
use crate::tables::{NodeId, Nonterminal, Terminal};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LeafId(pub(crate) u32);

/// The place between two tokens, as a tree sees it.
#[derive(Clone, Copy, Debug)]
pub struct NodeMark {
    pub(crate) previous_end: LeafId,
    pub(crate) next_leaf: LeafId,
    pub(crate) branches: u32,
}

/// What becomes of the labels of some children, under `#[views]`.
#[derive(Clone, Copy)]
pub enum Relabel {
    /// The labels of a list's separators come `width` after those of its elements.
    Add {
        offset: u8,
        width: u8,
    },
    Clear,
    /// They are what a separator has made.
    Mark,
}

/// Once the parser has stopped, none of these changes the tree.
pub trait Nodes {
    #[inline(always)]
    fn node_mark(&mut self) -> NodeMark {
        NodeMark { previous_end: LeafId(0), next_leaf: LeafId(0), branches: 0 }
    }

    /// Whether an earlier walk has made the node of the call that begins here. If so, the parser is now past it.
    #[inline(always)]
    fn leaps(&mut self, _rule: Nonterminal) -> bool {
        false
    }

    /// Makes the next token a `kind`, which a soft keyword may be standing in for.
    #[inline(always)]
    fn take_as(&mut self, _kind: Terminal) {}

    /// Makes a node of all that has been passed since the mark.
    #[inline(always)]
    fn node(&mut self, _kind: NodeId, _start: NodeMark) {}

    /// Makes a node that factoring has left under later values, whose marks are `above`.
    #[inline(always)]
    fn node_under(&mut self, _kind: NodeId, _start: NodeMark, _above: &mut [&mut NodeMark]) {}

    /// For what lies between two marks and has no parent yet.
    #[inline(always)]
    fn relabel(&mut self, _from: NodeMark, _to: NodeMark, _change: Relabel) {}

    /// For an item that is sure to have made one node, which ends at the mark.
    #[inline(always)]
    fn label_node(&mut self, _end: NodeMark, _label: u8) {}

    #[inline(always)]
    fn label_token(&mut self, _end: NodeMark, _label: u8) {}
}

/// A feed that makes no tree.
pub trait Treeless {}

impl Treeless for Direct {}

impl<L: Language, D> Treeless for Follower<L, D> {}

impl<L: Language, F: Treeless> Nodes for Parser<'_, L, F> {}
