//! Steps in trees of a million items. One that took linear time would make these run for hours.

use std::iter::successors;

use ll1_runtime::{Element, Language, Node, WalkEvent, ll1_grammar};

ll1_grammar! {
    #[max_depth(100000)]
    grammar plain;

    pub rule file = (list | chain | nest | "." | "#")*;
    rule list = "[" (item | ",")* "]";
    rule item = "x" | list;
    #[left_recursive]
    rule chain = chain "+" item | "y";
    rule nest = "(" nest? ")";
}

// Views leave fewer bits for the way to a parent.
ll1_grammar! {
    #[views]
    grammar viewed;

    pub rule file = (list | chain | ".")*;
    rule list = "[" (items:item | ",")* "]";
    rule item = "x" | list;
    #[left_recursive]
    rule chain = chain "+" item | "y";
}

const MILLION: usize = 1_000_000;

/// A debug build takes a microsecond or more for each step.
const STRIDE: usize = 97;

#[test]
fn every_step_in_a_long_list_is_quick() {
    let src = format!("[{}]", "x,".repeat(MILLION));
    let tree = plain::tree_file(&src);
    let list = tree.root().children().next().unwrap();
    for offset in (3..2 * MILLION - 2).step_by(2 * STRIDE) {
        let item = tree.covering(offset..offset + 1);
        let neighbours =
            [item.previous_sibling(), item.next_sibling()].map(|node| node.unwrap().span().start);
        assert_eq!((neighbours, item.parent()), ([offset - 2, offset + 2], Some(list)));
        let comma = item.last_token().unwrap().next_token().unwrap();
        assert_eq!((Element::from(comma).previous_sibling(), comma.parent()), (Some(item.into()), list));
        let ends =
            [list.children().next(), list.children().next_back()].map(|node| node.unwrap().span().start);
        assert_eq!(ends, [1, 2 * MILLION - 1]);
    }
}

#[test]
fn a_node_finds_its_sibling_past_any_number_of_tokens() {
    let src = format!("y{}y", ".".repeat(MILLION));
    let tree = plain::tree_file(&src);
    let (first, last) = (tree.covering(0..1), tree.covering(MILLION + 1..MILLION + 2));
    for _ in 0..MILLION / STRIDE {
        assert_eq!((first.next_sibling(), last.previous_sibling()), (Some(last), Some(first)));
    }
}

#[test]
fn steps_beside_and_inside_deep_nodes_are_quick() {
    let (links, depth) = (MILLION / 4, 50_000);
    let src = format!("#y{}#{}{}#", "+x".repeat(links), "(".repeat(depth), ")".repeat(depth));
    let tree = plain::tree_file(&src);
    let [chain, nest] = tree.root().children().collect::<Vec<_>>()[..] else { panic!() };
    for offset in (2..2 * links).step_by(2 * STRIDE) {
        assert_eq!(tree.token_at(offset).unwrap().parent().span(), 1..offset + 2);
        let before =
            [chain, nest].map(|node| Element::from(node.first_token().unwrap().previous_token().unwrap()));
        assert_eq!(before.map(Element::next_sibling), [Some(chain.into()), Some(nest.into())]);
        assert_eq!((chain.next_sibling(), tree.covering(offset..src.len() - 1)), (Some(nest), tree.root()));
    }
    assert_eq!(tree.covering(1..2).ancestors().count(), links + 1);
    assert_eq!(chain.walk().count(), 2 * (2 * links + 1));
}

/// The walk takes its parents from a stack, and the steps take theirs from the links and the index.
fn check_against_a_walk<L: Language>(root: Node<'_, '_, L>) {
    let mut open = Vec::new();
    for event in root.walk() {
        let WalkEvent::Enter(node) = event else {
            open.pop();
            continue;
        };
        assert_eq!(node.parent(), open.last().copied());
        open.push(node);
        let children: Vec<_> = node.children_with_tokens().rev().collect();
        assert!(
            successors(children.first().copied(), |it| it.previous_sibling()).eq(children.iter().copied())
        );
        assert!(successors(children.last().copied(), |it| it.next_sibling()).eq(children.into_iter().rev()));
    }
}

#[test]
fn links_and_the_index_agree_in_trees_of_mixed_shapes() {
    let list = |length: usize| format!("[{}]", "x,".repeat(length));
    let lists: String = (0..60).map(|index| list(index * index % 311)).collect();
    let src = format!("y{}+[{lists}]+x.[[{}{lists}]x].y", "+x".repeat(700), list(254));
    check_against_a_walk(viewed::tree_file(&src).root());
    check_against_a_walk(plain::tree_file(&format!("[{}{src}", list(66_000) + "]")).root());
}
