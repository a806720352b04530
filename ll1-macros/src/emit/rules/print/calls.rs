//! Calls from one rule's function to another, in each way that the value can be delivered.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::printer::{Printer, inline_if_optimised, made_or_return, return_if};
use crate::emit::names::local;
use crate::emit::quoting::number;
use crate::emit::rules::phrases::level_of;
use crate::emit::rules::plan::{Built, Call, Purpose, VariableId};

impl Printer<'_> {
    pub(super) fn call(&self, call: Call) -> TokenStream {
        let sink = self.tuning.takes_sink(call.callee).then(|| quote!(::core::convert::identity));
        let (p, mut invocation) = (&self.p, self.invocation(call, sink));
        if self.tuning.purpose(call.callee) == Purpose::Walk {
            let (stop, unit) = (return_if(&quote!(#p.has_stopped())), self.present(quote!(())));
            let value = self.declare(call.value, None).map(|declare| quote!(#declare #unit;));
            return self.counted(call, quote!(#invocation; #stop #value));
        }
        if self.plan.is_tolerant {
            let (callee, floor, follow) = (number(call.callee.0), floor(call), self.wanted(call.follow));
            invocation =
                quote!(#p.tolerate_call(__ll1::Nonterminal(#callee), #floor, #follow, |#p| #invocation));
        }
        let statement = self.receive(call.value, &invocation);
        self.counted(call, statement)
    }

    pub(super) fn call_and_push(&self, call: Call, push: &Built) -> TokenStream {
        let list = self.name(push.arguments[0].value);
        let invocation = self.invocation(call, Some(quote!(__ll1::push_onto(&mut #list))));
        let (p, id) = (&self.p, self.list_id(push));
        let mut output = quote!(#p.make_room(#id, &mut #list););
        output.extend(self.counted(call, made_or_return(&quote!(()), &invocation)));
        output
    }

    /// Ends the function with a call whose value the `builds` turn into its own `value`.
    pub(super) fn call_and_forward(&self, call: Call, builds: TokenStream, value: VariableId) -> TokenStream {
        let (sink, sunk, inline) = (local("sink"), local("sunk"), inline_if_optimised());
        let (argument, value) = (self.name(call.value), self.name(value));
        let invocation =
            self.invocation(call, Some(quote!(#inline move |#argument| { #builds #sink(#value) })));
        let statement = self.counted(call, made_or_return(&sunk, &invocation));
        quote!(#statement return __ll1::Made(#sunk))
    }

    /// Passes all of the function's own arguments to another of the same signature.
    pub(super) fn call_again(&self, name: &Ident) -> TokenStream {
        let [floor, follow, _] = self.phrases().own_arguments();
        let sink = self.takes_sink().then(|| local("sink").into_token_stream());
        self.signatures.call(name, Purpose::Values, [floor, follow, sink])
    }

    fn invocation(&self, call: Call, sink: Option<TokenStream>) -> TokenStream {
        let (signatures, purpose) = (self.signatures, self.tuning.purpose(call.callee));
        let floor = signatures.takes_floor(call.callee).then(|| floor(call));
        let follow = signatures.bits.takes_follow(call.callee).then(|| self.wanted(call.follow));
        signatures.call(&signatures.name(call.callee, purpose), purpose, [floor, follow, sink])
    }

    fn counted(&self, call: Call, statement: TokenStream) -> TokenStream {
        if !self.descents.nests(call.site) {
            return statement;
        }
        let p = &self.p;
        let nest = return_if(&quote!(!#p.nest()));
        quote!(#nest #statement #p.unnest();)
    }
}

fn floor(call: Call) -> TokenStream {
    call.floor.map_or_else(|| quote!(__ll1::Level::LOOSEST), level_of)
}
