//! The one source of tokens, for both engines and the tree builder.
//!
//! [`fetch`] is the only caller of a grammar's lexer. A generated parser that needs nothing else calls it directly.
//! [`Source`] adds what the machine and recovery need: positions to go back to, repairs, and the extent of errors.

mod contexts;
mod edit;
pub(crate) mod fetch;
mod lexer;
mod modes;
mod patches;
mod position;
mod slots;
mod tokens;
mod unmatched;

pub(crate) use contexts::Context;
pub(crate) use edit::{Edit, Slot};
pub(crate) use modes::{ModeStack, Modes};
pub(crate) use position::{Fetched, Place};
pub use position::{Position, Token};
pub(crate) use tokens::Source;
