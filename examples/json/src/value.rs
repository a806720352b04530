//! What a JSON text means, and how to write it again.

use std::borrow::Cow;
use std::fmt::{self, Write};

use crate::string::encode;

/// A JSON value, which borrows from its text wherever it can.
///
/// `Display` writes it as JSON, without white space.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value<'src> {
    /// `null`
    Null,
    /// `true` or `false`
    Bool(bool),
    /// A number as it was written, since no machine type holds them all.
    Number(&'src str),
    /// A string, with its escapes decoded.
    String(Cow<'src, str>),
    /// An array.
    Array(Vec<Value<'src>>),
    /// An object's members, in the order in which they were written.
    Object(Vec<Member<'src>>),
}

/// A name and its value.
pub type Member<'src> = (Cow<'src, str>, Value<'src>);

// This recurses, as does dropping a value: the grammar's depth limit keeps both within a stack.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => write!(f, "{value}"),
            Self::Number(digits) => f.write_str(digits),
            Self::String(text) => encode(text, f),
            Self::Array(items) => write_list(f, ['[', ']'], items, Self::fmt),
            Self::Object(members) => write_list(f, ['{', '}'], members, |(name, value), f| {
                encode(name, f)?;
                f.write_char(':')?;
                value.fmt(f)
            }),
        }
    }
}

fn write_list<T>(
    f: &mut fmt::Formatter<'_>,
    [open, close]: [char; 2],
    items: &[T],
    write_item: impl Fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    f.write_char(open)?;
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            f.write_char(',')?;
        }
        write_item(item, f)?;
    }
    f.write_char(close)
}
