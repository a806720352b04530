//! What the tokens of an action tell of it.

use proc_macro2::{TokenStream, TokenTree};

use crate::resolve::Alternative;
use crate::syntax::ast::Header;

/// Whether an action might not run to its end. It then gets a closure of its own, and a span for its
/// error. A macro counts, since it can hide a `return`.
pub fn can_leave(action: TokenStream) -> bool {
    let mut streams = vec![action];
    while let Some(stream) = streams.pop() {
        let mut after_bang = false;
        for tree in stream {
            match &tree {
                TokenTree::Group(_) if after_bang => return true,
                TokenTree::Group(group) => streams.push(group.stream()),
                TokenTree::Punct(punct) if punct.as_char() == '?' => return true,
                TokenTree::Ident(ident) if ["return", "break", "continue"].contains(&&*ident.to_string()) => {
                    return true;
                }
                _ => {}
            }
            after_bang = matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '!');
        }
    }
    false
}

/// Whether an alternative's value can be made from those of its items alone, while a callee has the parser and
/// the grammar's parameters.
pub fn stands_alone(alternative: &Alternative, header: &Header) -> bool {
    alternative.action.as_ref().is_none_or(|action| {
        alternative.spans.is_empty() && header.parameters.is_empty() && !can_leave(action.stream())
    })
}
