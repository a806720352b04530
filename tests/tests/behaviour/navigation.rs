//! Every way of moving about a tree agrees with a plain recursive walk, on right and wrong input.

use std::iter::successors;

use ll1_runtime::{Element, Language, Node, Token, Tree, WalkEvent, ll1_grammar};

use crate::support::sentences;

ll1_grammar! {
    grammar shapes;

    skip " ";
    skip "#";

    pub rule empties = nothing (group nothing)* nothing;
    rule group = "(" nothing empties ")" | "x" suffix;
    rule suffix = "+"?;
    rule nothing = ();

    pub rule operators = precedence {
        left = operators "+" operators;
        prefix = "+" operators;
        postfix = operators "(" operators? ")";
        atom = "x";
    };

    #[left_recursive]
    #[left_factor]
    pub rule rewritten = rewritten item | rewritten item "+" | ();
    #[inline]
    rule item = "x" | "(" rewritten ")";
}

/// The node and everything under it, in pre-order, found through `children_with_tokens` alone.
fn walk<'tree, 'src, L: Language>(node: Node<'tree, 'src, L>) -> Vec<Element<'tree, 'src, L>> {
    let under = |child: Element<'tree, 'src, L>| child.into_node().map_or_else(|| vec![child], walk);
    [node.into()].into_iter().chain(node.children_with_tokens().flat_map(under)).collect()
}

/// However many are taken from the front, the rest come from the back.
fn check_both_ends<I: DoubleEndedIterator<Item: PartialEq + Copy>>(
    fresh: impl Fn() -> I,
    all: &[I::Item],
    src: &str,
) {
    for split in 0..=all.len() {
        let (front, back) = all.split_at(split);
        let mut rest = fresh();
        assert!(rest.by_ref().take(split).eq(front.iter().copied()), "{src:?}");
        assert!(rest.rev().eq(back.iter().rev().copied()), "{src:?}");
        let mut rest = fresh();
        assert!(rest.by_ref().rev().take(back.len()).eq(back.iter().rev().copied()), "{src:?}");
        assert!(rest.eq(front.iter().copied()), "{src:?}");
    }
}

fn events<'tree, 'src, L: Language>(node: Node<'tree, 'src, L>) -> Vec<WalkEvent<Node<'tree, 'src, L>>> {
    let inner = node.children().flat_map(events);
    [WalkEvent::Enter(node)].into_iter().chain(inner).chain([WalkEvent::Leave(node)]).collect()
}

fn check_covering<L: Language<Text = str>>(tree: &Tree<'_, L>, src: &str) {
    for range in (0..=src.len() + 1).flat_map(|start| (start..=src.len() + 1).map(move |end| start..end)) {
        let holds = |node: &Node<'_, '_, L>| {
            !node.span().is_empty() && node.span().start <= range.start && range.end <= node.span().end
        };
        let (found, smallest) = (tree.covering(range.clone()), tree.root().descendants().filter(holds));
        match smallest.map(|node| node.span().len()).min() {
            Some(length) => assert!(holds(&found) && found.span().len() == length, "{src:?} at {range:?}"),
            None => assert_eq!(found, tree.root(), "{src:?} at {range:?}"),
        }
        assert!(!found.children().any(|child| holds(&child)), "{src:?} at {range:?}");
    }
}

fn check_family<L: Language>(node: Node<'_, '_, L>, src: &str) {
    let children: Vec<_> = node.children_with_tokens().collect();
    for (index, &child) in children.iter().enumerate() {
        let parent = child.into_token().map(Token::parent).or_else(|| child.into_node()?.parent());
        assert_eq!(parent, Some(node), "{src:?}");
        assert_eq!(child.next_sibling(), children.get(index + 1).copied(), "{src:?}");
        assert_eq!(child.previous_sibling(), children[..index].last().copied(), "{src:?}");
    }
    assert!(
        children.windows(2).all(|pair| pair[0].span().end == pair[1].span().start),
        "{src:?}: {children:?}"
    );

    let nodes: Vec<_> = children.iter().filter_map(|child| child.into_node()).collect();
    check_both_ends(|| node.children_with_tokens(), &children, src);
    check_both_ends(|| node.children(), &nodes, src);
    assert_eq!(node.children().collect::<Vec<_>>(), nodes, "{src:?}");
    for (index, child) in nodes.iter().enumerate() {
        assert_eq!(child.next_sibling(), nodes.get(index + 1).copied(), "{src:?}");
        assert_eq!(child.previous_sibling(), nodes[..index].last().copied(), "{src:?}");
    }
}

fn check_contents<L: Language<Text = str>>(node: Node<'_, '_, L>, src: &str) {
    let all = walk(node);
    assert!(node.descendants().eq(all.iter().filter_map(|element| element.into_node())), "{src:?}");
    assert!(node.tokens().eq(all.iter().filter_map(|element| element.into_token())), "{src:?}");

    assert!(node.walk().eq(events(node)), "{src:?}");
    assert!(node.children().all(|child| child.ancestors().eq([node].into_iter().chain(node.ancestors()))));
    let significant = || node.tokens().filter(|token| !token.is_trivia());
    assert_eq!((node.first_token(), node.last_token()), (significant().next(), significant().next_back()));

    let text: String = node.tokens().map(Token::text).collect();
    assert_eq!(node.text(), text.trim_matches([' ', '#']), "{src:?}: {node:?}");
    assert_eq!(node.text(), &src[node.span()], "{src:?}: {node:?}");
    let outer = node.parent().unwrap_or(node).span();
    assert!(
        outer.start <= node.span().start && node.span().end <= outer.end,
        "{src:?}: {node:?} in {outer:?}"
    );
}

fn check_leaves<L: Language<Text = str>>(tree: &Tree<'_, L>, src: &str) {
    for token in tree.tokens() {
        assert_eq!(token.is_missing(), token.span().is_empty(), "{src:?}: {token:?}");
        assert!(token.span().all(|offset| tree.token_at(offset) == Some(token)), "{src:?}: {token:?}");
    }
    assert_eq!(tree.tokens().map(Token::text).collect::<String>(), src);
    assert!(successors(tree.tokens().next(), |token| token.next_token()).eq(tree.tokens()), "{src:?}");
    assert!(
        successors(tree.tokens().next_back(), |it| it.previous_token()).eq(tree.tokens().rev()),
        "{src:?}"
    );
    assert_eq!(tree.token_at(src.len()), None, "{src:?}");
    let is_damaged = tree.tokens().any(|token| token.is_missing() || token.is_error());
    assert_eq!(is_damaged, !tree.errors().is_empty(), "{src:?}");
}

fn check_all_short_inputs<L: Language<Text = str>>(build: fn(&str) -> Tree<'_, L>) {
    for spaced in sentences(&["x", "+", "(", ")", "§"], 4) {
        for src in [spaced.replace(' ', ""), format!("# {}", spaced.replace(' ', " #"))] {
            let tree = build(&src);
            check_leaves(&tree, &src);
            if src.len() <= 8 {
                check_covering(&tree, &src);
            }
            for node in walk(tree.root()).into_iter().filter_map(Element::into_node) {
                check_family(node, &src);
                check_contents(node, &src);
            }
        }
    }
}

#[test]
fn trees_with_empty_nodes_are_consistent() {
    check_all_short_inputs(shapes::tree_empties);
}

#[test]
fn trees_of_operators_are_consistent() {
    check_all_short_inputs(shapes::tree_operators);
}

#[test]
fn trees_of_rewritten_rules_are_consistent() {
    check_all_short_inputs(shapes::tree_rewritten);
}

#[test]
fn a_token_has_the_name_that_errors_give_it() {
    let tree = shapes::tree_operators("x ( §");
    let names: Vec<_> = tree.tokens().filter(|token| !token.is_trivia()).map(Token::name).collect();
    assert_eq!(names[..2], ["x", "("]);
    assert!(names[2..].contains(&""), "unmatched text has none: {names:?}");
    let tree = shapes::tree_operators("x(x");
    let last = tree.root().last_token().unwrap();
    assert!(last.is_missing() && last.name() == ")" && tree.errors()[0].expected().any(|it| it == ")"));
}

#[test]
fn an_owned_tree_outlives_its_text_and_crosses_threads() {
    let (tree, sexpr) = {
        let src = String::from("x + (");
        let tree = shapes::tree_operators(&src);
        let sexpr = tree.to_sexpr();
        (std::sync::Arc::new(tree.into_owned()), sexpr)
    };
    let shared = tree.clone();
    let text = std::thread::spawn(move || shared.tokens().map(Token::text).collect::<String>());
    assert_eq!((text.join().unwrap(), tree.to_sexpr(), tree.errors().len()), ("x + (".into(), sexpr, 1));
}

/// Clippy checks this too: it warns of keys that can change.
#[test]
fn nodes_are_keys() {
    let tree = shapes::tree_operators("x+x");
    let parents: std::collections::HashSet<_> =
        tree.tokens().chain(tree.tokens()).map(Token::parent).collect();
    assert_eq!(parents.len(), 3);
}
