//! The vocabulary of generated parsers: `peek`, `bump`, `expect`, and little more.
//!
//! A rule's function is generic over its [`Feed`], so the same code parses straight from the lexer
//! and, if anyone calls `recover_R`, from repaired input.

mod ahead;
mod choose;
mod entry;
mod far;
mod feed;
mod follower;
mod input;
mod lexed;
mod lists;
mod live;
mod parser;
mod prefix;
mod stack;
mod tolerate;

pub use ahead::Ahead;
pub(crate) use entry::note_limit;
pub use entry::{ask_guards, parse, parse_guided, recover, repair};
pub use feed::{Backing, Direct, Feed, Guided, LooksAhead};
pub use follower::Follower;
pub use input::Input;
pub use lexed::{Carries, Said, WithWords, WithoutWords, field, keyword_has_no_value, run_lexer};
pub use lists::{ListId, push_onto};
pub use live::parse_live;
pub use parser::{Made, Mark, Outcome, Parser, Stop};
#[cfg(feature = "std")]
pub(crate) use {
    entry::read_differently,
    lists::Lengths,
    parser::{Failure, first_wanted},
};
