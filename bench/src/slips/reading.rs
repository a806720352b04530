//! What a parser has made of a file, in terms that ll1 and tree-sitter share.

use std::collections::HashSet;
use std::ops::Range;

use ll1_runtime::{Language, Tree};

/// These end wherever their last statement does, so a slip beside one changes it.
const BLOCKS: [&str; 6] = ["block", "chunk", "suite", "module", "script", "document"];

#[derive(Default)]
pub struct Reading {
    pub errors: Vec<String>,
    /// After repairs: literals by their text, and the rest by kind.
    pub tokens: Vec<String>,
    /// Without blocks and empty nodes.
    pub nodes: HashSet<(String, Range<usize>)>,
    /// That of the first error.
    pub fix: Option<(Range<usize>, String)>,
}

impl Reading {
    pub fn of_ll1<L: Language<Text: AsRef<[u8]>>>(tree: &Tree<'_, L>) -> Self {
        let mut reading = Self {
            errors: tree.errors().iter().map(ToString::to_string).collect(),
            fix: tree
                .errors()
                .first()
                .and_then(|error| error.fix())
                .map(|fix| (fix.span(), fix.text().into())),
            ..Self::default()
        };
        // Only the s-expression tells which literal is missing.
        let sexpr = tree.to_sexpr();
        let mut missing =
            sexpr.split("(MISSING ").skip(1).map(|rest| rest.split('"').nth(1).unwrap_or_default());
        for token in tree.tokens().filter(|token| !token.is_trivia() && !token.is_error()) {
            let (kind, supplied) =
                (format!("{:?}", token.kind()), token.is_missing().then(|| missing.next()));
            reading.tokens.push(match kind == "Literal" {
                true => supplied
                    .flatten()
                    .map_or(String::from_utf8_lossy(token.text().as_ref()), Into::into)
                    .to_lowercase(),
                false => kind,
            });
        }
        tree.root().descendants().for_each(|node| reading.add(format!("{:?}", node.kind()), node.span()));
        reading
    }

    pub fn of_tree_sitter(tree: &tree_sitter::Tree) -> Self {
        let (mut reading, mut waiting) = (Self::default(), vec![(tree.root_node(), false)]);
        while let Some((node, is_in_error)) = waiting.pop() {
            if !is_in_error && (node.is_error() || node.is_missing()) {
                reading.errors.push(node.to_sexp());
            }
            let is_in_error = is_in_error || node.is_error();
            if node.is_extra() && !node.is_error() {
                continue;
            }
            if node.child_count() > 0 {
                reading.add(node.kind().into(), node.byte_range());
            } else if !is_in_error {
                reading.tokens.push(node.kind().into());
            }
            let children: Vec<_> = node.children(&mut node.walk()).collect();
            waiting.extend(children.into_iter().rev().map(|child| (child, is_in_error)));
        }
        reading
    }

    fn add(&mut self, kind: String, span: Range<usize>) {
        if !span.is_empty() && !BLOCKS.contains(&&*kind) {
            self.nodes.insert((kind, span));
        }
    }
}
