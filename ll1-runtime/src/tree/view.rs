//! What the types of `#[views]` read a tree with.

use core::ops::Range;

use super::node::{Element, Node, Token};
use crate::language::Language;
use crate::tables::NodeId;

/// A name that some items are bound to: the kind of node that they are in, and their labels.
#[derive(Clone, Copy)]
pub struct Binding(pub NodeId, pub &'static [Range<u8>]);

impl Binding {
    pub fn elements<'tree, 'src, L: Language>(
        self,
        node: Node<'tree, 'src, L>,
    ) -> impl DoubleEndedIterator<Item = Element<'tree, 'src, L>> {
        let Self(kind, labels) = self;
        let children = (node.node_id() == kind).then(|| node.children_with_tokens()).into_iter().flatten();
        children.filter(move |&child| {
            labels.iter().any(|range| range.contains(&child.label().0)) && is_matched(child)
        })
    }

    pub fn tokens<'tree, 'src, L: Language>(
        self,
        node: Node<'tree, 'src, L>,
    ) -> impl DoubleEndedIterator<Item = Token<'tree, 'src, L>> {
        self.elements(node).filter_map(Element::into_token)
    }

    pub fn views<'tree, 'src, L: Language, V>(
        self,
        node: Node<'tree, 'src, L>,
        cast: fn(Node<'tree, 'src, L>) -> Option<V>,
    ) -> impl DoubleEndedIterator<Item = V> {
        self.elements(node).filter_map(move |element| cast(element.into_node()?))
    }
}

/// False for trivia, for skipped input, and for what recovery has supplied in whole.
fn is_matched<L: Language>(element: Element<'_, '_, L>) -> bool {
    match element {
        Element::Token(token) => !token.is_trivia() && !token.is_missing(),
        Element::Node(node) if node.is_error() => false,
        Element::Node(node) => {
            let mut tokens = node.tokens().filter(|token| !token.is_trivia() && !token.is_error()).peekable();
            tokens.peek().is_none() || tokens.any(|token| !token.is_missing())
        }
    }
}

pub fn is_of<L: Language>(node: Node<'_, '_, L>, kinds: &[NodeId]) -> bool {
    kinds.contains(&node.node_id())
}

/// The node of the one call in a node of this kind, with its label.
pub fn callee<'tree, 'src, L: Language>(
    node: Node<'tree, 'src, L>,
    kind: NodeId,
) -> Option<(u8, Node<'tree, 'src, L>)> {
    let child = is_of(node, &[kind]).then(|| node.children().find(|child| !child.is_error()))??;
    Some((Element::from(child).label().0, child))
}

/// The way back from `callee`. A view that a user has wrapped may have no such parent, and keeps its own node.
pub fn caller<'tree, 'src, L: Language>(node: Node<'tree, 'src, L>, kind: NodeId) -> Node<'tree, 'src, L> {
    node.parent().filter(|parent| parent.node_id() == kind).unwrap_or(node)
}
