//! The tree of a broken text takes the nodes before its error from the walk that has failed.

use ll1_runtime::{Element, Node};
use pretty_assertions::assert_eq;

use crate::support::{leaves, messages};

ll1_runtime::ll1_grammar! {
    #[views]
    grammar script;

    skip r"\s+";
    skip r"#[^\n]*";
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+";

    pub rule file = all:statement*;
    #[left_factor]
    rule statement = assignment | call | block;
    rule assignment = target:NAME "=" value:value ";";
    rule call = callee:NAME "(" arguments:value ** "," ")" ";";
    rule block = "{" body:statement* "}";
    rule value = NAME | NUMBER | table;
    rule table = "[" fields:field ** "," "]";
    rule field = key:NAME ":" value:value;
}

const STATEMENTS: &str = "a = [b: 1, c: [d: e, f: 2]]; # one
{
  g(1, [h: [i: 3]], j);
  { k = 4; l(); }
}
m = [
  n: [o: 5, p: 6],
  q: [r: 7, s: 8],
  t: 9
];
";

/// All that a node tells: its place, its family, and what its view finds.
fn describe(node: Node<'_, '_, script::Language>) -> String {
    use script::view;
    let spans =
        |nodes: &mut dyn Iterator<Item = Node<'_, '_, _>>| nodes.map(|it| it.span()).collect::<Vec<_>>();
    let bound = match node.kind() {
        script::NodeKind::call => {
            view::Call::cast(node).map(|it| spans(&mut it.arguments().map(|it| it.node())))
        }
        script::NodeKind::block => {
            view::Block::cast(node).map(|it| spans(&mut it.body().map(|it| it.node())))
        }
        script::NodeKind::table => {
            view::Table::cast(node).map(|it| spans(&mut it.fields().map(|it| it.node())))
        }
        script::NodeKind::field => view::Field::cast(node).and_then(|it| Some(vec![it.key()?.span()])),
        _ => None,
    };
    let children: Vec<_> = node.children_with_tokens().rev().map(Element::span).collect();
    let parent = node.parent().map(|parent| (parent.kind(), parent.span().start));
    format!("{:?} {:?} in {parent:?}: {children:?} {bound:?}", node.kind(), node.span())
}

#[test]
fn the_nodes_before_a_line_that_is_cut_short_are_those_of_the_whole_text() {
    let before = STATEMENTS.repeat(8);
    let whole = [&before, STATEMENTS, STATEMENTS].concat();
    let early = |tree: &script::Tree<'_>| -> Vec<String> {
        tree.root().descendants().filter(|node| node.span().end < before.len()).map(describe).collect()
    };
    let expected = early(&script::tree_file(&whole));
    assert!(expected.len() > 300);
    let mut broken = 0;
    for (cut, _) in STATEMENTS.match_indices([' ', '(', ')', ']', ',', ';']) {
        let rest = &STATEMENTS[cut..][STATEMENTS[cut..].find('\n').unwrap()..];
        let src = [&before, &STATEMENTS[..cut], rest, STATEMENTS].concat();
        let tree = script::tree_file(&src);
        assert_eq!(early(&tree), expected, "cut at {cut}");
        assert_eq!(leaves(&tree), src);
        assert_eq!(messages(tree.errors()), messages(&script::recover_file(&src).errors));
        let view = script::view::File::cast(tree.root()).unwrap();
        assert_eq!(view.all().count(), tree.root().children().filter(|node| !node.is_error()).count());
        broken += usize::from(!tree.errors().is_empty());
    }
    assert!(broken >= 50, "{broken}");
}

#[test]
fn a_repair_far_before_the_error_undoes_the_leaps_after_it() {
    let inner = "  a = [b: 1, c: 2];\n".repeat(12);
    let src = format!("{STATEMENTS}{{\n  f(1);\n{inner}}}\n}}\n{STATEMENTS}");
    let tree = script::tree_file(&src);
    assert_eq!(leaves(&tree), src);
    assert_eq!(messages(tree.errors()), messages(&script::recover_file(&src).errors));
    assert_eq!(tree.errors().len(), 1);
    let count = |kind| tree.root().descendants().filter(|node| node.kind() == kind).count();
    assert_eq!(count(script::NodeKind::assignment), 12 + 2 * 3);
}

#[test]
fn an_item_that_is_cut_short_gets_its_separator_and_leaves_the_next_alone() {
    let src = STATEMENTS.repeat(3).replacen("n: [o: 5, p: 6],", "n: [o: 5", 1);
    let tree = script::tree_file(&src);
    assert_eq!(tree.errors().len(), 1);
    let supplied: Vec<_> =
        tree.tokens().filter(|token| token.is_missing()).map(|token| token.span().start).collect();
    assert_eq!(supplied, [src.find("o: 5").unwrap() + 4; 2]);
    let field = tree.root().descendants().find(|node| node.text() == "q: [r: 7, s: 8]").unwrap();
    assert_eq!(field.parent().unwrap().children().count(), 3);
}
