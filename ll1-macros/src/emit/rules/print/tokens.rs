//! The function that makes the value of a token with a type, from that of a user's lexer.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::actions::expression;
use crate::emit::names::{Names, local};
use crate::emit::quoting::attributes;
use crate::emit::rules::signatures::Signatures;
use crate::resolve::TerminalId;

pub(super) fn name(names: &Names, id: TerminalId) -> Ident {
    format_ident!("__value_of_{}", names.tokens[id])
}

/// `None` if its value is its text.
pub fn value_function(signatures: Signatures<'_>, id: TerminalId) -> Option<TokenStream> {
    let token = &signatures.grammar.lexicon.tokens[id];
    let (lexed, token_type) = (token.lexed.as_ref()?, &signatures.own_lexer?.ty);
    let ((ty, block), pattern) = (lexed.value.as_ref()?, &*lexed.pattern.code);
    let (name, code) = (name(signatures.names, id), expression(block));
    let (generics, parameters, bounds) =
        (signatures.value_generics(None), signatures.parameters(), &signatures.header.generics.where_clause);
    let (allows, uses) = (attributes(&token.attributes.allows.metas), signatures.use_of_parameters());
    let [p, payload, made] = ["p", "token", "made"].map(local);
    Some(quote! {
        #allows
        #[inline]
        fn #name #generics (#p: &mut __ll1::Reading<'src, __P>, #parameters) -> __ll1::Outcome<#ty> #bounds {
            #uses
            #p.token_value(|#payload: #token_type| match #payload {
                #pattern => {
                    let #made: #ty = #code;
                    ::core::result::Result::Ok(#made)
                }
                _ => ::core::result::Result::Err(__ll1::keyword_has_no_value()),
            })
        }
    })
}
