//! The SQL of SQLite 3.40, in a [`grammar`] with no actions, guards or backtracking.
//!
//! ```
//! assert!(sql::check(b"SELECT key, count(*) OVER () FROM temp WHERE row BETWEEN 1 AND 2").is_ok());
//!
//! let tree = sql::syntax_tree(b"SELECT a FROM t ORDER a; SELECT 1 +;");
//! assert_eq!(tree.errors().len(), 2);
//! ```
//!
//! SQLite reads bytes, so names, strings and comments may be in any encoding that extends ASCII.
//!
//! What is refused here is what SQLite calls a syntax error, an unrecognized token or incomplete input.
//! Its other complaints are not looked for: unknown tables, join types or table options, `ON` with no
//! join, `ORDER BY` before `UNION`, and anything that is over one of its limits. `UPDATE` and `DELETE`
//! may have a `LIMIT`, as in a build with `SQLITE_ENABLE_UPDATE_DELETE_LIMIT`. A window may be called
//! `filter` or `indexed`, which SQLite refuses in most places.

mod syntax;

pub use ll1_runtime::Error;
pub use syntax::grammar;

/// Checks the syntax of any number of statements, stopping at the first error.
pub fn check(source: &[u8]) -> Result<(), Error> {
    grammar::parse_script(source)
}

/// The lossless tree of any number of statements, with every syntax error in it.
pub fn syntax_tree(source: &[u8]) -> grammar::Tree<'_> {
    grammar::tree_script(source)
}
