//! Handles to the nodes and tokens of a tree. They are small, and `Copy`.

use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;

use super::parts::{Leaf, LeafId, Parts};
use super::walk::Place;
use crate::error::Error;
use crate::language::Language;
use crate::tables::{NodeId, Terminal};
use crate::text::Sealed;

/// What `tree_R` gives: every byte of the input in a token, and every token under a node.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar sums;
///     skip " ";
///     token NUMBER = r"[0-9]+";
///     pub rule sum = term ++ "+";
///     rule term = NUMBER | "(" sum ")";
/// }
///
/// let tree = sums::tree_sum("1 + (2");
/// assert_eq!(tree.errors().len(), 1);
/// assert_eq!(tree.to_sexpr(), r#"(sum (term "1") "+" (term "(" (sum (term "2")) (MISSING ")")))"#);
/// assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), "1 + (2");
/// assert_eq!(tree.token_at(5).unwrap().parent().kind(), sums::NodeKind::term);
/// ```
#[must_use]
pub struct Tree<'src, L: Language> {
    pub(super) text: &'src L::Text,
    pub(super) parts: Parts,
    pub(super) errors: Vec<Error>,
}

impl<'src, L: Language> Tree<'src, L> {
    /// The node of the rule that was parsed. The trivia at both ends of the input is under it too.
    pub fn root(&self) -> Node<'_, 'src, L> {
        Node { tree: self, place: Place::Branch(self.parts.root()) }
    }

    /// The syntax errors, in the order of the input.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// Every leaf in order, trivia too. Their texts join to the input.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_, 'src, L>> {
        self.root().tokens()
    }

    /// The token or trivia that holds the byte at `offset`.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_, 'src, L>> {
        // Any other leaf that begins at the same offset is empty, and comes before it.
        let leaves = self.parts.leaves.split_last()?.1;
        let index = leaves.partition_point(|leaf| leaf.start as usize <= offset).checked_sub(1)?;
        Some(Token { tree: self, leaf: LeafId(index as u32) }).filter(|token| token.span().contains(&offset))
    }

    /// Where a leaf begins. The last is not read, since the end of input that is too large does not fit in it.
    fn offset(&self, leaf: LeafId) -> usize {
        match self.parts.leaves[leaf.0 as usize..] {
            [Leaf { start, .. }, _, ..] => start as usize,
            _ => self.text.raw().len(),
        }
    }
}

/// A rule's match in a [`Tree`], or a stretch of skipped input.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar calls;
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule call = NAME ("(" call ** "," ")")?;
/// }
///
/// let tree = calls::tree_call("f(a, g(b))");
/// let arguments: Vec<&str> = tree.root().children().map(|node| node.text()).collect();
/// assert_eq!(arguments, ["a", "g(b)"]);
/// ```
pub struct Node<'tree, 'src, L: Language> {
    pub(super) tree: &'tree Tree<'src, L>,
    /// Never a leaf.
    pub(super) place: Place,
}

/// A leaf of a [`Tree`].
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar calls;
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule call = NAME ("(" call ** "," ")")?;
/// }
///
/// let tree = calls::tree_call("f(a, b)");
/// let token = tree.token_at(5).unwrap();
/// assert_eq!((token.kind(), token.text(), token.span()), (calls::TokenKind::NAME, "b", 5..6));
/// ```
pub struct Token<'tree, 'src, L: Language> {
    pub(super) tree: &'tree Tree<'src, L>,
    pub(super) leaf: LeafId,
}

/// A child of a [`Node`].
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar calls;
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule call = NAME ("(" call ** "," ")")?;
/// }
///
/// let tree = calls::tree_call("f(g(a))");
/// let own_tokens = tree.root().children_with_tokens().filter_map(ll1_runtime::Element::into_token);
/// assert_eq!(own_tokens.map(|token| token.text()).collect::<String>(), "f()");
/// ```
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
        let leaves = self.tree.parts.significant_leaves(self.place);
        self.tree.offset(leaves.start)..self.tree.offset(leaves.end)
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
        Some(Self { place: self.tree.parts.parent(self.place)?, ..self })
    }

    /// The nodes right under it.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.children_with_tokens().filter_map(Element::into_node)
    }

    /// The nodes and tokens right under it, trivia too.
    pub fn children_with_tokens(self) -> impl Iterator<Item = Element<'tree, 'src, L>> {
        self.tree.parts.children(self.place).map(move |place| self.tree.element(place))
    }

    /// Itself and all the nodes under it, in pre-order.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.tree
            .parts
            .pre_order(self.place)
            .filter_map(move |(place, _)| self.tree.element(place).into_node())
    }

    /// All the leaves under it in order, trivia too.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Token<'tree, 'src, L>> {
        let leaves = self.tree.parts.leaves_of(self.place);
        (leaves.start.0..leaves.end.0).map(move |index| Token { tree: self.tree, leaf: LeafId(index) })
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
        match self.place {
            Place::Branch(branch) => self.tree.parts.branch(branch).kind,
            Place::Skipped(_) | Place::Leaf(_) => NodeId::ERROR,
        }
    }
}

impl<'tree, 'src, L: Language> Token<'tree, 'src, L> {
    /// Its declared name, or `Literal`, `Trivia` or `Error`.
    pub fn kind(self) -> L::TokenKind {
        L::token_kind(self.terminal())
    }

    /// Its bytes. Empty if it is missing, or if the layout or a user's lexer gave it no text.
    pub fn span(self) -> Range<usize> {
        self.tree.offset(self.leaf)..self.tree.offset(LeafId(self.leaf.0 + 1))
    }

    /// The input at its span.
    pub fn text(self) -> &'src L::Text {
        self.tree.text.part(self.span())
    }

    /// The node that it is right under.
    pub fn parent(self) -> Node<'tree, 'src, L> {
        Node { tree: self.tree, place: self.tree.parts.parent_of_leaf(self.leaf) }
    }

    /// Whether no rule can see it: what `skip` matches, a byte-order mark, a line end that is no `newline`, or a gap
    /// that a user's lexer has left.
    pub fn is_trivia(self) -> bool {
        self.terminal() >= L::FIRST_TRIVIA
    }

    /// Whether recovery supplied it.
    pub fn is_missing(self) -> bool {
        self.tree.parts.leaves[self.leaf.0 as usize].is_missing
    }

    /// Whether it is in an error node.
    pub fn is_error(self) -> bool {
        self.tree.parts.skipped_around(self.leaf).is_some()
    }

    pub(super) fn terminal(self) -> Terminal {
        self.tree.parts.leaves[self.leaf.0 as usize].kind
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
        self.tree().parts.next_sibling(self.place()).map(|place| self.tree().element(place))
    }

    /// The previous node or token under the same parent.
    pub fn previous_sibling(self) -> Option<Self> {
        self.tree().parts.previous_sibling(self.place()).map(|place| self.tree().element(place))
    }

    pub(super) fn is_trivia(self) -> bool {
        self.into_token().is_some_and(Token::is_trivia)
    }

    fn tree(self) -> &'tree Tree<'src, L> {
        match self {
            Self::Node(Node { tree, .. }) | Self::Token(Token { tree, .. }) => tree,
        }
    }

    fn place(self) -> Place {
        match self {
            Self::Node(node) => node.place,
            Self::Token(token) => Place::Leaf(token.leaf),
        }
    }
}

impl<'src, L: Language> Tree<'src, L> {
    pub(super) fn element(&self, place: Place) -> Element<'_, 'src, L> {
        match place {
            Place::Leaf(leaf) => Element::Token(Token { tree: self, leaf }),
            Place::Branch(_) | Place::Skipped(_) => Element::Node(Node { tree: self, place }),
        }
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
                core::ptr::eq(a.tree(), b.tree()) && a.place() == b.place()
            }
        }

        impl<L: Language> Eq for $handle<'_, '_, L> {}

        impl<L: Language> Hash for $handle<'_, '_, L> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                Element::from(*self).place().hash(state);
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
