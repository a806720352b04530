//! Calls from one rule's function to another, in each way that the value can be delivered.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::printer::{Printer, inline_if_optimised, level_of};
use crate::emit::names::local;
use crate::emit::quoting::number;
use crate::emit::rules::plan::{Built, Call, VariableId};

impl Printer<'_> {
    pub(super) fn call(&self, call: Call) -> TokenStream {
        let sink = self.tuning.takes_sink(call.callee).then(|| quote!(::core::convert::identity));
        let (p, mut invocation) = (&self.p, self.invocation(call, sink));
        if self.plan.is_tolerant {
            let (callee, floor, follow) = (number(call.callee.0), floor(call), self.wanted(call.follow));
            invocation =
                quote!(#p.tolerate_call(__ll1::Nonterminal(#callee), #floor, #follow, |#p| #invocation));
        }
        let statement = match self.declare(call.value, None) {
            Some(declare) if self.plan.is_tolerant => quote!(#declare #invocation?;),
            Some(declare) => quote!(#declare #invocation?.get();),
            None => quote!(let _ = #invocation?;),
        };
        self.counted(call, statement)
    }

    pub(super) fn call_and_push(&self, call: Call, push: &Built) -> TokenStream {
        let list = self.name(push.arguments[0].value);
        let invocation = self.invocation(call, Some(quote!(__ll1::push_onto(&mut #list))));
        let mut output = self.make_room(push, &quote!(&mut #list));
        output.extend(self.counted(call, quote!(#invocation?;)));
        output
    }

    /// Ends the function with a call whose value the `builds` turn into its own `value`.
    pub(super) fn call_and_forward(&self, call: Call, builds: TokenStream, value: VariableId) -> TokenStream {
        let (sink, sunk, inline) = (local("sink"), local("sunk"), inline_if_optimised());
        let (argument, value) = (self.name(call.value), self.name(value));
        let invocation =
            self.invocation(call, Some(quote!(#inline move |#argument| { #builds #sink(#value) })));
        let statement = self.counted(call, quote!(let #sunk = #invocation?.get();));
        quote!(#statement return ::core::result::Result::Ok(__ll1::Made::new(#sunk)))
    }

    /// Passes all of the function's own arguments to another of the same signature.
    pub(super) fn call_again(&self, name: &Ident) -> TokenStream {
        let Self { signatures, plan, .. } = self;
        let own = [
            ("floor", signatures.takes_floor(plan.id)),
            ("follow", signatures.bits.takes_follow(plan.id)),
            ("sink", self.takes_sink()),
        ];
        signatures.call(
            name,
            plan.purpose,
            own.map(|(name, is_taken)| is_taken.then(|| local(name).into_token_stream())),
        )
    }

    fn invocation(&self, call: Call, sink: Option<TokenStream>) -> TokenStream {
        let Self { signatures, plan, .. } = self;
        let name = signatures.name(call.callee, plan.purpose);
        let floor = signatures.takes_floor(call.callee).then(|| floor(call));
        let follow = signatures.bits.takes_follow(call.callee).then(|| self.wanted(call.follow));
        signatures.call(&name, plan.purpose, [floor, follow, sink])
    }

    fn counted(&self, call: Call, statement: TokenStream) -> TokenStream {
        let p = &self.p;
        if self.descents.nests(call.site) { quote!(#p.nest()?; #statement #p.unnest();) } else { statement }
    }
}

fn floor(call: Call) -> TokenStream {
    call.floor.map_or_else(|| quote!(__ll1::Level::LOOSEST), level_of)
}
