//! The control flow of a rule's function: a `match` on the next token, and loops.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::names::{function, local, ours_at, user_ident};
use super::plan::{Block, End, LoopId, Plan, Purpose, Statement, VariableId};
use super::planner::Planner;
use super::tuning::{Delivery, Position, Tuning, is_leaf};
use super::{Emitter, attributes, number};
use crate::analysis::Choice;
use crate::analysis::depth::Descents;
use crate::bnf::{Level, NonterminalId, Role, Site, Step, graph};
use crate::report::Report;
use crate::resolve::{Atom, Body, TerminalId};

impl Emitter<'_> {
    pub(super) fn plans(&self, purpose: Purpose) -> Result<Vec<Plan>, Report> {
        let nonterminals = &self.analysis.bnf.nonterminals;
        let last_helpers = |nonterminal: &crate::bnf::Nonterminal| {
            let last_calls = nonterminal
                .productions
                .iter()
                .filter_map(|production| production.steps.last().and_then(Step::callee));
            last_calls.filter(|&callee| nonterminals[callee].role != Role::Rule).collect()
        };
        let mut loops = nonterminals.parallel(false);
        graph::cycles(&nonterminals.iter().map(last_helpers).collect())
            .into_iter()
            .flatten()
            .for_each(|id| loops[id] = true);

        let mut plans = Vec::new();
        for id in nonterminals.ids() {
            if nonterminals[id].role == Role::Rule && self.analysis.follows.is_checked[id] {
                plans.push(Planner::plan(self.grammar, self.analysis, &loops, id, purpose)?);
            }
        }
        Ok(plans)
    }

    pub(super) fn functions(&self, plans: &[Plan], descents: &Descents, tuning: &Tuning) -> TokenStream {
        let functions = |plan| Printer { emitter: self, descents, tuning, plan, p: local("p") }.functions();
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

/// Where a block stands: whose value it gives, and in which loops.
#[derive(Clone, Copy)]
struct Scope {
    result: VariableId,
    outermost: Option<LoopId>,
    innermost: Option<LoopId>,
}

impl Scope {
    fn new(result: VariableId) -> Self {
        Self { result, outermost: None, innermost: None }
    }
}

impl Printer<'_> {
    fn functions(&self) -> TokenStream {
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
        let deeper = format_ident!("__deeper{}", name.to_string().trim_start_matches("__rule"));
        let call = self.call_again(&deeper);
        let (mut leaves, mut others) = (Vec::new(), Vec::new());
        for arm in arms {
            let (body, is_leaf) = (Some(self.block(arm, scope)), is_leaf(arm));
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
            _ if self.gives() => body,
            (true, true) => quote!(let #value = { #body }; #p.whole(#start, #value)),
            (true, false) => quote!({ #body }; #p.whole(#start, ::core::option::Option::Some(()))),
            (false, true) => {
                quote!(let #value = { #body }; ::core::result::Result::Ok(__ll1::Made::new(#value)))
            }
            (false, false) => quote!({ #body }; ::core::result::Result::Ok(__ll1::Made::new(()))),
        });
        let inline = (self.gives() && !checks_stack).then(inline_if_optimised);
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
        let (ty, give) = (emitter.rule_type(rule), local("give"));
        let (given, give, result) = match self.gives() {
            true => (
                Some(quote!(__Given)),
                Some(quote!(#give: impl ::core::ops::FnOnce(#ty) -> __Given,)),
                quote!(::core::result::Result<__Given, __ll1::Stop>),
            ),
            false => (None, None, quote!(__ll1::Outcome<#ty>)),
        };
        let generics = emitter.generics(Some(quote!(__F: __ll1::Feed<'src, #module::Language>, #given)));
        let (parameters, bounds) = (emitter.parameters(), &emitter.header.generics.where_clause);
        let allows = attributes(&emitter.grammar.rules[rule].attributes.allows);
        quote! {
            #allows
            fn #name #generics (#p: &mut __ll1::Parser<'src, #module::Language, __F>, #floor #give #parameters) -> #result #bounds
        }
    }

    /// Whether the function gives its value to a closure.
    pub(super) fn gives(&self) -> bool {
        self.tuning.gives(self.plan.id)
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

    fn block(&self, block: &Block, scope: Scope) -> TokenStream {
        let mut output = TokenStream::new();
        let mut statements = block.statements.iter().enumerate();
        while let Some((index, statement)) = statements.next() {
            let Statement::Call(call) = *statement else {
                output.extend(self.statement(statement, scope));
                continue;
            };
            let position = Position { block, index, is_last: scope.result == self.plan.result };
            match (self.tuning.delivery(self.emitter, self.plan, position, call.callee), &block.end) {
                (Delivery::Push(push), _) => {
                    output.extend(self.call_and_push(call, push));
                    statements.next();
                }
                (Delivery::HandOn, &End::Value(value)) => {
                    let builds = statements.map(|(_, build)| self.statement(build, scope)).collect();
                    output.extend(self.call_and_hand_on(call, builds, value));
                    return output;
                }
                _ => output.extend(self.call(call)),
            }
        }
        output.extend(self.end(&block.end, scope));
        output
    }

    fn mark(&self, mark: VariableId) -> TokenStream {
        let p = &self.p;
        match self.declare(mark, None) {
            Some(declare) if self.plan.purpose == Purpose::Nodes => quote!(#declare #p.node_mark();),
            Some(declare) => quote!(#declare #p.mark();),
            None => TokenStream::new(),
        }
    }

    fn statement(&self, statement: &Statement, scope: Scope) -> TokenStream {
        let p = &self.p;
        match *statement {
            Statement::Mark(mark) => self.mark(mark),
            Statement::CopyMark(copy, original) => {
                let original = self.name(original);
                self.declare(copy, None).map(|declare| quote!(#declare #original;)).unwrap_or_default()
            }
            Statement::Token { value, terminal, is_known, site } => {
                self.token(value, terminal, is_known, site)
            }
            Statement::Call(call) => self.call(call),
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
                quote!(if #p.is_barred(#level)? { #leave })
            }
            Statement::Bar(level) => {
                let level = level_of(level);
                quote!(#p.bar(#level);)
            }
        }
    }

    fn token(&self, value: VariableId, terminal: TerminalId, is_known: bool, site: Site) -> TokenStream {
        let (p, kind) = (&self.p, self.pattern([terminal]));
        let has_stand_ins =
            self.emitter.grammar.lexicon.tokens.iter().any(|token| token.soft == Some(terminal));
        let check = match (is_known, has_stand_ins) {
            (true, _) => None,
            (false, true) => Some(quote!(#p.check_name(#kind)?;)),
            (false, false) if !self.is_live(value) && !self.tuning.lexes_in_place => {
                return quote!(#p.expect(#kind)?;);
            }
            (false, false) => Some(quote!(#p.check(#kind)?;)),
        };
        let text = self.declare(value, None).map(|declare| match self.plan.is_tolerant {
            true => quote!(#declare #p.tolerate(__ll1::Parser::text)?;),
            false => quote!(#declare #p.text()?;),
        });
        let bump = if self.tuning.lexes_in_place {
            let likely = self.emitter.likely_after(site);
            let names = likely.iter().map(|token| &self.emitter.names.tokens[token]);
            quote!(bump_towards(const { __ll1::Kinds::of(&[#(__tokens::#names),*]) }))
        } else if has_stand_ins && self.plan.purpose == Purpose::Nodes {
            quote!(bump_as(#kind))
        } else {
            quote!(bump())
        };
        quote!(#check #text #p.#bump;)
    }

    fn end(&self, end: &End, scope: Scope) -> TokenStream {
        let label = |id: LoopId| syn::Lifetime::new(&format!("'loop_{}", id.0), Span::mixed_site());
        let label_unless_innermost = |id: LoopId| (scope.innermost != Some(id)).then(|| label(id));
        match *end {
            End::Value(value) if self.gives() && scope.result == self.plan.result => {
                let (give, value) = (local("give"), self.name(value));
                quote!(return ::core::result::Result::Ok(#give(#value)))
            }
            End::Value(value) => {
                let value = self.is_live(scope.result).then(|| self.name(value));
                match scope.outermost.map(label_unless_innermost) {
                    Some(label) => quote!(break #label #value;),
                    None => value.into_token_stream(),
                }
            }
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
                let jump = label_unless_innermost(id).map(|label| quote!(continue #label;));
                quote!(#assignment #jump)
            }
        }
    }

    /// Takes the code of each production that can be chosen here.
    fn choice(&self, id: NonterminalId, mut bodies: Vec<Option<TokenStream>>) -> TokenStream {
        let (p, decision) = (&self.p, &self.emitter.analysis.decisions[id]);
        let (grammar, nonterminal) = (self.emitter.grammar, &self.emitter.analysis.bnf.nonterminals[id]);
        // Arms of different types are reported at their group.
        let span = ours_at(
            nonterminal
                .item
                .map_or(grammar.rules[nonterminal.rule].name.place, |item| grammar.items[item].atom_place)
                .first,
        );

        if decision.is_trivial() {
            return bodies.remove(0).into_token_stream();
        }
        if !decision.is_plain() {
            let chosen = self.table_driven_choice(id);
            let patterns = (0..bodies.len()).map(|index| {
                if index + 1 < bodies.len() { number(index).into_token_stream() } else { quote!(_) }
            });
            return quote_spanned!(span=> match #chosen?.0 { #(#patterns => { #bodies })* });
        }
        let mismatch = self.mismatch();
        let mut cases = TokenStream::new();
        let mut default = mismatch.clone();
        for (index, (predict, body)) in decision.predict.iter().zip(bodies).enumerate() {
            let Some(body) = body else { continue };
            if decision.default == Choice::Take(index) {
                default = quote!({ #body });
            } else if !predict.is_empty() {
                let pattern = self.pattern(predict.iter());
                cases.extend(quote!(#pattern => { #body }));
            }
        }
        if !decision.special.is_empty() {
            let refused = self.pattern(decision.special.iter().map(|&(token, _)| token));
            cases.extend(quote!(#refused => #mismatch,));
        }
        quote_spanned!(span=> match #p.peek() { #cases _ => #default })
    }

    fn mismatch(&self) -> TokenStream {
        let p = &self.p;
        quote!(return ::core::result::Result::Err(#p.mismatch()))
    }

    fn table_driven_choice(&self, id: NonterminalId) -> TokenStream {
        let (p, index) = (&self.p, number(id.0));
        let (alternative, ahead) = (local("alternative"), local("ahead"));
        let productions = self.emitter.analysis.bnf.nonterminals[id].productions.iter().enumerate();
        let guards = productions.filter_map(|(index, production)| {
            let (index, code) =
                (number(index), &*self.emitter.grammar.alternatives[production.guard?].guard.as_ref()?.code);
            // A tree follows the outcomes that were logged when the actions ran.
            Some(match self.plan.purpose {
                Purpose::Values => quote!(#index => #ahead.satisfies(#code),),
                Purpose::Nodes => quote!(#index => { let _ = #ahead; false }),
            })
        });
        match guards.collect::<TokenStream>() {
            guards if guards.is_empty() => quote!(#p.choose(__ll1::Nonterminal(#index))),
            guards => {
                quote!(#p.choose_guarded(__ll1::Nonterminal(#index), &mut |#alternative, #ahead| match #alternative.0 { #guards _ => false }))
            }
        }
    }

    fn pattern(&self, tokens: impl IntoIterator<Item = TerminalId>) -> TokenStream {
        let names = tokens.into_iter().map(|token| &self.emitter.names.tokens[token]);
        quote!(#(__tokens::#names)|*)
    }
}

/// In a debug build, inlining would only make frames large and builds slow.
pub(super) fn inline_if_optimised() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

pub(super) fn level_of(level: Level) -> TokenStream {
    let level = number(level.0);
    quote!(__ll1::Level(#level))
}

fn has_inner_loop(end: &End) -> bool {
    match end {
        End::Loop(..) => true,
        End::Match(_, arms) => arms.iter().any(|arm| has_inner_loop(&arm.end)),
        End::Value(_) | End::Continue(..) => false,
    }
}
