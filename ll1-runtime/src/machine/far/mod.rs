//! `#[lookahead(*)]`: all the readings of a choice are run side by side, until they agree on an alternative.
//!
//! Readings that make the same call at the same token share it, so their number stays polynomial. Two that have the
//! same rest to read are one, which keeps the better rank.

mod guide;
mod interner;
mod moves;
mod predict;
mod predictor;
mod stacks;
mod state;

pub(crate) use state::{Far, FarChoices, Outcome, Question, Role, View};
