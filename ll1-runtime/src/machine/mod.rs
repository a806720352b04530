//! The table-driven engine. It runs no actions and never recurses.
//!
//! A [`Thread`] is one state of a parse, and is cheap to copy, because threads share their frames and lex for
//! themselves. That is what errors, repair and backtracking stand on.

mod advance;
mod engine;
mod expect;
mod explore;
mod far;
mod fault;
mod frames;
mod frontier;
mod guards;
mod guess;
#[cfg(feature = "std")]
mod item;
mod leap;
mod pairs;
mod prefix;
mod rehearse;
mod step;
mod thread;
mod ways;

pub use engine::Machine;
pub(crate) use engine::{Call, Digest};
pub(crate) use expect::Expectation;
pub(crate) use far::{FarChoices, Question, Role};
pub(crate) use fault::{Checkpoints, Fault};
pub(crate) use guards::{Answer, Answered};
#[cfg(feature = "std")]
pub(crate) use item::Scanned;
pub(crate) use leap::Leap;
pub(crate) use pairs::Pair;
pub(crate) use rehearse::Rehearsed;
pub(crate) use thread::{Halt, Limit, Observer, Thread};
