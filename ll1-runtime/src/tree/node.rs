//! Handles to the nodes and tokens of a tree. They are small, and `Copy`.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;

use super::children::{WalkEvent, Which};
use super::entries::{Label, Leaf, LeafId};
use super::parts::Parts;
use super::walk::Place;
use crate::language::Language;
use crate::tables::{NodeId, Terminal};
use crate::text::Sealed;

/// What a handle needs of its tree, whoever keeps the text.
pub(super) struct Borrowed<'tree, 'src, L: Language> {
    pub(super) text: &'src L::Text,
    pub(super) parts: &'tree Parts,
}

impl<L: Language> Clone for Borrowed<'_, '_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Language> Copy for Borrowed<'_, '_, L> {}

impl<'tree, 'src, L: Language> Borrowed<'tree, 'src, L> {
    pub(super) fn root(self) -> Node<'tree, 'src, L> {
        Node { tree: self, place: Place::Branch(self.parts.root()) }
    }

    pub(super) fn token_at(self, offset: usize) -> Option<Token<'tree, 'src, L>> {
        // Any other leaf that begins at the same offset is empty, and comes before it.
        let leaves = self.parts.leaves.split_last()?.1;
        let index = leaves.partition_point(|leaf| leaf.start as usize <= offset).checked_sub(1)?;
        Some(Token { tree: self, leaf: LeafId(index as u32) }).filter(|token| token.span().contains(&offset))
    }

    pub(super) fn covering(self, Range { start, end }: Range<usize>) -> Node<'tree, 'src, L> {
        let (first, last) = (self.token_at(start), end.checked_sub(1).and_then(|last| self.token_at(last)));
        let found = match (first, last) {
            _ if start == end => {
                // Of two with one span, the inner comes first in post-order.
                let rank = |place| if let Place::Branch(id) = place { Some(id) } else { None };
                let around = first.into_iter().chain(last).map(Token::parent);
                around.min_by_key(|node| (node.span().len(), rank(node.place)))
            }
            (Some(first), Some(last)) if start < end => {
                Some(Node { tree: self, place: self.parts.node_around(first.leaf, last.leaf) })
            }
            _ => None,
        };
        found.filter(|node| node.span().start <= start && end <= node.span().end).unwrap_or(self.root())
    }

    pub(super) fn element(self, place: Place) -> Element<'tree, 'src, L> {
        match place {
            Place::Leaf(leaf) => Element::Token(Token { tree: self, leaf }),
            Place::Branch(_) | Place::Skipped(_) => Element::Node(Node { tree: self, place }),
        }
    }

    fn tokens(self, leaves: Range<LeafId>) -> impl DoubleEndedIterator<Item = Token<'tree, 'src, L>> {
        (leaves.start.0..leaves.end.0).map(move |index| Token { tree: self, leaf: LeafId(index) })
    }

    /// Where a leaf begins. The last is not read, since the end of input that is too large does not fit in it.
    fn offset(self, leaf: LeafId) -> usize {
        match self.parts.leaves[leaf.0 as usize..] {
            [Leaf { start, .. }, _, ..] => start as usize,
            _ => self.text.raw().len(),
        }
    }
}

/// A rule's match in a [`Tree`](crate::Tree), or a stretch of skipped input.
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
    pub(super) tree: Borrowed<'tree, 'src, L>,
    /// Never a leaf.
    pub(super) place: Place,
}

/// A leaf of a [`Tree`](crate::Tree).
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
    pub(super) tree: Borrowed<'tree, 'src, L>,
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
        L::node_kind(self.node_id())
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

    /// Its parent, that one's parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        successors(self.parent(), |node| node.parent())
    }

    /// The nodes right under it.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> {
        self.tree.parts.children(self.place, Which::Nodes).map(move |place| Self { place, ..self })
    }

    /// The nodes and tokens right under it, trivia too.
    pub fn children_with_tokens(self) -> impl DoubleEndedIterator<Item = Element<'tree, 'src, L>> {
        self.tree.parts.children(self.place, Which::All).map(move |place| self.tree.element(place))
    }

    /// Itself and all the nodes under it, in pre-order.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        self.walk().filter_map(WalkEvent::entered)
    }

    /// An event on entering and one on leaving, for itself and each node under it.
    pub fn walk(self) -> impl Iterator<Item = WalkEvent<Self>> {
        let events = self.tree.parts.walk(self.place, Which::Nodes);
        events.map(move |event| event.map(|place| Self { place, ..self }))
    }

    /// All the leaves under it in order, trivia too.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Token<'tree, 'src, L>> {
        self.tree.tokens(self.tree.parts.leaves_of(self.place))
    }

    /// The first leaf under it that is not trivia. It may be one that recovery supplied.
    pub fn first_token(self) -> Option<Token<'tree, 'src, L>> {
        self.tree.tokens(self.tree.parts.significant_leaves(self.place)).find(|token| !token.is_trivia())
    }

    /// The last leaf under it that is not trivia. It may be one that recovery supplied.
    pub fn last_token(self) -> Option<Token<'tree, 'src, L>> {
        self.tree.tokens(self.tree.parts.significant_leaves(self.place)).rfind(|token| !token.is_trivia())
    }

    /// The next node under the same parent.
    pub fn next_sibling(self) -> Option<Self> {
        Some(Self { place: self.tree.parts.siblings(self.place, Which::Nodes)?.1.next()?, ..self })
    }

    /// The previous node under the same parent.
    pub fn previous_sibling(self) -> Option<Self> {
        Some(Self { place: self.tree.parts.siblings(self.place, Which::Nodes)?.0.next_back()?, ..self })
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

    /// What [`Error::expected`](crate::Error::expected) calls it: a literal's text, or else its declared name.
    /// Empty for trivia that has neither, and for text that no token matches.
    pub fn name(self) -> &'static str {
        L::tables().terminal(self.terminal()).name
    }

    /// Its range of bytes. Empty if recovery supplied it, or if indentation or a user's lexer gave it no text.
    pub fn span(self) -> Range<usize> {
        self.tree.offset(self.leaf)..self.tree.offset(LeafId(self.leaf.0 + 1))
    }

    /// The input at its span.
    pub fn text(self) -> &'src L::Text {
        self.tree.text.part(self.span())
    }

    /// The node that it is right under.
    pub fn parent(self) -> Node<'tree, 'src, L> {
        Node { tree: self.tree, place: self.tree.parts.node_around(self.leaf, self.leaf) }
    }

    /// The leaf after it in the whole tree, trivia too.
    pub fn next_token(self) -> Option<Self> {
        let leaf = LeafId(self.leaf.0 + 1);
        // The end of input is no token.
        (leaf.0 + 1 < self.tree.parts.next_leaf().0).then_some(Self { leaf, ..self })
    }

    /// The leaf before it in the whole tree, trivia too.
    pub fn previous_token(self) -> Option<Self> {
        Some(Self { leaf: LeafId(self.leaf.0.checked_sub(1)?), ..self })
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
        Some(self.tree().element(self.tree().parts.siblings(self.place(), Which::All)?.1.next()?))
    }

    /// The previous node or token under the same parent.
    pub fn previous_sibling(self) -> Option<Self> {
        Some(self.tree().element(self.tree().parts.siblings(self.place(), Which::All)?.0.next_back()?))
    }

    pub(super) fn is_trivia(self) -> bool {
        self.into_token().is_some_and(Token::is_trivia)
    }

    pub(super) fn label(self) -> Label {
        match self.place() {
            Place::Branch(id) => self.tree().parts.branch(id).label(),
            Place::Skipped(_) => Label::default(),
            Place::Leaf(leaf) => self.tree().parts.leaves[leaf.0 as usize].label,
        }
    }

    fn tree(self) -> Borrowed<'tree, 'src, L> {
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
                core::ptr::eq(a.tree().parts, b.tree().parts) && a.place() == b.place()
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
