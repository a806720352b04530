//! JSON as RFC 8259 defines it, and nothing more: no comments, last commas or `NaN`.
//!
//! ```
//! let value = json::parse(r#"{ "pi": 3.14159265358979323846, "face": "\ud83d\ude00" }"#)?;
//! assert_eq!(value.to_string(), r#"{"pi":3.14159265358979323846,"face":"😀"}"#);
//! # Ok::<(), json::Error>(())
//! ```
//!
//! Where the RFC leaves a choice, a byte-order mark is ignored, a repeated name is kept, half a
//! surrogate pair is an error, and values nest up to ll1's default depth.

mod string;
mod syntax;
mod value;

pub use ll1_runtime::Error;
pub use syntax::{grammar, lines};
pub use value::{Member, Value};

/// Reads one JSON text, stopping at the first error.
pub fn parse(text: &str) -> Result<Value<'_>, Error> {
    grammar::parse_value(text)
}
