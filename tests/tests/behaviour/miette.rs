//! The `miette` feature.

use std::fmt;
use std::ops::Range;

use ll1_runtime::{Error, ll1_grammar};
use miette::{Diagnostic, NarratableReportHandler, Report};
use pretty_assertions::assert_eq;

ll1_grammar! {
    grammar nest;

    skip " ";

    pub rule list = "(" list* ")" | "x" ";";
}

#[test]
fn the_labels_are_the_error_and_the_open_bracket() {
    let error = nest::parse_list("( x; ;").unwrap_err();
    let labels: Vec<_> =
        error.labels().unwrap().map(|label| (label.offset(), label.len(), label.primary())).collect();
    assert_eq!(labels, [(5, 1, true), (0, 1, false)]);
}

#[test]
fn a_report_shows_the_attached_source() {
    let src = "( x )";
    let report = Report::new(nest::parse_list(src).unwrap_err()).with_source_code(src);
    let mut text = String::new();
    NarratableReportHandler::new().render_report(&mut text, report.as_ref()).unwrap();
    assert!(text.contains("expected `;`, found `)`") && text.contains(src), "{text}");
}

ll1_grammar! {
    grammar bytes;

    skip r"\s+";
    token NUMBER = r"[0-9]+";

    pub rule list = "[" byte ** "," "]";
    rule byte -> u8 = digits:NUMBER { digits.parse()? } | "é" { 0 };

    pub rule nothing = () { Err("something is needed")? };
}

const END: &str = "the input ends after this";

/// Where the label with this text is.
fn place_of(error: &Error, text: &str) -> Option<Range<usize>> {
    let label = error.labels()?.find(|label| label.label() == Some(text))?;
    Some(label.offset()..label.offset() + label.len())
}

/// What a report says before it comes to the source.
fn story(error: &Error) -> Vec<String> {
    let mut text = String::new();
    NarratableReportHandler::new().render_report(&mut text, error).unwrap();
    text.lines().filter(|line| !line.contains("severity")).map(|line| line.trim().into()).collect()
}

#[test]
fn the_end_of_the_input_is_marked_on_its_last_character() {
    for (src, last) in [("[1", 1..2), ("[", 0..1), ("[é", 1..3), ("[1\n", 2..3), ("[1\r\n", 2..4)] {
        let error = bytes::parse_list(src).unwrap_err();
        assert_eq!(place_of(&error, END), Some(last), "{src:?}");
        let primary = error.labels().unwrap().find(|label| label.primary()).unwrap();
        assert_eq!(primary.offset(), error.span().start, "{src:?}");
    }
    assert_eq!(place_of(&bytes::parse_list("[1 2").unwrap_err(), END), None);
}

#[test]
fn any_kind_of_error_is_marked_at_the_end() {
    assert_eq!(place_of(&bytes::parse_nothing(" ").unwrap_err(), END), Some(0..1));
    assert_eq!(place_of(&bytes::recover_nothing(" ").errors[0], END), Some(0..1));
    assert_eq!(place_of(&Error::new(b"a\xE2\x82", 3..3, "cut short"), END), Some(2..3));
    assert_eq!(place_of(&Error::new("ab", 7..9, "far away"), END), Some(1..2));
}

#[test]
fn a_repair_at_the_end_is_shown() {
    let error = |src| bytes::recover_list(src).errors.remove(0);
    assert_eq!(place_of(&error("[1"), &format!("{END}: insert `]` here")), Some(1..2));
    assert_eq!(place_of(&error("[1\n"), "insert `]` here"), Some(2..2));
    assert_eq!(error("").help().unwrap().to_string(), "the input is empty");
    assert!(error("[1").help().is_none());
}

#[test]
fn a_repair_of_the_wrong_token_is_the_text_of_its_label() {
    let error = bytes::recover_list("[1]]").errors.remove(0);
    let labels: Vec<_> = error.labels().unwrap().collect();
    assert_eq!(labels, [miette::LabeledSpan::new_primary_with_span(Some("remove this".into()), 3..4)]);
}

#[test]
fn the_cause_of_a_failed_action_is_told_once() {
    let error = bytes::parse_list("[300]").unwrap_err();
    let message = "1:2: number too large to fit in target type";
    assert_eq!(story(&error), [message, "Caused by: the input at line 1, column 2"]);
    assert!(std::error::Error::source(&error).unwrap().is::<std::num::ParseIntError>());

    let outer = Error::new("x", 0..1, error);
    assert_eq!(story(&outer), [&format!("1:1: {message}"), "Caused by: the input at line 1, column 1"]);
}

#[derive(Debug)]
struct Layer(&'static str, Option<Box<Layer>>);

impl fmt::Display for Layer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for Layer {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.1.as_deref()?)
    }
}

#[test]
fn deeper_causes_are_all_told() {
    let cause = Layer("top", Some(Box::new(Layer("middle", Some(Box::new(Layer("bottom", None)))))));
    assert_eq!(story(&Error::new("x", 0..1, cause)), ["1:1: top", "Caused by: middle", "Caused by: bottom"]);
}
