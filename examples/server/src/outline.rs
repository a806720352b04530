//! The outline: symbols, nested as their nodes are.

use std::ops::Range;

use ll1_runtime::{Language, Node, OwnedTree, WalkEvent};
use lsp_types::{DocumentSymbol, SymbolKind};

use crate::source::Source;
use crate::syntax::Syntax;

/// Deeper ones are listed side by side, since clients limit how deep JSON may nest.
const MAX_DEPTH: usize = 32;

/// An entry of the outline. It holds those of the nodes under its own.
pub struct Symbol {
    /// Where its name is in the text.
    pub name: Range<usize>,
    /// Where the text is that the editor shows beside the name, such as a function's parameters.
    pub detail: Option<Range<usize>>,
    /// What the editor shows it as.
    pub kind: SymbolKind,
}

pub(crate) fn outline<L: Language>(
    syntax: &Syntax<L>,
    tree: &OwnedTree<L>,
    source: &Source,
) -> Vec<DocumentSymbol> {
    let (mut outermost, mut open) = (Vec::new(), Vec::new());
    for event in tree.root().walk() {
        let finished = match event {
            WalkEvent::Enter(node) => match (syntax.symbol)(node).and_then(|it| describe(it, node, source)) {
                Some(symbol) if open.len() < MAX_DEPTH => {
                    open.push((node, symbol));
                    None
                }
                symbol => symbol,
            },
            WalkEvent::Leave(node) => open.pop_if(|(own, _)| *own == node).map(|(_, symbol)| symbol),
        };
        match (finished, open.last_mut()) {
            (Some(symbol), Some((_, parent))) => parent.children.get_or_insert_default().push(symbol),
            (symbol, _) => outermost.extend(symbol),
        }
    }
    outermost
}

/// `None` without a name, which the protocol demands.
#[expect(deprecated, reason = "the struct has no other way to be made")]
fn describe<L: Language>(symbol: Symbol, node: Node<'_, '_, L>, source: &Source) -> Option<DocumentSymbol> {
    let on_one_line = |span| source.slice(span).split_whitespace().collect::<Vec<_>>().join(" ");
    let (name, span) = (symbol.name, node.span());
    Some(DocumentSymbol {
        name: Some(on_one_line(name.clone())).filter(|name| !name.is_empty())?,
        detail: symbol.detail.map(on_one_line),
        kind: symbol.kind,
        tags: None,
        deprecated: None,
        range: source.range(span.start.min(name.start)..span.end.max(name.end)),
        selection_range: source.range(name),
        children: None,
    })
}
