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
        let argument = |index: usize| self.name(built.arguments[index].value);
        let some = quote!(::core::option::Option::Some);
        let value = match built.build {
            Build::Alternative(id, _) => {
                return self.alternative(&self.grammar.alternatives[id], built);
            }
            _ if !self.is_live(built.value) => return TokenStream::new(),
            Build::DropSeparator { .. } => return TokenStream::new(),
            Build::Push => {
                let (p, id, list, item) = (&self.p, self.list_id(built), argument(0), argument(1));
                return match self.plan.is_tolerant {
                    true => {
                        quote!(if let (#some(#list), #some(#item)) = (&mut #list, #item) { #p.push(#id, #list, #item); })
                    }
                    false => quote!(#p.push(#id, &mut #list, #item);),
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

    pub(super) fn list_id(&self, push: &Built) -> TokenStream {
        let id = number(self.plan.variables[push.arguments[1].value].item.map_or(0, |item| item.0));
        quote!(__ll1::ListId(#id))
    }

    /// The type of an item without its suffix, with `_` for what only an action tells.
    fn atom_type(&self, item: ItemId) -> TokenStream {
        types::spelled(&self.grammar.atom_type(item), self.names)
    }
}
