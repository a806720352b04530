//! Trees and errors as plain data, so that the checks are compiled once for all grammars.

use std::iter::successors;
use std::ops::Range;

use ll1_runtime::{Element, Error, ErrorKind, Language, Node, Tree};

#[derive(Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    /// In alphabetical order.
    pub expected: Vec<String>,
}

impl Fault {
    pub fn new(error: &Error) -> Self {
        let mut expected: Vec<String> = error.expected().map(String::from).collect();
        expected.sort();
        Self { kind: error.kind(), span: error.span(), expected }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leaf {
    pub kind: String,
    pub text: String,
    pub span: Range<usize>,
    pub is_trivia: bool,
    pub is_missing: bool,
    pub is_skipped: bool,
}

pub struct Branch {
    pub span: Range<usize>,
    /// The spans of the nodes and the tokens right under it, without trivia.
    pub children: Vec<Range<usize>>,
    /// Its leaves, as indices.
    pub leaves: Range<usize>,
}

pub struct Snapshot {
    pub sexpr: String,
    /// The same without `Error` nodes, and with `""` for a missing token.
    pub shape: String,
    pub faults: Vec<Fault>,
    /// Each error with its opener and its fix.
    pub rendered: Vec<String>,
    pub leaves: Vec<Leaf>,
    pub branches: Vec<Branch>,
}

impl Snapshot {
    pub fn new<L: Language<Text = str>>(tree: &Tree<'_, L>) -> Self {
        let mut leaves = Vec::new();
        for token in tree.tokens() {
            leaves.push(Leaf {
                kind: format!("{:?}", token.kind()),
                text: token.text().into(),
                span: token.span(),
                is_trivia: token.is_trivia(),
                is_missing: token.is_missing(),
                is_skipped: token.is_error(),
            });
        }
        let faults = tree.errors().iter().map(Fault::new).collect();
        let text: String = leaves.iter().map(|leaf| &*leaf.text).collect();
        let rendered = tree.errors().iter().map(|error| error.render("input", &text)).collect();
        let mut snapshot = Self {
            sexpr: tree.to_sexpr(),
            shape: shape(tree.root()),
            faults,
            rendered,
            leaves,
            branches: Vec::new(),
        };
        let walked = snapshot.add_branches(tree.root(), 0);
        assert_eq!(walked, snapshot.leaves.len(), "a walk from the root must meet every leaf");
        snapshot
    }

    /// Returns the index of the first leaf after the node.
    fn add_branches<L: Language>(&mut self, node: Node<'_, '_, L>, first_leaf: usize) -> usize {
        let (mut children, mut next_leaf) = (Vec::new(), first_leaf);
        for child in node.children_with_tokens() {
            match child {
                Element::Node(inner) => next_leaf = self.add_branches(inner, next_leaf),
                Element::Token(_) => next_leaf += 1,
            }
            if !matches!(child, Element::Token(token) if token.is_trivia()) {
                children.push(child.span());
            }
        }
        let mut backwards: Vec<_> = node.children_with_tokens().rev().collect();
        let stepped = successors(backwards.first().copied(), |child| child.previous_sibling());
        assert!(stepped.eq(backwards.iter().copied()), "the siblings in {}", self.sexpr);
        backwards.reverse();
        assert!(node.children_with_tokens().eq(backwards), "the children from the back in {}", self.sexpr);
        let own = node.tokens().map(|token| (token.span(), format!("{:?}", token.kind())));
        let walked =
            self.leaves[first_leaf..next_leaf].iter().map(|leaf| (leaf.span.clone(), leaf.kind.clone()));
        assert!(own.eq(walked), "`tokens()` of {:?} at {:?} in {}", node.kind(), node.span(), self.sexpr);
        self.branches.push(Branch { span: node.span(), children, leaves: first_leaf..next_leaf });
        next_leaf
    }
}

fn shape<L: Language<Text = str>>(node: Node<'_, '_, L>) -> String {
    let children = node.children_with_tokens().filter_map(|child| match child {
        Element::Node(inner) => (!inner.is_error()).then(|| format!(" {}", shape(inner))),
        Element::Token(token) => (!token.is_trivia()).then(|| format!(" {:?}", token.text())),
    });
    format!("({:?}{})", node.kind(), children.collect::<String>())
}
