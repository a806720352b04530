//! Finds, among the nodes of a walk that has failed, the calls that the machine and the next walk can leap over.

use alloc::vec::Vec;

use super::entries::{Branch, BranchId, Leaf, Links};
use super::parts::Parts;
use crate::machine::Leap;
use crate::tables::{MAX_LOOKAHEAD, Nonterminal, Tables};

/// To read a node of fewer leaves costs less than to leap over it.
const SHORTEST: u32 = 5;

/// How many leaps there is room for at first.
const USUAL_COUNT: usize = 32;

/// A search reads again from the last checkpoint before what it needs, so near the error no leap is long.
const NEAR: u32 = 256;
const LONGEST_IF_NEAR: u32 = 48;

pub(super) struct Finished {
    parts: Parts,
    /// The last in the input comes first.
    calls: Vec<(Leap, BranchId)>,
    /// None of them begins before this offset.
    pub(super) next_start: usize,
}

impl Default for Finished {
    #[inline]
    fn default() -> Self {
        Self { parts: Parts::default(), calls: Vec::new(), next_start: usize::MAX }
    }
}

impl Finished {
    /// The last leaf is the token at which the walk has stopped.
    pub(super) fn new(parts: Parts, tables: &Tables) -> Self {
        let is_token = |leaf: &Leaf| leaf.kind.0 < tables.width;
        let (mut calls, mut rest) = (Vec::with_capacity(USUAL_COUNT), &parts.branches[..]);
        while let [earlier @ .., Branch { first, end, descendants, kind, .. }] = rest {
            let longest = if parts.next_leaf().0 - end.0 > NEAR { u32::MAX } else { LONGEST_IF_NEAR };
            let length = end.0.saturating_sub(first.0);
            let (first, end) = (first.0 as usize, end.0 as usize);
            rest = earlier;
            if length < SHORTEST {
                rest = &earlier[..earlier.len() - *descendants as usize];
            } else if let Some(rule) = tables.whole_match(*kind).filter(|_| length <= longest)
                && let Some(unseen) =
                    parts.leaves[end..].iter().filter(|leaf| is_token(leaf)).nth(MAX_LOOKAHEAD)
            {
                let tokens = parts.leaves[first..end].iter().filter(|leaf| is_token(leaf)).count();
                rest = &earlier[..earlier.len() - *descendants as usize];
                let [start, end, seen] =
                    [&parts.leaves[first], &parts.leaves[end], unseen].map(|leaf| leaf.start as usize);
                calls.push((Leap { rule, start, end, tokens, seen }, BranchId(earlier.len() as u32)));
            }
        }
        Self { parts, calls, next_start: 0 }
    }

    /// In the order of the input.
    pub(super) fn leaps(&self) -> Vec<Leap> {
        self.calls.iter().rev().map(|call| call.0).collect()
    }

    /// Only those that an edit at the offset leaves as they are.
    pub(super) fn before(mut self, offset: usize) -> Self {
        self.calls.drain(..self.calls.partition_point(|(leap, _)| leap.seen > offset));
        self
    }

    /// If a call of the rule at `start` is one of them, adds its leaves and nodes, and gives the offset of its end. The
    /// last of the leaves so far is its first token.
    pub(super) fn copy(&mut self, rule: Nonterminal, start: usize, parts: &mut Parts) -> Option<usize> {
        // Factoring may have written a rule into its caller.
        while self.calls.pop_if(|(leap, _)| leap.start < start).is_some() {}
        let call = self.calls.pop_if(|(leap, _)| (leap.start, leap.rule) == (start, rule));
        self.next_start = self.calls.last().map_or(usize::MAX, |(leap, _)| leap.start);
        let (leap, id) = call?;
        let (own, family) = (self.parts.branch(id), self.parts.descendants(id));
        parts.leaves.pop();
        parts.leaves.extend_from_slice(&self.parts.leaves[own.first.0 as usize..own.end.0 as usize]);
        parts.last_family = parts.branches.len() as u32;
        parts
            .branches
            .extend_from_slice(&self.parts.branches[family.start.0 as usize..family.end.0 as usize]);
        // Its parent has yet to link it and to label it.
        parts.branches.push(Branch { link: Links::NEXT, ..own });
        Some(leap.end)
    }
}
