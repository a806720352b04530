//! Trees as text.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::{Element, EntryId, Token, Tree};
use crate::error::{escape, excerpt};
use crate::language::{Language, Sealed};
use crate::tables::Spelling;

fn significant<'tree, 'src, L: Language>(
    tree: &'tree Tree<'src, L>,
) -> impl Iterator<Item = Element<'tree, 'src, L>> {
    tree.ids_under(EntryId::ROOT).map(|id| tree.element(id)).filter(|element| !element.is_trivia())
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

pub(super) fn sexpr<L: Language>(tree: &Tree<'_, L>) -> String {
    let mut text = String::new();
    let mut open: Vec<EntryId> = Vec::new();
    for element in significant(tree) {
        while open.pop_if(|after| *after <= element.id()).is_some() {
            text.push(')');
        }
        if element.id() != EntryId::ROOT {
            text.push(' ');
        }
        match element {
            Element::Node(node) => {
                text.extend(["(", L::node_kind(node.node_id()).1]);
                open.push(tree.entry(node.id).after);
            }
            Element::Token(token) if token.is_missing() => text.extend(["(", &missing(token), ")"]),
            Element::Token(token) => text += &string(token.text().raw()),
        }
    }
    text.extend(open.iter().map(|_| ')'));
    text
}

pub(super) fn dot<L: Language>(tree: &Tree<'_, L>) -> String {
    let mut text =
        String::from("digraph tree {\n    ordering = out;\n    node [fontname = \"monospace\"];\n");
    for element in significant(tree) {
        let (label, style) = match element {
            Element::Node(node) if node.is_error() => ("Error".into(), ", color = red"),
            Element::Node(node) => (L::node_kind(node.node_id()).1.into(), ""),
            Element::Token(token) if token.is_missing() => {
                (missing(token), ", shape = box, style = dashed, color = red")
            }
            Element::Token(token) => (excerpt(token.text().raw()), ", shape = box"),
        };
        // Graphviz reads `&lt;` as `<` even in a plain label.
        let label = string(label.replace('&', "&amp;").as_bytes());
        let id = element.id();
        let _ = writeln!(text, "    n{} [label = {label}{style}];", id.0);
        if id != EntryId::ROOT {
            let _ = writeln!(text, "    n{} -> n{};", tree.entry(id).parent.0, id.0);
        }
    }
    text + "}\n"
}
