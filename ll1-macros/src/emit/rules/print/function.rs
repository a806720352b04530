//! A rule's function: its signature, and what comes before and after its body.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::blocks::Scope;
use super::printer::{Printer, inline_if_optimised};
use crate::emit::names::{Names, local};
use crate::emit::quoting::{attributes, number};
use crate::emit::rules::plan::{Decided, Plan, Purpose};
use crate::emit::rules::tuning::Inlining;

impl Printer<'_> {
    /// One function, or two if its alternatives that call nothing are to be inlined.
    pub fn print(&self) -> TokenStream {
        let plan = self.plan;
        let (name, scope) = (self.signatures.name(plan.id, plan.purpose), Scope::new(plan.result));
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
        let mut statements = TokenStream::new();
        if plan.purpose == Purpose::Values {
            statements.extend(self.signatures.use_of_parameters());
        }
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
        let signature = self.signature(name);
        quote!(#signature { #statements })
    }

    fn signature(&self, name: &Ident) -> TokenStream {
        let Self { signatures, plan, p, .. } = self;
        let (Names { runtime, module, .. }, floor) = (self.names, local("floor"));
        let floor = signatures.takes_floor(plan.id).then(|| quote!(#floor: __ll1::Level,));
        let (follow, words) = (local("follow"), number(signatures.bits.words));
        let follow = signatures.bits.takes_follow(plan.id).then(|| quote!(#follow: __ll1::Wanted<#words>,));
        let recorder = if signatures.is_guided { quote!(GuidedRecorder) } else { quote!(Recorder) };
        if plan.purpose == Purpose::Nodes {
            // Being generic, it is compiled only if `tree_R` is called.
            return quote! {
                fn #name<'src, __L: #runtime::Language<Wanted = __ll1::Wanted<#words>>>(#p: &mut __ll1::Parser<'src, __L, __ll1::#recorder<'src, __L>>, #floor #follow) -> __ll1::Outcome<()>
            };
        }
        let rule = self.analysis.bnf.nonterminals[plan.id].rule;
        let (ty, sink) = (signatures.rule_type(rule), local("sink"));
        // The result names the rule's type even so, since its lifetimes may need the bounds that this implies.
        let sunk = self.takes_sink().then(|| quote!(__Sunk,));
        let sink = self.takes_sink().then(|| quote!(#sink: impl ::core::ops::FnOnce(#ty) -> __Sunk,));
        let generics = signatures.feed_generics(sunk.clone());
        let (parameters, bounds) = (signatures.parameters(), &signatures.header.generics.where_clause);
        let allows = attributes(&self.grammar.rules[rule].attributes.allows.metas);
        quote! {
            #allows
            fn #name #generics (#p: &mut __ll1::Parser<'src, self::#module::Language, __F>, #floor #follow #sink #parameters) -> __ll1::Outcome<#sunk #ty> #bounds
        }
    }
}

/// For the alternatives of a rule that can recurse, where those have a function to themselves.
fn deeper_function(whole: &Ident) -> Ident {
    format_ident!("__deeper{whole}")
}
