//! Folding and selection ranges, which are the spans of nodes.

use std::collections::BTreeMap;
use std::ops::Range;

use ll1_runtime::{Element, Language, Node, OwnedTree, Token};
use lsp_types::{FoldingRange, FoldingRangeKind, SelectionRange};

use crate::highlight::is_comment;
use crate::source::Source;

/// Each selection holds the next, and clients limit how deep JSON may nest.
const MAX_SELECTIONS: usize = 64;

/// The longest for each line that one begins on.
pub(crate) fn folds<L: Language>(tree: &OwnedTree<L>, source: &Source) -> Vec<FoldingRange> {
    let has_text =
        |token: &Token<'_, '_, L>| !token.is_trivia() && !source.slice(token.span()).trim().is_empty();
    // A mere row of statements would hide all but the first, so a node has to begin or end with its own token.
    let is_framed = |node: &Node<'_, '_, L>| {
        let ends = [node.first_token(), node.last_token()];
        !node.is_error() && ends.into_iter().flatten().filter(has_text).any(|token| token.parent() == *node)
    };
    let nodes = tree.root().descendants().filter(is_framed).map(|node| (node.span(), None));
    let tokens = tree.tokens().filter_map(|token| match is_comment(token, source.slice(token.span())) {
        true => Some((token.span(), Some(FoldingRangeKind::Comment))),
        false => has_text(&token).then(|| (token.span(), None)),
    });
    let mut folds = BTreeMap::new();
    for (span, kind) in nodes.chain(tokens) {
        let end = span.start + source.slice(span.clone()).trim_end().len();
        let (start_line, end_line) = (source.position(span.start).line, source.position(end).line);
        if end_line > folds.get(&start_line).map_or(start_line, |fold: &FoldingRange| fold.end_line) {
            folds.insert(start_line, FoldingRange { start_line, end_line, kind, ..FoldingRange::default() });
        }
    }
    folds.into_values().collect()
}

/// From the token at the cursor outwards, each larger than the last.
pub(crate) fn selection<L: Language>(tree: &OwnedTree<L>, source: &Source, cursor: usize) -> SelectionRange {
    let mut beside =
        [Some(cursor), cursor.checked_sub(1)].into_iter().flatten().filter_map(|at| tree.token_at(at));
    let token = beside.find(|token| !source.slice(token.span()).trim().is_empty());
    let node = token.map_or_else(|| tree.covering(cursor..cursor), Token::parent);
    let elements = token
        .map(Element::from)
        .into_iter()
        .chain([node].into_iter().chain(node.ancestors()).map(Element::from));
    let mut spans: Vec<Range<usize>> = Vec::new();
    for span in elements.map(Element::span).chain(std::iter::once(0..source.text.len())) {
        let inner = spans.last().cloned().unwrap_or(cursor..cursor);
        if span.start <= inner.start && inner.end <= span.end && span != inner {
            spans.truncate(MAX_SELECTIONS - 1);
            spans.push(span);
        }
    }
    let nest = |parent: Option<SelectionRange>, span| {
        Some(SelectionRange { range: source.range(span), parent: parent.map(Box::new) })
    };
    spans.into_iter().rev().fold(None, nest).unwrap_or_default()
}
