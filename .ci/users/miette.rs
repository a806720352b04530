//! A user of miette's graphical handler, which leaves out some labels that the other handlers print.

use miette::{GraphicalReportHandler, GraphicalTheme, Report};
use parsers::Error;

parsers::ll1_grammar! {
    grammar bytes;

    skip r"\s+";
    token NUMBER = r"[0-9]+";

    pub rule list = "[" byte ** "," "]";
    rule byte -> u8 = digits:NUMBER { digits.parse()? } | "é" { 0 };
}

fn picture(error: Error, src: &'static str) -> String {
    let report = Report::new(error).with_source_code(src);
    let mut text = String::new();
    let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none());
    handler.render_report(&mut text, report.as_ref()).unwrap();
    text
}

#[track_caller]
fn assert_shows_once(picture: &str, part: &str) {
    assert_eq!(picture.matches(part).count(), 1, "{part:?} in\n{picture}");
}

fn main() {
    let first = |src| picture(bytes::parse_list(src).unwrap_err(), src);
    let repaired = |src| picture(bytes::recover_list(src).errors.remove(0), src);

    for src in ["[1", "[", "[é", "[1 ", "[1\n", "[1\r\n", "[1,\n2\n\n"] {
        assert_shows_once(&first(src), "the input ends after this");
        assert_shows_once(&repaired(src), "insert `]` here");
    }
    assert_shows_once(&repaired(""), "the input is empty");
    assert_shows_once(&first("[300]"), "number too large");
    assert_shows_once(&picture(Error::new("ab", 2..2, "too short"), "ab"), "the input ends after this");
}
