//! Trees as text.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::children::{WalkEvent, Which};
use super::node::{Element, Node, Token};
use super::walk::Place;
use crate::error::{escape, excerpt};
use crate::language::Language;
use crate::tables::{Spelling, Terminal};
use crate::text::Sealed;

/// All but trivia in pre-order, each with its depth.
fn significant<'tree, 'src, L: Language>(
    root: Node<'tree, 'src, L>,
) -> impl Iterator<Item = (Element<'tree, 'src, L>, usize)> {
    let mut open = 0;
    let elements = root.tree.parts.walk(root.place, Which::All).filter_map(move |event| {
        let depth = open;
        match event {
            WalkEvent::Enter(Place::Leaf(_)) => {}
            WalkEvent::Enter(_) => open += 1,
            WalkEvent::Leave(_) => open -= 1,
        }
        Some((root.tree.element(event.entered()?), depth))
    });
    elements.filter(|(element, _)| !element.is_trivia())
}

/// Puts a backslash before each quote and backslash.
fn protect(bytes: &[u8]) -> Vec<u8> {
    let protected = |&byte: &u8| matches!(byte, b'"' | b'\\').then_some(b'\\').into_iter().chain([byte]);
    bytes.iter().flat_map(protected).collect()
}

fn string(bytes: &[u8]) -> String {
    format!("\"{}\"", escape(&protect(bytes)))
}

fn missing<L: Language>(token: Token<'_, '_, L>) -> String {
    let info = L::tables().terminal(token.terminal());
    match info.spelling {
        Spelling::Literal => format!("MISSING {}", string(info.name.as_bytes())),
        Spelling::Pattern | Spelling::Quoted(_) => format!("MISSING {}", info.name),
    }
}

/// For a token whose text would tell nothing: one of the layout, or one that has none.
fn name_of<L: Language>(token: Token<'_, '_, L>) -> Option<&'static str> {
    let (tables, kind) = (L::tables(), token.terminal());
    let is_plain = tables.layout_role(kind).is_none() && !token.span().is_empty();
    (!is_plain).then(|| if kind == Terminal::ERROR { "Error" } else { tables.terminal(kind).name })
}

pub(super) fn sexpr<L: Language>(root: Node<'_, '_, L>) -> String {
    let mut text = String::new();
    let mut open = 0;
    for (element, depth) in significant(root) {
        text.extend((depth..open).map(|_| ')'));
        open = depth;
        if depth > 0 {
            text.push(' ');
        }
        match element {
            Element::Node(node) => {
                text.extend(["(", L::NODE_NAMES.get(node.node_id().0.into())]);
                open += 1;
            }
            Element::Token(token) if token.is_missing() => text.extend(["(", &missing(token), ")"]),
            Element::Token(token) => {
                text += &name_of(token).map_or_else(|| string(token.text().raw()), String::from)
            }
        }
    }
    text.extend((0..open).map(|_| ')'));
    text
}

pub(super) fn dot<L: Language>(root: Node<'_, '_, L>) -> String {
    let mut text =
        String::from("digraph tree {\n    ordering = out;\n    node [fontname = \"monospace\"];\n");
    let mut ancestors = Vec::new();
    for (id, (element, depth)) in significant(root).enumerate() {
        let (label, style) = match element {
            Element::Node(node) if node.is_error() => ("Error".into(), ", color = red"),
            Element::Node(node) => (L::NODE_NAMES.get(node.node_id().0.into()).into(), ""),
            Element::Token(token) if token.is_missing() => {
                (missing(token), ", shape = box, style = dashed, color = red")
            }
            Element::Token(token) => {
                (name_of(token).map_or_else(|| excerpt(token.text().raw()), String::from), ", shape = box")
            }
        };
        // Graphviz reads `&lt;` as `<` even in a plain label.
        let label = string(label.replace('&', "&amp;").as_bytes());
        let _ = writeln!(text, "    n{id} [label = {label}{style}];");
        ancestors.truncate(depth);
        if let Some(parent) = ancestors.last() {
            let _ = writeln!(text, "    n{parent} -> n{id};");
        }
        ancestors.push(id);
    }
    text + "}\n"
}
