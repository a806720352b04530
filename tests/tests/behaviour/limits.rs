//! No input aborts the process: every test here runs on a 2 MiB thread.

use std::hint::black_box;

use ll1_runtime::{Error, ErrorKind, ll1_grammar};
use pretty_assertions::assert_eq;

use crate::support::{leaves, on_small_stack};

const HOSTILE: usize = 100_000;

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

fn kinds(errors: &[Error]) -> Vec<ErrorKind> {
    errors.iter().map(Error::kind).collect()
}

/// Asserts that the three entry points and `GRAMMAR` all take the input, and give this value.
macro_rules! assert_parses {
    ($grammar:ident::{$rule:ident, $parse:ident, $recover:ident, $tree:ident}, $src:expr, $value:expr) => {
        on_small_stack(|| {
            let src: String = $src;
            assert_eq!($grammar::$parse(&src).unwrap(), $value);
            assert_eq!($grammar::$recover(&src).value, Some($value));
            let tree = $grammar::$tree(&src);
            assert_eq!(kinds(tree.errors()), []);
            assert!(leaves(&tree) == src && tree.to_sexpr().ends_with(')'));
            let next = $grammar::GRAMMAR.completions(stringify!($rule), &src).unwrap();
            assert!(next.contains(&"end of input"));
        })
    };
}

/// Asserts that they all refuse it at the same place, and that the tree still holds all the text.
macro_rules! assert_too_deep {
    ($grammar:ident::{$rule:ident, $parse:ident, $recover:ident, $tree:ident}, $src:expr) => {
        on_small_stack(|| {
            let src: String = $src;
            let error = $grammar::$parse(&src).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::TooDeep);
            let (recovered, tree) = ($grammar::$recover(&src), $grammar::$tree(&src));
            for errors in [&recovered.errors[..], tree.errors()] {
                assert_eq!(kinds(errors), [ErrorKind::TooDeep]);
                assert_eq!(errors[0].span(), error.span());
            }
            assert!(leaves(&tree) == src);
            assert_eq!($grammar::GRAMMAR.completions(stringify!($rule), &src), Some(vec![]));
            assert!(!$grammar::GRAMMAR.trace(stringify!($rule), &src).unwrap().accepted());
        })
    };
}

/// Takes a few kB of the frame that it is expanded in.
macro_rules! heavy {
    ($value:expr) => {{
        let frame = [$value; 512];
        black_box(&frame)[511]
    }};
}

ll1_grammar! {
    grammar deep;

    skip " ";
    #[nested]
    skip "(*" .. "*)";

    pub rule array -> usize = "[" inner:array? "]" { inner.unwrap_or(0) + 1 };

    pub rule level0 -> usize = n:level1 ("a" level1)* { heavy!(n) };
    rule level1 -> usize = n:level2 ("b" level2)* { heavy!(n) };
    rule level2 -> usize = n:level3 ("c" level3)* { heavy!(n) };
    rule level3 -> usize = n:level4 ("d" level4)* { heavy!(n) };
    rule level4 -> usize = n:level5 ("e" level5)* { heavy!(n) };
    rule level5 -> usize = n:level6 ("f" level6)* { heavy!(n) };
    rule level6 -> usize = n:level7 ("g" level7)* { heavy!(n) };
    rule level7 -> usize = n:level8 ("h" level8)* { heavy!(n) };
    rule level8 -> usize = n:level9 ("i" level9)* { heavy!(n) };
    rule level9 -> usize = "(" n:level0 ")" { heavy!(n + 1) } | "x" { 0 } | "p" { panic!("from an action") };

    pub rule expr -> usize = precedence {
        left = a:expr "+" b:expr { a + b + 1 };
        prefix = "-" a:expr { heavy!(a + 1) };
        right = a:expr "^" b:expr { heavy!(a + b + 1) };
        postfix = a:expr "!" { a + 1 };
        atom = "x" { 0 } | "(" inner:expr ")" { inner + 1 };
    };

    #[left_recursive]
    pub rule sum -> usize = n:sum "+" "x" { n + 1 } | "x" { 0 };

    pub rule list -> usize = "x" n:rest { heavy!(n + 1) };
    rule rest -> usize = "," n:list { n } | { 0 };

    pub rule optional_tail -> usize = "x" n:("," n:optional_tail { n })? { n.unwrap_or(0) + 1 };

    #[left_factor]
    pub rule factored -> usize = "x" { 1 } | "x" "," n:factored { n + 1 };

    #[backtrack]
    pub rule tried -> usize = "(" n:tried ")" "!" { n + 1 } | "(" n:tried ")" { heavy!(n + 1) } | "x" { 0 };

    #[backtrack]
    pub rule tried_list -> usize = "x" "," n:tried_list { n + 1 } | "x" { 1 };
}

#[test]
fn brackets_nest_up_to_the_default_limit() {
    assert_parses!(deep::{array, parse_array, recover_array, tree_array}, nested("[", "", "]", 990), 990);
    assert_too_deep!(deep::{array, parse_array, recover_array, tree_array}, nested("[", "", "]", 1_010));
}

#[test]
fn a_hundred_thousand_open_brackets_are_too_deep() {
    assert_too_deep!(deep::{array, parse_array, recover_array, tree_array}, "[".repeat(HOSTILE));
}

#[test]
fn depth_counts_one_rule_for_each_cycle_even_with_large_frames() {
    assert_parses!(deep::{level0, parse_level0, recover_level0, tree_level0}, nested("(", "x", ")", 900), 900);
    assert_too_deep!(deep::{level0, parse_level0, recover_level0, tree_level0}, nested("(", "x", ")", HOSTILE));
}

#[test]
fn three_hundred_brackets_parse_with_operators_between_them() {
    assert_parses!(deep::{expr, parse_expr, recover_expr, tree_expr}, nested("x+(", "x", ")", 300), 600);
}

#[test]
fn prefix_operators_are_nesting() {
    assert_parses!(deep::{expr, parse_expr, recover_expr, tree_expr}, "-".repeat(900) + "x", 900);
    assert_too_deep!(deep::{expr, parse_expr, recover_expr, tree_expr}, "-".repeat(HOSTILE) + "x");
}

#[test]
fn right_operators_are_nesting() {
    assert_parses!(deep::{expr, parse_expr, recover_expr, tree_expr}, "x^".repeat(900) + "x", 900);
    assert_too_deep!(deep::{expr, parse_expr, recover_expr, tree_expr}, "x^".repeat(HOSTILE) + "x");
}

#[test]
fn postfix_operators_and_left_recursion_are_not_nesting() {
    assert_parses!(deep::{expr, parse_expr, recover_expr, tree_expr}, nested("", "x", "!", HOSTILE), HOSTILE);
    assert_parses!(deep::{sum, parse_sum, recover_sum, tree_sum}, nested("", "x", "+x", HOSTILE), HOSTILE);
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn the_tree_of_a_million_additions_is_built_walked_printed_and_dropped() {
    on_small_stack(|| {
        let src = nested("", "x", "+x", 1_000_000);
        assert_eq!(deep::parse_expr(&src).unwrap(), 1_000_000);
        let tree = deep::tree_expr(&src);
        assert_eq!(tree.root().descendants().filter(|node| node.span().start == 0).count(), 1_000_001);
        assert!(tree.to_sexpr().starts_with(&"(expr ".repeat(1_000_001)));
    });
}

#[test]
fn a_deep_tree_can_be_drawn() {
    on_small_stack(|| {
        let dot = deep::tree_sum(&nested("", "x", "+x", 20_000)).to_dot();
        assert_eq!(dot.matches("\"sum\"").count(), 20_001);
    });
}

#[test]
fn a_right_recursive_list_is_not_nesting() {
    assert_parses!(deep::{list, parse_list, recover_list, tree_list}, nested("", "x", ",x", HOSTILE), HOSTILE + 1);
}

#[test]
#[ignore = "slow, and left to .ci/run"]
fn a_list_is_not_nesting_when_its_last_call_is_optional_factored_or_tried() {
    const LENGTH: usize = HOSTILE;
    fn src() -> String {
        nested("", "x", ",x", LENGTH - 1)
    }
    assert_parses!(deep::{optional_tail, parse_optional_tail, recover_optional_tail, tree_optional_tail}, src(), LENGTH);
    assert_parses!(deep::{factored, parse_factored, recover_factored, tree_factored}, src(), LENGTH);
    assert_parses!(deep::{tried_list, parse_tried_list, recover_tried_list, tree_tried_list}, src(), LENGTH);
}

#[test]
fn an_error_at_the_end_of_a_long_right_recursive_list_is_found_and_repaired() {
    on_small_stack(|| {
        let src = "x,".repeat(HOSTILE) + "x x";
        assert_eq!(deep::parse_list(&src).unwrap_err().span().end, src.len());
        assert_eq!(kinds(&deep::recover_list(&src).errors), [ErrorKind::Syntax]);
    });
}

#[test]
fn a_long_right_recursive_list_can_be_traced() {
    on_small_stack(|| {
        assert!(deep::GRAMMAR.trace("list", &nested("", "x", ",x", 10_000)).unwrap().accepted())
    });
}

#[test]
fn backtracking_keeps_to_the_limit() {
    assert_parses!(deep::{tried, parse_tried, recover_tried, tree_tried}, nested("(", "x", ")", 900), 900);
    assert_too_deep!(deep::{tried, parse_tried, recover_tried, tree_tried}, nested("(", "x", ")", HOSTILE));
}

#[test]
fn nested_comments_need_no_stack() {
    assert_parses!(deep::{sum, parse_sum, recover_sum, tree_sum}, nested("(*", " ", "*)", HOSTILE) + "x", 0);
}

#[test]
fn a_panic_in_a_deep_action_unwinds_to_the_caller() {
    on_small_stack(|| {
        let panic = std::panic::catch_unwind(|| deep::parse_level0(&nested("(", "p", ")", 900)).is_ok());
        assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"from an action"));
        assert_eq!(deep::parse_level0(&nested("(", "x", ")", 900)).unwrap(), 900);
    });
}

ll1_grammar! {
    grammar modes;

    #[push(string)]
    token OPEN = "<";
    #[pop]
    token END_HOLE = "}";
    mode string {
        #[push(main)]
        token HOLE = "{";
        #[pop]
        token CLOSE = ">";
    }

    pub rule text -> usize = "<" inner:("{" n:text "}" { n })? ">" { inner.unwrap_or(0) + 1 };
    pub rule flat -> usize = all:("<" | "{" | ">" | "}")* { all.len() };
}

#[test]
fn modes_keep_to_the_limit() {
    assert_parses!(modes::{text, parse_text, recover_text, tree_text}, nested("<{", "<>", "}>", 900), 901);
    assert_too_deep!(modes::{text, parse_text, recover_text, tree_text}, "<{".repeat(HOSTILE));
}

#[test]
fn modes_alone_are_not_nesting() {
    assert_parses!(modes::{flat, parse_flat, recover_flat, tree_flat}, nested("<{", "", "}>", HOSTILE), 4 * HOSTILE);
}

ll1_grammar! {
    grammar guarded;

    pub rule nest -> usize = #[when(|ahead| ahead.text(1) != ")")] "(" n:nest ")" { heavy!(n + 1) } | "(" ")" { 1 };
}

#[test]
fn guards_keep_to_the_limit() {
    assert_parses!(guarded::{nest, parse_nest, recover_nest, tree_nest}, nested("(", "", ")", 900), 900);
    assert_too_deep!(guarded::{nest, parse_nest, recover_nest, tree_nest}, "(".repeat(HOSTILE));
}

ll1_grammar! {
    #[max_depth(10)]
    grammar shallow;

    pub rule array -> usize = "[" inner:array* "]" { inner.iter().sum::<usize>() + 1 };
}

ll1_grammar! {
    #[max_depth(50_000)]
    grammar generous;

    pub rule array -> usize = "[" inner:array? "]" { inner.unwrap_or(0) + 1 };
}

#[test]
fn max_depth_lowers_the_limit_and_siblings_do_not_count() {
    assert_parses!(shallow::{array, parse_array, recover_array, tree_array}, nested("[", &"[]".repeat(50), "]", 9), 59);
    assert_too_deep!(shallow::{array, parse_array, recover_array, tree_array}, nested("[", "", "]", 12));
    let error = shallow::parse_array(&"[".repeat(20)).unwrap_err();
    assert!(error.to_string().ends_with(": nested too deeply: the limit is 10 levels"), "{error}");
}

#[test]
fn max_depth_raises_the_limit_past_what_the_stack_would_hold() {
    assert_parses!(generous::{array, parse_array, recover_array, tree_array}, nested("[", "", "]", 49_000), 49_000);
}

#[test]
fn a_syntax_error_before_the_nesting_is_reported_first() {
    let src = format!("[?{}", "[".repeat(20));
    assert_eq!(shallow::parse_array(&src).unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(shallow::tree_array(&src).errors()[0].kind(), ErrorKind::Syntax);
}
