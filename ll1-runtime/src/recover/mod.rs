//! Error recovery: edits the input until it is a sentence of the grammar.
//!
//! The machine runs ahead of the generated parser, which only ever sees tokens that are known to be
//! good. It stops at each guard to hear the answer, and edits nothing before that token afterwards.
//! All work is bounded in steps, so the result is the same on every machine.

mod advice;
mod alignment;
mod credit;
mod habits;
mod indentation;
mod lines;
mod odds;
mod panic;
mod past;
mod quotes;
mod race;
mod recovered;
mod recovery;
mod rehearsal;
mod repair;
mod runs;
mod search;
mod single;
mod spelling;
mod tally;
mod verdict;

pub use recovered::Recovered;
pub use recovery::Recovery;
