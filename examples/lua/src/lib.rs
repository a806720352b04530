//! The syntax of Lua 5.4, in a [`grammar`] with no actions, guards or hints for recovery.
//!
//! ```
//! assert!(lua::check(b"local answer <const> = 6 * 7").is_ok());
//!
//! let tree = lua::syntax_tree(b"print(1\nprint(2)");
//! assert_eq!(tree.errors().len(), 1);
//! ```
//!
//! Lua reads bytes, so strings and comments may be in any encoding that extends ASCII.
//!
//! `luac` also refuses some programs whose syntax is right, and these pass here: `break` outside a
//! loop, `...` outside a vararg function, a `goto` with no label in sight, a repeated label, an
//! unknown attribute, assigning to a constant, and anything that is over one of its limits.
//! One program goes the other way: a file that holds only `#`, with no line end, is refused here.

mod long_bracket;
mod syntax;

pub use ll1_runtime::Error;
pub use syntax::grammar;

/// Checks the syntax of a chunk, stopping at the first error.
pub fn check(source: &[u8]) -> Result<(), Error> {
    grammar::parse_chunk(source)
}

/// The lossless tree of a chunk, with every syntax error in it.
pub fn syntax_tree(source: &[u8]) -> grammar::Tree<'_> {
    grammar::tree_chunk(source)
}
