//! The JSON that toml-test compares.

use std::fmt::{self, Display, Formatter, Write};

use crate::{Table, Value};

/// Displays a table as JSON without white space, each plain value as `{"type":"integer","value":"1"}`.
#[derive(Clone, Copy, Debug)]
pub struct TaggedJson<'a>(pub &'a Table<'a>);

impl Display for TaggedJson<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_list(f, ['{', '}'], self.0.iter(), |f, (name, value)| {
            write!(f, "\"{}\":", Escaped(name))?;
            write_value(f, value)
        })
    }
}

fn write_value(f: &mut Formatter<'_>, value: &Value<'_>) -> fmt::Result {
    match value {
        Value::String(text) => write_tagged(f, "string", &Escaped(text)),
        Value::Integer(integer) => write_tagged(f, "integer", integer),
        Value::Float(float) if float.is_nan() => write_tagged(f, "float", &"nan"),
        // `Display` would write 1e300 with all its zeros.
        Value::Float(float) => write_tagged(f, "float", &format_args!("{float:?}")),
        Value::Boolean(boolean) => write_tagged(f, "bool", boolean),
        Value::OffsetDateTime(instant) => write_tagged(f, "datetime", instant),
        Value::LocalDateTime(local) => write_tagged(f, "datetime-local", local),
        Value::LocalDate(date) => write_tagged(f, "date-local", date),
        Value::LocalTime(time) => write_tagged(f, "time-local", time),
        Value::Array(items) => write_list(f, ['[', ']'], items.iter(), write_value),
        Value::Table(table) => TaggedJson(table).fmt(f),
    }
}

fn write_tagged(f: &mut Formatter<'_>, tag: &str, value: &dyn Display) -> fmt::Result {
    write!(f, r#"{{"type":"{tag}","value":"{value}"}}"#)
}

fn write_list<T>(
    f: &mut Formatter<'_>,
    [open, close]: [char; 2],
    items: impl Iterator<Item = T>,
    write_item: impl Fn(&mut Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    f.write_char(open)?;
    for (index, item) in items.enumerate() {
        if index > 0 {
            f.write_char(',')?;
        }
        write_item(f, item)?;
    }
    f.write_char(close)
}

/// Text as it stands between JSON's quotes.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(f, r"\{character}"),
            '\n' => f.write_str(r"\n"),
            '\t' => f.write_str(r"\t"),
            // JSON would let U+007F to U+009F stand, but a terminal obeys some of them.
            _ if character.is_control() => write!(f, r"\u{:04x}", u32::from(character)),
            _ => f.write_char(character),
        })
    }
}
