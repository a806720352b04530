//! Makes the tokens of a fragment the including grammar's, in all but their location.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use super::ast::Header;
use super::cursor::rewrite;

/// Its code then sees the grammar's parameters, and rustc shows errors in it even if it lies in another crate.
pub fn adopted(declarations: TokenStream, header: &Header) -> TokenStream {
    let names = || header.parameters.iter().map(|parameter| &parameter.name);
    let usual = names().next().map_or(header.name.place.first, Ident::span);
    respanned(declarations, &|span, ident| {
        span.resolved_at(names().find(|&name| Some(name) == ident).map_or(usual, Ident::span))
    })
}

/// `change` is also given the token, if that is a name. `$crate` keeps its span, which is all that says what it means.
pub fn respanned(stream: TokenStream, change: &dyn Fn(Span, Option<&Ident>) -> Span) -> TokenStream {
    let mut leaf = |trees: &[TokenTree], index: usize| {
        let mut tree = trees[index].clone();
        let span = match &tree {
            TokenTree::Ident(ident) if ident == "$crate" => return None,
            TokenTree::Ident(ident) => change(ident.span(), Some(ident)),
            other => change(other.span(), None),
        };
        tree.set_span(span);
        Some(tree.into())
    };
    rewrite(stream, &mut leaf, &|span| change(span, None))
}
