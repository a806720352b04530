//! The statements that make values: options, lists and nodes.
//!
//! In a tolerant function every value is an `Option`, which is `None` once recovery has lost it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::printer::Printer;
use crate::bnf::Build;
use crate::emit::names::local;
use crate::emit::quoting::number;
use crate::emit::rules::plan::{Built, Purpose};
use crate::emit::types;
use crate::resolve::views::Relabel;
use crate::resolve::{Alternative, ItemId};

impl Printer<'_> {
    pub(super) fn build(&self, built: &Built) -> TokenStream {
        let argument = |index: usize| self.name(built.arguments[index].value);
        let some = quote!(::core::option::Option::Some);
        let value = match built.build {
            Build::Alternative(id, _) if self.plan.purpose == Purpose::Nodes => {
                let (labels, node) = (self.labels(built), self.node(&self.grammar.alternatives[id], built));
                return quote!(#labels #node);
            }
            Build::DropSeparator { .. } if self.plan.purpose == Purpose::Nodes => return self.labels(built),
            Build::Alternative(id, _) => {
                return self.alternative(&self.grammar.alternatives[id], built);
            }
            _ if !self.is_live(built.value) => return TokenStream::new(),
            Build::DropSeparator { .. } => return TokenStream::new(),
            Build::Push => {
                let (list, item) = (argument(0), argument(1));
                return match self.plan.is_tolerant {
                    true => {
                        let room = self.make_room(built, &list);
                        quote!(if let (#some(#list), #some(#item)) = (&mut #list, #item) { #room __ll1::Vec::push(#list, #item); })
                    }
                    false => {
                        let room = self.make_room(built, &quote!(&mut #list));
                        quote!(#room __ll1::Vec::push(&mut #list, #item);)
                    }
                };
            }
            Build::Some => {
                let item = argument(0);
                if self.plan.is_tolerant { quote!(#item.map(#some)) } else { quote!(#some(#item)) }
            }
            Build::None(item) => {
                let ty = self.atom_type(item);
                self.present(quote!(::core::option::Option::<#ty>::None))
            }
            Build::NewList(item) => {
                let ty = self.atom_type(item);
                self.present(quote!(__ll1::Vec::<#ty>::new()))
            }
            Build::Unit(_) => self.present(quote!(())),
        };
        let declare = self.declare(built.value, None);
        quote!(#declare #value;)
    }

    pub(super) fn make_room(&self, push: &Built, list: &dyn ToTokens) -> TokenStream {
        let item = self.plan.variables[push.arguments[1].value].item;
        let (p, id) = (&self.p, number(item.map_or(0, |item| item.0)));
        quote!(#p.make_room(__ll1::ListId(#id), #list);)
    }

    /// The type of an item without its suffix, with `_` for what only an action tells.
    fn atom_type(&self, item: ItemId) -> TokenStream {
        types::spelled(&self.grammar.atom_type(item), self.names)
    }

    fn labels(&self, built: &Built) -> TokenStream {
        let (p, here) = (&self.p, local("here"));
        let statement = |(index, change): (usize, Relabel)| {
            let (from, to) = (self.name(built.arguments[index].mark), built.end_of(index));
            let mark = to.is_none().then(|| quote!(let #here = #p.node_mark();));
            let to = to.map_or_else(|| here.clone(), |to| self.name(to));
            match change {
                Relabel::Add { offset, width } => {
                    let (offset, width) = (number(offset), number(width));
                    quote!(#mark #p.add_to_labels(#from, #to, #offset, #width);)
                }
                Relabel::Node(label) => {
                    let label = number(label);
                    quote!(#mark #p.label_node(#to, #label);)
                }
                Relabel::Token(label) => {
                    let label = number(label);
                    quote!(#mark #p.label_token(#to, #label);)
                }
                Relabel::Clear => quote!(#mark #p.clear_labels(#from, #to);),
                Relabel::Mark => quote!(#mark #p.label_separator(#from, #to);),
            }
        };
        built.labelling(self.grammar, &self.analysis.bnf.labels).into_iter().map(statement).collect()
    }

    fn node(&self, alternative: &Alternative, built: &Built) -> TokenStream {
        let Some(kind) = alternative.node.map(|node| number(node.0)) else {
            return TokenStream::new();
        };
        let (p, start) = (&self.p, self.name(built.start));
        let above: Vec<_> =
            built.above.iter().filter(|&&mark| self.is_live(mark)).map(|&mark| self.name(mark)).collect();
        match above[..] {
            [] => quote!(#p.node(__ll1::NodeId(#kind), #start);),
            _ => quote!(#p.node_under(__ll1::NodeId(#kind), #start, &mut [#(&mut #above),*]);),
        }
    }
}
