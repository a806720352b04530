//! Slips that people make, and what is said of them.

use json::Error;

fn only_error(text: &str) -> Error {
    let errors = json::grammar::recover_value(text).errors;
    assert_eq!(errors.len(), 1, "{errors:?}");
    errors[0].clone()
}

fn fixed(text: &str) -> Option<String> {
    let (error, mut text) = (only_error(text), String::from(text));
    text.replace_range(error.fix()?.span(), error.fix()?.text());
    Some(text)
}

#[test]
fn what_is_sure_is_fixed() {
    assert_eq!(fixed("[1, 2,]").unwrap(), "[1, 2]");
    assert_eq!(fixed(r#"{"ok": True}"#).unwrap(), r#"{"ok": true}"#);
    assert_eq!(fixed(r#"{"a" = null}"#).unwrap(), r#"{"a" : null}"#);
    assert_eq!(fixed("[nulll]").unwrap(), "[null]");
}

#[test]
fn no_kind_of_value_is_picked() {
    for text in [r#"{"a": 'x'}"#, r#"{"a": }"#] {
        let drawn = only_error(text).render("a.json", text);
        assert!(
            fixed(text).is_none() && drawn.contains("expected a value") && !drawn.contains("number"),
            "{drawn}"
        );
    }
}
