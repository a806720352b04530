//! Searches for inputs: one that reaches a choice, one that fits two ways, and one that greed would refuse.
//!
//! Each has a bound on its work, so finding nothing proves nothing, unless it says so.

mod ambiguity;
mod example;
mod frontier;
mod greed;
mod reader;

pub(super) use ambiguity::{Tie, fits_once, tie};
pub(super) use example::{Follower, Routes};
pub(super) use greed::{greed_is_harmless, lost_to_greed};

/// The steps that one search may take, and all the searches of one kind together.
const WORK_FOR_ONE: usize = 30_000;
const WORK_FOR_ALL: usize = 300_000;

/// The steps that each of so many searches may take.
pub(super) fn allowance(searches: usize) -> usize {
    WORK_FOR_ONE.min(WORK_FOR_ALL / searches.max(1))
}
