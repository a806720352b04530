//! Calls from one rule's function to another, in each way that the value can be delivered.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::blocks::level_of;
use super::function::{Printer, inline_if_optimised};
use super::names::{function, local};
use super::number;
use super::plan::{Built, Call, VariableId};

impl Printer<'_> {
    pub(super) fn call(&self, call: Call) -> TokenStream {
        let give = self.tuning.gives(call.callee).then(|| quote!(__ll1::Made::new));
        let (p, mut expression) = (&self.p, self.expression(call, give));
        if self.plan.is_tolerant {
            let (callee, floor) = (number(call.callee.0), floor(call));
            expression = quote!(#p.tolerate_call(__ll1::Nonterminal(#callee), #floor, |#p| #expression));
        }
        let statement = match self.declare(call.value, None) {
            Some(declare) if self.plan.is_tolerant => quote!(#declare #expression?;),
            Some(declare) => quote!(#declare #expression?.get();),
            None => quote!(let _ = #expression?;),
        };
        self.counted(call, statement)
    }

    pub(super) fn call_and_push(&self, call: Call, push: &Built) -> TokenStream {
        let list = self.name(push.arguments[0].value);
        let expression = self.expression(call, Some(quote!(__ll1::push_onto(&mut #list))));
        let mut output = self.make_room(push, &quote!(&mut #list));
        output.extend(self.counted(call, quote!(#expression?;)));
        output
    }

    /// Ends the function with a call whose value the `builds` turn into its own `value`.
    pub(super) fn call_and_hand_on(&self, call: Call, builds: TokenStream, value: VariableId) -> TokenStream {
        let (give, given, inline) = (local("give"), local("given"), inline_if_optimised());
        let (argument, value) = (self.name(call.value), self.name(value));
        let expression =
            self.expression(call, Some(quote!(#inline move |#argument| { #builds #give(#value) })));
        let statement = self.counted(call, quote!(let #given = #expression?;));
        quote!(#statement return ::core::result::Result::Ok(#given))
    }

    /// Passes all of the function's own arguments to another of the same signature.
    pub(super) fn call_again(&self, name: &Ident) -> TokenStream {
        let floor = self.emitter.takes_floor(self.plan.id).then(|| local("floor").into_token_stream());
        self.emitter.call(
            name,
            self.plan.purpose,
            floor,
            self.gives().then(|| local("give").into_token_stream()),
        )
    }

    fn expression(&self, call: Call, give: Option<TokenStream>) -> TokenStream {
        let Self { emitter, plan, .. } = self;
        let name = function(emitter.grammar, emitter.analysis, call.callee, plan.purpose);
        emitter.call(&name, plan.purpose, emitter.takes_floor(call.callee).then(|| floor(call)), give)
    }

    fn counted(&self, call: Call, statement: TokenStream) -> TokenStream {
        let p = &self.p;
        if self.descents.nests(call.site) { quote!(#p.nest()?; #statement #p.unnest();) } else { statement }
    }
}

fn floor(call: Call) -> TokenStream {
    call.floor.map_or_else(|| quote!(__ll1::Level::LOOSEST), level_of)
}
