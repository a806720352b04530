//! What is JSON, and what it means.

use std::borrow::Cow;

use example_common::testing::on_small_stack;
use json::{Value, parse};
use ll1_runtime::ErrorKind;

fn rewritten(text: &str) -> String {
    parse(text).unwrap().to_string()
}

#[test]
fn every_kind_of_value_is_read() {
    let items = vec![Value::Null, Value::Bool(true), Value::Number("-1.5")];
    let members = vec![
        ("a".into(), Value::Array(items)),
        ("a".into(), Value::String("again".into())),
        ("".into(), Value::Object(Vec::new())),
    ];
    let text = r#" { "a": [null, true, -1.5], "a": "again", "": {} } "#;
    assert_eq!(parse(text).unwrap(), Value::Object(members));
    assert_eq!(rewritten(text), text.replace(' ', ""));
}

#[test]
fn numbers_lose_nothing() {
    let text = "[-0,1E400,0.10000000000000000000001,123456789012345678901234567890]";
    assert_eq!(rewritten(text), text);
}

#[test]
fn escapes_are_decoded() {
    let value = parse(r#""\"\\\/\b\f\n\r\t \u00e9\uD83D\uDE00\u0000 \\u0041""#).unwrap();
    let text = "\"\\/\x08\x0C\n\r\t é😀\0 \\u0041";
    assert_eq!(value, Value::String(text.into()));
    assert_eq!(parse(&value.to_string()).unwrap(), value);
}

#[test]
fn a_string_without_escapes_is_borrowed() {
    assert!(matches!(parse(r#""é""#), Ok(Value::String(Cow::Borrowed("é")))));
}

#[test]
fn control_characters_are_written_as_escapes() {
    assert_eq!(rewritten("\"\\u001B\x7F\u{9B}\""), r#""\u001b\u007f\u009b""#);
}

#[test]
fn half_a_surrogate_pair_is_refused() {
    for string in [r#""\uD83D""#, r#""\uDE00\uD83D""#, r#""\uD83D\n""#, r#""\uD83D\u0041""#] {
        let text = format!("[1, {string}]");
        let error = parse(&text).unwrap_err();
        assert_eq!((error.kind(), &text[error.span()]), (ErrorKind::Action, string));
    }
}

#[test]
fn what_only_looks_like_json_is_refused() {
    let structures = ["", "[1,]", "[,1]", "[1 2]", r#"{"a":1,}"#, "{a:1}", "{1:1}", "{} {}"];
    let numbers = ["01", "+1", "1.", ".5", "1e", "-", "0x1", "NaN", "Infinity"];
    let strings = ["'a'", "\"a", "\"\t\"", "\"\n\"", r#""\x41""#, r#""\u12""#];
    let others = ["True", "nul", "1 // c", "\x0C1", "\u{A0}1", " \u{FEFF}1"];
    for text in [&structures[..], &numbers, &strings, &others].concat() {
        assert_eq!(parse(text).unwrap_err().kind(), ErrorKind::Syntax, "{text}");
    }
}

#[test]
fn errors_speak_of_values_and_strings() {
    for (text, message) in [
        ("[1,]", "1:4: expected a value, found `]`"),
        ("[1}", "1:3: expected `,` or `]`, found `}`"),
        ("{\"a\":1,\n2}", "2:1: expected a string, found `2`"),
    ] {
        assert_eq!(parse(text).unwrap_err().to_string(), message);
    }
}

#[test]
fn whatever_parses_can_be_printed_and_dropped() {
    on_small_stack(|| {
        let deep = format!("{}0{}", r#"{"a":"#.repeat(990), "}".repeat(990));
        assert_eq!(rewritten(&deep), deep);
        let error = parse(&"[".repeat(100_000)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooDeep);
    });
}
