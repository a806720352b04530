//! What is TOML, and what it means.

use std::borrow::Cow;

use example_common::testing::on_small_stack;
use ll1_runtime::ErrorKind;
use toml::{Date, DateTime, MAX_KEY_DEPTH, OffsetDateTime, TaggedJson, Time, Value, parse, recover};

#[track_caller]
fn assert_value(text: &str, value: Value<'_>) {
    assert_eq!(parse(&format!("a = {text}")).unwrap().get("a"), Some(&value));
}

/// The text that each error marks, and its message without the position.
fn faults(text: &str) -> Vec<(&str, String)> {
    let message = |error: &toml::Error| error.to_string().split_once(": ").unwrap().1.to_owned();
    recover(text).errors.iter().map(|error| (&text[error.span()], message(error))).collect()
}

fn dotted(names: usize) -> String {
    vec!["a"; names].join(".")
}

#[test]
fn numbers_are_read_in_every_form() {
    for (text, integer) in
        [("-0", 0), ("+1_000", 1000), ("0xdead_BEEF", 0xDEAD_BEEF), ("0o17", 15), ("0b11", 3)]
    {
        assert_value(text, Value::Integer(integer));
    }
    assert_value("-9223372036854775808", Value::Integer(i64::MIN));
    for (text, float) in
        [("1_0.2_5", 10.25), ("-1E+0_2", -100.0), ("1e-999", 0.0), ("-inf", f64::NEG_INFINITY)]
    {
        assert_value(text, Value::Float(float));
    }
}

#[test]
fn dates_and_times_are_of_four_kinds() {
    let date = Date { year: 2000, month: 2, day: 29 };
    let time = Time { hour: 23, minute: 59, second: 60, nanosecond: 123_456_789 };
    let local = DateTime { date, time };
    assert_value("2000-02-29 # no time", Value::LocalDate(date));
    assert_value("23:59:60.1234567899", Value::LocalTime(time));
    assert_value("2000-02-29 23:59:60.123456789", Value::LocalDateTime(local));
    for (offset, offset_minutes) in [("z", 0), ("-00:30", -30), ("+05:45", 345)] {
        let instant = OffsetDateTime { local, offset_minutes };
        assert_value(&format!("2000-02-29t23:59:60.123456789{offset}"), Value::OffsetDateTime(instant));
        assert_eq!(instant.to_string(), format!("2000-02-29T23:59:60.123456789{}", offset.to_uppercase()));
    }
}

#[test]
fn strings_are_decoded() {
    for (quoted, text) in [
        (r#""\b\t\n\f\r\"\\ \u00e9\U0001F600""#, "\x08\t\n\x0C\r\"\\ é😀"),
        (r"'C:\new'", r"C:\new"),
        ("\"\"\"\r\none \\ \r\n\n  two\r\n\"\"\"\"\"", "one two\n\"\""),
        ("'''\n\n''\\\n''''", "\n''\\\n'"),
        ("''''''", ""),
        ("\"\"", ""),
    ] {
        assert_value(quoted, Value::String(text.into()));
    }
}

#[test]
fn a_string_without_escapes_is_borrowed() {
    let table = parse("a = \"é\"\nb = '\\'\nc = \"\"\"\n1\n2\"\"\"").unwrap();
    assert!(table.iter().all(|(_, value)| matches!(value, Value::String(Cow::Borrowed(_)))));
}

#[test]
fn what_would_be_a_value_is_a_key_in_its_place() {
    let table = parse("true = true\n1.5 = [[1.5]]\n2000-01-01 = 1\n[[inf]]\n0x = inf").unwrap();
    let text = r#"{"true": Boolean(true), "1": Table({"5": Array([Array([Float(1.5)])])}), "#.to_owned()
        + r#""2000-01-01": Integer(1), "inf": Array([Table({"0x": Float(inf)})])}"#;
    assert_eq!(format!("{table:?}"), text);
}

#[test]
fn keys_keep_the_order_of_the_document() {
    let table = parse("z = {}\n[m.y]\n[a]\n[m]\nb.c = {}\n[m.b.a]").unwrap();
    assert_eq!(TaggedJson(&table).to_string(), r#"{"z":{},"m":{"y":{},"b":{"c":{},"a":{}}},"a":{}}"#);
}

#[test]
fn headers_and_dotted_keys_make_what_inline_tables_do() {
    for (text, inline) in [
        ("[[a]]\n[a.b]\n[[a]]\n[a.b]\n[[a.c]]", "a = [{ b = {} }, { b = {}, c = [{}] }]"),
        (
            "a.b = 1\nc = 2\n'a' . \"d\" = { e.f = 3, e.g = 4 }",
            "c = 2\na = { b = 1, d.e = { f = 3, g = 4 } }",
        ),
        ("[a.b.c]\n[a]\nb.d = 1", "a.b = { c = {}, d = 1 }"),
    ] {
        assert_eq!(parse(text).unwrap(), parse(inline).unwrap());
    }
}

#[test]
fn a_redefinition_is_refused_at_its_key() {
    for (text, key, message) in [
        ("a = 1\n\"\\u0061\" = 2", "\"\\u0061\"", "`a` is already defined"),
        ("t = { 'x y'.b = 1, 'x y'.b = 2 }", "'x y'.b", "`\"x y\".b` is already defined"),
        ("a = 1\na.b = 2", "a.b", "`a` already has a value, which is not a table"),
        ("[a]\n[ a ]", "a", "`a` is already defined, by an earlier header"),
        ("a.b.c = 1\n[a.b]", "a.b", "`a.b` is already defined, by a dotted key"),
        ("[a.b.c]\n[a]\nb.d = 1\n[a.b]", "a.b", "`a.b` is already defined, by a dotted key"),
        ("[a.b]\n[a]\nb.c = 1", "b.c", "`b` has its own header, so a dotted key cannot add to it"),
        ("a = {}\n[a.b]", "a.b", "`a` is an inline table, so nothing can be added to it"),
        ("a = [{}]\n[[a]]", "a", "`a` is an array that was given with `=`, so nothing can be added to it"),
        ("[a.b]\n[[a]]", "a", "`a` is already a table, not an array of tables"),
        ("[[a]]\n[a]", "a", "`a` is an array of tables, so its header needs double brackets"),
        ("[[a.b]]\n[a]\nb.c = 1", "b.c", "`b` is an array of tables, which a dotted key cannot add to"),
    ] {
        assert_eq!(faults(text), [(key, message.to_owned())]);
    }
}

#[test]
fn an_impossible_value_is_refused_at_its_place() {
    for (value, message) in [
        ("9223372036854775808", "this integer does not fit in 64 bits, with its sign"),
        ("0x8000000000000000", "this integer does not fit in 64 bits, with its sign"),
        ("1e309", "this float is too large for 64 bits"),
        ("1900-02-29", "a day of 1900-02 must be from 01 to 28, not 29"),
        ("2000-00-01T00:00:00", "the month must be from 01 to 12, not 00"),
        ("24:00:00", "the hour must be from 00 to 23, not 24"),
        ("2000-01-01T00:00:00+01:60", "the minutes of an offset must be from 00 to 59, not 60"),
        (r#""\e""#, r"`\e` is not an escape; for a backslash, write `\\`"),
        (r#""""\ a""""#, r"a backslash cannot escape U+0020; write `\\`"),
        (r#""C:\Users""#, r"`\U` needs 8 hexadecimal digits; for a backslash, write `\\`"),
        (r#""\u+12é""#, r"`\u` needs 4 hexadecimal digits; for a backslash, write `\\`"),
        (r#""\uD800""#, r"`\uD800` is not a Unicode scalar value"),
        ("'''\r'''", r#"this string has the control character U+000D; write `\u000D` between `"`"#),
    ] {
        assert_eq!(faults(&format!("a = [1, {value}]")), [(value, message.to_owned())]);
    }
}

#[test]
fn what_only_looks_like_toml_is_refused() {
    let lines =
        ["a", "a =\n1", "a = 1 b = 2", "a. = 1", "é = 1", "[ [a] ]", "[[a] ]", "'''a''' = 1", "# \0", "\r"];
    let values =
        ["01", "1.", ".5", "1__0", "+0x1", "True", "12:30", "[,]", "{a = 1,}", "{\n}", "'\n'", "\"\"\""];
    for text in lines.map(String::from).into_iter().chain(values.map(|value| format!("a = {value}"))) {
        assert_eq!(parse(&text).unwrap_err().kind(), ErrorKind::Syntax, "{text}");
    }
}

#[test]
fn a_bad_key_spoils_nothing_after_it() {
    let marked = |text| faults(text).into_iter().map(|(marked, _)| marked).collect::<Vec<_>>();
    assert_eq!(marked("[a]\nx = 1\n[a]\nx = 1\ny = 1\ny = 2"), ["a", "y"]);
    assert_eq!(marked("x = 1\n[]\nx = 1\n[\"\\q\"]\nx = 1"), ["]", "\"\\q\""]);
    assert_eq!(
        marked("a.b = 1\na.b.c = { d = 1, d = 2 }\nb = 1\na.b = 2\nb = 2"),
        ["a.b.c", "d", "a.b", "b"]
    );
    assert_eq!(marked("a = { b = , c = 1 }\nc = 1\na = 1"), [",", "a"]);
}

// These would take minutes if each key, or each error, were compared with all those before it.
#[test]
fn large_documents_are_read() {
    const COUNT: usize = 100_000;
    for line in ["k# = 1\n", "[k#]\n", "[[k#]]\n", "k#.a = 1\n"] {
        let text: String = (0..COUNT).map(|number| line.replace('#', &number.to_string())).collect();
        let table = parse(&text).unwrap();
        assert_eq!(table.len(), COUNT);
        assert!(table.get("k0").is_some() && table.get("k99999").is_some() && table.get("k").is_none());
    }
    assert_eq!(recover(&"a = 1\n".repeat(COUNT)).errors.len(), COUNT - 1);
}

#[test]
fn keys_nest_only_so_deep() {
    for line in ["# = 1", "[#]", "[[#]]"] {
        assert!(parse(&line.replace('#', &dotted(MAX_KEY_DEPTH))).is_ok());
        for key in [dotted(MAX_KEY_DEPTH + 1), dotted(100_000)] {
            let message = "this key is nested more than 256 deep".to_owned();
            assert_eq!(faults(&line.replace('#', &key)), [(&*key, message)]);
        }
    }
    // The depths of keys inside each other add up.
    let key = dotted(MAX_KEY_DEPTH / 2 + 1);
    assert!(parse(&format!("[{key}]\n{key} = 1")).is_err());
    assert!(parse(&format!("{key} = [{{ {key} = 1 }}]")).is_err());
}

#[test]
fn whatever_parses_can_be_printed_and_dropped() {
    on_small_stack(|| {
        let headers: String = (1..=MAX_KEY_DEPTH).map(|names| format!("[[{}]]\n", dotted(names))).collect();
        let deepest = format!("{headers}b = {}1{}", "{ a = ".repeat(990), "}".repeat(990));
        let table = parse(&deepest).unwrap();
        assert_eq!(table.clone(), table);
        assert!(
            TaggedJson(&table).to_string().contains("integer") && format!("{table:?}").contains("Integer")
        );
        for opener in ["[", "{ a = "] {
            let text = format!("a = {}", opener.repeat(100_000));
            assert_eq!(parse(&text).unwrap_err().kind(), ErrorKind::TooDeep);
            assert!(!recover(&text).errors.is_empty());
        }
    });
}
