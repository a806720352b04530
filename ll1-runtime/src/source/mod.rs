//! The one source of tokens, for both engines and the tree builder.
//!
//! [`fetch`] is the only caller of a grammar's lexer. A generated parser that needs nothing else calls it directly.
//! [`Source`] adds what the machine and recovery need: positions to go back to, repairs, and the extent of errors.

mod contexts;
mod edit;
pub(crate) mod fetch;
mod leaves;
mod lexer;
mod lines;
mod marginal;
mod modes;
mod nesting;
mod offside;
mod patches;
mod position;
#[allow(missing_docs, reason = "only generated code uses it")]
mod reader;
mod slots;
mod state;
mod store;
mod tokens;
mod unmatched;
mod window;

pub(crate) use contexts::Context;
#[cfg(feature = "std")]
pub(crate) use contexts::Contexts;
pub(crate) use edit::{Edit, Slot};
pub(crate) use leaves::Leaves;
pub(crate) use position::{Fetched, Place, Spot};
pub use position::{Position, Token};
pub use reader::{Reader, Sorted, read};
pub use state::LexState;
pub(crate) use state::Line;
pub(crate) use store::{Ending, Store};
pub(crate) use tokens::Source;
