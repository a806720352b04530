//! Writes a walk as Rust.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::share::share;
use super::steps::{Lowering, Step};
use crate::analysis::Sequel;
use crate::analysis::depth::Descents;
use crate::bnf::NonterminalId;
use crate::emit::names::local;
use crate::emit::quoting::number;
use crate::emit::rules::phrases::{Expect, Phrases, label, level_of};
use crate::emit::rules::plan::{LoopId, Plan, Purpose, TokenKind, VariableId};
use crate::emit::rules::signatures::Signatures;
use crate::resolve::TerminalId;
use crate::resolve::views::Relabel;

pub struct WalkPrinter<'a> {
    phrases: Phrases<'a>,
    descents: &'a Descents,
    /// The parser.
    p: Ident,
}

/// From the outermost, each with whether a jump has needed its label.
type OpenLoops = Vec<(LoopId, bool)>;

impl<'a> WalkPrinter<'a> {
    pub fn new(signatures: Signatures<'a>, descents: &'a Descents, plan: &'a Plan) -> Self {
        Self { phrases: Phrases { signatures, plan }, descents, p: local("p") }
    }

    pub fn print(&self, can_leap: bool) -> TokenStream {
        let Self { phrases: Phrases { signatures, plan }, descents, ref p } = *self;
        let mut steps = Lowering { signatures, descents, plan }.steps();
        share(signatures.analysis, &mut steps);

        let (name, own) = (signatures.name(plan.id, Purpose::Walk), self.phrases.own_parameters());
        let marks = plan.inputs.iter().filter(|&&mark| plan.variables[mark].is_live).map(|&mark| {
            let (mutable, name) = (plan.variables[mark].is_mutable.then(|| quote!(mut)), mark_name(mark));
            quote!(#mutable #name: __ll1::NodeMark,)
        });
        // Otherwise each level of rules that call two more could double the time that it takes to stop.
        let guard = (self.calls_once_stopped(&steps) > 1).then(|| quote!(if #p.has_stopped() { return; }));
        let stack = descents.checks_stack(plan.id).then(|| {
            let again = signatures.call(&name, Purpose::Walk, self.phrases.own_arguments());
            quote!(if #p.is_low_on_stack() { return #p.on_fresh_stack(&mut |#p| #again); })
        });
        let leap = can_leap.then(|| {
            let rule = number(plan.id.0);
            quote!(if #p.leaps(__ll1::Nonterminal(#rule)) { return; })
        });
        let (bounds, body) = (signatures.walk_bounds(), self.steps(&steps, &mut Vec::new()));
        let src = signatures.is_guided.then(|| quote!(<'src>));
        quote!(fn #name #src(#p: &mut (impl #bounds), #own #(#marks)*) { #guard #leap #stack #body })
    }

    /// At most how many calls some steps make, if the parser has stopped before them.
    fn calls_once_stopped(&self, steps: &[Step]) -> usize {
        let mut count = 0;
        for step in steps {
            match step {
                Step::Call { .. } => count += 1,
                Step::Loop(_, body) => count += self.calls_once_stopped(body),
                Step::Choice { nonterminal, arms, .. } => {
                    match self.phrases.signatures.analysis.decisions[*nonterminal].plain_default() {
                        Some(arm) => count += self.calls_once_stopped(&arms[arm]),
                        None => break,
                    }
                }
                _ => {}
            }
        }
        count
    }

    fn steps(&self, steps: &[Step], loops: &mut OpenLoops) -> TokenStream {
        steps.iter().map(|step| self.step(step, loops)).collect()
    }

    fn step(&self, step: &Step, loops: &mut OpenLoops) -> TokenStream {
        let p = &self.p;
        match *step {
            Step::Mark { mark, copy_of, is_mutable } => {
                let (mutable, name, place) =
                    (is_mutable.then(|| quote!(mut)), mark_name(mark), self.place(copy_of));
                quote!(let #mutable #name = #place;)
            }
            Step::Token { check, name, ref next } => self.token(check, name, next),
            Step::Call { callee, floor, ref follow, ref marks, nests } => {
                let (floor, follow) =
                    (floor.map(level_of), follow.as_ref().map(|it| self.phrases.wanted(it)));
                let marks = marks.iter().map(|&mark| mark_name(mark));
                let (name, own) =
                    (self.phrases.signatures.name(callee, Purpose::Walk), floor.iter().chain(&follow));
                let call = quote!(#name(#p #(, #own)* #(, #marks)*););
                if nests { quote!(#p.nest(); #call #p.unnest();) } else { call }
            }
            Step::Node { kind, start, ref above } => {
                let (kind, start, marks) =
                    (number(kind.0), mark_name(start), above.iter().map(|&it| mark_name(it)));
                match above.is_empty() {
                    true => quote!(#p.node(__ll1::NodeId(#kind), #start);),
                    false => quote!(#p.node_under(__ll1::NodeId(#kind), #start, &mut [#(&mut #marks),*]);),
                }
            }
            Step::Label { change, from, to } => self.label(change, from, to),
            Step::Bar(level) => {
                let level = level_of(level);
                quote!(#p.bar(#level);)
            }
            Step::LeaveBelowFloor(level, id) => {
                let (floor, level, label) = (local("floor"), level_of(level), jump_to(id, loops));
                quote!(if #floor > #level { break #label; })
            }
            Step::LeaveIfBarred(level, id) => {
                let (level, label) = (level_of(level), jump_to(id, loops));
                quote!(if #p.is_barred(#level) { break #label; })
            }
            Step::Choice { nonterminal, ref follow, ref arms } => {
                self.choice(nonterminal, follow, arms, loops)
            }
            Step::Loop(id, ref body) => {
                loops.push((id, false));
                let body = self.steps(body, loops);
                let label = loops.pop().filter(|&(_, is_named)| is_named).map(|_| label(id)).into_iter();
                quote!(#(#label:)* loop { #body })
            }
            Step::Assign(ref pairs) => {
                let (targets, sources): (Vec<_>, Vec<_>) =
                    pairs.iter().map(|&(target, source)| (mark_name(target), mark_name(source))).unzip();
                quote!((#(#targets),*) = (#(#sources),*);)
            }
            Step::Break(id) => {
                let label = jump_to(id, loops);
                quote!(break #label;)
            }
            Step::Continue(id) => {
                let label = jump_to(id, loops);
                quote!(continue #label;)
            }
        }
    }

    /// That of a mark, or else the one before the next token.
    fn place(&self, mark: Option<VariableId>) -> TokenStream {
        let (p, name) = (&self.p, mark.map(mark_name));
        if name.is_some() { quote!(#name) } else { quote!(#p.node_mark()) }
    }

    fn token(&self, check: Option<TokenKind>, name: Option<TerminalId>, next: &Sequel) -> TokenStream {
        let (p, phrases) = (&self.p, self.phrases);
        let expect = match (check, name) {
            (Some(TokenKind::One(kind)), None) => Some(phrases.expect(Expect::Token, kind, next)),
            (Some(_), Some(name)) => Some(phrases.expect(Expect::Name, name, next)),
            _ => None,
        };
        if let Some(expect) = expect {
            return quote!(#p.#expect;);
        }
        let (rename, bump) = (name.map(|name| phrases.token(name)).into_iter(), phrases.bump(next));
        let take = quote!(#(#p.take_as(#rename);)* #p.#bump;);
        match check.map(|kind| phrases.check(kind)) {
            Some(check) => quote!(if #p.#check { #take }),
            None => take,
        }
    }

    fn label(&self, change: Relabel, from: Option<VariableId>, to: Option<VariableId>) -> TokenStream {
        let (p, from, here) = (&self.p, from.map(mark_name), local("here"));
        let (mark, to) = match to {
            Some(to) => (None, mark_name(to)),
            None => (Some(quote!(let #here = #p.node_mark();)), here),
        };
        let call = match change {
            Relabel::Add { offset, width } => {
                let (offset, width) = (number(offset), number(width));
                quote!(relabel(#from, #to, __ll1::Relabel::Add { offset: #offset, width: #width }))
            }
            Relabel::Node(label) => {
                let label = number(label);
                quote!(label_node(#to, #label))
            }
            Relabel::Token(label) => {
                let label = number(label);
                quote!(label_token(#to, #label))
            }
            Relabel::Clear => quote!(relabel(#from, #to, __ll1::Relabel::Clear)),
            Relabel::Mark => quote!(relabel(#from, #to, __ll1::Relabel::Mark)),
        };
        quote!(#mark #p.#call;)
    }

    /// Arms that are the same are written once.
    fn choice(
        &self,
        id: NonterminalId,
        follow: &Sequel,
        arms: &[Vec<Step>],
        loops: &mut OpenLoops,
    ) -> TokenStream {
        let mut groups: Vec<(Vec<usize>, TokenStream)> = Vec::new();
        for (index, arm) in arms.iter().enumerate() {
            match groups.iter_mut().find(|(members, _)| arms[members[0]] == *arm) {
                Some((members, _)) => members.push(index),
                None => groups.push((vec![index], self.steps(arm, loops))),
            }
        }
        let (chosen, arms) = (self.phrases.chosen(id, follow, None), self.phrases.arms(id, groups));
        quote!(match #chosen { #arms })
    }
}

fn mark_name(mark: VariableId) -> Ident {
    local(&format!("mark_{}", mark.0))
}

/// The label that a jump needs, if any.
fn jump_to(id: LoopId, loops: &mut OpenLoops) -> Option<syn::Lifetime> {
    let (_, outer) = loops.split_last_mut()?;
    let (_, is_named) = outer.iter_mut().find(|(open, _)| *open == id)?;
    *is_named = true;
    Some(label(id))
}
