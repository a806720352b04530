//! `tree_R`, and what a `Tree` offers.

use ll1_runtime::{Element, ll1_grammar};
use pretty_assertions::assert_eq;

use self::syntax::{NodeKind, TokenKind};

ll1_grammar! {
    grammar syntax;

    skip r"\s+";
    skip COMMENT = "/*" .. "*/";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";
    token STRING = "'" .. "'";
    token PLUS = "+";

    pub rule sum = term ++ "+";
    rule term = NUM { Err("a tree runs no actions")? } | STRING | "(" sum ")";

    pub rule file = block*;
    rule block = "{" names "}";
    rule names = ID*;

    pub rule statements = statement*;
    rule statement = #[node(assignment)] ID "=" value | #[node(jump)] "goto" ID | "pass";
    #[inline]
    rule value = term | "nil" | #[node(list)] "[" "]";

    pub rule expr = precedence {
        left = #[node(binary)] expr "+" expr;
        prefix = #[node(negation)] "-" expr;
        atom = NUM;
    };

    #[inline]
    pub rule inlined = ID ID;
}

#[test]
fn each_rule_call_makes_a_node_and_no_action_runs() {
    let tree = syntax::tree_sum("1 + 2");
    assert_eq!(tree.to_sexpr(), r#"(sum (term "1") "+" (term "2"))"#);
    assert!(tree.errors().is_empty());
}

#[test]
fn inline_makes_no_node_and_node_renames_one() {
    assert_eq!(
        syntax::tree_statements("a = 1 goto b pass c = nil").to_sexpr(),
        r#"(statements (assignment "a" "=" (term "1")) (jump "goto" "b") (statement "pass") (assignment "c" "=" "nil"))"#
    );
    assert_eq!(
        syntax::tree_expr("-1 + 2").to_sexpr(),
        r#"(binary (negation "-" (expr "1")) "+" (expr "2"))"#
    );
}

#[test]
fn a_named_alternative_of_an_inline_rule_makes_a_node() {
    assert_eq!(
        syntax::tree_statements("a = []").to_sexpr(),
        r#"(statements (assignment "a" "=" (list "[" "]")))"#
    );
}

#[test]
fn an_inline_entry_rule_still_gives_a_root() {
    assert_eq!(syntax::tree_inlined("a b").root().text(), "a b");
}

#[test]
fn every_leaf_has_its_kind() {
    let tree = syntax::tree_sum("(1+/**/ §2)");
    let kinds: Vec<_> = tree.tokens().map(|token| token.kind()).collect();
    use TokenKind::{COMMENT, Error, Literal, NUM, PLUS, Trivia};
    assert_eq!(kinds, [Literal, NUM, PLUS, COMMENT, Trivia, Error, NUM, Literal]);
}

#[test]
fn a_comment_between_two_nodes_is_in_neither() {
    let tree = syntax::tree_file(" {x} /*c*/ {y} ");
    assert_eq!(tree.root().children().map(|block| block.text()).collect::<Vec<_>>(), ["{x}", "{y}"]);
    assert_eq!(tree.token_at(7).unwrap().parent(), tree.root());
    assert_eq!(tree.root().span(), 1..14);
}

#[test]
fn an_empty_node_has_an_empty_span_inside_its_parent() {
    let tree = syntax::tree_file("{   }");
    let names = tree.root().descendants().find(|node| node.kind() == NodeKind::names).unwrap();
    assert!(names.span().is_empty() && (1..=4).contains(&names.span().start), "{names:?}");
    assert_eq!(syntax::tree_file(" /**/ ").root().text(), "");
}

#[test]
fn text_outlives_the_tree() {
    let text = syntax::tree_sum(" 1 + 2 ").root().text();
    assert_eq!(text, "1 + 2");
}

#[test]
fn nodes_know_their_parents_and_siblings() {
    let tree = syntax::tree_sum("1 + (2) + 3");
    let [one, two, three] = tree.root().children().collect::<Vec<_>>()[..] else { panic!("{tree:?}") };
    assert_eq!((tree.root().parent(), two.parent()), (None, Some(tree.root())));
    assert_eq!([one, two, three].map(|node| node.next_sibling()), [Some(two), Some(three), None]);
    assert_eq!([one, two, three].map(|node| node.previous_sibling()), [None, Some(one), Some(two)]);
    assert_eq!((tree.root().next_sibling(), tree.root().previous_sibling()), (None, None));
}

#[test]
fn children_with_tokens_has_the_trivia_too() {
    let tree = syntax::tree_sum("1 +2");
    let describe = |child| match child {
        Element::Node(node) => format!("{:?}", ll1_runtime::Node::kind(node)),
        Element::Token(token) => format!("`{}`", token.text()),
    };
    let children: Vec<String> = tree.root().children_with_tokens().map(describe).collect();
    assert_eq!(children, ["term", "` `", "`+`", "term"]);
}

#[test]
fn descendants_come_in_pre_order() {
    let tree = syntax::tree_sum("(1)+2");
    let texts: Vec<_> = tree.root().descendants().map(|node| node.text()).collect();
    assert_eq!(texts, ["(1)+2", "(1)", "1", "1", "2"]);
}

#[test]
fn token_at_finds_the_token_that_holds_a_byte() {
    let tree = syntax::tree_sum("(12 ");
    let texts = [0, 1, 2, 3, 4, usize::MAX].map(|offset| tree.token_at(offset).map(|token| token.text()));
    assert_eq!(texts, [Some("("), Some("12"), Some("12"), Some(" "), None, None]);
}

#[test]
fn a_supplied_token_is_marked_as_missing_and_has_no_text() {
    let tree = syntax::tree_sum("(1");
    assert_eq!(tree.to_sexpr(), r#"(sum (term "(" (sum (term "1")) (MISSING ")")))"#);
    let missing: Vec<_> =
        tree.tokens().filter(|token| token.is_missing()).map(|token| token.span()).collect();
    assert_eq!((missing.len(), &missing[0]), (1, &(2..2)));
}

#[test]
fn skipped_input_goes_in_an_error_node() {
    let tree = syntax::tree_file("{a} = = {b}");
    let errors: Vec<_> = tree.root().descendants().filter(|node| node.is_error()).collect();
    assert_eq!(
        errors.iter().map(|node| (node.kind(), node.text())).collect::<Vec<_>>(),
        [(NodeKind::Error, "= =")]
    );
    assert!(tree.token_at(4).unwrap().is_error() && !tree.token_at(1).unwrap().is_error());
}

#[test]
fn to_sexpr_escapes_its_text() {
    assert_eq!(syntax::tree_sum("'\"\\\n'").to_sexpr(), r#"(sum (term "'\"\\\n'"))"#);
}

#[test]
fn to_dot_draws_each_node_and_token_with_its_text_escaped() {
    let dot = syntax::tree_sum("'\"\\' + 2").to_dot();
    assert!(dot.starts_with("digraph ") && dot.contains(r#"label = "'\"\\'""#), "{dot}");
    assert_eq!((dot.matches("label = ").count(), dot.matches(" -> ").count()), (6, 5));
}

#[test]
fn a_tree_can_be_shared_between_threads_and_sent_to_one() {
    let tree = syntax::tree_sum("1");
    std::thread::scope(|scope| assert_eq!(scope.spawn(|| tree.root().text()).join().unwrap(), "1"));
    assert_eq!(std::thread::spawn(move || tree.root().text()).join().unwrap(), "1");
}
