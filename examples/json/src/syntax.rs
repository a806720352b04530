//! The grammars of JSON and of JSON Lines, which differ in what a line end is.

use std::borrow::Cow;

use ll1_runtime::ll1_grammar;

use crate::string::decode;
use crate::{Member, Value};

ll1_grammar! {
    /// JSON, as in RFC 8259.
    pub grammar grammar;

    skip r"[ \t\n\r]+";
    include values;
}

ll1_grammar! {
    /// JSON Lines: a value on each line that is not blank.
    pub grammar lines;

    skip r"[ \t]+";
    include values;
    token NEWLINE = newline;

    /// One line.
    #[stream]
    pub rule record -> Value<'src> = value:value NEWLINE { value };

    /// Any number of lines, whose values are dropped.
    pub rule file = record*;
}

ll1_grammar! {
    fragment values;

    #[label("a number")]
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[label("a string")]
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    // JSON has no comments, but people write them. As a token that no rule takes, each is one error.
    #[label("a comment")]
    #[allow(unused)]
    token LINE_COMMENT = r"//.*";
    #[label("a comment")]
    #[allow(unused)]
    token BLOCK_COMMENT = "/*" .. "*/";

    /// A JSON text is any one value.
    #[label("a value")]
    pub rule value -> Value<'src>
        = "null" { Value::Null }
        | "true" { Value::Bool(true) }
        | "false" { Value::Bool(false) }
        | digits:NUMBER { Value::Number(digits) }
        | text:string { Value::String(text) }
        | items:array { Value::Array(items) }
        | members:object { Value::Object(members) };

    rule array -> Vec<Value<'src>> = "[" items:value ** "," "]" { items };

    rule object -> Vec<Member<'src>> = "{" members:member ** "," "}" { members };

    rule member -> Member<'src> = name:string ":" value:value { (name, value) };

    /// With something to stand in for a bad string, the strings after it are checked too.
    #[recover(Cow::Borrowed(""))]
    rule string -> Cow<'src, str> = quoted:STRING { decode(quoted)? };
}
