//! Wirth's PL/0, as the model of a small language built with ll1.
//!
//! The [`grammar`] builds a typed [`ast`], the compiler resolves its names and lays it out as
//! instructions, and a stack machine runs those. An error at any stage points into the source.
//!
//! ```
//! let program = pl0::Program::compile("var n; begin ? n; ! n * n end.").unwrap();
//! assert_eq!(program.output_for("12")?, [144]);
//! # Ok::<(), pl0::Error>(())
//! ```
//!
//! Keywords may be in any case, while `n` and `N` are two names. Comments are `{ so }` or `(* so *)`.
//! Numbers have 64 bits, division rounds toward zero, and variables begin at 0. A procedure sees
//! itself and what was declared before it. `?` reads the next word of the input, and `!` writes a line.

pub mod ast;
mod code;
mod compiler;
mod fault;
mod input;
mod machine;
mod program;
mod scope;
mod syntax;

pub use ll1_runtime::Error;
pub use program::{Program, RunError};
pub use syntax::grammar;
