//! A whole tree, which borrows its text or keeps it.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::node::{Borrowed, Node, Token};
use super::parts::Parts;
use super::print::{dot, sexpr};
use crate::error::Error;
use crate::language::Language;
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

/// A [`Tree`] with its own copy of the text. It is `Send`, `Sync` and `'static`.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar nest;
///     pub rule pair = "(" pair? ")";
/// }
///
/// let tree: nest::OwnedTree = nest::tree_pair(&String::from("(())")).into_owned();
/// let inner = std::thread::spawn(move || tree.covering(1..2).text().to_owned());
/// assert_eq!(inner.join().unwrap(), "()");
/// ```
#[must_use]
pub struct OwnedTree<L: Language> {
    text: Box<L::Text>,
    parts: Parts,
    errors: Vec<Error>,
}

impl<'src, L: Language> Tree<'src, L> {
    /// Copies the text, so that the tree can outlive it.
    pub fn into_owned(self) -> OwnedTree<L> {
        OwnedTree { text: self.text.boxed(), parts: self.parts, errors: self.errors }
    }

    fn borrowed(&self) -> Borrowed<'_, 'src, L> {
        Borrowed { text: self.text, parts: &self.parts }
    }
}

impl<L: Language> OwnedTree<L> {
    fn borrowed(&self) -> Borrowed<'_, '_, L> {
        Borrowed { text: &self.text, parts: &self.parts }
    }
}

/// What both kinds of tree have. `$src` is how long their text lives.
macro_rules! methods {
    ([$($generics:tt)*] $tree:ty, $src:lifetime) => {
        impl<$($generics)*> $tree {
            /// The node of the rule that was parsed. The trivia at both ends of the input is under it too.
            pub fn root(&self) -> Node<'_, $src, L> {
                self.borrowed().root()
            }

            /// The syntax errors, in the order of the input.
            pub fn errors(&self) -> &[Error] {
                &self.errors
            }

            /// Every leaf in order, trivia too. Their texts join to the input.
            pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'_, $src, L>> {
                self.root().tokens()
            }

            /// The token or trivia that holds the byte at `offset`.
            pub fn token_at(&self, offset: usize) -> Option<Token<'_, $src, L>> {
                self.borrowed().token_at(offset)
            }

            /// The smallest node whose span holds the range, or else the root. A node without text holds nothing, and
            /// any other holds the empty ranges at its ends.
            pub fn covering(&self, range: Range<usize>) -> Node<'_, $src, L> {
                self.borrowed().covering(range)
            }

            /// The tree on one line, without trivia: `(sum (term "1") "+" (term "2"))`. Skipped input is in
            /// `(Error …)`, and a supplied token is `(MISSING …)`. A `newline` and a token without text show their
            /// names.
            pub fn to_sexpr(&self) -> String {
                sexpr(self.root())
            }

            /// The tree in Graphviz's language, without trivia.
            pub fn to_dot(&self) -> String {
                dot(self.root())
            }
        }
    };
}

methods!(['src, L: Language] Tree<'src, L>, 'src);
methods!([L: Language] OwnedTree<L>, '_);

impl<L: Language> fmt::Debug for Tree<'_, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_sexpr())
    }
}

impl<L: Language> fmt::Debug for OwnedTree<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_sexpr())
    }
}
