//! The place, the expected set and the words of a syntax error.

use ll1_runtime::{Error, ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{expected, message};

ll1_grammar! {
    grammar exact;

    skip r"\s+";
    token ID = r"\p{L}+";
    token NUM = r"[0-9]+";
    token PLUS = "+";

    pub rule number = NUM;
    pub rule s = "(" v ")" | v ";";
    pub rule options = "<" "!"? "?"? NUM* ">";
    pub rule list = "[" ID ** "," "]" | "{" "}";
    pub rule sum = NUM ++ PLUS;
    pub rule words = ID*;
    rule v = ID "!"?;
}

#[test]
fn text_left_over_is_an_error() {
    let error = exact::parse_number("4 5").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 2..3));
    assert_eq!(error.to_string(), "1:3: expected end of input, found `5`");
    assert!(error.source().is_none());
}

#[test]
fn expected_has_no_token_that_follows_the_rule_only_elsewhere() {
    assert_eq!(expected(exact::parse_s("q")), ["!", ";"]);
    assert_eq!(expected(exact::parse_s("(q")), ["!", ")"]);
}

#[test]
fn expected_loses_no_token_to_an_empty_alternative() {
    assert_eq!(expected(exact::parse_s("q)")), ["!", ";"]);
    assert_eq!(expected(exact::parse_options("<")), ["!", ">", "?", "NUM"]);
    assert_eq!(expected(exact::parse_options("< ? !")), [">", "NUM"]);
}

#[test]
fn a_named_literal_is_expected_by_its_text() {
    assert_eq!(expected(exact::parse_sum("1 2")), ["+", "end of input"]);
}

#[test]
fn display_is_one_line_with_the_place_and_both_sides() {
    assert_eq!(message(exact::parse_list("[a,\nb,\n    c }")), "3:7: expected `,` or `]`, found `}`");
}

#[test]
fn an_early_end_is_reported_at_the_end_of_the_input() {
    let error = exact::parse_list("[a,  ").unwrap_err();
    assert_eq!(error.span(), 5..5);
    assert_eq!(error.to_string(), "1:6: expected ID, found end of input");
    assert_eq!(message(exact::parse_number("")), "1:1: expected NUM, found end of input");
}

#[test]
fn text_that_no_token_matches_is_a_syntax_error_like_any_other() {
    let error = exact::parse_list("[a § b]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, 3..5));
    assert_eq!(error.to_string(), "1:4: expected `,` or `]`, found `§`");
}

#[test]
fn a_syntax_error_is_not_hidden_by_later_text_that_no_token_matches() {
    assert_eq!(exact::parse_list("[a b §").unwrap_err().span(), 3..4);
}

fn line_and_column(src: &str) -> (usize, usize) {
    let error = exact::parse_words(src).unwrap_err();
    (error.line(), error.column())
}

#[test]
fn each_kind_of_line_end_ends_one_line() {
    for src in ["a\nb\n 1", "a\r\nb\r\n 1", "a\rb\r 1", "a\n\r 1"] {
        assert_eq!(line_and_column(src), (3, 2), "{src:?}");
    }
}

#[test]
fn columns_count_characters_and_not_the_byte_order_mark() {
    assert_eq!(line_and_column("é名\t1"), (1, 4));
    assert_eq!(line_and_column("\u{FEFF}1"), (1, 1));
}

#[test]
fn long_found_text_is_cut_short() {
    let line = message(exact::parse_number(&"é".repeat(10_000)));
    assert!(line.ends_with("é…`") && line.chars().count() < 100, "{line}");
}

#[test]
fn control_characters_are_escaped() {
    assert_eq!(message(exact::parse_number("\x1B")), r"1:1: expected NUM, found `\u{1b}`");
    assert_eq!(message(exact::parse_number("\u{202E}")), r"1:1: expected NUM, found `\u{202e}`");
}

#[test]
fn an_error_outlives_its_input_and_crosses_threads() {
    let boxed: Box<dyn std::error::Error + Send + Sync + 'static> =
        exact::parse_number(&String::from("x")).unwrap_err().into();
    let line = std::thread::spawn(move || boxed.to_string()).join().unwrap();
    assert_eq!(line, "1:1: expected NUM, found `x`");
}

#[test]
fn a_later_pass_can_make_an_error_of_its_own() {
    let error = Error::new("a\nb c", 4..5, "two\nlines");
    assert_eq!((error.kind(), error.to_string()), (ErrorKind::Action, r"2:3: two\nlines".into()));
}

ll1_grammar! {
    grammar labels;

    skip r"\s+";
    #[label("a name")]
    token ID = r"[a-z]+";
    #[label("a number")]
    token INT = r"[0-9]+";
    #[label("a number")]
    token FLOAT = r"[0-9]+\.[0-9]+";

    pub rule statement = "let" ID "=" expr ";" | "return" expr? ";" | "wait" (INT | FLOAT);
    #[label("an expression")]
    rule expr = operand ++ "+";
    rule operand = ID | INT | "(" expr ")" | "-" operand;
    pub rule decorated = "@" modifiers ID;
    #[label("a modifier")]
    rule modifiers = "pub"? "static"?;
}

#[test]
fn a_label_stands_in_for_its_token_in_display_only() {
    assert_eq!(message(labels::parse_statement("let 1")), "1:5: expected a name, found `1`");
    assert_eq!(expected(labels::parse_statement("let 1")), ["ID"]);
}

#[test]
fn a_label_that_two_tokens_share_is_said_once() {
    assert_eq!(message(labels::parse_statement("wait;")), "1:5: expected a number, found `;`");
}

#[test]
fn a_label_stands_in_for_all_the_tokens_that_begin_its_rule() {
    assert_eq!(message(labels::parse_statement("let a = ;")), "1:9: expected an expression, found `;`");
    assert_eq!(expected(labels::parse_statement("let a = ;")), ["(", "-", "ID", "INT"]);
}

#[test]
fn tokens_that_a_label_does_not_cover_are_listed_beside_it() {
    assert_eq!(message(labels::parse_statement("return )")), "1:8: expected an expression or `;`, found `)`");
    assert_eq!(message(labels::parse_decorated("@ 1")), "1:3: expected a name or a modifier, found `1`");
}

#[test]
fn a_label_does_not_stand_in_once_its_rule_has_begun() {
    let line = message(labels::parse_statement("let a = 1 + ;"));
    assert!(line.contains("a name") && line.contains("`(`") && !line.contains("expression"), "{line}");
    let line = message(labels::parse_decorated("@ pub 1"));
    assert!(line.contains("`static`") && !line.contains("modifier"), "{line}");
}
