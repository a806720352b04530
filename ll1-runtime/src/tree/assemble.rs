//! Merges nodes, tokens, trivia and skipped input into one array in pre-order.
//!
//! Trivia and skipped input are put in as late as can be: just before the first node or token that
//! holds the next real token. So they go in the innermost node that has real tokens on both sides.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Entry, EntryId, Kind};
use crate::tables::{NodeId, Terminal};

/// A token or trivia of the input. It ends where the next begins.
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    pub(super) kind: Terminal,
    pub(super) start: u32,
}

/// A token that the parse took.
#[derive(Clone, Copy)]
pub(super) struct Shifted {
    pub(super) kind: Terminal,
    pub(super) is_missing: bool,
    /// Means nothing if it is missing.
    pub(super) leaf: u32,
}

/// A node over the shifted tokens `first..end`.
#[derive(Clone, Copy)]
pub(super) struct Subtree {
    pub(super) kind: NodeId,
    pub(super) first: u32,
    pub(super) end: u32,
    pub(super) descendants: u32,
}

pub(super) struct Parts {
    pub(super) root: NodeId,
    /// All but the root, in post-order.
    pub(super) nodes: Vec<Subtree>,
    pub(super) shifted: Vec<Shifted>,
    /// The last is the end of input.
    pub(super) leaves: Vec<Leaf>,
    pub(super) first_trivia: Terminal,
    pub(super) is_complete: bool,
}

/// `None` if there are too many entries to number.
pub(super) fn assemble(parts: &Parts) -> Option<Box<[Entry]>> {
    // At worst every shifted token is missing, and has an error node beside it.
    u32::try_from(parts.nodes.len() + parts.leaves.len() + 2 * parts.shifted.len() + 2).ok()?;
    let mut assembler = Assembler {
        parts,
        entries: Vec::with_capacity(parts.nodes.len() + parts.leaves.len()),
        parent: EntryId::ROOT,
        next_leaf: 0,
        next_token: 0,
    };
    assembler.push(Kind::Node(parts.root));
    // For each open node: where it ends among the tokens, and among the nodes in pre-order.
    let mut open: Vec<(u32, usize)> = Vec::with_capacity(64);
    for (index, node) in pre_order(&parts.nodes).into_iter().enumerate() {
        let node = parts.nodes[node as usize];
        while let Some((end, _)) = open.pop_if(|(_, after)| *after <= index) {
            assembler.close(end);
        }
        assembler.open(node);
        open.push((node.end, index + 1 + node.descendants as usize));
    }
    for (end, _) in open.into_iter().rev() {
        assembler.close(end);
    }
    assembler.tokens_before(parts.shifted.len() as u32);
    assembler.leaves_before(parts.leaves.len() as u32 - 1);
    assembler.close(0);
    Some(assembler.entries.into_boxed_slice())
}

/// The indices of nodes in post-order, put in pre-order.
///
/// Pre-order sorts nodes by their first descendant in post-order, and outer before inner.
fn pre_order(nodes: &[Subtree]) -> Vec<u32> {
    let first_descendant = |index: usize| index - nodes[index].descendants as usize;
    let mut ends = alloc::vec![0_u32; nodes.len()];
    for index in 0..nodes.len() {
        ends[first_descendant(index)] += 1;
    }
    let mut total = 0;
    for end in &mut ends {
        total += *end;
        *end = total;
    }
    let mut order = alloc::vec![0; nodes.len()];
    for index in 0..nodes.len() {
        let end = &mut ends[first_descendant(index)];
        *end -= 1;
        order[*end as usize] = index as u32;
    }
    order
}

struct Assembler<'a> {
    parts: &'a Parts,
    entries: Vec<Entry>,
    parent: EntryId,
    next_leaf: u32,
    next_token: u32,
}

impl Assembler<'_> {
    #[inline(always)]
    fn push(&mut self, kind: Kind) -> EntryId {
        let id = EntryId(self.entries.len() as u32);
        let start = self.parts.leaves[self.next_leaf as usize].start;
        self.entries.push(Entry { kind, start, parent: self.parent, after: EntryId(id.0 + 1) });
        id
    }

    #[inline(always)]
    fn open(&mut self, node: Subtree) {
        self.tokens_before(node.first);
        let tokens = &self.parts.shifted[node.first as usize..node.end as usize];
        if let Some(real) = tokens.iter().find(|token| !token.is_missing) {
            self.leaves_before(real.leaf);
        }
        self.parent = self.push(Kind::Node(node.kind));
    }

    #[inline(always)]
    fn close(&mut self, end: u32) {
        self.tokens_before(end);
        let after = EntryId(self.entries.len() as u32);
        let node = &mut self.entries[self.parent.index()];
        node.after = after;
        self.parent = node.parent;
    }

    #[inline(always)]
    fn tokens_before(&mut self, end: u32) {
        while self.next_token < end {
            let token = self.parts.shifted[self.next_token as usize];
            self.next_token += 1;
            if token.is_missing {
                self.push(Kind::Missing(token.kind));
            } else {
                self.leaves_before(token.leaf);
                self.push(Kind::Token(token.kind));
                self.next_leaf += 1;
            }
        }
    }

    /// Puts in the leaves that no shifted token stands for.
    #[inline(always)]
    fn leaves_before(&mut self, end: u32) {
        while self.next_leaf < end {
            let kind = self.parts.leaves[self.next_leaf as usize].kind;
            if kind < self.parts.first_trivia {
                self.error_node(end);
            } else {
                self.push(Kind::Token(kind));
                self.next_leaf += 1;
            }
        }
    }

    #[cold]
    fn error_node(&mut self, end: u32) {
        let leaves = &self.parts.leaves[self.next_leaf as usize..end as usize];
        let trailing_trivia =
            leaves.iter().rev().take_while(|leaf| leaf.kind >= self.parts.first_trivia).count();
        self.parent = self.push(Kind::Node(NodeId::ERROR));
        for leaf in &leaves[..leaves.len() - trailing_trivia] {
            self.push(Kind::Token(leaf.kind));
            self.next_leaf += 1;
        }
        self.close(0);
    }
}
