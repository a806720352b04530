//! Small pieces of Rust that every part of the expansion has use for.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::syntax::Meta;
use crate::syntax::ast::Docs;

/// The body of a function in a grammar that does not compile.
pub fn stub() -> TokenStream {
    quote!(::core::unreachable!("the grammar has errors"))
}

pub fn attributes(metas: &[Meta]) -> TokenStream {
    metas.iter().map(|meta| &**meta).map(|meta| quote!(#[#meta])).collect()
}

pub fn hidden(docs: &Docs) -> Option<TokenStream> {
    docs.is_hidden.then(|| quote!(#[doc(hidden)]))
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// For a module that has imported `Some` and `None`.
pub fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}
