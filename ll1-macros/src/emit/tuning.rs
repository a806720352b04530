//! Spends code on speed in a grammar that is small enough to afford it. Nothing here changes a result.
//!
//! Each token is followed by the lexer's shortcuts for those that can come next. And a rule whose value goes
//! into a list takes a *sink*, a closure that puts it there, since returning a value that was just written in
//! pieces stalls the processor. With `pairs = pair*; pair = k:KEY v:value { (k, v) }`:
//!
//! ```text
//! __rule_pair(p, push_onto(&mut list))                in `pairs`
//! __rule_value(p, move |v| sink((k, v)))              in `pair`, which forwards its own sink
//! ```
//!
//! rustc makes a copy of such a rule for each sink. It is inlined, except for what can recurse.

use super::Emitter;
use super::plan::{Block, Built, Call, End, Plan, Position, Statement, VariableId};
use super::values::stands_alone;
use crate::analysis::depth::Descents;
use crate::bnf::graph::{self, Graph};
use crate::bnf::{Build, NonterminalId, Site, TokenSet};
use crate::resolve::Suffix;
use crate::resolve::automaton::Automaton;
use crate::sorted::SortedSet;

#[derive(Default)]
pub struct Tuning {
    pub lexes_in_place: bool,
    with_sinks: SortedSet<NonterminalId>,
    /// Each caller that may forward its sink, with the callee.
    forwards: SortedSet<(NonterminalId, NonterminalId)>,
}

/// Where the value of a call goes.
#[derive(Clone, Copy)]
pub enum Delivery<'a> {
    Return,
    /// Straight into the list of the statement after it.
    Push(&'a Built),
    /// Through the rest of its block, which makes this variable, to the caller's own sink.
    Forward(VariableId),
}

impl Tuning {
    /// The most that the budget allows.
    pub(super) fn new(emitter: &Emitter, descents: &Descents, plans: &[Plan]) -> Self {
        let fits = |tuning: &Self| super::budget::fits(emitter, descents, plans, tuning);
        let lexing_only = Self { lexes_in_place: true, ..Self::default() };
        if !fits(&lexing_only) {
            return Self::default();
        }
        Some(Self::full(emitter, plans)).filter(fits).unwrap_or(lexing_only)
    }

    fn full(emitter: &Emitter, plans: &[Plan]) -> Self {
        let nonterminals = &emitter.analysis.bnf.nonterminals;
        let mut can_sink = nonterminals.parallel(false);
        for plan in plans {
            can_sink[plan.id] =
                !plan.is_tolerant && plan.variables[plan.result].is_live && !emitter.takes_floor(plan.id);
        }
        let (mut items, mut forwards): (_, Graph) = (Vec::new(), nonterminals.parallel(Vec::new()));
        for plan in plans {
            plan.body.visit(true, &mut |position| {
                let &Statement::Call(Call { callee, .. }) = position.statement() else { return };
                match possible_delivery(emitter, plan, position) {
                    Delivery::Push(_) if can_sink[callee] => items.push(callee),
                    Delivery::Forward(_) if can_sink[callee] => forwards[plan.id].push(callee),
                    _ => {}
                }
            });
        }
        // Round a cycle, each sink would need a copy that makes another.
        for cycle in graph::cycles(&forwards) {
            cycle.iter().for_each(|&id| forwards[id].retain(|callee| !cycle.contains(callee)));
        }
        let mut tuning = Self { lexes_in_place: true, ..Self::default() };
        for id in graph::post_order(&forwards, items) {
            tuning.with_sinks.insert(id);
            tuning.forwards.extend(forwards[id].iter().map(|&callee| (id, callee)));
        }
        tuning
    }

    pub fn takes_sink(&self, rule: NonterminalId) -> bool {
        self.with_sinks.contains(&rule)
    }

    /// For the call at `position`.
    pub(super) fn delivery<'a>(
        &self,
        emitter: &Emitter,
        plan: &Plan,
        position: Position<'a>,
        callee: NonterminalId,
    ) -> Delivery<'a> {
        if !self.takes_sink(callee) {
            return Delivery::Return;
        }
        match possible_delivery(emitter, plan, position) {
            Delivery::Forward(_) if !self.forwards.contains(&(plan.id, callee)) => Delivery::Return,
            delivery => delivery,
        }
    }

    /// The arms of a function that can recurse, if it is worth inlining those of them that call nothing.
    pub(super) fn split<'a>(
        &self,
        emitter: &Emitter,
        descents: &Descents,
        plan: &'a Plan,
    ) -> Option<&'a [Block]> {
        let End::Match(_, arms) = &plan.body.end else { return None };
        let is_worthwhile = self.takes_sink(plan.id)
            && descents.checks_stack(plan.id)
            && emitter.analysis.decisions[plan.id].is_plain()
            && arms.iter().any(Block::is_leaf);
        is_worthwhile.then_some(arms)
    }
}

fn possible_delivery<'a>(emitter: &Emitter, plan: &Plan, position: Position<'a>) -> Delivery<'a> {
    let Position { block, index, is_tail } = position;
    let [Statement::Call(call), rest @ ..] = &block.statements[index..] else { return Delivery::Return };
    let value = &plan.variables[call.value];
    if plan.is_tolerant || !value.is_live {
        return Delivery::Return;
    }
    // A call inside a repeated group may have a type that only coerces to that of the list.
    let is_repeated = value.item.is_some_and(|item| {
        matches!(emitter.grammar.items[item].suffix, Some(Suffix::Repeated { .. } | Suffix::Separated { .. }))
    });
    let fits_in_sink = |statement: &Statement| match statement {
        Statement::Build(Built { build: Build::Alternative(id, _), .. }) => {
            stands_alone(&emitter.grammar.alternatives[*id], emitter.header)
        }
        _ => false,
    };
    match (rest, &block.end) {
        ([Statement::Build(push @ Built { build: Build::Push, .. }), ..], _)
            if is_repeated && push.arguments[1].value == call.value =>
        {
            Delivery::Push(push)
        }
        (_, &End::Value(made)) if is_tail && rest.iter().all(fits_in_sink) => Delivery::Forward(made),
        _ => Delivery::Return,
    }
}

impl Emitter<'_> {
    /// What the lexer's shortcuts can meet after the token at `site`. If one is missed, it is only slower to read.
    pub(super) fn likely_after(&self, site: Site) -> TokenSet {
        let (analysis, lexicon) = (self.analysis, &self.grammar.lexicon);
        let (mut next, is_last) = analysis.firsts.of_steps(analysis.bnf.rest(site.next()));
        if is_last {
            next.add_all(&analysis.follows.follow[site.nonterminal]);
        }
        let automaton = |mode| lexicon.modes[mode].automaton.as_ref();
        let mut likely = TokenSet::default();
        for id in next.iter() {
            let host = automaton(lexicon.tokens[id].mode).and_then(|automaton| self.host_of(automaton, id));
            likely.insert(host.unwrap_or(id));
        }
        // Spaces are likely anywhere, and unless they are a run of blanks they are lexed like a token.
        for mode in lexicon.modes.ids().filter(|_| self.blanks.is_none()) {
            let space = automaton(mode)
                .and_then(|automaton| automaton.winner(automaton.walk(Automaton::START, b" ")?));
            if let Some(space) = space.filter(|&id| lexicon.is_trivia(id)) {
                likely.insert(space);
            }
        }
        likely
    }
}
