//! TOML 1.0, read into typed values.
//!
//! ```
//! use toml::Value;
//!
//! let table = toml::parse("1.5 = 1.5\nport = 8_080")?;
//! assert_eq!(table.get("port"), Some(&Value::Integer(8080)));
//! assert!(matches!(table.get("1"), Some(Value::Table(_))));
//!
//! let error = toml::parse("port = 1\nport = 2").unwrap_err();
//! assert_eq!(error.to_string(), "2:1: `port` is already defined");
//! # Ok::<(), toml::Error>(())
//! ```
//!
//! Where the specification leaves a choice, a byte-order mark is ignored, `\r\n` in a multi-line string
//! becomes `\n`, a time is cut to nanoseconds, and a float that overflows is an error. Values nest up to
//! ll1's default depth, and headers and dotted keys up to [`MAX_KEY_DEPTH`].

mod builder;
mod datetime;
mod key;
mod number;
mod redefinition;
mod string;
mod syntax;
mod table;
mod tagged;
mod value;

pub use builder::{Builder, MAX_KEY_DEPTH};
pub use datetime::{Date, DateTime, OffsetDateTime, Time};
pub use ll1_runtime::{Error, Recovered};
pub use syntax::grammar;
pub use table::Table;
pub use tagged::TaggedJson;
pub use value::Value;

/// Reads a document, stopping at the first error.
pub fn parse(text: &str) -> Result<Table<'_>, Error> {
    grammar::parse_document(text, &mut Builder::default())
}

/// Reads a document to its end, and finds every error.
pub fn recover(text: &str) -> Recovered<Table<'_>> {
    grammar::recover_document(text, &mut Builder::default())
}

/// The lossless tree of any text. Its errors are those of syntax alone: it decodes no key or value.
pub fn syntax_tree(text: &str) -> grammar::Tree<'_> {
    grammar::tree_document(text, &mut Builder::default())
}
