//! The vocabulary of generated parsers: `peek`, `bump`, `expect`, and little more.
//!
//! A rule's function is generic over the parser, so the same code reads straight from the lexer and, if anyone calls
//! `recover_R`, from repaired input. Its bounds are traits with no projections, which rustc checks far faster than the
//! methods of a generic struct. Those take `&mut self`, or they would lose to one in a user's blanket trait.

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
mod nodes;
mod outcome;
mod parser;
mod prefix;
mod stack;
mod steps;
mod tolerate;
mod values;

pub use ahead::Ahead;
pub use choose::{Chooses, Consults};
pub(crate) use entry::note_limit;
pub use entry::{ask_guards, parse, parse_guided, recover, recover_by_machine, repair};
pub use feed::{Backing, Direct, Feed, Guided, LooksAhead};
pub use follower::Follower;
pub use input::Input;
pub use lexed::{Payloads, Said, WithWords, WithoutWords, field, keyword_has_no_value, run_lexer};
pub use lists::{ListId, by_words, push_onto};
pub use live::parse_live;
pub(crate) use nodes::LeafId;
pub use nodes::{NodeMark, Nodes, Relabel};
pub use outcome::Outcome;
pub use parser::Parser;
pub use steps::{Steps, outcome};
pub use tolerate::Tolerates;
pub use values::{Reading, Values};
#[cfg(feature = "std")]
pub(crate) use {
    entry::read_differently,
    lists::Lengths,
    nodes::Treeless,
    outcome::Stop,
    parser::{Failure, first_wanted},
};
