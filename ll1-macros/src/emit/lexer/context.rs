//! What each part of the lexer's code is made from.

use proc_macro2::TokenStream;
use quote::quote;

use crate::bnf::TokenSet;
use crate::emit::bits::Bits;
use crate::emit::names::Names;
use crate::resolve::{Lexicon, TerminalId};

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) lexicon: &'a Lexicon,
    pub(super) names: &'a Names,
    pub(super) bits: &'a Bits<'a>,
    /// Whether the grammar is small enough to spend code on speed.
    pub(super) is_tuned: bool,
}

impl Context<'_> {
    pub(super) fn constant(self, id: TerminalId) -> TokenStream {
        let name = &self.names.tokens[id];
        quote!(tokens::#name)
    }

    /// A test of whether any of some tokens is looked for. `None` if one always is.
    pub(super) fn wants_any(self, tokens: &TokenSet) -> Option<TokenStream> {
        let bits = self.bits.wanted(tokens);
        tokens
            .iter()
            .all(|id| self.lexicon.tokens[id].is_conditional())
            .then(|| quote!(wanted.has_any(#bits)))
    }

    pub(super) fn wants(self, id: TerminalId) -> Option<TokenStream> {
        self.wants_any(&[id].into_iter().collect())
    }
}
