//! What generated lexers are made of. A lexer is a pure function from a place in the text to a [`Lexeme`].

mod automaton;
mod contest;
mod keywords;
mod lexeme;
mod lines;
mod long;
#[cfg_attr(not(feature = "std"), allow(dead_code, reason = "only a stream acts on a doubt"))]
mod reach;
mod runs;
mod tape;
mod wanted;

pub use automaton::Automaton;
pub use contest::{Contest, Rank, literal, raw, unmatched, with_look_ahead};
pub use keywords::{KeywordEntry, KeywordList, Keywords};
pub use lexeme::{Flaw, Kinds, Lexeme};
#[cfg(feature = "std")]
pub(crate) use lines::BYTE_ORDER_MARK;
pub use lines::content_start;
pub(crate) use lines::{is_line_break, line_end, line_start};
pub use long::{Delimited, scan};
pub(crate) use reach::Doubt;
pub use reach::{Prospect, Reach, Reaches};
pub use runs::{run_in_class, run_until, run_while};
pub use tape::{EntryId, Tape};
pub use wanted::{Bits, Wanted};
