//! The control flow inside a rule's function: a `match` on the next token, and loops.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::printer::{Printer, return_if};
use super::tokens;
use crate::analysis::Choice;
use crate::bnf::{Build, NonterminalId, Site};
use crate::emit::names::{local, ours_at};
use crate::emit::quoting::number;
use crate::emit::rules::phrases::{Expect, label, level_of};
use crate::emit::rules::plan::{
    Block, Built, Decided, End, LoopId, NextId, Purpose, Statement, TokenKind, VariableId,
};
use crate::emit::rules::tuning::Delivery;
use crate::emit::types;
use crate::resolve::{RuleType, TerminalId};
use crate::sorted::SortedSet;

/// Where a block stands: whose value it gives, and in which loops.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    result: VariableId,
    outermost: Option<LoopId>,
    innermost: Option<LoopId>,
}

impl Scope {
    pub(super) fn new(result: VariableId) -> Self {
        Self { result, outermost: None, innermost: None }
    }

    fn label_unless_innermost(self, id: LoopId) -> Option<syn::Lifetime> {
        (self.innermost != Some(id)).then(|| label(id))
    }
}

impl Printer<'_> {
    pub(super) fn block(&self, block: &Block, scope: Scope) -> TokenStream {
        let mut output = TokenStream::new();
        let mut statements = block.statements.iter();
        loop {
            if let Some((code, rest)) = self.suffixed_call(statements.as_slice()) {
                output.extend(code);
                statements = rest.iter();
                continue;
            }
            let Some(statement) = statements.next() else { break };
            let delivery = |call| self.tuning.delivery(self.plan, call);
            match *statement {
                Statement::Call(call) if let Delivery::Push = delivery(call) => {
                    let Some(Statement::Build(push)) = statements.next() else {
                        unreachable!("a value is pushed by the statement after its call")
                    };
                    output.extend(self.call_and_push(call, push));
                }
                Statement::Call(call) if let Delivery::Forward(value) = delivery(call) => {
                    let builds = statements.map(|build| self.statement(build, scope)).collect();
                    output.extend(self.call_and_forward(call, builds, value));
                    return output;
                }
                // Clippy objects to a block that ends in `()`.
                Statement::Build(ref built)
                    if statements.len() == 0
                        && !matches!(built.build, Build::Unit(_))
                        && matches!(block.end, End::Value(value) if value == built.value)
                        && let Some(value) = self.expression(built).or_else(|| self.result(built, scope)) =>
                {
                    output.extend(self.leave(value, scope));
                    return output;
                }
                _ => output.extend(self.statement(statement, scope)),
            }
        }
        output.extend(self.end(&block.end, scope));
        output
    }

    /// An action whose value is the function's needs no variable of its own to give it a type.
    fn result(&self, built: &Built, scope: Scope) -> Option<TokenStream> {
        let Build::Alternative(id, _) = built.build else { return None };
        let (alternative, plan) = (&self.grammar.alternatives[id], self.plan);
        let is_own =
            alternative.is_outermost && alternative.rule == self.analysis.bnf.nonterminals[plan.id].rule;
        let is_returned = scope.result == plan.result && scope.outermost.is_none() && !self.takes_sink();
        let has_type = matches!(self.grammar.rules[alternative.rule].ty, RuleType::Given(_));
        let action =
            alternative.action.as_ref().filter(|_| is_own && is_returned && has_type && !plan.is_tolerant)?;
        Some(self.action(
            alternative,
            action,
            built,
            Some(&self.signatures.rule_type(alternative.rule)),
            false,
        ))
    }

    pub(super) fn mark(&self, mark: VariableId) -> TokenStream {
        let p = &self.p;
        self.declare(mark, None).map(|declare| quote!(#declare #p.mark();)).unwrap_or_default()
    }

    fn statement(&self, statement: &Statement, scope: Scope) -> TokenStream {
        let p = &self.p;
        match *statement {
            Statement::Mark(mark) => self.mark(mark),
            Statement::CopyMark(copy, original) => {
                let original = self.name(original);
                self.declare(copy, None).map(|declare| quote!(#declare #original;)).unwrap_or_default()
            }
            Statement::Token { value, kind, is_known, next, site } => {
                self.token(value, kind, is_known, next, site)
            }
            Statement::Call(call) => self.call(call),
            Statement::Part(..) => unreachable!("only a walk has parts"),
            Statement::Nested { value, ref block } => {
                let (declare, block) = (self.declare(value, None), self.block(block, Scope::new(value)));
                quote!(#declare { #block };)
            }
            Statement::Build(ref built) => self.build(built),
            Statement::CheckFloor(level, value) => {
                let (floor, level, leave) =
                    (local("floor"), level_of(level), self.end(&End::Value(value), scope));
                quote!(if #floor > #level { #leave })
            }
            Statement::CheckUnbarred(level, value) => {
                let (level, leave) = (level_of(level), self.end(&End::Value(value), scope));
                let stop = return_if(&quote!(#p.has_stopped()));
                quote!(if #p.is_barred(#level) { #stop #leave })
            }
            Statement::Bar(level) => {
                let level = level_of(level);
                quote!(#p.bar(#level);)
            }
        }
    }

    fn token(
        &self,
        value: VariableId,
        kind: TokenKind,
        is_known: bool,
        next: NextId,
        site: Site,
    ) -> TokenStream {
        let (p, phrases, sequel) = (&self.p, self.phrases(), &self.plan.nexts[next]);
        let made = match kind {
            TokenKind::One(terminal) => self.token_value(value, terminal),
            TokenKind::Any(_) => None,
        };
        if let (TokenKind::One(terminal), None, false) = (kind, &made, self.tuning.lexes_in_place) {
            if self.is_live(value) && !self.plan.is_tolerant {
                let expect = phrases.expect(Expect::Text, terminal, sequel);
                return self.receive(value, &quote!(#p.#expect));
            }
            if !self.is_live(value) && !is_known && kind.with_stand_ins(&self.grammar.lexicon).is_none() {
                let expect = phrases.expect(Expect::Token, terminal, sequel);
                return return_if(&quote!(!#p.#expect));
            }
        }
        let check = (!is_known).then(|| phrases.check(kind)).map(|check| return_if(&quote!(!#p.#check)));
        let text = made.or_else(|| {
            let text =
                if self.plan.is_tolerant { quote!(#p.tolerate(|#p| #p.text())) } else { quote!(#p.text()) };
            self.is_live(value).then(|| self.receive(value, &text))
        });
        let bump = if self.tuning.lexes_in_place {
            let (likely, wanted) = (self.likely.after(site), self.wanted(next));
            let likely = likely.iter().map(|token| phrases.token(token));
            quote!(bump_towards(const { __ll1::Kinds::of(&[#(#likely),*]) }, #wanted))
        } else {
            phrases.bump(sequel)
        };
        quote!(#check #text #p.#bump;)
    }

    /// For a token with a type. Its block runs as an action does, whether or not anything needs the value.
    fn token_value(&self, value: VariableId, terminal: TerminalId) -> Option<TokenStream> {
        self.grammar.lexicon.tokens[terminal].value_type()?;
        let (p, name) = (&self.p, tokens::name(self.names, terminal));
        let mut call = self.signatures.call(&name, Purpose::Values, [None, None, None]);
        if self.plan.is_tolerant {
            call = quote!(#p.tolerate(|#p| #call));
        }
        let statement = self.receive(value, &call);
        Some(if self.is_live(value) { statement } else { quote!(if !#p.is_supplied() { #statement }) })
    }

    pub(super) fn end(&self, end: &End, scope: Scope) -> TokenStream {
        match *end {
            End::Value(value) => self.leave(self.moved(value, self.plan.variables[value].is_list), scope),
            End::Match(id, ref arms) => {
                self.choice(id, arms.iter().map(|arm| Some(self.block(arm, scope))).collect())
            }
            End::Loop(id, ref body) => {
                let inner = Scope { outermost: scope.outermost.or(Some(id)), innermost: Some(id), ..scope };
                let (label, body_text) =
                    (has_inner_loop(&body.end).then(|| label(id)).into_iter(), self.block(body, inner));
                quote!(#(#label:)* loop { #body_text })
            }
            End::Continue(id, ref assignments) => {
                let live = assignments.iter().filter(|(target, _)| self.is_live(*target));
                let (targets, sources): (Vec<_>, Vec<_>) =
                    live.map(|&(target, source)| (self.name(target), self.name(source))).unzip();
                let assignment = match targets.len() {
                    0 | 1 => quote!(#(#targets = #sources;)*),
                    _ => quote!((#(#targets),*) = (#(#sources),*);),
                };
                let jump = scope.label_unless_innermost(id).map(|label| quote!(continue #label;));
                quote!(#assignment #jump)
            }
        }
    }

    /// Gives the value of a scope, if anything needs that.
    fn leave(&self, value: impl ToTokens, scope: Scope) -> TokenStream {
        if self.takes_sink() && scope.result == self.plan.result {
            let sink = local("sink");
            return quote!(return __ll1::Made(#sink(#value)));
        }
        let value = self.is_live(scope.result).then_some(value);
        match scope.outermost.map(|id| scope.label_unless_innermost(id)) {
            Some(label) => quote!(break #label #value;),
            None => value.into_token_stream(),
        }
    }

    /// Takes the code of each production that can be chosen here.
    pub(super) fn choice(&self, decided: Decided, mut bodies: Vec<Option<TokenStream>>) -> TokenStream {
        let id = decided.nonterminal;
        let (grammar, nonterminal) = (self.grammar, &self.analysis.bnf.nonterminals[id]);
        // Arms of different types are reported at their group.
        let span = ours_at(
            nonterminal
                .item
                .map_or(grammar.rules[nonterminal.rule].name.place, |item| grammar.items[item].atom_place)
                .first,
        );
        if self.analysis.decisions[id].is_trivial() {
            return bodies.remove(0).into_token_stream();
        }
        let groups = bodies.into_iter().enumerate().filter_map(|(index, body)| Some((vec![index], body?)));
        let chosen = self.phrases().chosen(id, &self.plan.nexts[decided.follow], self.guards(id));
        let arms = self.phrases().arms(id, groups.collect());
        quote_spanned!(span=> match #chosen { #arms })
    }

    /// A closure that asks those of a choice, if it has any.
    fn guards(&self, id: NonterminalId) -> Option<TokenStream> {
        let (asked, ahead, decision) = (local("guard"), local("ahead"), &self.analysis.decisions[id]);
        let mut guards = SortedSet::default();
        guards.extend(self.analysis.bnf.nonterminals[id].productions.iter().filter_map(|it| it.guard));
        guards.extend(decision.choices().into_iter().filter_map(|choice| match choice {
            Choice::Guard { guard, .. } => Some(*guard),
            _ => None,
        }));
        let arms = guards.iter().filter_map(|&guard| {
            let guarded = &self.grammar.alternatives[guard];
            let (guard, code, allows) = (
                number(guard.0),
                types::code(&guarded.guard.as_ref()?.code, &guarded.types, self.names),
                self.allows_of_guest(guarded.rule),
            );
            Some(quote!(#allows #guard => #ahead.satisfies(#code),))
        });
        (!guards.is_empty()).then(|| quote!(|#asked, #ahead| match #asked.0 { #(#arms)* _ => false }))
    }
}

fn has_inner_loop(end: &End) -> bool {
    match end {
        End::Loop(..) => true,
        End::Match(_, arms) => arms.iter().any(|arm| has_inner_loop(&arm.end)),
        End::Value(_) | End::Continue(..) => false,
    }
}
