//! `precedence` blocks.

use std::ops::Range;

use ll1_runtime::ll1_grammar;
use pretty_assertions::assert_eq;

use crate::support::{assert_entry_points_agree, expected, message, sentences};

ll1_grammar! {
    grammar calc;

    skip " ";
    token NUMBER = r"[0-9]+";

    pub rule expr -> f64 = precedence {
        right    = c:expr "?" a:expr ":" b:expr { if c != 0.0 { a } else { b } };
        nonassoc = a:expr "<" b:expr { f64::from(a < b) };
        left     = a:expr "+" b:expr { a + b } | a:expr "-" b:expr { a - b };
        left     = a:expr "*" b:expr { a * b } | a:expr "/" b:expr { a / b };
        prefix   = "-" a:expr { -a };
        right    = a:expr "^" b:expr { a.powf(b) };
        postfix  = a:expr "%" { a / 100.0 };
        atom     = n:NUMBER { n.parse()? } | "(" e:expr ")" { e };
    };
}

#[test]
fn the_calculator_of_the_manual_calculates() {
    let cases = [
        ("1 + 2 * 3", 7.0),
        ("(1 + 2) * 3", 9.0),
        ("8 - 3 - 2", 3.0),
        ("2 ^ 3 ^ 2", 512.0),
        ("-2 ^ 2", -4.0),
        ("2 ^ -3", 0.125),
        ("50% * 8", 4.0),
        ("2 < 1 ? 3 : 1 < 2 ? 4 : 5", 4.0),
    ];
    for (src, value) in cases {
        assert_eq!(calc::parse_expr(src).unwrap(), value, "{src}");
    }
}

ll1_grammar! {
    grammar shapes;

    skip " ";
    token ID = r"[a-z]";

    #[label("an expression")]
    pub rule e -> String = precedence {
        right    = a:e "=" b:e { format!("({a}={b})") };
        right    = c:e "?" a:e ":" b:e { format!("({c}?{a}:{b})") };
        left     = a:e "or" b:e { format!("({a} or {b})") };
        prefix   = "not" a:e { format!("(not {a})") };
        nonassoc = a:e op:("<" | ">") b:e { format!("({a}{op}{b})") };
        postfix  = a:e "as" ty:ID { format!("({a} as {ty})") };
        left     = a:e "+" b:e { format!("({a}+{b})") } | a:e "-" b:e { format!("({a}-{b})") };
        left     = a:e "*" b:e { format!("({a}*{b})") };
        prefix   = "-" a:e { format!("(-{a})") };
        right    = a:e "^" b:e { format!("({a}^{b})") };
        postfix  = a:e "[" i:e "]" { format!("{a}[{i}]") }
                 | f:e "(" arguments:e ** "," ")" { format!("{f}<{}>", arguments.join(",")) };
        atom     = name:ID { name.into() } | "(" inner:e ")" { inner };
    };
}

#[track_caller]
fn assert_grouped(src: &str, grouped: &str) {
    assert_eq!(shapes::parse_e(src).unwrap(), grouped);
}

#[test]
fn operators_of_one_level_associate_as_it_says() {
    assert_grouped("a - b + c - d", "(((a-b)+c)-d)");
    assert_grouped("a = b = c", "(a=(b=c))");
}

#[test]
fn one_token_may_be_both_prefix_and_infix() {
    assert_grouped("- a - - - b", "((-a)-(-(-b)))");
}

#[test]
fn a_prefix_operator_may_begin_any_operand_and_holds_all_that_is_tighter() {
    assert_grouped("a ^ - b ^ c * d", "((a^(-(b^c)))*d)");
    assert_grouped("a * not b + c or d", "((a*(not (b+c))) or d)");
}

#[test]
fn an_operand_between_two_tokens_starts_again_at_the_loosest_level() {
    assert_grouped("a ? b = c : d = e", "((a?(b=c):d)=e)");
    assert_grouped("a[b = c](d or e, f)()", "a[(b=c)]<(d or e),f><>");
}

#[test]
fn a_loose_postfix_operator_holds_all_that_is_tighter() {
    assert_grouped("a + b as t < c", "(((a+b) as t)<c)");
}

#[test]
fn nonassoc_operators_do_not_chain() {
    assert_grouped("a < b or c < d", "((a<b) or (c<d))");
    assert_grouped("(a < b) < c", "((a<b)<c)");
    for src in ["a < b < c", "a < b > c", "a < b + c < d", "a or b < c < d", "not a < b < c"] {
        assert_eq!(shapes::parse_e(src).unwrap_err().span().start, src.rfind(['<', '>']).unwrap(), "{src}");
    }
}

#[test]
fn a_nonassoc_operator_is_not_expected_where_it_would_chain() {
    assert_eq!(expected(calc::parse_expr("1 < 2 3")), ["%", "*", "+", "-", "/", "?", "^", "end of input"]);
    assert!(expected(calc::parse_expr("1 + 2 3")).contains(&"<".into()));
}

#[test]
fn the_label_of_the_rule_names_a_missing_operand() {
    assert_eq!(message(shapes::parse_e("a * ")), "1:5: expected an expression, found end of input");
}

#[test]
fn each_alternative_makes_one_node_whatever_the_number_of_levels() {
    assert_eq!(shapes::tree_e("a").to_sexpr(), r#"(e "a")"#);
    assert_eq!(
        shapes::tree_e("a - b - -c * d").to_sexpr(),
        r#"(e (e (e "a") "-" (e "b")) "-" (e (e "-" (e "c")) "*" (e "d")))"#
    );
}

#[test]
fn the_entry_points_agree() {
    let inputs = sentences(&["a", "<", "-", "(", ")"], 4);
    assert_entry_points_agree!(&inputs, shapes::parse_e, shapes::recover_e, shapes::tree_e);
}

ll1_grammar! {
    grammar spanned(log: &mut Vec<Range<usize>>);

    skip " ";

    pub rule e = precedence {
        left    = e "+" e span:@ { log.push(span) } | e "/" e { Err("no division")? };
        prefix  = "-" e span:@ { log.push(span) };
        postfix = e "!" span:@ { log.push(span) };
        atom    = "x" span:@ { log.push(span) };
    };
}

#[test]
fn the_span_of_an_operator_holds_its_operands_and_actions_run_in_input_order() {
    let mut log = Vec::new();
    spanned::parse_e(" x + -x! + x ", &mut log).unwrap();
    assert_eq!(log, [1..2, 6..7, 6..8, 5..8, 1..8, 11..12, 1..12]);
}

#[test]
fn the_failed_action_of_an_operator_is_reported_with_its_left_operand() {
    assert_eq!(spanned::parse_e("x + x / x + x", &mut Vec::new()).unwrap_err().span(), 0..9);
}

ll1_grammar! {
    grammar unusual;

    skip " ";
    token ID = r"[a-z]";

    pub rule applied -> String = precedence {
        left = a:applied "+" b:applied { format!("({a}+{b})") };
        left = f:applied x:applied { format!("({f} {x})") };
        atom = name:ID { name.into() };
    };

    #[lookahead(2)]
    pub rule test -> String = precedence {
        left = a:test "is" b:test { format!("({a}=={b})") } | a:test "is" "not" b:test { format!("({a}!={b})") };
        atom = name:ID { name.into() };
    };

    #[greedy]
    pub rule lambda -> String = precedence {
        left = a:lambda "+" b:lambda { format!("({a}+{b})") };
        atom = name:ID { name.into() } | "fn" body:body { format!("fn[{body}]") };
    };
    rule body -> String = lambda;
}

#[test]
fn an_operator_may_be_mere_juxtaposition() {
    assert_eq!(unusual::parse_applied("f x y + g z").unwrap(), "(((f x) y)+(g z))");
}

#[test]
fn lookahead_tells_operators_apart_that_begin_alike() {
    assert_eq!(unusual::parse_test("a is b is not c").unwrap(), "((a==b)!=c)");
}

#[test]
fn greedy_gives_an_operator_to_the_innermost_expression() {
    assert_eq!(unusual::parse_lambda("a + fn b + c").unwrap(), "(a+fn[(b+c)])");
}
