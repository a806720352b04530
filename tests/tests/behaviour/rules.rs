//! Items, their values, and actions.

use std::num::ParseIntError;

use ll1_runtime::{ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{expected, message};

ll1_grammar! {
    /// Sums of whole numbers.
    pub grammar sums;

    skip r"\s+";
    token NUMBER = r"[0-9]+";

    pub rule sum -> i64 = terms:term ++ "+" { terms.iter().sum() };

    rule term -> i64
        = n:NUMBER { n.parse()? }
        | "(" inner:sum ")" { inner };
}

#[test]
fn the_first_grammar_adds() {
    assert_eq!(sums::parse_sum("1 + (2 + 3)").unwrap(), 6);
}

ll1_grammar! {
    grammar items;

    skip r"\s+";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule literal -> &'src str = "let";
    pub rule pattern -> &'src str = ID;
    pub rule optional -> Option<&'src str> = ID?;
    pub rule any -> Vec<&'src str> = ID*;
    pub rule some -> Vec<&'src str> = ID+;
    pub rule any_separated -> Vec<&'src str> = ID ** ",";
    pub rule some_separated -> Vec<&'src str> = ID ++ ",";
    pub rule any_trailing -> Vec<&'src str> = "[" #[trailing] names:ID ** "," "]" { names };
    pub rule some_trailing -> Vec<&'src str> = #[trailing] ID ++ ",";
    pub rule group_separated -> Vec<&'src str> = ID ++ ("," | ";" ";");
    pub rule rule_separated -> Vec<&'src str> = ID ++ comma;
    pub rule token_separated -> Vec<&'src str> = ID ++ NUM;
    rule comma = ",";

    pub rule sign -> i8 = ("+" { 1 } | "-" { -1 } | { 0 });
    pub rule operator -> &'src str = ("+" | "-");
    pub rule pairs -> Vec<(&'src str, Option<u8>)> = (key:ID value:("=" n:byte { n })? { (key, value) })*;
    pub rule rows -> Vec<Vec<&'src str>> = (ID+) ++ ";";
    pub rule maybe_some -> Option<Vec<&'src str>> = (ID+)?;
    pub rule units -> Vec<()> = (ID NUM)*;
    pub rule untyped_calls -> Vec<()> = comma*;
    pub rule nothing = ();
    pub rule dropped = byte;
    pub rule decorated -> u8 = | "+" { 1 } | "-" { 2 };
    pub rule reversed -> Vec<&'src str> = names:ID* { names.reverse(); names };
    pub rule byte -> u8 = n:NUM { n.parse()? };
    pub rule range -> (u8, u8) = "[" low:byte ".." high:byte "]" {
        if low > high {
            Err("the range is backwards")?;
        }
        (low, high)
    };
}

#[test]
fn a_token_gives_its_text_borrowed_from_the_input() {
    let src = String::from("  let ");
    assert!(std::ptr::eq(items::parse_literal(&src).unwrap(), &src[2..5]));
    assert_eq!(items::parse_pattern(" name ").unwrap(), "name");
}

#[test]
fn a_question_mark_gives_an_option() {
    assert_eq!(items::parse_optional("a").unwrap(), Some("a"));
    assert_eq!(items::parse_optional("").unwrap(), None);
    assert!(items::parse_optional("a b").is_err());
}

#[test]
fn a_star_takes_any_number_and_a_plus_at_least_one() {
    assert_eq!(items::parse_any("").unwrap(), [""; 0]);
    assert_eq!(items::parse_any("a b c").unwrap(), ["a", "b", "c"]);
    assert_eq!(items::parse_some("a b").unwrap(), ["a", "b"]);
    assert_eq!(expected(items::parse_some("")), ["ID"]);
}

#[test]
fn separators_stand_only_between_items() {
    assert_eq!(items::parse_any_separated("").unwrap(), [""; 0]);
    assert_eq!(items::parse_any_separated("a, b").unwrap(), ["a", "b"]);
    assert_eq!(items::parse_some_separated("a").unwrap(), ["a"]);
    for src in ["a,", ",", ",a", "a b", "a,,b"] {
        assert!(items::parse_any_separated(src).is_err(), "{src}");
        assert!(items::parse_some_separated(src).is_err(), "{src}");
    }
    assert!(items::parse_some_separated("").is_err());
}

#[test]
fn trailing_allows_one_last_separator_after_at_least_one_item() {
    assert_eq!(items::parse_any_trailing("[]").unwrap(), [""; 0]);
    assert_eq!(items::parse_any_trailing("[a, b]").unwrap(), ["a", "b"]);
    assert_eq!(items::parse_any_trailing("[a, b,]").unwrap(), ["a", "b"]);
    assert_eq!(items::parse_some_trailing("a,").unwrap(), ["a"]);
    assert_eq!(expected(items::parse_any_trailing("[,]")), ["ID", "]"]);
    assert_eq!(expected(items::parse_any_trailing("[a,,]")), ["ID", "]"]);
    assert_eq!(expected(items::parse_some_trailing("")), ["ID"]);
}

#[test]
fn a_separator_may_be_a_group_a_rule_or_a_token() {
    assert_eq!(items::parse_group_separated("a, b;; c").unwrap(), ["a", "b", "c"]);
    assert_eq!(items::parse_rule_separated("a, b").unwrap(), ["a", "b"]);
    assert_eq!(items::parse_token_separated("a 1 b").unwrap(), ["a", "b"]);
}

#[test]
fn a_group_gives_the_value_of_the_alternative_taken() {
    assert_eq!(["+", "-", ""].map(|src| items::parse_sign(src).unwrap()), [1, -1, 0]);
    assert_eq!(items::parse_operator("-").unwrap(), "-");
}

#[test]
fn groups_and_suffixes_nest() {
    assert_eq!(items::parse_pairs("a = 1 b c = 3").unwrap(), [("a", Some(1)), ("b", None), ("c", Some(3))]);
    assert_eq!(items::parse_rows("a b; c").unwrap(), [vec!["a", "b"], vec!["c"]]);
    assert_eq!(items::parse_maybe_some("").unwrap(), None);
    assert_eq!(items::parse_maybe_some("a b").unwrap(), Some(vec!["a", "b"]));
}

#[test]
fn several_items_and_untyped_rules_give_unit() {
    assert_eq!(items::parse_units("a 1 b 2").unwrap(), [(), ()]);
    assert_eq!(items::parse_untyped_calls(",,,").unwrap(), [(), (), ()]);
}

#[test]
fn empty_parentheses_match_nothing() {
    assert!(items::parse_nothing("  ").is_ok());
    assert_eq!(expected(items::parse_nothing("a")), ["end of input"]);
}

#[test]
fn a_dropped_value_still_has_its_action_run() {
    assert!(items::parse_dropped("7").is_ok());
    assert_eq!(items::parse_dropped("700").unwrap_err().kind(), ErrorKind::Action);
}

#[test]
fn a_leading_bar_adds_no_empty_alternative() {
    assert_eq!(items::parse_decorated("-").unwrap(), 2);
    assert!(items::parse_decorated("").is_err());
}

#[test]
fn an_action_may_change_its_bindings() {
    assert_eq!(items::parse_reversed("a b").unwrap(), ["b", "a"]);
}

#[test]
fn a_failed_action_keeps_its_own_error_as_the_source() {
    let error = items::parse_range("[1 .. 300]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 6..9));
    assert_eq!(error.to_string(), "1:7: number too large to fit in target type");
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert_eq!(error.expected().count(), 0);
}

#[test]
fn a_failed_action_is_reported_at_its_whole_alternative() {
    assert_eq!(items::parse_range("  [9 .. 1]  ").unwrap_err().span(), 2..10);
    assert_eq!(message(items::parse_range("[9 .. 1]")), "1:1: the range is backwards");
}

ll1_grammar! {
    grammar order(log: &mut Vec<String>);

    skip " ";
    token ID = r"[a-z]+";

    pub rule list = "(" (element { log.push("group".into()) }) ** comma ")" { log.push("list".into()) };
    rule element = name:ID { log.push(name.into()) } | list;
    rule comma = "," { log.push("comma".into()) };
}

#[test]
fn actions_run_once_each_in_input_order() {
    let mut log = Vec::new();
    order::parse_list("(a, (b))", &mut log).unwrap();
    assert_eq!(log, ["a", "group", "comma", "b", "group", "list", "group", "list"]);
}

#[test]
fn finding_the_error_runs_no_action_again() {
    let mut log = Vec::new();
    order::parse_list("(a, )", &mut log).unwrap_err();
    assert_eq!(log, ["a", "group", "comma"]);
}

ll1_grammar! {
    grammar names;

    pub rule match -> usize = types:type+ { types.len() };
    rule type = fn | Upper | rule | token | skip | mode | grammar;
    rule fn = "f";
    rule Upper = lower;
    rule rule = "r";
    rule token = "t";
    rule skip = "s";
    rule mode = "m";
    rule grammar = "g";
    token lower = r"[0-9]";
}

#[test]
fn names_may_be_keywords_in_any_case_and_declared_in_any_order() {
    assert_eq!(names::parse_match("f1rtsmg").unwrap(), 7);
    assert_eq!(names::tree_match("f").to_sexpr(), r#"(match (type (fn "f")))"#);
    assert_eq!(names::GRAMMAR.first("Upper"), Some(vec!["lower"]));
}

ll1_grammar! {
    grammar empty_first;

    pub rule flag -> bool = { false } | "!" { true };
}

#[test]
fn the_order_of_alternatives_has_no_meaning() {
    assert!(empty_first::parse_flag("!").unwrap());
    assert!(!empty_first::parse_flag("").unwrap());
}
