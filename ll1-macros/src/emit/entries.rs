//! `parse_R`, `recover_R` and `tree_R`.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::names::{Names, local};
use super::own_lexer::OwnLexer;
use super::quoting::{attributes, hidden, number, stub};
use super::rules::{Purpose, Signatures, Tuning};
use crate::resolve::RuleId;

pub struct Entries<'a> {
    pub signatures: Signatures<'a>,
    pub tuning: &'a Tuning,
    pub is_stub: bool,
}

impl Entries<'_> {
    /// The functions, and the `use` items that give them their public names.
    pub fn code(&self) -> (TokenStream, TokenStream) {
        let (mut functions, mut exports, mut names) = (TokenStream::new(), TokenStream::new(), Vec::new());
        let mut seen = HashSet::new();
        let rules = self.signatures.grammar.rules.entries();
        for (id, rule) in rules.filter(|(_, rule)| rule.is_public && seen.insert(rule.name.text.clone())) {
            let (span, hidden) =
                (Span::call_site().located_at(rule.name.place.first), hidden(&rule.attributes.docs));
            for entry in [Entry::Parse, Entry::Recover, Entry::Tree] {
                let public = format_ident!("{}_{}", entry.prefix(), &*rule.name.text, span = span);
                let private = format_ident!("__{public}", span = span);
                functions.extend(self.entry(entry, id, &private));
                exports.extend(quote!(#hidden pub use super::#private as #public;));
                names.push(private);
            }
        }
        if !self.signatures.are_generic() {
            // What only an uncalled entry point uses is not the user's dead code.
            functions.extend(quote!(const _: () = { #(let _ = #names;)* };));
        }
        (functions, exports)
    }

    fn entry(&self, entry: Entry, id: RuleId, name: &Ident) -> TokenStream {
        let Self { signatures, tuning, is_stub } = *self;
        let Names { runtime, text, module, .. } = signatures.names;
        let ty = signatures.rule_type(id);
        let rule = &signatures.grammar.rules[id];
        let language = quote!(self::#module::Language);
        let (src, p, index) = (local("src"), local("p"), number(id.0));
        let floor = signatures.takes_floor(id.into()).then(|| quote!(__ll1::Level::LOOSEST));
        let follow = signatures.bits.takes_follow(id.into()).then(|| {
            let wanted = signatures.bits.wanted(&signatures.bits.sequels.entry(id.into()));
            quote!(__ll1::#wanted)
        });
        let [call, nodes] = [Purpose::Values, Purpose::Nodes].map(|purpose| {
            let name = signatures.name(id.into(), purpose);
            let sink = (purpose == Purpose::Values && tuning.takes_sink(id.into()))
                .then(|| quote!(::core::convert::identity));
            signatures.call(&name, purpose, [floor.clone(), follow.clone(), sink])
        });
        let start = quote!(__ll1::Nonterminal(#index));
        let needs_values = entry != Entry::Tree || self.has_guards();
        let (input, reader) = (local("input"), signatures.own_lexer.map(OwnLexer::reader));
        let is_live = entry == Entry::Parse
            && !signatures.looks_ahead
            && signatures.own_lexer.is_some_and(|lexer| !lexer.shares_parameter());
        let read = match reader {
            None => quote!(#src),
            Some(reader) if is_live => reader,
            Some(reader) if needs_values => quote!(#reader.with_payloads()),
            Some(reader) => quote!(#reader.without_payloads()),
        };
        let (doc, result, body) = match entry {
            Entry::Parse => {
                let parse = match signatures.is_guided {
                    _ if is_live => quote!(parse_live::<#language, _, _, _>),
                    true => quote!(parse_guided::<#language, _, _>),
                    false => quote!(parse::<#language, _, _>),
                };
                (
                    " Parses all of the input as `{}`.\n\n # Errors\n\n Stops at the first syntax error, failed action, or nesting that is too deep.",
                    quote!(::core::result::Result<#ty, #runtime::Error>),
                    quote!(__ll1::#parse(#input, #start, |#p| #call)),
                )
            }
            Entry::Recover => (
                " Parses all of the input as `{}`, repairing it where need be, and reports every error.",
                quote!(#runtime::Recovered<#ty>),
                quote!(__ll1::recover::<#language, _, _>(#input, #start, |#p| #call)),
            ),
            Entry::Tree => (
                " The lossless syntax tree of the input as `{}`, whatever errors it has.",
                quote!(#runtime::Tree<'src, #language>),
                if signatures.is_guided && self.has_guards() {
                    quote!(__ll1::guided_tree::<#language>(#src, #start, || __ll1::ask_guards::<#language, _, _>(#input, #start, |#p| #call), |#p| #nodes))
                } else if signatures.is_guided {
                    quote!(__ll1::guided_tree::<#language>(#src, #start, || __ll1::repair::<#language, _>(#input, #start), |#p| #nodes))
                } else {
                    quote!(__ll1::tree::<#language>(#input, #start, |#p| #nodes))
                },
            ),
        };
        let doc = doc.replace("{}", &rule.name.text);
        let own_docs = (entry == Entry::Parse && !rule.attributes.docs.text.is_empty()).then(|| {
            let docs = attributes(&rule.attributes.docs.text);
            quote!(#docs #[doc = ""])
        });
        // An inline function is compiled only by the crates that call it.
        let inline = (entry != Entry::Parse).then(|| quote!(#[inline]));
        let body = if is_stub { stub() } else { quote!(let #input = #read; #body) };
        let unused = (entry == Entry::Tree).then(|| signatures.use_of_parameters());
        let (generics, parameters, bounds) =
            (signatures.generics(), signatures.entry_parameters(), &signatures.header.generics.where_clause);
        let (hidden, allows) = (hidden(&rule.attributes.docs), attributes(&rule.attributes.allows.metas));
        quote! {
            #own_docs
            #[doc = #doc]
            #hidden
            #allows
            #inline
            pub fn #name #generics (#src: &'src #text, #parameters) -> #result #bounds {
                #unused
                #body
            }
        }
    }

    fn has_guards(&self) -> bool {
        self.signatures.grammar.alternatives.iter().any(|alternative| alternative.guard.is_some())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Parse,
    Recover,
    Tree,
}

impl Entry {
    fn prefix(self) -> &'static str {
        match self {
            Self::Parse => "parse",
            Self::Recover => "recover",
            Self::Tree => "tree",
        }
    }
}
