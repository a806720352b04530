//! A rule's function: its signature, and what comes before and after its body.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::blocks::Scope;
use super::printer::{Printer, inline_if_optimised};
use crate::emit::names::local;
use crate::emit::quoting::attributes;
use crate::emit::rules::plan::{Decided, Plan, Purpose};
use crate::emit::rules::tuning::Inlining;

impl Printer<'_> {
    /// One function, or two if its alternatives that call nothing are to be inlined.
    pub fn print(&self) -> TokenStream {
        let plan = self.plan;
        let (name, scope) = (self.signatures.name(plan.id, Purpose::Values), Scope::new(plan.result));
        let whole = || self.end(&plan.body.end, scope);
        match self.tuning.inlining(plan.id) {
            Inlining::Nothing => self.function(&name, self.descents.checks_stack(plan.id), whole()),
            Inlining::Leaves => self.split(&name, scope),
            Inlining::Whole => self.inlined_function(&name, whole()),
        }
    }

    fn split(&self, name: &Ident, scope: Scope) -> TokenStream {
        let plan = self.plan;
        let deeper = deeper_function(name);
        let call = self.call_again(&deeper);
        let (mut leaves, mut others) = (Vec::new(), Vec::new());
        for arm in plan.arms() {
            let (body, is_leaf) = (Some(self.block(arm, scope)), arm.is_leaf());
            leaves.push(if is_leaf { body.clone() } else { Some(quote!(return #call)) });
            others.push(body.filter(|_| !is_leaf));
        }
        let decided = Decided { nonterminal: plan.id, follow: Plan::FOLLOW };
        let mut functions = self.inlined_function(name, self.choice(decided, leaves));
        functions.extend(self.function(&deeper, true, self.choice(decided, others)));
        functions
    }

    fn inlined_function(&self, name: &Ident, body: TokenStream) -> TokenStream {
        let (inline, function) = (inline_if_optimised(), self.function(name, false, body));
        quote!(#inline #function)
    }

    fn function(&self, name: &Ident, checks_stack: bool, body: TokenStream) -> TokenStream {
        let Self { plan, p, .. } = self;
        let mut statements = self.signatures.use_of_parameters().unwrap_or_default();
        if checks_stack {
            let again = self.call_again(name);
            statements
                .extend(quote!(if #p.is_low_on_stack() { return #p.make_on_fresh_stack(|#p| #again); }));
        }
        statements.extend(self.mark(plan.start));
        let (start, value) = (self.name(plan.start), local("value"));
        statements.extend(match (plan.is_tolerant, self.is_live(plan.result)) {
            _ if self.takes_sink() => body,
            (true, true) => quote!(let #value = { #body }; #p.whole(#start, #value)),
            (true, false) => quote!({ #body }; #p.whole(#start, ::core::option::Option::Some(()))),
            (false, true) => {
                let ty = self.signatures.rule_type(self.analysis.bnf.nonterminals[plan.id].rule);
                quote!(let #value: #ty = { #body }; __ll1::Made(#value))
            }
            (false, false) => quote!({ #body }; __ll1::Made(())),
        });
        let signature = self.signature(name);
        quote!(#signature { #statements })
    }

    fn signature(&self, name: &Ident) -> TokenStream {
        let Self { signatures, plan, p, .. } = self;
        let own = self.phrases().own_parameters();
        let rule = self.analysis.bnf.nonterminals[plan.id].rule;
        let (ty, sink) = (signatures.rule_type(rule), local("sink"));
        // The result names the rule's type even so, since its lifetimes may need the bounds that this implies.
        let sunk = self.takes_sink().then(|| quote!(__Sunk,));
        let sink = self.takes_sink().then(|| quote!(#sink: impl ::core::ops::FnOnce(#ty) -> __Sunk,));
        let generics = signatures.value_generics(sunk.clone());
        let (parameters, bounds) = (signatures.parameters(), &signatures.header.generics.where_clause);
        let allows = attributes(&self.grammar.rules[rule].attributes.allows.metas);
        quote! {
            #allows
            fn #name #generics (#p: &mut __ll1::Reading<'src, __P>, #own #sink #parameters) -> __ll1::Outcome<#sunk #ty> #bounds
        }
    }
}

/// For the alternatives of a rule that can recurse, where those have a function to themselves.
fn deeper_function(whole: &Ident) -> Ident {
    format_ident!("__deeper{whole}")
}
