//! A rule's function: its signature, its variables, and what comes before and after its body.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::blocks::Scope;
use super::names::{deeper_function, function, local, ours_at, user_ident};
use super::plan::{Plan, Purpose, VariableId};
use super::tuning::Tuning;
use super::{Emitter, attributes};
use crate::analysis::depth::Descents;
use crate::bnf::NonterminalId;
use crate::resolve::{Atom, Body};

impl Emitter<'_> {
    pub(super) fn functions(&self, plans: &[Plan], descents: &Descents, tuning: &Tuning) -> TokenStream {
        let functions = |plan| Printer { emitter: self, descents, tuning, plan, p: local("p") }.print();
        plans.iter().map(functions).collect()
    }

    pub(super) fn takes_floor(&self, id: NonterminalId) -> bool {
        matches!(self.grammar.rules[self.analysis.bnf.nonterminals[id].rule].body, Body::Precedence(_))
    }
}

pub(super) struct Printer<'a> {
    pub(super) emitter: &'a Emitter<'a>,
    pub(super) descents: &'a Descents,
    pub(super) tuning: &'a Tuning,
    pub(super) plan: &'a Plan,
    /// The parser.
    pub(super) p: Ident,
}

impl Printer<'_> {
    /// One function, or two if its alternatives that call nothing are to be inlined.
    fn print(&self) -> TokenStream {
        let Self { emitter, plan, .. } = self;
        let (name, scope) =
            (function(emitter.grammar, emitter.analysis, plan.id, plan.purpose), Scope::new(plan.result));
        let Some(arms) = self.tuning.split(emitter, self.descents, plan) else {
            return self.function(
                &name,
                self.descents.checks_stack(plan.id),
                self.end(&plan.body.end, scope),
            );
        };
        let deeper = deeper_function(&name);
        let call = self.call_again(&deeper);
        let (mut leaves, mut others) = (Vec::new(), Vec::new());
        for arm in arms {
            let (body, is_leaf) = (Some(self.block(arm, scope)), arm.is_leaf());
            leaves.push(if is_leaf { body.clone() } else { Some(quote!(return #call)) });
            others.push(body.filter(|_| !is_leaf));
        }
        let mut functions = self.function(&name, false, self.choice(plan.id, leaves));
        functions.extend(self.function(&deeper, true, self.choice(plan.id, others)));
        functions
    }

    fn function(&self, name: &Ident, checks_stack: bool, body: TokenStream) -> TokenStream {
        let Self { plan, p, .. } = self;
        let mut statements = TokenStream::new();
        if checks_stack {
            let again = self.call_again(name);
            statements.extend(quote!(if #p.is_low_on_stack() { return #p.on_fresh_stack(|#p| #again); }));
        }
        statements.extend(self.mark(plan.start));
        let (start, value) = (self.name(plan.start), local("value"));
        statements.extend(match (plan.is_tolerant, self.is_live(plan.result)) {
            _ if self.takes_sink() => body,
            (true, true) => quote!(let #value = { #body }; #p.whole(#start, #value)),
            (true, false) => quote!({ #body }; #p.whole(#start, ::core::option::Option::Some(()))),
            (false, true) => {
                quote!(let #value = { #body }; ::core::result::Result::Ok(__ll1::Made::new(#value)))
            }
            (false, false) => quote!({ #body }; ::core::result::Result::Ok(__ll1::Made::new(()))),
        });
        let inline = (self.takes_sink() && !checks_stack).then(inline_if_optimised);
        let signature = self.signature(name);
        quote!(#inline #signature { #statements })
    }

    fn signature(&self, name: &Ident) -> TokenStream {
        let Self { emitter, plan, p, .. } = self;
        let (runtime, module, floor) = (&emitter.runtime, user_ident(&emitter.header.name), local("floor"));
        let floor =
            emitter.takes_floor(plan.id).then(|| quote!(#[allow(unused_variables)] #floor: __ll1::Level,));
        if plan.purpose == Purpose::Nodes {
            // Being generic, it is compiled only if `tree_R` is called.
            return quote! {
                fn #name<'src, __L: #runtime::Language>(#p: &mut __ll1::Parser<'src, __L, __ll1::Recorder<'src>>, #floor) -> __ll1::Outcome<()>
            };
        }
        let rule = emitter.analysis.bnf.nonterminals[plan.id].rule;
        let (ty, sink) = (emitter.rule_type(rule), local("sink"));
        // The result names the rule's type even so, since its lifetimes may need the bounds that this implies.
        let sunk = self.takes_sink().then(|| quote!(__Sunk,));
        let sink = self.takes_sink().then(|| quote!(#sink: impl ::core::ops::FnOnce(#ty) -> __Sunk,));
        let generics = emitter.generics(Some(quote!(__F: __ll1::Feed<'src, #module::Language>, #sunk)));
        let (parameters, bounds) = (emitter.parameters(), &emitter.header.generics.where_clause);
        let allows = attributes(&emitter.grammar.rules[rule].attributes.allows);
        quote! {
            #allows
            fn #name #generics (#p: &mut __ll1::Parser<'src, #module::Language, __F>, #floor #sink #parameters) -> __ll1::Outcome<#sunk #ty> #bounds
        }
    }

    pub(super) fn takes_sink(&self) -> bool {
        self.tuning.takes_sink(self.plan.id)
    }

    pub(super) fn is_live(&self, id: VariableId) -> bool {
        self.plan.variables[id].is_live
    }

    /// A variable is named after its item, and a type error in it points there.
    pub(super) fn name(&self, id: VariableId) -> Ident {
        let (grammar, variable) = (self.emitter.grammar, &self.plan.variables[id]);
        let Some(item) = variable.item.map(|item| &grammar.items[item]) else {
            let name = format!("{}_{}", if variable.is_mark { "mark" } else { "value" }, id.0);
            let alternative = variable.alternative.map(|id| &grammar.alternatives[id]);
            let span =
                alternative.map(|made| made.action.as_ref().map_or(made.place.first, |action| action.span()));
            return Ident::new(&name, span.map_or_else(Span::mixed_site, ours_at));
        };
        let stem = match (&item.binding, &item.atom) {
            (Some(binding), _) => binding.to_string().trim_start_matches("r#").into(),
            (None, Atom::Rule(rule)) => grammar.rules[*rule].name.text.to_string(),
            (None, Atom::Token(_)) => "text".into(),
            (None, Atom::Group(_)) => "group".into(),
        };
        Ident::new(&format!("{stem}_{}", id.0), ours_at(item.place.first))
    }

    /// `let name =`, or nothing if nobody needs the value.
    pub(super) fn declare(&self, id: VariableId, ty: Option<TokenStream>) -> Option<TokenStream> {
        let (name, mutable) = (self.name(id), self.plan.variables[id].is_mutable.then(|| quote!(mut)));
        let ty = ty.map(|ty| quote!(: #ty));
        self.is_live(id).then(|| quote!(let #mutable #name #ty =))
    }
}

/// In a debug build, inlining would only make frames large and builds slow.
pub(super) fn inline_if_optimised() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}
