//! Features that are used together.

use std::ops::Range;

use ll1_runtime::{ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, sentences};

ll1_grammar! {
    grammar casts;

    skip " ";
    token ID = r"[a-z]+";

    #[recover("?".into())]
    pub rule expr -> String = precedence {
        left = a:expr "-" b:expr { format!("({a}-{b})") };
        prefix = "-" a:expr { format!("(-{a})") }
               | #[when(|ahead| ahead.text(1) == "int")] "(" ty:ID ")" a:expr { format!("({a} as {ty})") };
        postfix = a:expr "!" { Err(format!("{a} is not a number"))? };
        atom = name:ID { name.into() } | "(" inner:expr ")" { inner };
    };

    pub rule comparison -> String = precedence {
        left = a:comparison "<" b:comparison { format!("({a}<{b})") };
        postfix = #[when(|ahead| ahead.text(2) == ">")] a:comparison "<" ty:ID ">" { format!("{a}[{ty}]") };
        atom = name:ID { name.into() };
    };

    #[left_recursive]
    pub rule chain -> String
        = #[when(|ahead| ahead.text(1) == "await")] a:chain "." ID { format!("await({a})") }
        | a:chain "." field:ID { format!("{a}.{field}") }
        | name:ID { name.into() };

    #[left_factor]
    pub rule stmt -> u8 = #[when(|ahead| ahead.text(0) == "int")] ID ID { 0 } | ID "<" { 1 } | ID ">" { 2 };
}

#[test]
fn a_guard_tells_a_cast_from_brackets() {
    assert_eq!(casts::parse_expr("(int) - a - (b) - c").unwrap(), "((((-a) as int)-b)-c)");
}

#[test]
fn a_guard_on_an_operator_looks_from_the_operator_on() {
    assert_eq!(casts::parse_comparison("a < b < t > < c").unwrap(), "((a<b[t])<c)");
    assert_eq!(casts::parse_chain("a.b.await.c").unwrap(), "await(a.b).c");
}

#[test]
fn factoring_leaves_a_guarded_alternative_alone() {
    assert_eq!(["int a", "a <", "a >"].map(|src| casts::parse_stmt(src).unwrap()), [0, 1, 2]);
}

#[test]
fn recover_works_in_a_precedence_block_with_guards() {
    let recovered = casts::recover_expr("(int) a! - (b - c");
    assert_eq!(recovered.value.unwrap(), "((? as int)-(b-c))");
    let kinds: Vec<_> = recovered.errors.iter().map(|error| error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::Action, ErrorKind::Syntax]);
}

#[test]
fn a_failed_action_does_not_spoil_the_tree_of_a_grammar_with_guards() {
    assert_eq!(casts::tree_expr("a! - b").to_sexpr(), r#"(expr (expr (expr "a") "!") "-" (expr "b"))"#);
}

#[test]
fn the_entry_points_agree_on_guarded_operators() {
    let inputs = sentences(&["a", "<", ">"], 5);
    assert_entry_points_agree!(
        &inputs,
        casts::parse_comparison,
        casts::recover_comparison,
        casts::tree_comparison
    );
}

ll1_grammar! {
    grammar soft;

    skip " ";
    token ID = r"[a-z]+";
    #[soft(ID)]
    token MATCH = "match";
    #[soft(ID)]
    token AND = "and";

    pub rule expr -> String = precedence {
        left = a:expr "and" b:expr { format!("({a}&{b})") };
        atom = name:ID { name.into() };
    };

    #[backtrack]
    pub rule tried -> u8 = "(" "match" ID ")" { 1 } | "(" ID ID ID ")" { 2 };

    #[lookahead(2)]
    pub rule peeked -> u8 = "(" ID ")" { 1 } | "(" "!" { 2 };

    #[left_factor]
    pub rule factored -> u8 = "(" "match" ID { 1 } | "(" ID "!" { 2 };
}

#[test]
fn a_soft_keyword_may_be_an_operator() {
    assert_eq!(soft::parse_expr("and and and").unwrap(), "(and&and)");
}

#[test]
fn lookahead_and_factoring_know_about_soft_keywords() {
    assert_eq!(soft::parse_peeked("(match)").unwrap(), 1);
    assert_eq!(["(match a", "(and!"].map(|src| soft::parse_factored(src).unwrap()), [1, 2]);
}

#[test]
fn backtracking_can_read_a_soft_keyword_as_a_name_after_all() {
    assert_eq!(["(match a)", "(match a b)"].map(|src| soft::parse_tried(src).unwrap()), [1, 2]);
    assert_eq!(expected(soft::parse_tried("(match a")), [")", "ID"]);
}

ll1_grammar! {
    #[left_factor]
    #[left_recursive]
    grammar rewritten(log: &mut Vec<&'static str>);

    skip " ";
    token ID = r"[a-z]+";

    pub rule postfix
        = #[node(method)] postfix "." ID "(" ")"
        | #[node(field)] postfix "." ID
        | #[node(field)] "@" ID
        | ID;

    pub rule flat = "[" names "]";
    #[inline]
    rule names = names "," ID | ID;

    pub rule marks -> [Range<usize>; 2]
        = ID one:@ ID "<" all:@ { [one, all] }
        | none:@ ID ID two:@ ">" { [none, two] };

    pub rule after_bracket -> Range<usize> = "[" span:words { span };
    rule words -> Range<usize> = words ID span:@ { span } | span:@ { span };

    pub rule logged
        = ({ log.push("before") }) (ID { log.push("left") }) word "<"
        | (ID { log.push("right") }) word ">";
    rule word = ID { log.push("word") };
}

#[test]
fn node_names_survive_both_rewrites() {
    assert_eq!(
        rewritten::tree_postfix("@a.b().c", &mut Vec::new()).to_sexpr(),
        r#"(field (method (field "@" "a") "." "b" "(" ")") "." "c")"#
    );
}

#[test]
fn an_inline_left_recursive_rule_is_flat() {
    assert_eq!(rewritten::tree_flat("[a, b]", &mut Vec::new()).to_sexpr(), r#"(flat "[" "a" "," "b" "]")"#);
}

#[test]
fn spans_inside_a_common_prefix_are_those_of_the_alternative_taken() {
    assert_eq!(rewritten::parse_marks(" a b <", &mut Vec::new()).unwrap(), [1..2, 1..6]);
    assert_eq!(rewritten::parse_marks(" a b >", &mut Vec::new()).unwrap(), [1..1, 1..4]);
}

#[test]
fn an_empty_base_does_not_pad_the_span_of_a_left_recursive_rule() {
    assert_eq!(rewritten::parse_after_bracket("[  a b ", &mut Vec::new()).unwrap(), 3..6);
}

#[test]
fn actions_inside_a_common_prefix_keep_their_order() {
    let mut log = Vec::new();
    rewritten::parse_logged("a b <", &mut log).unwrap();
    rewritten::parse_logged("a b >", &mut log).unwrap();
    assert_eq!(log, ["before", "left", "word", "right", "word"]);
}

ll1_grammar! {
    #[bytes]
    #[ignore_case]
    grammar markup;

    skip " ";
    token SCRIPT = "<script>" .. "</script>";
    token WORD = r"[a-z\x80-\xFF]+";

    pub rule page -> Vec<&'src [u8]> = (SCRIPT | #[when(|ahead| ahead.text(0) == b"\xE9")] WORD { &b"accent"[..] } | WORD)*;
}

#[test]
fn ignore_case_covers_openers_and_closers_and_guards_see_bytes() {
    let page = markup::parse_page(b"<SCRIPT>\xFF</Script> \xE9 a").unwrap();
    assert_eq!(page, [&b"<SCRIPT>\xFF</Script>"[..], b"accent", b"a"]);
}
