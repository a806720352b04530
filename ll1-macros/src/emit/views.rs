//! The module `view`: a type for each kind of node. It imports none of the user's names, so its own can be plain.

use ll1_format::MAX_LABELS;
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

use super::names::{Names, user_ident};
use super::quoting::{hidden, number};
use crate::ids::IdVec;
use crate::report::Reports;
use crate::resolve::notation::Notation;
use crate::resolve::views::{Labels, Method, RESERVED_METHODS, Shape, Yield, shapes, type_names};
use crate::resolve::{Grammar, Name, NodeId};

struct Views<'a> {
    /// As it is declared.
    grammar: &'a Grammar,
    labels: &'a Labels,
    types: IdVec<NodeId, Option<Ident>>,
    runtime: &'a TokenStream,
}

pub fn module(grammar: &Grammar, labels: &Labels, names: &Names) -> Option<TokenStream> {
    grammar.attributes.views?;
    let types = type_names(grammar, &mut Reports::default());
    let types = types.iter().map(|name| name.as_ref().map(user_ident)).collect();
    let (views, shapes) =
        (Views { grammar: grammar.as_declared(), labels, types, runtime: &names.runtime }, shapes(grammar));
    let (items, runtime) =
        (shapes.entries().filter_map(|(kind, shape)| views.view(kind, shape)), views.runtime);
    Some(quote! {
        /// A type for each kind of node. `cast` makes one of a node, and a method gives what each binding has matched.
        /// What recovery had to supply is left out.
        pub mod view {
            use #runtime::__private as __ll1;
            #(#items)*
        }
    })
}

fn node_id(kind: NodeId) -> TokenStream {
    let kind = number(kind.0);
    quote!(__ll1::NodeId(#kind))
}

impl Views<'_> {
    fn handle(&self, name: TokenStream) -> TokenStream {
        let runtime = self.runtime;
        quote!(#runtime::#name<'tree, 'src, super::Language>)
    }

    fn view(&self, kind: NodeId, shape: &Shape) -> Option<TokenStream> {
        let (name, node_type, own) = (self.types[kind].as_ref()?, self.handle(quote!(Node)), node_id(kind));
        let (some, none) = (quote!(::core::option::Option::Some), quote!(::core::option::Option::None));
        // An inline rule has a node of its own only as the root.
        let below_root = quote!(let node = __ll1::callee(node, #own).map_or(node, |(_, child)| child););
        let (declaration, cast, unwrap) = match shape {
            Shape::Struct { others, .. } => {
                let others = others.iter().copied().map(node_id);
                let cast =
                    quote!(if __ll1::is_of(node, &[#own #(, #others)*]) { #some(Self(node)) } else { #none });
                (quote!(struct #name<'tree, 'src>(#node_type);), cast, quote!(self.0))
            }
            Shape::Nodes { kinds, is_inline } => {
                let below_root = is_inline.then_some(below_root);
                let (variants, ids) = (self.variants(kinds), kinds.iter().copied().map(node_id));
                let cast = quote! {
                    #below_root
                    #(if __ll1::is_of(node, &[#ids]) { return #some(Self::#variants(#variants(node))); })*
                    #none
                };
                (
                    self.enumeration(name, kinds),
                    cast,
                    quote!(match self { #(Self::#variants(view) => view.0,)* }),
                )
            }
            Shape::Calls { callees, is_inline } => {
                let variants = self.variants(callees);
                let attempt = |variant: &&Ident| quote!(if let #some(view) = #variant::cast(node) { return #some(Self::#variant(view)); });
                let attempts: Vec<TokenStream> = variants.iter().map(attempt).collect();
                let cast = if *is_inline {
                    // Nothing has noted which rule was called, so the one whose own kind it is comes first.
                    let ids = callees.iter().copied().map(node_id);
                    quote!(#below_root #(if __ll1::is_of(node, &[#ids]) { #attempts })* #(#attempts)* #none)
                } else {
                    let labels = (0..callees.len()).map(Labels::of_variant).map(number);
                    quote!(let (label, node) = __ll1::callee(node, #own)?; #(if label == #labels { #attempts })* #none)
                };
                let inner = quote!(match self { #(Self::#variants(view) => #variants::node(view),)* });
                let unwrap = if *is_inline { inner } else { quote!(__ll1::caller(#inner, #own)) };
                (self.enumeration(name, callees), cast, unwrap)
            }
        };
        let methods = shape.methods().iter().filter(|method| !RESERVED_METHODS.contains(&&*method.name));
        let (methods, docs) = (methods.map(|method| self.method(kind, method)), self.docs(kind));
        Some(quote! {
            #docs
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq,
                ::core::hash::Hash,
            )]
            pub #declaration

            impl<'tree, 'src> #name<'tree, 'src> {
                /// `None` for any other node.
                pub fn cast(node: #node_type) -> ::core::option::Option<Self> { #cast }

                /// Its node. The enum of an `#[inline]` rule has that of its variant.
                pub fn node(self) -> #node_type { #unwrap }

                #(#methods)*
            }
        })
    }

    fn variants(&self, kinds: &[NodeId]) -> Vec<&Ident> {
        kinds.iter().filter_map(|&kind| self.types[kind].as_ref()).collect()
    }

    fn enumeration(&self, name: &Ident, kinds: &[NodeId]) -> TokenStream {
        let variants = self.variants(kinds);
        let written = kinds.iter().filter_map(|&kind| self.grammar.nodes[kind].as_ref());
        let docs = written.map(|name| format!("A match of `{}`.", name.text));
        // Each lies in one file. rustc's incremental builds can crash on a field whose span joins two.
        let variants = variants.iter().map(|view| quote_spanned!(view.span()=> #view(#view<'tree, 'src>)));
        quote!(enum #name<'tree, 'src> { #(#[doc = #docs] #variants,)* })
    }

    /// They show what makes the node, with its bindings.
    fn docs(&self, kind: NodeId) -> TokenStream {
        let (grammar, notation) = (self.grammar, Notation::with_bindings(self.grammar));
        let rule = grammar.rules.entries().find(|(_, rule)| rule.node == kind);
        let borrowers = grammar.alternatives.entries().filter(|(_, alternative)| {
            alternative.node == Some(kind) && rule.is_none_or(|(rule, _)| alternative.rule != rule)
        });
        let lines = rule.map(|(rule, _)| notation.rule(rule)).into_iter();
        let lines: Vec<String> = lines.chain(borrowers.map(|(id, _)| notation.alternative(id))).collect();
        let name = grammar.nodes[kind].as_ref().map_or("", |name| &name.text);
        let (text, hidden) = (
            format!("A match of `{name}`.{}", code_block(&lines)),
            rule.and_then(|(_, it)| hidden(&it.attributes.docs)),
        );
        quote!(#[doc = #text] #hidden)
    }

    fn method(&self, kind: NodeId, method: &Method) -> TokenStream {
        let place = self.grammar.items[method.items[0]].place;
        let name = user_ident(&Name { text: method.name.clone(), place });
        // More than fit are an error already.
        let ranges =
            self.labels.ranges(kind, &method.name).filter(|range| range.end <= MAX_LABELS).map(|range| {
                let (start, end) = (number(range.start), number(range.end));
                quote!(#start..#end)
            });
        let kind = node_id(kind);
        let binding = quote!(__ll1::Binding(#kind, &[#(#ranges),*]));
        let (item, all) = match method.yields {
            Yield::Token => (self.handle(quote!(Token)), quote!(__ll1::Binding::tokens(#binding, self.0))),
            Yield::Elements => {
                (self.handle(quote!(Element)), quote!(__ll1::Binding::elements(#binding, self.0)))
            }
            Yield::View(view) => {
                let view = &self.types[view];
                (quote!(#view<'tree, 'src>), quote!(__ll1::Binding::views(#binding, self.0, #view::cast)))
            }
        };
        let mut lines: Vec<String> =
            method.items.iter().map(|&item| Notation::with_bindings(self.grammar).item(item)).collect();
        lines.dedup();
        let docs = format!("What is bound to `{}`.{}", method.name, code_block(&lines));
        let (result, body) = match method.is_repeated || method.yields == Yield::Elements {
            true => (quote!(impl ::core::iter::DoubleEndedIterator<Item = #item>), all),
            false => (quote!(::core::option::Option<#item>), quote!(::core::iter::Iterator::next(&mut #all))),
        };
        quote!(#[doc = #docs] pub fn #name(self) -> #result { #body })
    }
}

/// No line begins with a backtick, since a literal is in quotes, so none can close the fence.
fn code_block(lines: &[String]) -> String {
    format!("\n\n```text\n{}\n```", lines.join("\n"))
}
