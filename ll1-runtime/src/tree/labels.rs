//! Under `#[views]`, each child of a node has a *label*, which says what item of the alternative has matched it.
//!
//! A label is 0 at first. When an alternative ends, the children that each of its items has made get that item's
//! offset added, so those from a group keep the order that the group gave them.

use core::ops::Range;

use ll1_format::MAX_LABELS;

use super::entries::{Label, LeafId};
use super::parts::Parts;
use crate::descent::{NodeMark, Relabel};

/// It is on what a separator has made, until its list gets an offset.
const SEPARATOR: u8 = MAX_LABELS as u8;

impl Parts {
    /// For a parse that gave up, whose open alternatives have left their children half labelled.
    #[cold]
    pub(super) fn clear_open_labels(&mut self) {
        let mark = |leaf, branches| NodeMark { previous_end: leaf, next_leaf: leaf, branches };
        self.relabel(mark(LeafId(0), 0), mark(self.next_leaf(), self.branches.len() as u32), Relabel::Clear);
    }

    /// Changes the labels of what lies between two marks and has no parent yet.
    #[inline]
    pub(super) fn relabel(&mut self, from: NodeMark, to: NodeMark, change: Relabel) {
        let change = |Label(label)| match change {
            Relabel::Add { offset, width } => {
                Label(offset + label.checked_sub(SEPARATOR).map_or(label, |inner| width + inner))
            }
            Relabel::Clear => Label::default(),
            Relabel::Mark => Label(label | SEPARATOR),
        };
        let Self { leaves, branches, .. } = self;
        let mut relabel_leaves = |range: Range<LeafId>| {
            let leaves = leaves.get_mut(range.start.0 as usize..range.end.0 as usize).unwrap_or_default();
            leaves.iter_mut().for_each(|leaf| leaf.label = change(leaf.label));
        };
        let (mut end, mut leaves_end) = (to.branches, to.previous_end);
        while end > from.branches {
            let branch = &mut branches[end as usize - 1];
            branch.set_label(change(branch.label()));
            if branch.first < branch.end {
                relabel_leaves(branch.end..leaves_end);
                leaves_end = branch.first;
            }
            end -= 1 + branch.descendants;
        }
        relabel_leaves(from.previous_end..leaves_end);
    }
}
