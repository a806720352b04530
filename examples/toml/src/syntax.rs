//! The grammar.

use std::borrow::Cow;

use ll1_runtime::ll1_grammar;

use crate::builder::Slot;
use crate::key::Key;
use crate::{Builder, Table, Value, datetime, number, string};

ll1_grammar! {
    /// TOML 1.0.
    ///
    /// The rules say which tokens can come, so `1.5` is a dotted key before `=` and a float after it,
    /// and `[[` is one token at the start of a line and two in a value.
    #[contextual]
    pub grammar grammar(tables: &mut Builder<'src>);

    skip r"[ \t]+";
    skip COMMENT = r"#[^\x00-\x08\x0A-\x1F\x7F]*";

    #[label("a line end")]
    token NEWLINE = r"\r?\n";
    // TOML has no such line end, but old files do. As a token that no rule takes, it is named in errors.
    #[label("a carriage return without a line feed")]
    #[allow(unused)]
    token LONE_RETURN = "\r";

    #[label("a key")]
    token BARE_KEY = r"[A-Za-z0-9_-]+";

    // These take any escape and any control character, so that decoding can say what is wrong with it.
    // Two quotes before a third are no empty string, even if the long string is never closed.
    #[label("a string")]
    token BASIC_STRING = r#""([^"\\\r\n]|\\.)+"|""(?!")"#;
    #[label("a string")]
    token LITERAL_STRING = r"'[^'\r\n]+'|''(?!')";
    #[label("a multi-line string")]
    token LONG_BASIC_STRING = r#"(?s)"""("{0,2}([^"\\]|\\.))*"{3,5}"#;
    #[label("a multi-line string")]
    token LONG_LITERAL_STRING = r"'''('{0,2}[^'])*'{3,5}";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
    pattern HEXADECIMAL = r"0x[0-9A-Fa-f](_?[0-9A-Fa-f])*";
    pattern OCTAL = r"0o[0-7](_?[0-7])*";
    pattern BINARY = r"0b[01](_?[01])*";
    pattern FRACTION = r"\.(?&DIGITS)";
    pattern EXPONENT = r"[Ee][+-]?(?&DIGITS)";

    #[label("an integer")]
    token INTEGER = r"(?&DECIMAL)|(?&HEXADECIMAL)|(?&OCTAL)|(?&BINARY)";
    #[label("a float")]
    token FLOAT = r"(?&DECIMAL)((?&FRACTION)(?&EXPONENT)?|(?&EXPONENT))|[+-]?(inf|nan)";

    pattern DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
    pattern TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";
    pattern OFFSET = r"[Zz]|[+-][0-9]{2}:[0-9]{2}";

    #[label("a date and time")]
    token OFFSET_DATE_TIME = r"(?&DATE)[Tt ](?&TIME)(?&OFFSET)";
    #[label("a date and time")]
    token LOCAL_DATE_TIME = r"(?&DATE)[Tt ](?&TIME)";
    #[label("a date")]
    token LOCAL_DATE = r"(?&DATE)";
    #[label("a time")]
    token LOCAL_TIME = r"(?&TIME)";

    /// A document is a table, written one header or pair to a line.
    pub rule document -> Table<'src> = (header | pair | ()) ++ NEWLINE { tables.finish() };

    #[label("a table header")]
    rule header = "[" table_key "]" | "[[" array_key "]]";

    rule pair = slot:value_key "=" value:value { tables.fill(slot, value) };

    // An error marks the alternative whose action failed, so each use of a key has a rule to itself.
    #[inline]
    #[recover(tables.open_nameless())]
    rule table_key = key:key { tables.open_table(key)? };

    #[inline]
    #[recover(tables.open_nameless())]
    rule array_key = key:key { tables.open_array_item(key)? };

    #[inline]
    #[recover(None)]
    rule value_key -> Option<Slot<'src>> = key:key { Some(tables.reserve(key)?) };

    rule key -> Key<'src> = first:name rest:("." next:name { next })* { Key::new(first, rest) };

    #[inline]
    #[label("a key")]
    rule name -> Cow<'src, str>
        = bare:BARE_KEY { bare.into() }
        | quoted:BASIC_STRING { string::basic(quoted)? }
        | quoted:LITERAL_STRING { string::literal(quoted)? };

    /// With something to stand in for a bad value, the rest of the document is checked too.
    #[label("a value")]
    #[recover(Value::Boolean(false))]
    rule value -> Value<'src>
        = quoted:BASIC_STRING { Value::String(string::basic(quoted)?) }
        | quoted:LITERAL_STRING { Value::String(string::literal(quoted)?) }
        | quoted:LONG_BASIC_STRING { Value::String(string::long_basic(quoted)?) }
        | quoted:LONG_LITERAL_STRING { Value::String(string::long_literal(quoted)?) }
        | digits:INTEGER { Value::Integer(number::integer(digits)?) }
        | digits:FLOAT { Value::Float(number::float(digits)?) }
        | "true" { Value::Boolean(true) }
        | "false" { Value::Boolean(false) }
        | text:OFFSET_DATE_TIME { Value::OffsetDateTime(datetime::offset_date_time(text)?) }
        | text:LOCAL_DATE_TIME { Value::LocalDateTime(datetime::date_time(text)?) }
        | text:LOCAL_DATE { Value::LocalDate(datetime::date(text)?) }
        | text:LOCAL_TIME { Value::LocalTime(datetime::time(text)?) }
        | items:array { Value::Array(items) }
        | table:inline_table { Value::Table(table) };

    /// An array may run over lines, and may end in a comma.
    rule array -> Vec<Value<'src>>
        = "[" NEWLINE* #[trailing] items:(item:value NEWLINE* { item }) ** ("," NEWLINE*) "]" { items };

    /// An inline table may do neither.
    rule inline_table -> Table<'src>
        = ("{" { tables.open_inline() }) pair ** "," "}" { tables.close_inline() };
}
