//! The value of an alternative: its action with its bindings, or what it has without one.

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::printer::{Printer, made_or_return};
use crate::emit::code::{Changed, can_diverge, can_leave};
use crate::emit::names::{local, ours_at};
use crate::emit::rules::plan::{Built, VariableId};
use crate::emit::types;
use crate::resolve::{Alternative, Atom, Grammar, Item, RuleType};

impl Printer<'_> {
    pub(super) fn alternative(&self, alternative: &Alternative, built: &Built) -> TokenStream {
        let (p, rule) = (&self.p, &self.grammar.rules[alternative.rule]);
        let drops_value = alternative.is_outermost && matches!(rule.ty, RuleType::Absent);
        let ty = alternative.is_outermost.then(|| self.signatures.rule_type(alternative.rule));
        let stand_in = rule.attributes.recover.as_ref().filter(|_| alternative.is_outermost);
        let allows = self.allows_of_guest(alternative.rule);
        let is_live = self.is_live(built.value);
        let mut value = match (&alternative.action, &built.arguments[..]) {
            (Some(action), _) => {
                self.action(alternative, action, built, ty.as_ref().filter(|_| !drops_value), drops_value)
            }
            (None, _) if !is_live && stand_in.is_none() => return TokenStream::new(),
            (None, _) if !is_live => quote!(::core::option::Option::None),
            (None, _) if drops_value => self.present(quote!(())),
            (None, _) if ty.is_some() && has_no_value(self.grammar, alternative) => {
                self.present(unit_of_typed_rule(alternative))
            }
            (None, [only]) => self.located(only.value, alternative).into_token_stream(),
            (None, _) => self.present(quote!(())),
        };
        if let Some(stand_in) = stand_in {
            let (start, code) =
                (self.name(built.start), types::code(&stand_in.code, &rule.types, self.names));
            value = match is_live || alternative.action.is_some() {
                true => {
                    let made = local("made");
                    quote!({ let #made = #value; #p.or_stand_in::<#ty>(#start, #made, || #code) })
                }
                false => {
                    return quote!(#allows #p.or_stand_in(#start, ::core::option::Option::Some(()), || { let _: #ty = #code; }););
                }
            };
        }
        let ty = ty.map(|ty| if self.plan.is_tolerant { quote!(::core::option::Option<#ty>) } else { ty });
        let unused = || ty.as_ref().map_or_else(|| quote!(let _ =), |ty| quote!(let _: #ty =));
        let declare = self.declare(built.value, ty.clone()).unwrap_or_else(unused);
        quote!(#allows #declare #value;)
    }

    /// A variable, such that a type error in its use points to the alternative.
    fn located(&self, id: VariableId, alternative: &Alternative) -> Ident {
        let mut name = self.name(id);
        name.set_span(ours_at(alternative.place.first));
        name
    }

    pub(super) fn action(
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
        let (mut bound, changed) = (Vec::new(), Changed::by(&action.stream()));
        for (&item, slot) in alternative.items.iter().zip(&built.arguments) {
            if let Some(binding) = self.grammar.items[item].binding.as_ref().filter(|name| *name != "_") {
                let is_list = self.grammar.items[item].is_repeated();
                bindings.extend(bind(binding, &self.moved(slot.value, is_list), &changed));
                // A view uses it, even if the action does not.
                bindings.extend(self.grammar.attributes.views.map(|_| quote!(let _ = &#binding;)));
                bound.push(self.name(slot.value));
            }
        }
        for (binding, before) in alternative.spans.iter().filter(|(name, _)| name != "_") {
            let end = built
                .arguments
                .get(*before)
                .map_or_else(|| end.clone(), |slot| self.name(slot.mark).into_token_stream());
            bindings.extend(bind(binding, &quote!(#start.to(#end)), &changed));
        }

        let mut filled_in =
            Group::new(Delimiter::Brace, types::code(&action.stream(), &alternative.types, self.names));
        filled_in.set_span(action.span());
        let code = expression(&filled_in);
        let code = if drops_value { quote!({ let _ = #code; }) } else { code };
        let (made, annotation) = (local("made"), ty.map(|ty| quote!(: #ty)));
        let span = local("span");
        let fallible = can_leave(&action.stream()).then(|| quote_spanned!(ours_at(action.span())=> #p.action(#span, || { let #made #annotation = #code; ::core::result::Result::Ok(#made) })));
        if fallible.is_some() {
            bindings.extend(quote!(let #span = #start.to(#end);));
        }
        if !self.plan.is_tolerant {
            let fallible = fallible.map(|run| made_or_return(&made, &run));
            return fallible
                .map_or_else(|| quote!({ #bindings #code }), |run| quote!({ #bindings #run #made }));
        }
        let some = quote!(::core::option::Option::Some);
        let run = fallible.map_or_else(
            || quote!(let #made #annotation = #code; #some(#made)),
            |run| {
                [made_or_return(&made, &quote!(#p.tolerate(|#p| #run))), quote!(#made)].into_iter().collect()
            },
        );
        quote! {
            match (#p.is_whole(#start), #(#bound,)*) {
                (true, #(#some(#bound),)*) => { #bindings #run }
                _ => ::core::option::Option::None,
            }
        }
    }
}

/// The whole pattern has the user's span, so that rustc warns if the action does not use it. It would also warn
/// of a needless `mut`, which an assignment prevents without being a use.
fn bind(name: &Ident, value: &dyn ToTokens, changed: &Changed) -> TokenStream {
    if name.to_string().starts_with('_') {
        // With our `mut` the pattern is ours, and Clippy does not find that it has no effect.
        quote!(let mut #name = #value;)
    } else if changed.includes(name) {
        let pattern = quote_spanned!(name.span()=> mut #name);
        quote!(let #pattern = #value; if false { (#name) = __ll1::never() })
    } else {
        quote!(let #name = #value;)
    }
}

/// An action as an expression. rustc always finds a way past it, and so calls none of our code unreachable.
pub(super) fn expression(action: &Group) -> TokenStream {
    // With braces of our own, rustc does not tell the user that those of `{ x }` are needless.
    let span = ours_at(action.span());
    let mut block = Group::new(Delimiter::Brace, action.stream());
    block.set_span(span);
    match can_diverge(&action.stream()) {
        true => quote_spanned!(span=> if true { #block } else { __ll1::never() }),
        false => block.into_token_stream(),
    }
}

/// Whether the shape of an alternative makes its value `()`.
fn has_no_value(grammar: &Grammar, alternative: &Alternative) -> bool {
    match alternative.items[..] {
        _ if alternative.action.is_some() => false,
        [only] => matches!(&grammar.items[only], Item { atom: Atom::Group(group), suffix: None, .. }
            if group.iter().all(|&inner| has_no_value(grammar, &grammar.alternatives[inner]))),
        _ => true,
    }
}

/// `()`, or an error that asks for an action. Only rustc can tell which, since the rule's type may be an alias.
fn unit_of_typed_rule(alternative: &Alternative) -> TokenStream {
    // With these two ends, the error covers the whole alternative.
    let mut unit = quote_spanned!(ours_at(alternative.place.first)=> __ll1::WithoutAction::value);
    unit.extend(quote_spanned!(ours_at(alternative.place.last)=> ()));
    unit
}
