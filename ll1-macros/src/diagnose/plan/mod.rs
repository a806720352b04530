//! One plan of changes for the whole grammar, which is tried as a whole and loses no valid input.
//!
//! Each trial analyses a copy with the changes so far, so the number of trials does not grow with the conflicts.

mod by_hand;
mod changes;
mod header;
mod ladder;
mod others;
mod remedy;
mod risks;

pub(super) use by_hand::{Rewrite, Upshot};
pub(super) use changes::{Attributes, GreedyTarget, rule_of};
pub(super) use header::{Hoisted, MANY_CONFLICTS, hoist};
pub(super) use ladder::{Plan, plan};
pub(super) use others::{Other, others};
pub(super) use remedy::{Fix, Remedy, remedies};
