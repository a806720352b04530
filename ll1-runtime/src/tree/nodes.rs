//! How a walk's nodes and labels go into the tree that its feed is making.

use super::entries::{Label, LeafId, Links};
use super::record::{MayReplay, Recording};
use crate::descent::{NodeMark, Nodes, Parser, Relabel};
use crate::language::Language;
use crate::lex::Bits;
use crate::tables::{NodeId, Nonterminal, Terminal};

impl<'src, L: Language, R: MayReplay<'src, L>> Nodes for Parser<'src, L, Recording<R>> {
    #[inline(always)]
    fn node_mark(&mut self) -> NodeMark {
        let Recording { parts, previous_end, .. } = &self.feed;
        NodeMark {
            previous_end: *previous_end,
            next_leaf: LeafId(parts.next_leaf().0.wrapping_sub(1)),
            branches: parts.branches.len() as u32,
        }
    }

    #[inline(always)]
    fn leaps(&mut self, rule: Nonterminal) -> bool {
        !R::IS_GUIDED && self.token.start >= self.feed.finished.next_start && self.leap(rule)
    }

    #[inline]
    fn take_as(&mut self, kind: Terminal) {
        if let Some(leaf) = self.feed.parts.leaves.last_mut() {
            leaf.kind = kind;
        }
    }

    #[inline(always)]
    fn node(&mut self, kind: NodeId, start: NodeMark) {
        if L::IS_VAST { self.node_by_call(kind, start) } else { self.node_in_place(kind, start) }
    }

    fn node_under(&mut self, kind: NodeId, start: NodeMark, above: &mut [&mut NodeMark]) {
        if self.has_stopped {
            return;
        }
        let after = R::IS_GUIDED.then_some(start.previous_end);
        let first = self.first_leaf(start.next_leaf, after, start.branches, above[0].previous_end);
        let (leaves, family) = (first..above[0].previous_end, start.branches..above[0].branches);
        self.feed.parts.insert_branch(leaves, family, kind, Links::of::<L>());
        above.iter_mut().for_each(|mark| mark.branches += 1);
    }

    #[inline(always)]
    fn relabel(&mut self, from: NodeMark, to: NodeMark, change: Relabel) {
        if !self.has_stopped {
            self.feed.parts.relabel(from, to, change);
        }
    }

    #[inline(always)]
    fn label_node(&mut self, end: NodeMark, label: u8) {
        if !self.has_stopped {
            self.feed.parts.branches[end.branches as usize - 1].set_label(Label(label));
        }
    }

    #[inline(always)]
    fn label_token(&mut self, end: NodeMark, label: u8) {
        if !self.has_stopped {
            self.feed.parts.leaves[end.previous_end.0 as usize - 1].label = Label(label);
        }
    }
}

impl<'src, L: Language, R: MayReplay<'src, L>> Parser<'src, L, Recording<R>> {
    #[inline(never)]
    fn leap(&mut self, rule: Nonterminal) -> bool {
        let Recording { finished, parts, .. } = &mut self.feed;
        let Some(end) = (!self.has_stopped).then(|| finished.copy(rule, self.token.start, parts)).flatten()
        else {
            return false;
        };
        self.token.end = end;
        self.advance(L::Wanted::EMPTY);
        true
    }

    #[inline(never)]
    fn node_by_call(&mut self, kind: NodeId, start: NodeMark) {
        self.node_in_place(kind, start);
    }

    #[inline(always)]
    fn node_in_place(&mut self, kind: NodeId, start: NodeMark) {
        let branches = &self.feed.parts.branches;
        // The rare cases share one call, so the usual one makes none.
        let marked = if R::IS_GUIDED { start.previous_end } else { start.next_leaf };
        if (marked < self.feed.disturbed) | (branches.len() == branches.capacity()) {
            return self.rare_node(
                kind,
                start.next_leaf,
                R::IS_GUIDED.then_some(start.previous_end),
                start.branches,
            );
        }
        self.push_branch(kind, start.next_leaf, start.branches);
    }

    #[cold]
    #[inline(never)]
    fn rare_node(&mut self, kind: NodeId, marked: LeafId, after: Option<LeafId>, first_descendant: u32) {
        if self.has_stopped {
            return;
        }
        let first = self.first_leaf(marked, after, first_descendant, self.feed.previous_end);
        self.push_branch(kind, first, first_descendant);
    }

    #[inline(always)]
    fn push_branch(&mut self, kind: NodeId, first: LeafId, first_descendant: u32) {
        self.feed.parts.push_branch(first..self.feed.previous_end, first_descendant, kind, Links::of::<L>());
    }

    /// Where a node begins, which a repair may have moved since its mark was made.
    #[inline(always)]
    fn first_leaf(
        &mut self,
        marked: LeafId,
        after: Option<LeafId>,
        first_descendant: u32,
        end: LeafId,
    ) -> LeafId {
        let Some(replay) = self.feed.replay.get_mut() else { return marked };
        replay
            .begin_node(&mut self.feed.parts, after.unwrap_or(marked), first_descendant, end)
            .unwrap_or(marked)
    }
}
