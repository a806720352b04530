//! What printing one function goes by, and the names of its variables.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::analysis::Analysis;
use crate::analysis::depth::Descents;
use crate::emit::names::{Names, local, local_at};
use crate::emit::quoting::attributes;
use crate::emit::rules::likely::Likely;
use crate::emit::rules::phrases::Phrases;
use crate::emit::rules::plan::{NextId, Plan, VariableId};
use crate::emit::rules::signatures::Signatures;
use crate::emit::rules::tuning::Tuning;
use crate::resolve::{Atom, Grammar, RuleId};

pub struct Printer<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) analysis: &'a Analysis,
    pub(super) names: &'a Names,
    pub(super) signatures: Signatures<'a>,
    pub(super) descents: &'a Descents,
    pub(super) likely: &'a Likely<'a>,
    pub(super) tuning: &'a Tuning,
    pub(super) plan: &'a Plan,
    /// The parser.
    pub(super) p: Ident,
}

impl<'a> Printer<'a> {
    pub fn new(
        signatures: Signatures<'a>,
        descents: &'a Descents,
        likely: &'a Likely<'a>,
        tuning: &'a Tuning,
        plan: &'a Plan,
    ) -> Self {
        let Signatures { grammar, analysis, names, .. } = signatures;
        Self { grammar, analysis, names, signatures, descents, likely, tuning, plan, p: local("p") }
    }

    pub(super) fn takes_sink(&self) -> bool {
        self.tuning.takes_sink(self.plan.id)
    }

    /// A rule's own `allow`s, for code of it that a rewrite has moved into this function of another rule.
    pub(super) fn allows_of_guest(&self, rule: RuleId) -> Option<TokenStream> {
        let is_guest = rule != self.analysis.bnf.nonterminals[self.plan.id].rule;
        is_guest.then(|| attributes(&self.grammar.rules[rule].attributes.allows.metas))
    }

    pub(super) fn phrases(&self) -> Phrases<'a> {
        Phrases { signatures: self.signatures, plan: self.plan }
    }

    pub(super) fn wanted(&self, id: NextId) -> TokenStream {
        self.phrases().wanted(&self.plan.nexts[id])
    }

    /// A statement that declares a variable from an outcome, or returns.
    pub(super) fn receive(&self, id: VariableId, outcome: &TokenStream) -> TokenStream {
        let (name, mutable) = (self.name(id), self.plan.variables[id].is_mutable.then(|| quote!(mut)));
        made_or_return(&if self.is_live(id) { quote!(#mutable #name) } else { quote!(_) }, outcome)
    }

    /// A variable whose value goes elsewhere. A tuned grammar moves a list word by word.
    pub(super) fn moved(&self, id: VariableId, is_list: bool) -> TokenStream {
        let name = self.name(id);
        match is_list && self.tuning.lexes_in_place && !self.plan.is_tolerant {
            true => quote!(__ll1::by_words(#name)),
            false => quote!(#name),
        }
    }

    pub(super) fn is_live(&self, id: VariableId) -> bool {
        self.plan.variables[id].is_live
    }

    /// A variable is named after its item, and a type error in it points there.
    pub(super) fn name(&self, id: VariableId) -> Ident {
        let (grammar, variable) = (self.grammar, &self.plan.variables[id]);
        let Some(item) = variable.item.map(|item| &grammar.items[item]) else {
            let name = format!("{}_{}", if variable.is_mark { "mark" } else { "value" }, id.0);
            let alternative = variable.alternative.map(|id| &grammar.alternatives[id]);
            let span =
                alternative.map(|made| made.action.as_ref().map_or(made.place.first, |action| action.span()));
            return local_at(&name, span.unwrap_or_else(Span::mixed_site));
        };
        let stem = match (&item.binding, &item.atom) {
            (Some(binding), _) => binding.to_string().trim_start_matches("r#").into(),
            (None, Atom::Rule(rule) | Atom::Level(rule, _)) => grammar.rules[*rule].name.text.to_string(),
            (None, Atom::Token(_) | Atom::AnyBut(_)) => "text".into(),
            (None, Atom::Group(_) | Atom::Never(_) | Atom::Open(_)) => "group".into(),
        };
        local_at(&format!("{stem}_{}", id.0), item.place.first)
    }

    /// A value that is sure not to be lost.
    pub(super) fn present(&self, value: TokenStream) -> TokenStream {
        if self.plan.is_tolerant { quote!(::core::option::Option::Some(#value)) } else { value }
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

pub(super) fn made_or_return(pattern: &dyn ToTokens, outcome: &TokenStream) -> TokenStream {
    quote!(let __ll1::Made(#pattern) = #outcome else { return __ll1::Stopped };)
}

pub(super) fn return_if(condition: &TokenStream) -> TokenStream {
    quote!(if #condition { return __ll1::Stopped; })
}
