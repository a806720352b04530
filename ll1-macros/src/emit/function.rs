//! The control flow of a rule's function: a `match` on the next token, and loops.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::names::{function, local, ours_at, user_ident};
use super::plan::{Block, End, LoopId, Plan, Purpose, Statement, VariableId};
use super::planner::Planner;
use super::{Emitter, attributes, number};
use crate::analysis::Choice;
use crate::analysis::depth::Descents;
use crate::bnf::{Level, NonterminalId, Role, Site, Step, graph};
use crate::report::Report;
use crate::resolve::{Atom, Body, TerminalId};

impl Emitter<'_> {
    pub(super) fn functions(&self, descents: &Descents) -> Result<TokenStream, Report> {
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

        let mut functions = TokenStream::new();
        for id in nonterminals
            .ids()
            .filter(|&id| nonterminals[id].role == Role::Rule && self.analysis.follows.is_checked[id])
        {
            for purpose in [Purpose::Values, Purpose::Nodes] {
                let plan = Planner::plan(self.grammar, self.analysis, &loops, id, purpose)?;
                functions
                    .extend(Printer { emitter: self, descents, plan: &plan, p: local("p") }.function(id));
            }
        }
        Ok(functions)
    }

    fn takes_floor(&self, id: NonterminalId) -> bool {
        matches!(self.grammar.rules[self.analysis.bnf.nonterminals[id].rule].body, Body::Precedence(_))
    }
}

pub(super) struct Printer<'a> {
    pub(super) emitter: &'a Emitter<'a>,
    descents: &'a Descents,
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
    fn function(&self, id: NonterminalId) -> TokenStream {
        let Self { emitter, plan, p, .. } = self;
        let rule = emitter.analysis.bnf.nonterminals[id].rule;
        let (name, ty) =
            (function(emitter.grammar, emitter.analysis, id, plan.purpose), emitter.rule_type(rule));
        let (runtime, module) = (&emitter.runtime, user_ident(&emitter.header.name));
        let generics = emitter.generics(Some(quote!(__F: __ll1::Feed<'src, #module::Language>)));
        let (parameters, bounds) = (emitter.parameters(), &emitter.header.generics.where_clause);
        let floor = local("floor");
        let floor = emitter.takes_floor(id).then(|| quote!(#[allow(unused_variables)] #floor: __ll1::Level,));
        let allows = attributes(&emitter.grammar.rules[rule].attributes.allows);

        let mut statements = TokenStream::new();
        if self.descents.checks_stack(id) {
            let again = emitter.call(
                id,
                plan.purpose,
                emitter.takes_floor(id).then(|| local("floor").into_token_stream()),
            );
            statements
                .extend(quote!(if #p.is_low_on_stack() { return #p.on_fresh_stack(&mut |#p| #again); }));
        }
        statements.extend(
            plan.body.statements.iter().map(|statement| self.statement(statement, Scope::new(plan.result))),
        );
        let body = self.end(&plan.body.end, Scope::new(plan.result));
        let (start, value) = (self.name(plan.start), local("value"));
        let result = match (plan.is_tolerant, self.is_live(plan.result)) {
            (true, true) => quote!(let #value = { #body }; #p.whole(#start, #value)),
            (true, false) => quote!({ #body }; #p.whole(#start, ::core::option::Option::Some(()))),
            (false, true) => {
                quote!(let #value = { #body }; ::core::result::Result::Ok(__ll1::Made::new(#value)))
            }
            (false, false) => quote!({ #body }; ::core::result::Result::Ok(__ll1::Made::new(()))),
        };
        if plan.purpose == Purpose::Nodes {
            // Being generic, it is compiled only if `tree_R` is called.
            return quote! {
                fn #name<'src, __L: #runtime::Language>(#p: &mut __ll1::Parser<'src, __L, __ll1::Recorder<'src>>, #floor) -> __ll1::Outcome<()> {
                    #statements
                    #result
                }
            };
        }
        quote! {
            #allows
            fn #name #generics (#p: &mut __ll1::Parser<'src, #module::Language, __F>, #floor #parameters) -> __ll1::Outcome<#ty> #bounds {
                #statements
                #result
            }
        }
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
        let mut output: TokenStream =
            block.statements.iter().map(|statement| self.statement(statement, scope)).collect();
        output.extend(self.end(&block.end, scope));
        output
    }

    fn statement(&self, statement: &Statement, scope: Scope) -> TokenStream {
        let p = &self.p;
        match *statement {
            Statement::Mark(mark) => match self.declare(mark, None) {
                Some(declare) if self.plan.purpose == Purpose::Nodes => quote!(#declare #p.node_mark();),
                Some(declare) => quote!(#declare #p.mark();),
                None => TokenStream::new(),
            },
            Statement::CopyMark(copy, original) => {
                let original = self.name(original);
                self.declare(copy, None).map(|declare| quote!(#declare #original;)).unwrap_or_default()
            }
            Statement::Token { value, terminal, is_known } => self.token(value, terminal, is_known),
            Statement::Call { value, site, callee, floor } => self.call(value, site, callee, floor),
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

    fn token(&self, value: VariableId, terminal: TerminalId, is_known: bool) -> TokenStream {
        let (p, kind) = (&self.p, self.pattern([terminal]));
        let has_stand_ins =
            self.emitter.grammar.lexicon.tokens.iter().any(|token| token.soft == Some(terminal));
        let parser = match (is_known, has_stand_ins) {
            (true, _) => quote!(#p),
            (false, true) => quote!(#p.check_name(#kind)?),
            (false, false) if !self.is_live(value) => return quote!(#p.expect(#kind)?;),
            (false, false) => quote!(#p.check(#kind)?),
        };
        match self.declare(value, None) {
            None if has_stand_ins && self.plan.purpose == Purpose::Nodes => quote!(#parser.bump_as(#kind);),
            None => quote!(#parser.bump();),
            Some(declare) if self.plan.is_tolerant => {
                quote!(#declare #parser.tolerate(__ll1::Parser::take)?;)
            }
            Some(declare) => quote!(#declare #parser.take()?;),
        }
    }

    fn call(
        &self,
        value: VariableId,
        site: Site,
        callee: NonterminalId,
        floor: Option<Level>,
    ) -> TokenStream {
        let p = &self.p;
        let floor = floor.map_or_else(|| quote!(__ll1::Level::LOOSEST), level_of);
        let mut call = self.emitter.call(
            callee,
            self.plan.purpose,
            self.emitter.takes_floor(callee).then(|| floor.clone()),
        );
        if self.plan.is_tolerant {
            let callee = number(callee.0);
            call = quote!(#p.tolerate_call(__ll1::Nonterminal(#callee), #floor, |#p| #call));
        }
        let statement = match self.declare(value, None) {
            Some(declare) if self.plan.is_tolerant => quote!(#declare #call?;),
            Some(declare) => quote!(#declare #call?.get();),
            None => quote!(let _ = #call?;),
        };
        if self.descents.nests(site) { quote!(#p.nest()?; #statement #p.unnest();) } else { statement }
    }

    fn end(&self, end: &End, scope: Scope) -> TokenStream {
        let label = |id: LoopId| syn::Lifetime::new(&format!("'loop_{}", id.0), Span::mixed_site());
        let label_unless_innermost = |id: LoopId| (scope.innermost != Some(id)).then(|| label(id));
        match *end {
            End::Value(value) => {
                let value = self.is_live(scope.result).then(|| self.name(value));
                match scope.outermost.map(label_unless_innermost) {
                    Some(label) => quote!(break #label #value;),
                    None => value.into_token_stream(),
                }
            }
            End::Match(id, ref arms) => self.choice(id, arms, scope),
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

    fn choice(&self, id: NonterminalId, arms: &[Block], scope: Scope) -> TokenStream {
        let (p, decision) = (&self.p, &self.emitter.analysis.decisions[id]);
        let (grammar, nonterminal) = (self.emitter.grammar, &self.emitter.analysis.bnf.nonterminals[id]);
        // Arms of different types are reported at their group.
        let span = ours_at(
            nonterminal
                .item
                .map_or(grammar.rules[nonterminal.rule].name.place, |item| grammar.items[item].atom_place)
                .first,
        );
        let mut bodies: Vec<TokenStream> = arms.iter().map(|arm| self.block(arm, scope)).collect();
        if decision.is_trivial() {
            return bodies.remove(0);
        }
        if !decision.is_plain() {
            let chosen = self.table_driven_choice(id);
            let patterns = (0..bodies.len()).map(|index| {
                if index + 1 < bodies.len() { number(index).into_token_stream() } else { quote!(_) }
            });
            return quote_spanned!(span=> match #chosen?.0 { #(#patterns => { #bodies })* });
        }
        let mismatch = quote!(return ::core::result::Result::Err(#p.mismatch()),);
        let mut cases = TokenStream::new();
        let mut default = mismatch.clone();
        for (index, (predict, body)) in decision.predict.iter().zip(bodies).enumerate() {
            if decision.default == Choice::Take(index) {
                default = quote!({ #body });
            } else if !predict.is_empty() {
                let pattern = self.pattern(predict.iter());
                cases.extend(quote!(#pattern => { #body }));
            }
        }
        if !decision.special.is_empty() {
            let refused = self.pattern(decision.special.iter().map(|&(token, _)| token));
            cases.extend(quote!(#refused => #mismatch));
        }
        quote_spanned!(span=> match #p.peek() { #cases _ => #default })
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

fn level_of(level: Level) -> TokenStream {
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
