//! Lossless syntax trees.
//!
//! A tree is one array in pre-order, which holds nodes and tokens alike. Each entry knows its parent
//! and the entry after its subtree, and ends where that entry begins.

mod assemble;
mod build;
mod node;
mod print;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use node::{Element, Node, Token};

use crate::error::Error;
use crate::language::{Language, Sealed};
use crate::tables::{NodeId, Terminal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Node(NodeId),
    Token(Terminal),
    /// A token that recovery supplied.
    Missing(Terminal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct EntryId(u32);

impl EntryId {
    const ROOT: Self = Self(0);

    fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    kind: Kind,
    start: u32,
    /// The root is its own parent.
    parent: EntryId,
    after: EntryId,
}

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
    text: &'src L::Text,
    entries: Box<[Entry]>,
    errors: Vec<Error>,
}

impl<'src, L: Language> Tree<'src, L> {
    /// The node of the rule that was parsed. The trivia at both ends of the input is under it too.
    pub fn root(&self) -> Node<'_, 'src, L> {
        Node { tree: self, id: EntryId::ROOT }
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
        // Whatever begins at the same offset and is not that token is empty, or a node around it.
        let count = self.entries.partition_point(|entry| entry.start as usize <= offset);
        let id = EntryId(u32::try_from(count.checked_sub(1)?).ok()?);
        self.element(id).into_token().filter(|token| token.span().contains(&offset))
    }

    /// The tree on one line, without trivia: `(sum (term "1") "+" (term "2"))`. Skipped input is in
    /// `(Error …)`, and a supplied token is `(MISSING …)`.
    pub fn to_sexpr(&self) -> String {
        print::sexpr(self)
    }

    /// The tree in Graphviz's language, without trivia.
    pub fn to_dot(&self) -> String {
        print::dot(self)
    }

    fn entry(&self, id: EntryId) -> Entry {
        self.entries[id.index()]
    }

    fn element(&self, id: EntryId) -> Element<'_, 'src, L> {
        match self.entry(id).kind {
            Kind::Node(_) => Element::Node(Node { tree: self, id }),
            Kind::Token(_) | Kind::Missing(_) => Element::Token(Token { tree: self, id }),
        }
    }

    /// The bytes of all the leaves under an entry.
    fn extent(&self, id: EntryId) -> Range<usize> {
        let entry = self.entry(id);
        let end =
            self.entries.get(entry.after.index()).map_or(self.text.raw().len(), |next| next.start as usize);
        entry.start as usize..end
    }
}

impl<L: Language> fmt::Debug for Tree<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_sexpr())
    }
}
