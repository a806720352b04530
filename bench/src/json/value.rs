//! The value that every parser builds.

/// A string is the text between its quotes, with its escapes checked but not decoded.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'src> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'src str),
    Array(Vec<Value<'src>>),
    Object(Vec<Member<'src>>),
}

pub type Member<'src> = (&'src str, Value<'src>);

pub fn unquote(string: &str) -> &str {
    &string[1..string.len() - 1]
}
