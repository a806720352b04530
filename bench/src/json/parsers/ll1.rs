//! ll1, with the grammar written the plain way: no attributes and no scanners.

use ll1_runtime::{Error, ll1_grammar};

use crate::json::value::{Member, Value, unquote};

ll1_grammar! {
    grammar json;

    skip r"[ \t\n\r]+";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    pub rule value -> Value<'src>
        = "null" { Value::Null }
        | "true" { Value::Bool(true) }
        | "false" { Value::Bool(false) }
        | number:NUMBER { Value::Number(number.parse()?) }
        | string:STRING { Value::String(unquote(string)) }
        | "[" items:value ** "," "]" { Value::Array(items) }
        | "{" members:member ** "," "}" { Value::Object(members) };

    rule member -> Member<'src> = key:STRING ":" value:value { (unquote(key), value) };
}

pub fn parse(text: &str) -> Result<Value<'_>, Error> {
    json::parse_value(text)
}
