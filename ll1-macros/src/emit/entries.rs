//! `parse_R`, `recover_R` and `tree_R`, and what the grammar's parameters add to every function.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::GenericParam;
use syn::spanned::Spanned;

use super::names::{function, local};
use super::plan::Purpose;
use super::tuning::Tuning;
use super::{Emitter, attributes, number, stub};
use crate::analysis::Choice;
use crate::resolve::{Body, RuleId, RuleType};

impl Emitter<'_> {
    /// The functions, and the `use` items that give them their public names.
    pub(super) fn entries(&self, tuning: &Tuning, is_stub: bool) -> (TokenStream, TokenStream) {
        let (mut functions, mut exports) = (TokenStream::new(), TokenStream::new());
        let mut seen = HashSet::new();
        for (id, rule) in self
            .grammar
            .rules
            .entries()
            .filter(|(_, rule)| rule.is_public && seen.insert(rule.name.text.clone()))
        {
            let name = &*rule.name.text;
            for entry in [Entry::Parse, Entry::Recover, Entry::Tree] {
                let private = format_ident!(
                    "__{}_{name}",
                    entry.prefix(),
                    span = Span::call_site().located_at(rule.name.place.first)
                );
                let public = format_ident!(
                    "{}_{name}",
                    entry.prefix(),
                    span = Span::call_site().located_at(rule.name.place.first)
                );
                functions.extend(self.entry(entry, id, &private, tuning, is_stub));
                exports.extend(quote!(#[allow(unused_imports)] pub use super::#private as #public;));
            }
        }
        (functions, exports)
    }

    fn entry(&self, entry: Entry, id: RuleId, name: &Ident, tuning: &Tuning, is_stub: bool) -> TokenStream {
        let (runtime, text, ty) = (&self.runtime, self.text_type(), self.rule_type(id));
        let rule = &self.grammar.rules[id];
        let public = super::names::user_ident(&self.header.name);
        let language = quote!(#public::Language);
        let (src, p, index) = (local("src"), local("p"), number(id.0));
        let floor = matches!(rule.body, Body::Precedence(_)).then(|| quote!(__ll1::Level::LOOSEST));
        let [call, nodes] = [Purpose::Values, Purpose::Nodes].map(|purpose| {
            let name = function(self.grammar, self.analysis, id.into(), purpose);
            let sink = (purpose == Purpose::Values && tuning.takes_sink(id.into()))
                .then(|| quote!(::core::convert::identity));
            self.call(&name, purpose, floor.clone(), sink)
        });
        let start = quote!(__ll1::Nonterminal(#index));
        let (doc, result, body) = match entry {
            Entry::Parse => {
                let feed = match self.needs_buffer() {
                    true => quote!(__ll1::Buffered::new::<#language>(#src)),
                    false => quote!(<__ll1::Direct as ::core::default::Default>::default()),
                };
                (
                    " Parses all of the input as `{}`.\n\n # Errors\n\n Stops at the first syntax error, failed action, or nesting that is too deep.",
                    quote!(::core::result::Result<#ty, #runtime::Error>),
                    quote!(__ll1::parse::<#language, _, _>(#src, #feed, #start, |#p| #call)),
                )
            }
            Entry::Recover => (
                " Parses all of the input as `{}`, repairing it where need be, and reports every error.",
                quote!(#runtime::Recovered<#ty>),
                quote!(__ll1::recover::<#language, _>(#src, #start, |#p| #call)),
            ),
            Entry::Tree => (
                " The lossless syntax tree of the input as `{}`, whatever errors it has.",
                quote!(#runtime::Tree<'src, #language>),
                if self.has_guards() {
                    quote!(__ll1::tree_of_repaired(#src, #start, || __ll1::ask_guards::<#language, _>(#src, #start, |#p| #call), |#p| #nodes))
                } else if self.needs_buffer() {
                    quote!(__ll1::tree_of_repaired(#src, #start, || __ll1::repair::<#language>(#src, #start), |#p| #nodes))
                } else {
                    quote!(__ll1::tree(#src, #start, |#p| #nodes))
                },
            ),
        };
        let doc = doc.replace("{}", &rule.name.text);
        let own_docs = (entry == Entry::Parse && !rule.attributes.docs.is_empty()).then(|| {
            let docs = attributes(&rule.attributes.docs);
            quote!(#docs #[doc = ""])
        });
        // An inline function is compiled only by the crates that call it.
        let inline = (entry != Entry::Parse).then(|| quote!(#[inline]));
        let body = if is_stub { stub() } else { body };
        let (generics, parameters, bounds) =
            (self.generics(None), self.parameters(), &self.header.generics.where_clause);
        quote! {
            #own_docs
            #[doc = #doc]
            #inline
            pub fn #name #generics (#src: &'src #text, #parameters) -> #result #bounds {
                #body
            }
        }
    }

    fn has_guards(&self) -> bool {
        self.grammar.alternatives.iter().any(|alternative| alternative.guard.is_some())
    }

    /// Whether `parse_R` has to keep tokens, for guards or the machine, or since looking ahead could change the mode.
    fn needs_buffer(&self) -> bool {
        let has_modes = self.grammar.lexicon.has_modes();
        let mut checked =
            self.analysis.decisions.entries().filter(|&(id, _)| self.analysis.follows.is_checked[id]);
        let needs = |choice: &Choice| {
            matches!(choice, Choice::Try(_)) || has_modes && matches!(choice, Choice::Peek { .. })
        };
        self.has_guards()
            || checked.any(|(_, decision)| decision.special.iter().any(|(_, choice)| needs(choice)))
    }

    pub(super) fn rule_type(&self, rule: RuleId) -> TokenStream {
        match &self.grammar.rules[rule].ty {
            RuleType::Given(ty) => (**ty).clone(),
            RuleType::Absent => quote!(()),
            // rustc shows an error once however often it is given, and says no more about a value of this type.
            RuleType::Unknown(place, message) => super::reports::error(*place, message),
        }
    }

    /// `'src`, the user's generics, and one more of our own.
    pub(super) fn generics(&self, extra: Option<TokenStream>) -> TokenStream {
        let declared = &self.header.generics;
        let src =
            declared.lifetimes().all(|parameter| parameter.lifetime.ident != "src").then(|| quote!('src));
        let parameters =
            src.into_iter().chain(declared.params.iter().map(ToTokens::to_token_stream)).chain(extra);
        quote!(<#(#parameters),*>)
    }

    pub(super) fn parameters(&self) -> TokenStream {
        let declare =
            |crate::syntax::ast::Parameter { name, ty }: &_| quote!(#[allow(unused_variables)] #name: #ty,);
        self.header.parameters.iter().map(declare).collect()
    }

    /// A call of a rule's function. A reference is lent on, and any other parameter is cloned.
    pub(super) fn call(
        &self,
        name: &Ident,
        purpose: Purpose,
        floor: Option<TokenStream>,
        sink: Option<TokenStream>,
    ) -> TokenStream {
        let p = local("p");
        if purpose == Purpose::Nodes {
            return quote!(#name(#p, #floor));
        }
        let explicit = |parameter: &GenericParam| match parameter {
            GenericParam::Type(ty) => Some(ty.ident.clone()),
            GenericParam::Const(constant) => Some(constant.ident.clone()),
            GenericParam::Lifetime(_) => None,
        };
        let types: Vec<Ident> = self.header.generics.params.iter().filter_map(explicit).collect();
        let sunk = sink.as_ref().map(|_| quote!(_));
        let turbofish = (!types.is_empty()).then(|| quote!(::<#(#types,)* _, #sunk>));
        let arguments = self.header.parameters.iter().map(|crate::syntax::ast::Parameter { name, ty }| match ty {
            syn::Type::Reference(_) => quote!(#name),
            _ => quote_spanned!(Span::call_site().located_at(ty.span())=> ::core::clone::Clone::clone(&#name)),
        });
        let arguments = [p.into_token_stream()].into_iter().chain(floor).chain(sink).chain(arguments);
        quote!(#name #turbofish (#(#arguments),*))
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
