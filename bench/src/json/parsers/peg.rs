//! rust-peg.
//!
//! It has no lexer. It matches bytes, which is faster than decoding characters, and cuts strings
//! and numbers from the `str` by position. Each token takes the white space after it, so that none
//! is read twice.

use crate::json::value::{Member, Value};

peg::parser! {
    grammar json<'src>(text: &'src str) for [u8] {
        pub rule document() -> Value<'src> = _ value:value() { value }

        rule value() -> Value<'src> = value:bare_value() _ { value }

        rule bare_value() -> Value<'src>
            = string:string() { Value::String(string) }
            / number:number() { Value::Number(number) }
            / "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "[" _ items:value() ** ("," _) "]" { Value::Array(items) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> Member<'src> = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'src str
            = "\"" start:position!() plain() (escape() plain())* end:position!() "\""
              { &text[start..end] }

        rule plain() = quiet! { [^ b'"' | b'\\' | 0..=0x1F]* }

        rule escape()
            = "\\" ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / "u" hex()*<4>)

        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']

        rule number() -> f64
            = start:position!() "-"? ("0" / digits()) ("." digits())? exponent()? end:position!()
              {? text[start..end].parse().or(Err("a number")) }

        rule exponent() = [b'e' | b'E'] [b'+' | b'-']? digits()

        rule digits() = [b'0'..=b'9']+

        rule _ = quiet! { [b' ' | b'\t' | b'\n' | b'\r']* }
    }
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    json::document(text.as_bytes(), text).ok()
}
