//! `NodeKind` and `TokenKind`.

use fnv::{FnvHashMap, FnvHashSet};
use proc_macro2::TokenStream;
use quote::quote;

use super::names::user_ident;
use super::quoting::{attributes, hidden, number};
use super::records::Texts;
use crate::resolve::{
    Grammar, Name, NodeId, RESERVED_NODE_KINDS, RESERVED_TOKEN_KINDS, Rule, TerminalId, is_variant_name,
};

/// Leaves out what has been reported as reserved or as declared twice.
fn variant_filter(reserved: &'static [&'static str]) -> impl FnMut(&Name) -> bool {
    let mut seen = FnvHashSet::default();
    move |name| is_variant_name(&name.text, reserved) && seen.insert(name.text.clone())
}

pub fn enums(grammar: &Grammar) -> TokenStream {
    let mut is_new = variant_filter(RESERVED_NODE_KINDS);
    let rules: FnvHashMap<NodeId, &Rule> =
        grammar.as_declared().rules.iter().map(|rule| (rule.node, rule)).collect();
    let mut node_names: Texts = ["Error"].into_iter().collect();
    let nodes = grammar.nodes.entries().filter_map(|(id, name)| {
        let name = name.as_ref().filter(|name| is_new(name))?;
        node_names.add(&name.text);
        let (doc, variant) = (format!("A match of `{}`.", name.text), user_ident(name));
        let hidden = rules.get(&id).and_then(|rule| hidden(&rule.attributes.docs));
        Some(quote!(#[doc = #doc] #hidden #variant))
    });
    let mut is_new = variant_filter(RESERVED_TOKEN_KINDS);
    let mut token_names: Texts = ["Error", "Literal", "Trivia"].into_iter().collect();
    let tokens = grammar.lexicon.tokens.iter().filter_map(|token| {
        let name = token.name.as_ref().filter(|name| is_new(name))?;
        token_names.add(&name.text);
        let (doc, variant) = (format!("The token `{}`.", name.text), user_ident(name));
        let docs = if token.attributes.docs.text.is_empty() {
            quote!(#[doc = #doc])
        } else {
            attributes(&token.attributes.docs.text)
        };
        let (hidden, allows) = (hidden(&token.attributes.docs), attributes(&token.attributes.allows.metas));
        Some(quote!(#docs #hidden #allows #variant))
    });
    let derive = quote! {
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq,
            ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash,
        )]
    };
    let mut enums = quote! {
        /// What a node of a tree stands for.
        #derive
        pub enum NodeKind {
            /// Input that recovery skipped.
            Error,
            #(#nodes,)*
        }

        /// What a leaf of a tree is.
        #derive
        pub enum TokenKind {
            /// Text that no token matches.
            Error,
            /// Literal text that has no name.
            Literal,
            /// Skipped text that has no name.
            Trivia,
            #(#tokens,)*
        }
    };
    enums.extend([debug(&quote!(NodeKind), &node_names), debug(&quote!(TokenKind), &token_names)]);
    enums
}

/// It prints what a derived one would, and has no `match` for rustc to check.
fn debug(kind: &TokenStream, variants: &Texts) -> TokenStream {
    quote! {
        impl ::core::fmt::Debug for #kind {
            #[inline]
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                __f.write_str(__ll1::Texts::get(&__ll1::#variants, *self as ::core::primitive::usize))
            }
        }
    }
}

/// The methods of `Language` that turn ids into kinds.
pub fn conversions(grammar: &Grammar) -> TokenStream {
    let named = grammar
        .nodes
        .iter()
        .map(|name| name.as_ref().filter(|name| is_variant_name(&name.text, RESERVED_NODE_KINDS)));
    let names: Texts = named.clone().map(|name| name.map_or("Error", |name| &name.text)).collect();
    let nodes = named.map(|name| name.map_or_else(|| quote::format_ident!("Error"), user_ident));
    let lexicon = &grammar.lexicon;
    let tokens = lexicon.tokens.entries().map(|(id, token)| {
        match token.name.as_ref().filter(|name| is_variant_name(&name.text, RESERVED_TOKEN_KINDS)) {
            Some(name) => user_ident(name),
            None if id <= TerminalId::ERROR => quote::format_ident!("Error"),
            None if lexicon.is_trivia(id) => quote::format_ident!("Trivia"),
            None => quote::format_ident!("Literal"),
        }
    });
    let (node_count, token_count) = (number(grammar.nodes.len()), number(lexicon.tokens.len()));
    quote! {
        const NODE_NAMES: __ll1::Texts = __ll1::#names;

        #[inline]
        fn node_kind(__node: __ll1::NodeId) -> NodeKind {
            static KINDS: [NodeKind; #node_count] = [#(NodeKind::#nodes),*];
            KINDS[__node.0 as ::core::primitive::usize]
        }

        #[inline]
        fn token_kind(__terminal: __ll1::Terminal) -> TokenKind {
            static KINDS: [TokenKind; #token_count] = [#(TokenKind::#tokens),*];
            KINDS[__terminal.0 as ::core::primitive::usize]
        }
    }
}
