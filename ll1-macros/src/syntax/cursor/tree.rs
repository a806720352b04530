//! The macro's input as numbered token trees, and the way back from those to Rust.

use std::cell::Cell;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::grouping;
use crate::report::{Order, Part, Place};

/// Groups nested deeper than this are not looked into, so that no stage's recursion can overflow.
pub const MAX_NESTING: usize = 64;

pub struct Tree {
    pub raw: TokenTree,
    /// Its rank changes once it is known what is included before it.
    pub place: Cell<Place>,
    /// `None` for a leaf, and for a group that is nested too deeply.
    pub children: Option<Vec<Tree>>,
    /// The lengths of the fragments of several trees that begin with it, the innermost first.
    pub fragments: Vec<usize>,
}

/// Numbers the tokens, and opens the invisible groups that `macro_rules!` puts around fragments.
pub fn read(stream: TokenStream) -> Vec<Tree> {
    let mut trees = Vec::new();
    read_into(stream, &mut trees, &mut 0, 0);
    trees
}

fn read_into(stream: TokenStream, trees: &mut Vec<Tree>, count: &mut usize, depth: usize) {
    for raw in stream {
        *count += 1;
        let span = raw.span();
        let place = Cell::new(Place { first: span, last: span, order: Order(*count), part: Part::OWN });
        let children = match &raw {
            TokenTree::Group(group) if depth < MAX_NESTING && group.delimiter() == Delimiter::None => {
                let start = trees.len();
                read_into(group.stream(), trees, count, depth + 1);
                if let length @ 2.. = trees.len() - start {
                    trees[start].fragments.push(length);
                }
                continue;
            }
            TokenTree::Group(group) if depth < MAX_NESTING => {
                let mut children = Vec::new();
                read_into(group.stream(), &mut children, count, depth + 1);
                Some(children)
            }
            _ => None,
        };
        trees.push(Tree { raw, place, children, fragments: Vec::new() });
    }
}

/// Gives the trees the ranks after `count`.
pub fn renumber(trees: &[Tree], part: Part, count: &mut usize) {
    for tree in trees {
        *count += 1;
        tree.place.set(Place { order: Order(*count), part, ..tree.place.get() });
        renumber(tree.children.as_deref().unwrap_or_default(), part, count);
    }
}

/// The Rust that some trees spell, in which each fragment keeps its grouping.
pub fn write(trees: &[Tree]) -> TokenStream {
    let mut stream = TokenStream::new();
    let mut start = 0;
    while let Some(first) = trees.get(start) {
        let is_inside = |&length: &usize| length < trees.len() && start + length <= trees.len();
        let Some(length) = first.fragments.iter().copied().rfind(is_inside) else {
            stream.extend(match &first.raw {
                // It was nested too deeply to be opened.
                TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                    grouping::enclose(group.stream(), first.raw.span(), false)
                }
                raw => raw.clone().into(),
            });
            start += 1;
            continue;
        };
        let (before, after) = (&trees[..start], trees.get(start + length));
        let is_argument = before.iter().any(|tree| tree.is_one_of("<"))
            && before[start - 1].is_one_of("<,")
            && after.is_some_and(|tree| tree.is_one_of(">,"));
        stream.extend(grouping::enclose(write(&trees[start..][..length]), first.raw.span(), is_argument));
        start += length;
    }
    stream
}

impl Tree {
    fn is_one_of(&self, signs: &str) -> bool {
        matches!(&self.raw, TokenTree::Punct(punct) if signs.contains(punct.as_char()))
    }
}
