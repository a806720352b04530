//! The control flow inside a rule's function: a `match` on the next token, and loops.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::printer::{Printer, level_of};
use super::tokens;
use crate::analysis::{Choice, Sequel};
use crate::bnf::Site;
use crate::emit::names::{local, ours_at};
use crate::emit::quoting::number;
use crate::emit::rules::plan::{
    Block, Decided, End, LoopId, NextId, Purpose, Statement, TokenKind, VariableId,
};
use crate::emit::rules::tuning::Delivery;
use crate::emit::types;
use crate::resolve::TerminalId;
use crate::sorted::SortedSet;

/// So many tokens in a row are matched as a range, and fewer by their names.
const SHORTEST_RANGE: usize = 16;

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
}

impl Printer<'_> {
    pub(super) fn block(&self, block: &Block, scope: Scope) -> TokenStream {
        let mut output = TokenStream::new();
        let mut statements = block.statements.iter();
        while let Some(statement) = statements.next() {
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
                _ => output.extend(self.statement(statement, scope)),
            }
        }
        output.extend(self.end(&block.end, scope));
        output
    }

    pub(super) fn mark(&self, mark: VariableId) -> TokenStream {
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
            Statement::Token { value, kind, is_known, next, site } => {
                self.token(value, kind, is_known, next, site)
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

    fn token(
        &self,
        value: VariableId,
        kind: TokenKind,
        is_known: bool,
        next: NextId,
        site: Site,
    ) -> TokenStream {
        let p = &self.p;
        let made = match kind {
            TokenKind::One(terminal) => self.token_value(value, terminal),
            TokenKind::Any(_) => None,
        };
        let (is_any, has_stand_ins, kind) = match kind {
            TokenKind::One(terminal) => {
                let has_stand_ins =
                    self.grammar.lexicon.tokens.iter().any(|token| token.soft == Some(terminal));
                (false, has_stand_ins, self.pattern([terminal]))
            }
            TokenKind::Any(helper) => (true, false, number(helper.0).into_token_stream()),
        };
        let (wanted, is_plain) = (self.wanted(next), self.plan.nexts[next] == Sequel::default());
        let check = match (is_known, has_stand_ins) {
            (true, _) => None,
            (false, _) if is_any => Some(quote!(#p.check_any(__ll1::Nonterminal(#kind))?;)),
            (false, true) => Some(quote!(#p.check_name(#kind)?;)),
            (false, false)
                if is_plain && !self.is_live(value) && made.is_none() && !self.tuning.lexes_in_place =>
            {
                return quote!(#p.expect(#kind)?;);
            }
            (false, false) => Some(quote!(#p.check(#kind)?;)),
        };
        let text = made.or_else(|| {
            self.declare(value, None).map(|declare| match self.plan.is_tolerant {
                true => quote!(#declare #p.tolerate(__ll1::Parser::text)?;),
                false => quote!(#declare #p.text()?;),
            })
        });
        let bump = if self.tuning.lexes_in_place {
            let likely = self.likely.after(site);
            let names = likely.iter().map(|token| &self.names.tokens[token]);
            quote!(bump_towards(const { __ll1::Kinds::of(&[#(__tokens::#names),*]) }, #wanted))
        } else if is_plain {
            quote!(bump())
        } else {
            quote!(bump_before(#wanted))
        };
        let rename =
            (has_stand_ins && self.plan.purpose == Purpose::Nodes).then(|| quote!(#p.take_as(#kind);));
        quote!(#check #text #rename #p.#bump;)
    }

    /// For a token with a type. Its block runs as an action does, whether or not anything needs the value.
    fn token_value(&self, value: VariableId, terminal: TerminalId) -> Option<TokenStream> {
        self.grammar.lexicon.tokens[terminal]
            .value_type()
            .filter(|_| self.plan.purpose == Purpose::Values)?;
        let (p, name) = (&self.p, tokens::name(self.names, terminal));
        let mut call = self.signatures.call(&name, Purpose::Values, [None, None, None]);
        if self.plan.is_tolerant {
            call = quote!(#p.tolerate(|#p| #call));
        }
        Some(match self.declare(value, None) {
            Some(declare) => quote!(#declare #call?;),
            None => quote!(if !#p.is_supplied() { let _ = #call?; }),
        })
    }

    pub(super) fn end(&self, end: &End, scope: Scope) -> TokenStream {
        let label = |id: LoopId| syn::Lifetime::new(&format!("'loop_{}", id.0), Span::mixed_site());
        let label_unless_innermost = |id: LoopId| (scope.innermost != Some(id)).then(|| label(id));
        match *end {
            End::Value(value) if self.takes_sink() && scope.result == self.plan.result => {
                let (sink, value) = (local("sink"), self.name(value));
                quote!(return ::core::result::Result::Ok(__ll1::Made::new(#sink(#value))))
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
    pub(super) fn choice(&self, decided: Decided, mut bodies: Vec<Option<TokenStream>>) -> TokenStream {
        let id = decided.nonterminal;
        let (p, decision) = (&self.p, &self.analysis.decisions[id]);
        let (grammar, nonterminal) = (self.grammar, &self.analysis.bnf.nonterminals[id]);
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
            let chosen = self.table_driven_choice(decided);
            let patterns = (0..bodies.len()).map(|index| {
                if index + 1 < bodies.len() { number(index).into_token_stream() } else { quote!(_) }
            });
            return quote_spanned!(span=> match #chosen?.0 { #(#patterns => { #bodies })* });
        }
        let mismatch = quote!(return ::core::result::Result::Err(#p.mismatch()));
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

    fn table_driven_choice(&self, Decided { nonterminal: id, follow }: Decided) -> TokenStream {
        let (p, index, follow) = (&self.p, number(id.0), self.wanted(follow));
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
            // A tree follows the outcomes that were logged when the actions ran.
            Some(match self.plan.purpose {
                Purpose::Values => quote!(#allows #guard => #ahead.satisfies(#code),),
                Purpose::Nodes => quote!(#guard => false,),
            })
        });
        let arguments = quote!(__ll1::Nonterminal(#index), #follow);
        if decision.tries() {
            quote!(#p.choose_by_trying(#arguments))
        } else if !guards.is_empty() || decision.relexes() {
            quote!(#p.choose_guarded(#arguments, &mut |#asked, #ahead| match #asked.0 { #(#arms)* _ => false }))
        } else if decision.looks_far() {
            quote!(#p.choose_far(#arguments))
        } else {
            quote!(#p.choose(#arguments))
        }
    }

    fn pattern(&self, tokens: impl IntoIterator<Item = TerminalId>) -> TokenStream {
        let tokens: Vec<TerminalId> = tokens.into_iter().collect();
        let runs = tokens.chunk_by(|a, b| a.0 + 1 == b.0).map(|run| {
            if run.len() >= SHORTEST_RANGE {
                let [first, last] = [run[0], run[run.len() - 1]].map(|token| number(token.0));
                return quote!(__ll1::Terminal(#first..=#last));
            }
            let names = run.iter().map(|&token| &self.names.tokens[token]);
            quote!(#(__tokens::#names)|*)
        });
        quote!(#(#runs)|*)
    }
}

fn has_inner_loop(end: &End) -> bool {
    match end {
        End::Loop(..) => true,
        End::Match(_, arms) => arms.iter().any(|arm| has_inner_loop(&arm.end)),
        End::Value(_) | End::Continue(..) => false,
    }
}
