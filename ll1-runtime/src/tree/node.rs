//! Handles to the nodes and tokens of a tree. They are two words, and `Copy`.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;

use super::{EntryId, Kind, Tree};
use crate::language::{Language, Sealed};
use crate::tables::{NodeId, Terminal};

/// A rule's match in a [`Tree`], or a stretch of skipped input.
pub struct Node<'tree, 'src, L: Language> {
    pub(super) tree: &'tree Tree<'src, L>,
    pub(super) id: EntryId,
}

/// A leaf of a [`Tree`].
pub struct Token<'tree, 'src, L: Language> {
    pub(super) tree: &'tree Tree<'src, L>,
    pub(super) id: EntryId,
}

/// A child of a [`Node`].
pub enum Element<'tree, 'src, L: Language> {
    /// A node.
    Node(Node<'tree, 'src, L>),
    /// A token, or trivia.
    Token(Token<'tree, 'src, L>),
}

impl<'tree, 'src, L: Language> Node<'tree, 'src, L> {
    /// The rule's name, the name from `#[node]`, or `Error`.
    pub fn kind(self) -> L::NodeKind {
        L::node_kind(self.node_id()).0
    }

    /// Its bytes, without the trivia around it.
    pub fn span(self) -> Range<usize> {
        let extent = self.tree.extent(self.id);
        if self.id != EntryId::ROOT {
            return extent;
        }
        let mut children = self.children_with_tokens().filter(|child| !child.is_trivia());
        let Some(first) = children.next() else { return extent.end..extent.end };
        // Only trivia of the root's own lies after its last child, so that is quick to find from the end.
        let is_outer_trivia =
            |token: &Token<'_, '_, L>| token.is_trivia() && token.parent().id == EntryId::ROOT;
        let from_end = self.tree.ids_under(self.id).rev().map(|id| self.tree.element(id).into_token());
        let trailing = from_end.map_while(|token| token.filter(is_outer_trivia)).last();
        first.span().start..trailing.map_or(extent.end, |trivia| trivia.span().start)
    }

    /// The input at its span.
    pub fn text(self) -> &'src L::Text {
        self.tree.text.part(self.span())
    }

    /// Whether it holds input that recovery skipped.
    pub fn is_error(self) -> bool {
        self.node_id() == NodeId::ERROR
    }

    /// `None` for the root.
    pub fn parent(self) -> Option<Self> {
        (self.id != EntryId::ROOT).then(|| self.tree.parent(self.id))
    }

    /// The nodes right under it.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.children_with_tokens().filter_map(Element::into_node)
    }

    /// The nodes and tokens right under it, trivia too.
    pub fn children_with_tokens(self) -> impl Iterator<Item = Element<'tree, 'src, L>> {
        let first = EntryId(self.id.0 + 1);
        let first = (first < self.tree.entry(self.id).after).then(|| self.tree.element(first));
        successors(first, |child| child.next_sibling())
    }

    /// Itself and all the nodes under it, in pre-order.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> {
        self.tree.ids_under(self.id).filter_map(move |id| self.tree.element(id).into_node())
    }

    /// All the leaves under it in order, trivia too.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Token<'tree, 'src, L>> {
        self.tree.ids_under(self.id).filter_map(move |id| self.tree.element(id).into_token())
    }

    /// The next node under the same parent.
    pub fn next_sibling(self) -> Option<Self> {
        successors(Some(Element::Node(self)), |element| element.next_sibling())
            .skip(1)
            .find_map(Element::into_node)
    }

    /// The previous node under the same parent.
    pub fn previous_sibling(self) -> Option<Self> {
        successors(Some(Element::Node(self)), |element| element.previous_sibling())
            .skip(1)
            .find_map(Element::into_node)
    }

    pub(super) fn node_id(self) -> NodeId {
        match self.tree.entry(self.id).kind {
            Kind::Node(node) => node,
            Kind::Token(_) | Kind::Missing(_) => unreachable!("a `Node` is only made for a node"),
        }
    }
}

impl<'tree, 'src, L: Language> Token<'tree, 'src, L> {
    /// Its declared name, or `Literal`, `Trivia` or `Error`.
    pub fn kind(self) -> L::TokenKind {
        L::token_kind(self.terminal())
    }

    /// Its bytes. Empty only if it is missing.
    pub fn span(self) -> Range<usize> {
        self.tree.extent(self.id)
    }

    /// The input at its span.
    pub fn text(self) -> &'src L::Text {
        self.tree.text.part(self.span())
    }

    /// The node that it is right under.
    pub fn parent(self) -> Node<'tree, 'src, L> {
        self.tree.parent(self.id)
    }

    /// Whether it is a byte-order mark or was matched by `skip`.
    pub fn is_trivia(self) -> bool {
        self.terminal() >= L::FIRST_TRIVIA
    }

    /// Whether recovery supplied it.
    pub fn is_missing(self) -> bool {
        matches!(self.tree.entry(self.id).kind, Kind::Missing(_))
    }

    /// Whether it is in an error node.
    pub fn is_error(self) -> bool {
        self.parent().is_error()
    }

    pub(super) fn terminal(self) -> Terminal {
        match self.tree.entry(self.id).kind {
            Kind::Token(terminal) | Kind::Missing(terminal) => terminal,
            Kind::Node(_) => unreachable!("a `Token` is only made for a token"),
        }
    }
}

impl<'tree, 'src, L: Language> Element<'tree, 'src, L> {
    /// The node, if it is one.
    pub fn into_node(self) -> Option<Node<'tree, 'src, L>> {
        match self {
            Self::Node(node) => Some(node),
            Self::Token(_) => None,
        }
    }

    /// The token, if it is one.
    pub fn into_token(self) -> Option<Token<'tree, 'src, L>> {
        match self {
            Self::Node(_) => None,
            Self::Token(token) => Some(token),
        }
    }

    /// The node's or the token's span.
    pub fn span(self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Token(token) => token.span(),
        }
    }

    /// The next node or token under the same parent.
    pub fn next_sibling(self) -> Option<Self> {
        let (tree, entry) = (self.tree(), self.tree().entry(self.id()));
        (entry.after < tree.entry(entry.parent).after).then(|| tree.element(entry.after))
    }

    /// The previous node or token under the same parent.
    pub fn previous_sibling(self) -> Option<Self> {
        let (tree, parent) = (self.tree(), self.tree().entry(self.id()).parent);
        let before = EntryId(self.id().0.checked_sub(1)?);
        let mut ancestors =
            successors((before != parent).then_some(before), |&id| Some(tree.entry(id).parent));
        ancestors.find(|&id| tree.entry(id).parent == parent).map(|id| tree.element(id))
    }

    pub(super) fn is_trivia(self) -> bool {
        self.into_token().is_some_and(Token::is_trivia)
    }

    fn tree(self) -> &'tree Tree<'src, L> {
        match self {
            Self::Node(Node { tree, .. }) | Self::Token(Token { tree, .. }) => tree,
        }
    }

    pub(super) fn id(self) -> EntryId {
        match self {
            Self::Node(Node { id, .. }) | Self::Token(Token { id, .. }) => id,
        }
    }
}

impl<'src, L: Language> Tree<'src, L> {
    /// An entry and all those under it.
    pub(super) fn ids_under(&self, id: EntryId) -> impl DoubleEndedIterator<Item = EntryId> + use<L> {
        (id.0..self.entry(id).after.0).map(EntryId)
    }

    fn parent(&self, id: EntryId) -> Node<'_, 'src, L> {
        Node { tree: self, id: self.entry(id).parent }
    }
}

/// Derives would ask the same traits of `L`. Two handles are equal if they are one place in one tree.
macro_rules! handle_traits {
    ($($handle:ident),*) => {$(
        impl<L: Language> Clone for $handle<'_, '_, L> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<L: Language> Copy for $handle<'_, '_, L> {}

        impl<L: Language> PartialEq for $handle<'_, '_, L> {
            fn eq(&self, other: &Self) -> bool {
                let (a, b) = (Element::from(*self), Element::from(*other));
                core::ptr::eq(a.tree(), b.tree()) && a.id() == b.id()
            }
        }

        impl<L: Language> Eq for $handle<'_, '_, L> {}

        impl<L: Language> Hash for $handle<'_, '_, L> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                Element::from(*self).id().hash(state);
            }
        }

        impl<L: Language> fmt::Debug for $handle<'_, '_, L> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match Element::from(*self) {
                    Element::Node(node) => write!(f, "{:?}@{:?}", node.kind(), node.span()),
                    Element::Token(token) => write!(f, "{:?}@{:?}", token.kind(), token.span()),
                }
            }
        }
    )*};
}

handle_traits!(Node, Token, Element);

impl<'tree, 'src, L: Language> From<Node<'tree, 'src, L>> for Element<'tree, 'src, L> {
    fn from(node: Node<'tree, 'src, L>) -> Self {
        Self::Node(node)
    }
}

impl<'tree, 'src, L: Language> From<Token<'tree, 'src, L>> for Element<'tree, 'src, L> {
    fn from(token: Token<'tree, 'src, L>) -> Self {
        Self::Token(token)
    }
}
