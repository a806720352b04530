//! A language server for any grammar, over standard input and output.
//!
//! ```no_run
//! ll1_runtime::ll1_grammar! {
//!     grammar nest;
//!     pub rule pair = "(" pair* ")";
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     server::Server::default().with(server::Syntax::new(&["nest"], &nest::GRAMMAR, nest::tree_pair)).run()
//! }
//! ```
//!
//! It gives diagnostics with quick fixes, completion, semantic tokens, folding and selection ranges, and an outline if
//! you write one. Each change is parsed afresh.

#![warn(missing_docs)]

mod completion;
mod diagnostics;
mod document;
mod highlight;
mod outline;
mod ranges;
mod session;
mod source;
mod syntax;
mod transport;

pub use outline::Symbol;
pub use session::Server;
pub use syntax::Syntax;
