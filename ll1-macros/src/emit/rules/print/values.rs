//! The statements that make values: options and lists.
//!
//! In a tolerant function every value is an `Option`, which is `None` once recovery has lost it.

use proc_macro2::TokenStream;
use quote::quote;

use super::printer::Printer;
use crate::bnf::Build;
use crate::emit::quoting::number;
use crate::emit::rules::plan::Built;
use crate::emit::types;
use crate::resolve::ItemId;

impl Printer<'_> {
    pub(super) fn build(&self, built: &Built) -> TokenStream {
        match built.build {
            Build::Alternative(id, _) => self.alternative(&self.grammar.alternatives[id], built),
            Build::Push if self.is_live(built.value) => {
                let [list, item] = [0, 1].map(|index| self.name(built.arguments[index].value));
                let (p, id) = (&self.p, self.list_id(built));
                if self.plan.is_tolerant {
                    let some = quote!(::core::option::Option::Some);
                    quote!(if let (#some(#list), #some(#item)) = (&mut #list, #item) { #p.push(#id, #list, #item); })
                } else {
                    quote!(#p.push(#id, &mut #list, #item);)
                }
            }
            _ => {
                let Some(value) = self.expression(built) else { return TokenStream::new() };
                let declare = self.declare(built.value, None);
                quote!(#declare #value;)
            }
        }
    }

    /// For a value that is needed, and that takes no statement to make.
    pub(super) fn expression(&self, built: &Built) -> Option<TokenStream> {
        Some(match built.build {
            _ if !self.is_live(built.value) => return None,
            Build::Alternative(..) | Build::DropSeparator { .. } | Build::Push => return None,
            Build::Some => {
                let (item, some) =
                    (self.name(built.arguments[0].value), quote!(::core::option::Option::Some));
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
        })
    }

    pub(super) fn list_id(&self, push: &Built) -> TokenStream {
        let id = number(self.plan.variables[push.arguments[1].value].item.map_or(0, |item| item.0));
        quote!(__ll1::ListId(#id))
    }

    /// The type of an item without its suffix, with `_` for what only an action tells.
    fn atom_type(&self, item: ItemId) -> TokenStream {
        types::spelled(&self.grammar.atom_type(item), self.names)
    }
}
