//! How a rule's function is named and called, and what the grammar's header adds to it.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::plan::Purpose;
use crate::analysis::Analysis;
use crate::bnf::{NonterminalId, Role};
use crate::emit::bits::Bits;
use crate::emit::code::can_be_opaque;
use crate::emit::names::{Names, local, ours_at};
use crate::emit::own_lexer::OwnLexer;
use crate::emit::types;
use crate::resolve::{Body, Grammar, Making, Rule, RuleId};
use crate::syntax::ast::{Header, Parameter};

#[derive(Clone, Copy)]
pub struct Signatures<'a> {
    pub header: &'a Header,
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub names: &'a Names,
    pub bits: &'a Bits<'a>,
    pub own_lexer: Option<&'a OwnLexer<'a>>,
    /// The parameters that the rules are given.
    pub passed: &'a [&'a Parameter],
    /// Whether any choice takes more than one token.
    pub looks_ahead: bool,
    /// Whether the functions need the runtime's machine beside them.
    pub is_guided: bool,
}

impl Signatures<'_> {
    pub fn name(&self, id: NonterminalId, purpose: Purpose) -> Ident {
        let rule = self.analysis.bnf.nonterminals[id].rule;
        let Rule { name, making, .. } = &self.grammar.rules[rule];
        let name = &*name.text;
        let prefix = if purpose == Purpose::Values { "rule" } else { "walk" };
        match making {
            _ if self.analysis.bnf.nonterminals[id].role != Role::Rule => {
                format_ident!("__part{}_{name}", id.0)
            }
            Making::Declared => format_ident!("__{prefix}_{name}"),
            Making::Instance { .. } | Making::Stream(_) => format_ident!("__{prefix}{}_{name}", rule.0),
        }
    }

    pub fn takes_floor(&self, id: NonterminalId) -> bool {
        let nonterminal = &self.analysis.bnf.nonterminals[id];
        nonterminal.role == Role::Rule
            && matches!(self.grammar.rules[nonterminal.rule].body, Body::Precedence(_))
    }

    /// Whether the function that makes a rule's value needs no other argument, and no types spelled out.
    pub fn takes_only_parser(&self, id: NonterminalId) -> bool {
        let has_own = self.takes_floor(id) || self.bits.takes_follow(id);
        !has_own && self.passed.is_empty() && self.header.generics.names.is_empty()
    }

    pub fn rule_type(&self, rule: RuleId) -> TokenStream {
        let Rule { ty, types, .. } = &self.grammar.rules[rule];
        types::written(ty, types, self.names)
    }

    /// `'src` and the user's generics.
    pub fn generics(&self) -> TokenStream {
        self.generics_with(None, true, None)
    }

    /// The same with a lifetime and types of our own, and perhaps without the user's types and constants.
    pub fn generics_with(
        &self,
        lifetime: Option<TokenStream>,
        has_types: bool,
        types: Option<TokenStream>,
    ) -> TokenStream {
        let declared = &self.header.generics;
        let src = (!declared.declares_src).then(|| quote!('src));
        let users =
            declared.declarations.iter().filter(|it| has_types || is_lifetime(it)).map(with_our_lifetime);
        let parameters = src.into_iter().chain(lifetime).chain(users).chain(types);
        quote!(<#(#parameters),*>)
    }

    /// Those of a function that makes a value, with the parser's type and any `more`.
    pub fn value_generics(&self, more: Option<TokenStream>) -> TokenStream {
        let (text, chooses) = (&self.names.text, self.choosing_bound());
        let recovers = self.grammar.rules.iter().any(|rule| rule.attributes.recover.is_some());
        let tolerates = recovers.then(|| quote!(+ __ll1::Tolerates<__Wanted>));
        let payloads = self.own_lexer.map(|OwnLexer { ty, .. }| quote!(+ __ll1::Payloads<#ty>));
        let parser = quote!(__P: __ll1::Values<'src, #text, __Wanted> #chooses #tolerates #payloads, #more);
        self.generics_with(self.own_lexer.and_then(|lexer| lexer.lifetime.clone()), true, Some(parser))
    }

    /// Those on the parser of a walk. They have `'src` if the grammar is guided.
    pub fn walk_bounds(&self) -> TokenStream {
        let chooses = self.choosing_bound();
        quote!(__ll1::Steps<__Wanted> #chooses)
    }

    fn choosing_bound(&self) -> Option<TokenStream> {
        let text = &self.names.text;
        if self.is_guided {
            return Some(quote!(+ __ll1::Consults<'src, #text, __Wanted>));
        }
        self.looks_ahead.then(|| quote!(+ __ll1::Chooses<__Wanted>))
    }

    /// Those of a rule's function.
    pub fn parameters(&self) -> TokenStream {
        self.passed.iter().map(|parameter| declaration(parameter)).collect()
    }

    pub fn entry_parameters(&self) -> TokenStream {
        self.header.parameters.iter().map(declaration).collect()
    }

    /// A statement that uses each parameter, since a rule need not.
    pub fn use_of_parameters(&self) -> Option<TokenStream> {
        let names = self.passed.iter().map(|parameter| &parameter.name);
        (!self.passed.is_empty()).then(|| quote!(let _ = (#(&#names,)*);))
    }

    /// Whether a function can be named only together with some types or constants.
    pub fn are_generic(&self) -> bool {
        let is_opaque = |parameter: &Parameter| can_be_opaque(&parameter.ty);
        !self.header.generics.names.is_empty() || self.header.parameters.iter().any(is_opaque)
    }

    /// A call of a rule's function. A reference is lent on, and any other parameter is cloned.
    pub fn call(
        &self,
        name: &Ident,
        purpose: Purpose,
        [floor, follow, sink]: [Option<TokenStream>; 3],
    ) -> TokenStream {
        let own = [local("p").into_token_stream()].into_iter().chain(floor).chain(follow);
        if purpose == Purpose::Walk {
            return quote!(#name(#(#own),*));
        }
        let types = &self.header.generics.names;
        let sunk = sink.as_ref().map(|_| quote!(_));
        let turbofish = (!types.is_empty()).then(|| quote!(::<#(#types,)* _, #sunk>));
        let arguments =
            self.passed.iter().map(|Parameter { name, ty_place, is_reference, .. }| match is_reference {
                true => quote!(#name),
                false => quote_spanned!(ours_at(ty_place.first)=> ::core::clone::Clone::clone(&#name)),
            });
        let arguments = own.chain(sink).chain(arguments);
        quote!(#name #turbofish (#(#arguments),*))
    }
}

fn declaration(Parameter { name, ty, .. }: &Parameter) -> TokenStream {
    quote!(#name: #ty,)
}

fn is_lifetime(declaration: &TokenStream) -> bool {
    matches!(declaration.clone().into_iter().next(), Some(TokenTree::Punct(punct)) if punct.as_char() == '\'')
}

/// A lifetime that the grammar needs may be idle in one function. If we declare it, no lint says so.
fn with_our_lifetime(declaration: &TokenStream) -> TokenStream {
    let mut trees: Vec<TokenTree> = declaration.clone().into_iter().collect();
    if is_lifetime(declaration) {
        trees[..2].iter_mut().for_each(|tree| tree.set_span(Span::call_site().located_at(tree.span())));
    }
    trees.into_iter().collect()
}
