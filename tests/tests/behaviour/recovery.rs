//! `recover_R` and `#[recover]`.

use std::ops::Range;

use ll1_runtime::{Error, ErrorKind, Recovered, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, leaves, messages, sentences};

fn spans(errors: &[Error]) -> Vec<Range<usize>> {
    errors.iter().map(Error::span).collect()
}

/// The value, and the number of errors.
fn outcome<T>(recovered: Recovered<T>) -> (Option<T>, usize) {
    (recovered.value, recovered.errors.len())
}

ll1_grammar! {
    grammar plain;

    skip r"\s+";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule f -> usize = items:items { items.len() };
    rule items -> Vec<&'src str> = "k"*;
    pub rule in_place -> usize = items:"k"* { items.len() };

    pub rule settings -> Vec<&'src str> = ("set" name:ID ";" { name })*;
    pub rule assignments -> Vec<(&'src str, &'src str)> = (name:ID "=" value:value ";" { (name, value) })*;
    rule value -> &'src str = NUM | "(" inner:value ")" { inner };
    pub rule list -> Vec<&'src str> = "[" numbers:NUM ** "," "]" { numbers };
    pub rule closer -> &'src str = "(" NUM closer:")" { closer };
}

#[test]
fn valid_input_gives_its_value_and_no_errors() {
    assert_eq!(outcome(plain::recover_list("[1, 2]")), (Some(vec!["1", "2"]), 0));
}

#[test]
fn missing_punctuation_and_keywords_are_supplied() {
    assert_eq!(outcome(plain::recover_list("[1, 2")), (Some(vec!["1", "2"]), 1));
    assert_eq!(outcome(plain::recover_list("[1 2, 3]")), (Some(vec!["1", "2", "3"]), 1));
    assert_eq!(outcome(plain::recover_settings("set a; b; set c;")), (Some(vec!["a", "b", "c"]), 1));
}

#[test]
fn a_supplied_literal_has_its_text() {
    assert_eq!(plain::recover_closer("(1").value, Some(")"));
}

#[test]
fn an_extra_token_is_dropped_and_a_wrong_one_replaced() {
    assert_eq!(outcome(plain::recover_assignments("a = = 1;")), (Some(vec![("a", "1")]), 1));
    assert_eq!(outcome(plain::recover_list("[1; 2]")), (Some(vec!["1", "2"]), 1));
}

#[test]
fn a_rule_recovers_as_its_body_would_in_place() {
    assert_eq!(outcome(plain::recover_f("9 k k")), (Some(2), 1));
    assert_eq!(outcome(plain::recover_in_place("9 k k")), (Some(2), 1));
}

#[test]
fn an_unclosed_bracket_does_not_spoil_the_next_statement() {
    assert_eq!(outcome(plain::recover_assignments("a=(1; b=2;")), (Some(vec![("a", "1"), ("b", "2")]), 1));
}

#[test]
fn text_that_no_token_matches_is_one_error_for_each_run() {
    for src in ["[1, §, 3]", "[1, §§@§, 3]", "[1, § @ §, 3]"] {
        let tree = plain::tree_list(src);
        assert_eq!((tree.errors().len(), leaves(&tree).as_str()), (1, src));
    }
    assert_eq!(spans(&plain::recover_list("[1 §§, 2, 3 @]").errors), [3..7, 14..15]);
}

#[test]
fn a_long_stretch_of_nonsense_is_skipped_as_one_error() {
    let src = format!("a = 1; {} b = 2;", ") , ] ".repeat(50));
    assert_eq!(outcome(plain::recover_assignments(&src)), (Some(vec![("a", "1"), ("b", "2")]), 1));
}

#[test]
fn without_recover_a_missing_pattern_token_leaves_no_value_but_later_errors_are_found() {
    let recovered = plain::recover_assignments("a = ;\nb = 2;\nc = (3;");
    assert_eq!(recovered.value, None);
    assert_eq!(
        messages(&recovered.errors),
        ["1:5: expected NUM or `(`, found `;`", "3:7: expected `)`, found `;`"]
    );
}

#[test]
fn every_one_of_many_errors_is_reported_in_order() {
    let src = "a = 1;\nb = (2;\n".repeat(200);
    let recovered = plain::recover_assignments(&src);
    assert!(recovered.errors.iter().map(Error::line).eq((1..=200).map(|pair| 2 * pair)));
    assert_eq!(recovered.value.unwrap().len(), 400);
}

#[test]
fn recovery_ends_on_every_input_of_up_to_six_tokens_and_invents_no_name() {
    let inputs = sentences(&["set", "x", ";"], 6);
    assert_entry_points_agree!(&inputs, plain::parse_settings, plain::recover_settings, plain::tree_settings);
    for src in &inputs {
        let names = plain::recover_settings(src).value.unwrap_or_default();
        assert!(names.iter().all(|&name| name == "x"), "{src}: {names:?}");
    }
}

ll1_grammar! {
    grammar fallback(log: &mut Vec<&'src str>);

    skip r"\s+";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule bytes -> Vec<u8> = byte ++ ",";
    #[recover(0)]
    rule byte -> u8 = n:NUM { n.parse()? };

    pub rule strict_bytes -> Vec<u8> = (n:NUM { n.parse()? }) ++ ",";

    #[recover(vec![None])]
    pub rule module -> Vec<Option<(&'src str, u8)>> = "mod" _name:name "{" entries:entry* "}" { entries };
    #[recover({ log.push("recovered"); None })]
    rule entry -> Option<(&'src str, u8)> = "let" key:name "=" value:byte ";" { Some((key, value)) };
    rule name -> &'src str = name:ID { log.push(name); name };
}

#[test]
fn each_failed_action_is_an_error_with_its_own_span() {
    let recovered = fallback::recover_bytes("300, 7, 999", &mut Vec::new());
    assert_eq!(recovered.value, Some(vec![0, 7, 0]));
    assert_eq!(spans(&recovered.errors), [0..3, 8..11]);
    assert!(
        recovered.errors.iter().all(|error| error.kind() == ErrorKind::Action && error.source().is_some())
    );
}

#[test]
fn action_errors_and_syntax_errors_come_in_the_order_of_the_input() {
    let errors = fallback::recover_bytes("300, 1, 2 3, 4, 999", &mut Vec::new()).errors;
    let kinds: Vec<_> = errors.iter().map(Error::kind).collect();
    assert_eq!(kinds, [ErrorKind::Action, ErrorKind::Syntax, ErrorKind::Action]);
}

#[test]
fn without_recover_a_failed_action_leaves_no_value_but_later_syntax_errors_are_found() {
    let recovered = fallback::recover_strict_bytes("300, 1, 2 3", &mut Vec::new());
    assert_eq!((recovered.value, spans(&recovered.errors)), (None, vec![0..3, 10..11]));
}

#[test]
fn the_nearest_rule_with_recover_yields_its_fallback() {
    let recover = |src| outcome(fallback::recover_module(src, &mut Vec::new()));
    assert_eq!(recover("mod m { let a = ; let b = 2; }"), (Some(vec![Some(("a", 0)), Some(("b", 2))]), 1));
    assert_eq!(recover("mod m { let = 1; let b = 2; }"), (Some(vec![None, Some(("b", 2))]), 1));
    assert_eq!(recover("mod { let a = 1; let b = 2; }"), (Some(vec![None]), 1));
}

#[test]
fn actions_never_see_invented_text_and_never_run_twice() {
    let mut log = Vec::new();
    let recovered = fallback::recover_module("mod m { let a = 1; let = 2; let c = 3 }", &mut log);
    assert_eq!(recovered.errors.len(), 2);
    assert_eq!(log, ["m", "a", "recovered", "c"]);
}

#[test]
fn parse_takes_no_notice_of_recover() {
    assert_eq!(fallback::parse_bytes("7, 300, 999", &mut Vec::new()).unwrap_err().span(), 3..6);
}

ll1_grammar! {
    grammar rewritten;

    skip " ";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    #[recover("?".into())]
    pub rule expr -> String = precedence {
        left = a:expr "+" b:expr { format!("({a}+{b})") };
        left = a:expr "*" b:expr { format!("({a}*{b})") } | expr "/" expr { Err("no division")? };
        postfix = a:expr "." field:ID { format!("{a}.{field}") };
        atom = n:NUM { n.parse::<u8>()?.to_string() };
    };

    #[left_recursive]
    #[recover("?".into())]
    pub rule path -> String = base:path "." n:NUM { format!("{base}.{}", n.parse::<u8>()?) } | name:ID { name.into() };

    pub rule stmts -> Vec<String> = (s:stmt ";" { s })*;
    #[left_factor]
    #[recover("bad statement".into())]
    rule stmt -> String = assign | call;
    #[recover("bad assignment".into())]
    rule assign -> String = name:ID "=" n:NUM { format!("{name}={}", n.parse::<u8>()?) };
    rule call -> String = name:ID "(" n:NUM ")" { format!("{name}({})", n.parse::<u8>()?) };

    pub rule choices -> Vec<u8> = (c:choice ";" { c })*;
    #[backtrack]
    #[recover(0)]
    rule choice -> u8 = "(" ID* ")" "=" n:NUM { n.parse()? } | "(" ID* ")" { 1 };
}

#[test]
fn in_a_precedence_block_only_the_broken_operand_is_replaced() {
    assert_eq!(outcome(rewritten::recover_expr("1 + 300 * 2")), (Some("(1+(?*2))".into()), 1));
    assert_eq!(outcome(rewritten::recover_expr("300 * 2 + 1")), (Some("((?*2)+1)".into()), 1));
    assert_eq!(outcome(rewritten::recover_expr("1 / 2 * 3 + 4")), (Some("((?*3)+4)".into()), 1));
    assert_eq!(outcome(rewritten::recover_expr("")), (Some("?".into()), 1));
}

#[test]
fn in_a_left_recursive_rule_the_fallback_becomes_the_left_operand() {
    assert_eq!(outcome(rewritten::recover_path("a.1.300.2")), (Some("?.2".into()), 1));
    assert_eq!(outcome(rewritten::recover_path("a.300.1.999.2")), (Some("?.2".into()), 2));
}

#[test]
fn a_rule_that_was_factored_away_keeps_its_fallback() {
    let recover = |src| rewritten::recover_stmts(src).value.unwrap();
    assert_eq!(recover("a = 300; f(300); b = 1;"), ["bad assignment", "bad statement", "b=1"]);
    assert_eq!(recover("a = ; f(); b = 1;"), ["bad assignment", "bad statement", "b=1"]);
    assert_eq!(recover("a = 1; = 2; b = 3;"), ["a=1", "bad assignment", "b=3"]);
}

#[test]
fn recovery_works_in_a_rule_that_backtracks() {
    assert_eq!(outcome(rewritten::recover_choices("(a b = 7; (c); (d) = 300;")), (Some(vec![7, 1, 0]), 2));
}

ll1_grammar! {
    grammar blocks;

    skip r"\s+";
    token ID = r"[a-z]+";

    pub rule block = stmt*;
    rule stmt = "if" ID "then" block "end" | "function" ID "(" ")" block "end" | ID "(" ")";
}

#[test]
fn a_fault_that_shows_only_later_is_one_error() {
    let lost_function = "f()\n  a()\n  b()\nend\nc()\n";
    let lost_end = "function f()\n  if a then\n    b()\n  c()\nend\nfunction g()\n  d()\nend\n";
    for src in [lost_function, lost_end] {
        assert_eq!(blocks::recover_block(src).errors.len(), 1, "{src}");
    }
}

#[test]
fn a_lost_end_is_supplied_where_the_indentation_says() {
    let tree =
        blocks::tree_block("function f()\n  if a then\n    b()\n  c()\nend\nfunction g()\n  d()\nend\n");
    assert_eq!(tree.root().children().count(), 2, "{tree:?}");
}

#[test]
fn a_long_line_that_ends_the_input_too_soon_is_dropped() {
    ll1_grammar! {
        grammar early;

        skip r"\s+";
        token NAME = r"[a-z]+";
        token NUMBER = r"[0-9]+";

        pub rule file = statement* ("return" NUMBER* ".")?;
        rule statement = "let" NAME ";";
    }
    for numbers in [3, 50, 300] {
        let src = format!("let a;\nreturn {}.\n{}", "1 ".repeat(numbers), "let b;\n".repeat(8));
        let tree = early::tree_file(&src);
        let statements = tree.root().children().filter(|node| node.kind() == early::NodeKind::statement);
        assert_eq!((tree.errors().len(), statements.count()), (1, 9), "{numbers}");
    }
}
