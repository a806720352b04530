//! The `miette` feature.

use ll1_runtime::ll1_grammar;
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
