//! Finds, among the nodes of a walk that has failed, the calls that the machine can leap over.

use alloc::vec::Vec;

use super::entries::{Branch, Leaf};
use super::parts::Parts;
use crate::machine::Leap;
use crate::tables::{MAX_LOOKAHEAD, Tables};

/// To read a node of fewer leaves costs less than to leap over it.
const SHORTEST: u32 = 5;

/// A search reads again from the last checkpoint before what it needs, so near the error no leap is long.
const NEAR: u32 = 256;
const LONGEST_IF_NEAR: u32 = 48;

impl Parts {
    /// In the order of the input. The last leaf is the token at which the walk has stopped.
    pub(super) fn leaps(&self, tables: &Tables) -> Vec<Leap> {
        let is_token = |leaf: &Leaf| leaf.kind.0 < tables.width;
        let (mut leaps, mut rest) = (Vec::new(), &self.branches[..]);
        while let [earlier @ .., Branch { first, end, descendants, kind, .. }] = rest {
            let longest = if self.next_leaf().0 - end.0 > NEAR { u32::MAX } else { LONGEST_IF_NEAR };
            let length = end.0.saturating_sub(first.0);
            let (first, end) = (first.0 as usize, end.0 as usize);
            rest = earlier;
            if length < SHORTEST {
                rest = &earlier[..earlier.len() - *descendants as usize];
            } else if let Some(rule) = tables.whole_match(*kind).filter(|_| length <= longest)
                && let Some(unseen) =
                    self.leaves[end..].iter().filter(|leaf| is_token(leaf)).nth(MAX_LOOKAHEAD)
            {
                let tokens = self.leaves[first..end].iter().filter(|leaf| is_token(leaf)).count();
                rest = &earlier[..earlier.len() - *descendants as usize];
                let [start, end, seen] =
                    [&self.leaves[first], &self.leaves[end], unseen].map(|leaf| leaf.start as usize);
                leaps.push(Leap { rule, start, end, tokens, seen });
            }
        }
        leaps.reverse();
        leaps
    }
}
