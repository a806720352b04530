//! How a rule's function is named and called, and what the grammar's header adds to it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::GenericParam;
use syn::spanned::Spanned;

use super::plan::Purpose;
use crate::analysis::Analysis;
use crate::bnf::NonterminalId;
use crate::emit::names::{Names, local};
use crate::emit::reports;
use crate::resolve::{Body, Grammar, RuleId, RuleType};
use crate::syntax::ast::{Header, Parameter};

#[derive(Clone, Copy)]
pub struct Signatures<'a> {
    pub header: &'a Header,
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub names: &'a Names,
}

impl Signatures<'_> {
    pub fn name(&self, id: NonterminalId, purpose: Purpose) -> Ident {
        let rule = self.analysis.bnf.nonterminals[id].rule;
        let name = &*self.grammar.rules[rule].name.text;
        let prefix = if purpose == Purpose::Values { "rule" } else { "nodes" };
        if id == rule.into() {
            format_ident!("__{prefix}_{name}")
        } else {
            format_ident!("__{prefix}{}_{name}", id.0)
        }
    }

    pub fn takes_floor(&self, id: NonterminalId) -> bool {
        matches!(self.grammar.rules[self.analysis.bnf.nonterminals[id].rule].body, Body::Precedence(_))
    }

    pub fn rule_type(&self, rule: RuleId) -> TokenStream {
        match &self.grammar.rules[rule].ty {
            RuleType::Given(ty) => (**ty).clone(),
            RuleType::Absent => quote!(()),
            // rustc shows an error once however often it is given, and says no more about a value of this type.
            RuleType::Unknown(place, message) => reports::error(*place, message),
        }
    }

    /// `'src`, the user's generics, and one more of our own.
    pub fn generics(&self, extra: Option<TokenStream>) -> TokenStream {
        let declared = &self.header.generics;
        let src =
            declared.lifetimes().all(|parameter| parameter.lifetime.ident != "src").then(|| quote!('src));
        let parameters =
            src.into_iter().chain(declared.params.iter().map(ToTokens::to_token_stream)).chain(extra);
        quote!(<#(#parameters),*>)
    }

    pub fn parameters(&self) -> TokenStream {
        let declare = |Parameter { name, ty }: &_| quote!(#[allow(unused_variables)] #name: #ty,);
        self.header.parameters.iter().map(declare).collect()
    }

    /// A call of a rule's function. A reference is lent on, and any other parameter is cloned.
    pub fn call(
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
        let arguments = self.header.parameters.iter().map(|Parameter { name, ty }| match ty {
            syn::Type::Reference(_) => quote!(#name),
            _ => {
                quote_spanned!(Span::call_site().located_at(ty.span())=> ::core::clone::Clone::clone(&#name))
            }
        });
        let arguments = [p.into_token_stream()].into_iter().chain(floor).chain(sink).chain(arguments);
        quote!(#name #turbofish (#(#arguments),*))
    }
}
