//! Lossless syntax trees.
//!
//! A tree is two arrays: its leaves in order, and its nodes in post-order. A node is written when it
//! ends, so wrapping a left operand costs nothing. A node's last child comes right before it, and its
//! descendants before that. Skipped input is a range of leaves, which is shown as a node.

#[allow(missing_docs, reason = "only generated code uses it")]
mod build;
mod node;
mod print;
mod replay;
mod room;
mod walk;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use build::{NodeMark, Recorder, tree, tree_of_repaired};
pub use node::{Element, Node, Token};

use crate::error::Error;
use crate::language::Language;
use crate::tables::{NodeId, Terminal};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct LeafId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct BranchId(u32);

/// A token or trivia. It ends where the next begins.
#[derive(Clone, Copy, Debug)]
struct Leaf {
    start: u32,
    kind: Terminal,
    is_missing: bool,
}

impl Leaf {
    #[inline(always)]
    fn new(kind: Terminal, start: usize) -> Self {
        Self { start: start as u32, kind, is_missing: false }
    }
}

/// A rule's node, over the leaves `first..end`.
///
/// One with no leaves has `first >= end`, since it is not known on which side of some trivia it belongs
/// until its parent is.
#[derive(Clone, Copy, Debug)]
struct Branch {
    first: LeafId,
    end: LeafId,
    descendants: u32,
    kind: NodeId,
    /// How far on its parent is, or zero if that is in `far_parents`.
    to_parent: u16,
}

#[derive(Debug, Default)]
struct Parts {
    /// The last is the end of input.
    leaves: Vec<Leaf>,
    /// The last is the root.
    branches: Vec<Branch>,
    /// Each child with its parent.
    far_parents: Vec<(BranchId, BranchId)>,
    /// In order, each from a token to a token.
    skipped: Vec<Range<LeafId>>,
    /// The leaves without the trivia at both ends.
    content: (LeafId, LeafId),
}

/// What `tree_R` gives: every byte of the input in a token, and every token under a node.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar sums;
///     skip " ";
///     token NUMBER = r"[0-9]+";
///     pub rule sum = term ++ "+";
///     rule term = NUMBER | "(" sum ")";
/// }
///
/// let tree = sums::tree_sum("1 + (2");
/// assert_eq!(tree.errors().len(), 1);
/// assert_eq!(tree.to_sexpr(), r#"(sum (term "1") "+" (term "(" (sum (term "2")) (MISSING ")")))"#);
/// assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), "1 + (2");
/// assert_eq!(tree.token_at(5).unwrap().parent().kind(), sums::NodeKind::term);
/// ```
#[must_use]
pub struct Tree<'src, L: Language> {
    text: &'src L::Text,
    parts: Parts,
    errors: Vec<Error>,
}

impl<'src, L: Language> Tree<'src, L> {
    /// The node of the rule that was parsed. The trivia at both ends of the input is under it too.
    pub fn root(&self) -> Node<'_, 'src, L> {
        Node { tree: self, place: walk::Place::Branch(self.parts.root()) }
    }

    /// The syntax errors, in the order of the input.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// Every leaf in order, trivia too. Their texts join to the input.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_, 'src, L>> {
        self.root().tokens()
    }

    /// The token or trivia that holds the byte at `offset`.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, 'src, L>> {
        // Any other leaf that begins at the same offset is missing, and comes before it.
        let leaves = self.parts.leaves.split_last()?.1;
        let index = leaves.partition_point(|leaf| leaf.start as usize <= offset).checked_sub(1)?;
        Some(Token { tree: self, leaf: LeafId(index as u32) }).filter(|token| token.span().contains(&offset))
    }

    /// The tree on one line, without trivia: `(sum (term "1") "+" (term "2"))`. Skipped input is in
    /// `(Error …)`, and a supplied token is `(MISSING …)`.
    pub fn to_sexpr(&self) -> String {
        print::sexpr(self)
    }

    /// The tree in Graphviz's language, without trivia.
    pub fn to_dot(&self) -> String {
        print::dot(self)
    }

    /// Where a leaf begins. The last is not read, since the end of input that is too large does not fit in it.
    fn offset(&self, leaf: LeafId) -> usize {
        match self.parts.leaves[leaf.0 as usize..] {
            [Leaf { start, .. }, _, ..] => start as usize,
            _ => crate::language::Sealed::raw(self.text).len(),
        }
    }
}

impl<L: Language> fmt::Debug for Tree<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_sexpr())
    }
}
