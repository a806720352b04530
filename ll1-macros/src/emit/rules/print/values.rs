//! The statements that make values: options, lists, the user's actions, and nodes.
//!
//! In a tolerant function every value is an `Option`, which is `None` once recovery has lost it.

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::printer::Printer;
use crate::bnf::Build;
use crate::emit::names::{local, ours_at};
use crate::emit::quoting::number;
use crate::emit::rules::action::can_leave;
use crate::emit::rules::plan::{Built, Purpose, VariableId};
use crate::resolve::{Alternative, Atom, ItemId, RuleType, Suffix};

/// The whole pattern has the user's span, so that rustc warns if the action does not use it.
fn bind(name: &Ident, value: &dyn ToTokens) -> TokenStream {
    let pattern = quote_spanned!(name.span()=> mut #name);
    quote!(let #pattern = #value;)
}

impl Printer<'_> {
    pub(super) fn build(&self, built: &Built) -> TokenStream {
        let argument = |index: usize| self.name(built.arguments[index].value);
        let some = quote!(::core::option::Option::Some);
        let value = match built.build {
            Build::Alternative(id, _) if self.plan.purpose == Purpose::Nodes => {
                return self.node(&self.grammar.alternatives[id], built);
            }
            Build::Alternative(id, _) => {
                return self.alternative(&self.grammar.alternatives[id], built);
            }
            _ if !self.is_live(built.value) => return TokenStream::new(),
            Build::DropSeparator => return TokenStream::new(),
            Build::Push => {
                let (list, item) = (argument(0), argument(1));
                return match self.plan.is_tolerant {
                    true => {
                        let room = self.make_room(built, &list);
                        quote!(if let (#some(#list), #some(#item)) = (&mut #list, #item) { #room #list.push(#item); })
                    }
                    false => {
                        let room = self.make_room(built, &quote!(&mut #list));
                        quote!(#room #list.push(#item);)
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
        let grammar = self.grammar;
        let group = match &grammar.items[item].atom {
            Atom::Token(_) => {
                let text = &self.names.text;
                return quote!(&'src #text);
            }
            Atom::Rule(rule) => return self.signatures.rule_type(*rule),
            Atom::Group(group) => group,
        };
        match group
            .iter()
            .map(|&id| &grammar.alternatives[id])
            .find(|inner| inner.action.is_none())
            .map(|inner| &inner.items[..])
        {
            None => quote!(_),
            Some(&[only]) => match (self.atom_type(only), grammar.items[only].suffix) {
                (ty, None) => ty,
                (ty, Some(Suffix::Optional)) => quote!(::core::option::Option<#ty>),
                (ty, Some(_)) => quote!(__ll1::Vec<#ty>),
            },
            Some(_) => quote!(()),
        }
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

    /// A value that is sure not to be lost.
    fn present(&self, value: TokenStream) -> TokenStream {
        if self.plan.is_tolerant { quote!(::core::option::Option::Some(#value)) } else { value }
    }

    fn alternative(&self, alternative: &Alternative, built: &Built) -> TokenStream {
        let (p, rule) = (&self.p, &self.grammar.rules[alternative.rule]);
        let drops_value = alternative.is_outermost && matches!(rule.ty, RuleType::Absent);
        let ty = alternative.is_outermost.then(|| self.signatures.rule_type(alternative.rule));
        let stand_in = rule.attributes.recover.as_ref().filter(|_| alternative.is_outermost);
        let is_live = self.is_live(built.value);
        let mut value = match (&alternative.action, &built.arguments[..]) {
            (Some(action), _) => {
                self.action(alternative, action, built, ty.as_ref().filter(|_| !drops_value), drops_value)
            }
            (None, _) if !is_live && stand_in.is_none() => return TokenStream::new(),
            (None, _) if !is_live => quote!(::core::option::Option::None),
            (None, [only]) if !drops_value => self.located(only.value, alternative).into_token_stream(),
            (None, _) => {
                // This is `()`, spelled with two ends so that a type error covers the whole alternative.
                let mut unit = quote_spanned!(ours_at(alternative.place.first)=> <() as ::core::default::Default>::default);
                unit.extend(quote_spanned!(ours_at(alternative.place.last)=> ()));
                if drops_value || ty.is_none() { self.present(quote!(())) } else { self.present(unit) }
            }
        };
        if let Some(stand_in) = stand_in {
            let (start, code) = (self.name(built.start), &*stand_in.code);
            value = match is_live || alternative.action.is_some() {
                true => {
                    let made = local("made");
                    quote!({ let #made = #value; #p.or_stand_in::<#ty>(#start, #made, || #code) })
                }
                false => {
                    return quote!(#p.or_stand_in(#start, ::core::option::Option::Some(()), || { let _: #ty = #code; }););
                }
            };
        }
        let ty = ty.map(|ty| if self.plan.is_tolerant { quote!(::core::option::Option<#ty>) } else { ty });
        let unused = || ty.as_ref().map_or_else(|| quote!(let _ =), |ty| quote!(let _: #ty =));
        let declare = self.declare(built.value, ty.clone()).unwrap_or_else(unused);
        quote!(#declare #value;)
    }

    /// A variable, such that a type error in its use points to the alternative.
    fn located(&self, id: VariableId, alternative: &Alternative) -> Ident {
        let mut name = self.name(id);
        name.set_span(ours_at(alternative.place.first));
        name
    }

    fn action(
        &self,
        alternative: &Alternative,
        action: &Group,
        built: &Built,
        ty: Option<&TokenStream>,
        drops_value: bool,
    ) -> TokenStream {
        let (p, start) = (&self.p, self.name(built.start));
        let end =
            built.above.first().map_or_else(|| quote!(#p.mark()), |&end| self.name(end).into_token_stream());
        let mut bindings = TokenStream::new();
        let mut bound = Vec::new();
        for (&item, slot) in alternative.items.iter().zip(&built.arguments) {
            if let Some(binding) = self.grammar.items[item].binding.as_ref().filter(|name| *name != "_") {
                let value = self.name(slot.value);
                bindings.extend(bind(binding, &value));
                bound.push(value);
            }
        }
        for (binding, before) in alternative.spans.iter().filter(|(name, _)| name != "_") {
            let end = built
                .arguments
                .get(*before)
                .map_or_else(|| end.clone(), |slot| self.name(slot.mark).into_token_stream());
            bindings.extend(bind(binding, &quote!(#start.to(#end))));
        }

        // With braces of our own, rustc does not tell the user that those of `{ x }` are needless.
        let mut code = Group::new(Delimiter::Brace, action.stream());
        code.set_span(ours_at(action.span()));
        let code = if drops_value { quote!({ let _ = #code; }) } else { code.into_token_stream() };
        let (made, annotation) = (local("made"), ty.map(|ty| quote!(: #ty)));
        let span = local("__span");
        let fallible = can_leave(action.stream()).then(|| quote_spanned!(ours_at(action.span())=> #p.action(#span, || { let #made #annotation = #code; ::core::result::Result::Ok(#made) })));
        if fallible.is_some() {
            bindings.extend(quote!(let #span = #start.to(#end);));
        }
        if !self.plan.is_tolerant {
            return fallible.map_or_else(|| quote!({ #bindings #code }), |run| quote!({ #bindings #run? }));
        }
        let some = quote!(::core::option::Option::Some);
        let run = fallible.map_or_else(
            || quote!(let #made #annotation = #code; #some(#made)),
            |run| quote!(#p.tolerate(|#p| #run)?),
        );
        quote! {
            match (#p.is_whole(#start), #(#bound,)*) {
                (true, #(#some(#bound),)*) => { #bindings #run }
                _ => ::core::option::Option::None,
            }
        }
    }
}
