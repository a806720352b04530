//! `#[lookahead]` and `#[backtrack]`.

use ll1_runtime::{ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, sentences, sorted};

ll1_grammar! {
    grammar further;

    skip " ";
    token ID = r"[a-z]";

    pub rule block -> (&'src str, Vec<&'src str>, &'src str)
        = "begin" open:ID body:stmts close:ID "end" { (open, body, close) };
    #[lookahead(2)]
    rule stmts -> Vec<&'src str> = (name:ID "=" ID { name })*;

    #[lookahead(4)]
    pub rule fourth -> u8 = ID "." ID "=" { 1 } | ID "." ID "(" { 2 } | ID "." ID { 3 } | ID "!" { 4 } | "?" { 5 };

    #[lookahead(2)]
    pub rule variadic -> (usize, bool) = names:ID ++ "," rest:("," "...")? { (names.len(), rest.is_some()) };
}

#[test]
fn two_tokens_tell_a_statement_from_the_name_that_ends_a_block() {
    assert_eq!(further::parse_block("begin p a = b c = d p end").unwrap(), ("p", vec!["a", "c"], "p"));
    assert_eq!(further::parse_block("begin p p end").unwrap(), ("p", vec![], "p"));
}

#[test]
fn a_decision_may_look_at_four_tokens_and_at_the_end_of_the_input() {
    let inputs = ["a.b =", "a.b (", "a.b", "a!", "?"];
    assert_eq!(inputs.map(|src| further::parse_fourth(src).unwrap()), [1, 2, 3, 4, 5]);
}

#[test]
fn lookahead_settles_a_separator() {
    assert_eq!(further::parse_variadic("a, b, ...").unwrap(), (2, true));
    assert_eq!(further::parse_variadic("a, b").unwrap(), (2, false));
}

#[test]
fn an_error_within_the_lookahead_is_at_the_first_wrong_token_and_expects_every_way_on() {
    assert_eq!(further::parse_fourth("a.b!").unwrap_err().span(), 3..4);
    assert_eq!(expected(further::parse_fourth("a.b!")), ["(", "=", "end of input"]);
    assert_eq!(expected(further::parse_fourth("a")), ["!", "."]);
    assert_eq!(expected(further::parse_block("begin p a b")), ["=", "end"]);
    assert_eq!(sorted(further::GRAMMAR.completions("block", "begin p a").unwrap()), ["=", "end"]);
}

#[test]
fn the_entry_points_agree_under_lookahead() {
    let inputs = sentences(&["a", ".", "=", "!"], 4);
    assert_entry_points_agree!(&inputs, further::parse_fourth, further::recover_fourth, further::tree_fourth);
}

ll1_grammar! {
    grammar arrows(log: &mut Vec<&'src str>);

    skip " ";
    token ID = r"[a-z]+";

    #[backtrack]
    pub rule expr
        = "(" parameter ** "," ")" "=>" expr { log.push("lambda") }
        | "(" expr ++ "," ")" { log.push("tuple") }
        | ID { log.push("variable") };
    rule parameter = ID (":" ID)? { log.push("parameter") };
}

#[test]
fn only_the_actions_of_the_winner_run() {
    let mut log = Vec::new();
    arrows::parse_expr("((a, b), (c) => d)", &mut log).unwrap();
    assert_eq!(log, ["variable", "variable", "tuple", "parameter", "variable", "lambda", "tuple"]);
}

#[test]
fn the_error_is_that_of_the_alternative_that_got_furthest() {
    let parse = |src| arrows::parse_expr(src, &mut Vec::new());
    assert_eq!(parse("(a, b: t) c").unwrap_err().span(), 10..11);
    assert_eq!(expected(parse("(a, b: t) c")), ["=>"]);
    assert_eq!(expected(parse("(a, (b) c")), [")", ",", "=>"]);
}

#[test]
fn alternatives_that_got_equally_far_are_all_expected() {
    let parse = |src| arrows::parse_expr(src, &mut Vec::new());
    assert_eq!(expected(parse("(a, =>")), ["(", "ID"]);
    assert_eq!(expected(parse("(a) b")), ["=>", "end of input"]);
}

#[test]
fn an_alternative_that_fails_late_is_blamed_even_if_a_shorter_one_matches() {
    assert_eq!(arrows::parse_expr("(a) => )", &mut Vec::new()).unwrap_err().span(), 7..8);
}

#[test]
fn the_tree_holds_only_the_winner() {
    assert_eq!(arrows::tree_expr("(a)", &mut Vec::new()).to_sexpr(), r#"(expr "(" (expr "a") ")")"#);
}

ll1_grammar! {
    grammar ordered;

    skip " ";
    token NUM = r"[0-9]+";

    #[backtrack]
    pub rule overlapping -> u8 = NUM "!"? "?" { 1 } | NUM "?"+ { 2 } | NUM { 3 };

    #[backtrack]
    pub rule failing -> u8 = n:NUM "!" { n.parse()? } | NUM "!"? { 0 };

    // Without a memory, each level would parse the one inside it three times.
    #[backtrack]
    pub rule nest -> usize
        = "(" depth:nest ")" "a" { depth + 1 }
        | "(" depth:nest ")" "b" { depth + 1 }
        | "(" depth:nest ")" "c" { depth + 1 }
        | "x" { 0 };
}

#[test]
fn the_first_alternative_that_matches_whole_is_taken_for_good() {
    assert_eq!(ordered::parse_overlapping("1 ?").unwrap(), 1);
    assert_eq!(ordered::parse_overlapping("1").unwrap(), 3);
    assert_eq!(ordered::parse_overlapping("1 ? ?").unwrap_err().span(), 4..5);
}

#[test]
fn a_failed_action_does_not_try_the_next_alternative() {
    assert_eq!(ordered::parse_failing("300 !").unwrap_err().kind(), ErrorKind::Action);
}

#[test]
fn nested_backtracking_is_not_exponential() {
    for depth in [25, 250] {
        let src = format!("{}x{}", "(".repeat(depth), ")c".repeat(depth));
        assert_eq!(ordered::parse_nest(&src).unwrap(), depth);
        assert_eq!(ordered::recover_nest(&src).value, Some(depth));
        assert_eq!(ordered::tree_nest(&src).root().descendants().count(), depth + 1);
        assert!(ordered::GRAMMAR.trace("nest", &src).unwrap().accepted());
    }
}

#[test]
fn nested_backtracking_is_not_exponential_on_wrong_input_either() {
    for depth in [25, 250] {
        let prefix = format!("{}x)", "(".repeat(depth));
        let src = format!("{prefix}{}", ")c".repeat(depth - 1));
        assert_eq!(expected(ordered::parse_nest(&src)), ["a", "b", "c"]);
        assert_eq!(ordered::recover_nest(&src).errors.len(), 1);
        assert_eq!(ordered::tree_nest(&src).errors().len(), 1);
        assert_eq!(ordered::GRAMMAR.completions("nest", &prefix).unwrap(), ["a", "b", "c"]);
    }
}

#[test]
fn the_entry_points_agree_under_backtracking() {
    let inputs = sentences(&["(", ")", "x", "b"], 4);
    assert_entry_points_agree!(&inputs, ordered::parse_nest, ordered::recover_nest, ordered::tree_nest);
}
