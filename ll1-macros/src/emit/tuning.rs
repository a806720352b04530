//! Spends code on speed in a grammar that is small enough to afford it. Nothing here changes a result.
//!
//! Each token is followed by the lexer's shortcuts for those that can come next. And a rule whose value goes
//! into a list is *given* a closure to put it there, since returning a value that was just written in pieces
//! stalls the processor. With `pairs = pair*; pair = k:KEY v:value { (k, v) }`:
//!
//! ```text
//! __rule_pair(p, push_onto(&mut list))                in `pairs`
//! __rule_value(p, move |v| give((k, v)))              in `pair`, which hands its own closure on
//! ```
//!
//! rustc makes a copy of such a rule for each closure. It is inlined, except for what can recurse.

use super::Emitter;
use super::plan::{Block, Built, Call, End, Plan, Statement};
use super::values::needs_parser;
use crate::analysis::depth::Descents;
use crate::bnf::graph::{self, Graph};
use crate::bnf::{Build, NonterminalId, Site, TokenSet};
use crate::resolve::Form;
use crate::sorted::SortedSet;

/// The most that all copies may weigh. A token weighs one where it is read, and so does each literal that may follow it.
const BUDGET: usize = 600;
const PATTERN_WEIGHT: usize = 5;

#[derive(Default)]
pub struct Tuning {
    pub lexes_in_place: bool,
    /// The rules that take a closure for their value.
    givers: SortedSet<NonterminalId>,
    /// Each caller that may hand its closure on, with the callee.
    hand_overs: SortedSet<(NonterminalId, NonterminalId)>,
}

/// Where the value of a call goes.
#[derive(Clone, Copy)]
pub enum Delivery<'a> {
    Return,
    /// Straight into the list of the statement after it.
    Push(&'a Built),
    /// Through the rest of its block, to the caller's own closure.
    HandOn,
}

/// A statement's place.
#[derive(Clone, Copy)]
pub struct Position<'a> {
    pub block: &'a Block,
    pub index: usize,
    /// Whether the block's value is the function's.
    pub is_last: bool,
}

impl Tuning {
    pub(super) fn new(emitter: &Emitter, descents: &Descents, plans: &[Plan]) -> Self {
        let fits = |tuning: &Self| {
            let mut scales = Scales { emitter, descents, plans, tuning, weight: 0, copies: Vec::new() };
            emitter.analysis.entries.iter().for_each(|&entry| scales.call(entry, &Closure::default()));
            scales.weight <= BUDGET
        };
        let lexing_only = Self { lexes_in_place: true, ..Self::default() };
        if !fits(&lexing_only) {
            return Self::default();
        }
        Some(Self::with_givers(emitter, plans)).filter(fits).unwrap_or(lexing_only)
    }

    fn with_givers(emitter: &Emitter, plans: &[Plan]) -> Self {
        let nonterminals = &emitter.analysis.bnf.nonterminals;
        let mut can_give = nonterminals.parallel(false);
        for plan in plans {
            can_give[plan.id] =
                !plan.is_tolerant && plan.variables[plan.result].is_live && !emitter.takes_floor(plan.id);
        }
        let (mut items, mut last_calls): (_, Graph) = (Vec::new(), nonterminals.parallel(Vec::new()));
        for plan in plans {
            visit(&plan.body, true, &mut |position| {
                let Statement::Call(Call { callee, .. }) = position.block.statements[position.index] else {
                    return;
                };
                match possible_delivery(emitter, plan, position) {
                    Delivery::Push(_) if can_give[callee] => items.push(callee),
                    Delivery::HandOn if can_give[callee] => last_calls[plan.id].push(callee),
                    _ => {}
                }
            });
        }
        // Round a cycle, each closure would need a copy that makes another.
        for cycle in graph::cycles(&last_calls) {
            cycle.iter().for_each(|&id| last_calls[id].retain(|callee| !cycle.contains(callee)));
        }
        let mut tuning = Self { lexes_in_place: true, ..Self::default() };
        for id in graph::post_order(&last_calls, items) {
            tuning.givers.insert(id);
            tuning.hand_overs.extend(last_calls[id].iter().map(|&callee| (id, callee)));
        }
        tuning
    }

    pub fn gives(&self, rule: NonterminalId) -> bool {
        self.givers.contains(&rule)
    }

    /// For the call at `position`.
    pub(super) fn delivery<'a>(
        &self,
        emitter: &Emitter,
        plan: &Plan,
        position: Position<'a>,
        callee: NonterminalId,
    ) -> Delivery<'a> {
        if !self.gives(callee) {
            return Delivery::Return;
        }
        match possible_delivery(emitter, plan, position) {
            Delivery::HandOn if !self.hand_overs.contains(&(plan.id, callee)) => Delivery::Return,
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
        let is_worthwhile = self.gives(plan.id)
            && descents.checks_stack(plan.id)
            && emitter.analysis.decisions[plan.id].is_plain()
            && arms.iter().any(is_leaf);
        is_worthwhile.then_some(arms)
    }
}

fn possible_delivery<'a>(emitter: &Emitter, plan: &Plan, position: Position<'a>) -> Delivery<'a> {
    let Position { block, index, is_last } = position;
    let [Statement::Call(call), rest @ ..] = &block.statements[index..] else { return Delivery::Return };
    if plan.is_tolerant || !plan.variables[call.value].is_live {
        return Delivery::Return;
    }
    let stands_alone = |statement: &Statement| match statement {
        Statement::Build(Built { build: Build::Alternative(id, _), .. }) => {
            !needs_parser(&emitter.grammar.alternatives[*id], emitter.header)
        }
        _ => false,
    };
    match rest {
        [Statement::Build(push @ Built { build: Build::Push, .. }), ..]
            if push.arguments[1].value == call.value =>
        {
            Delivery::Push(push)
        }
        _ if is_last && matches!(block.end, End::Value(_)) && rest.iter().all(stands_alone) => {
            Delivery::HandOn
        }
        _ => Delivery::Return,
    }
}

pub fn is_leaf(block: &Block) -> bool {
    let mut calls = false;
    visit(block, true, &mut |at| calls |= matches!(at.block.statements[at.index], Statement::Call(_)));
    !calls
}

fn visit<'a>(block: &'a Block, is_last: bool, each: &mut dyn FnMut(Position<'a>)) {
    for (index, statement) in block.statements.iter().enumerate() {
        each(Position { block, index, is_last });
        if let Statement::Nested { block, .. } = statement {
            visit(block, false, each);
        }
    }
    match &block.end {
        End::Match(_, arms) => arms.iter().for_each(|arm| visit(arm, is_last, each)),
        End::Loop(_, body) => visit(body, is_last, each),
        End::Value(_) | End::Continue(..) => {}
    }
}

impl Emitter<'_> {
    /// The tokens that can come after the one at `site`, as the lexer's shortcuts know them. If one is missed,
    /// it is only slower to read.
    pub(super) fn likely_after(&self, site: Site) -> TokenSet {
        let (analysis, lexicon) = (self.analysis, &self.grammar.lexicon);
        let (mut next, is_last) = analysis.firsts.of_steps(analysis.bnf.rest(site.next()));
        if is_last {
            next.add_all(&analysis.follows.follow[site.nonterminal]);
        }
        let host = |id| self.host_of(lexicon.modes[lexicon.tokens[id].mode].automaton.as_ref()?, id);
        next.iter().map(|id| host(id).unwrap_or(id)).collect()
    }
}

/// The type of a rule's closure, for each of which there is a copy of the rule.
#[derive(Clone, Default, PartialEq)]
struct Closure {
    pushes: bool,
    /// The calls that have handed it on.
    through: Vec<Site>,
}

/// Adds up the code that rustc would make, as far as the budget.
struct Scales<'a> {
    emitter: &'a Emitter<'a>,
    descents: &'a Descents,
    plans: &'a [Plan],
    tuning: &'a Tuning,
    weight: usize,
    /// The functions that are not inlined, and have been weighed.
    copies: Vec<(NonterminalId, Closure)>,
}

impl Scales<'_> {
    fn call(&mut self, id: NonterminalId, closure: &Closure) {
        self.weight += 1;
        let Some(plan) = self.plans.iter().find(|plan| plan.id == id) else { return };
        let is_inlined = self.tuning.gives(id) && !self.descents.checks_stack(id);
        let copy = (id, closure.clone());
        if is_inlined || !self.copies.contains(&copy) {
            self.copies.push(copy);
            self.block(plan, &plan.body, closure);
        } else if let Some(arms) = self.tuning.split(self.emitter, self.descents, plan) {
            arms.iter().filter(|arm| is_leaf(arm)).for_each(|arm| self.block(plan, arm, closure));
        }
    }

    fn block(&mut self, plan: &Plan, block: &Block, own: &Closure) {
        visit(block, true, &mut |position| match position.block.statements[position.index] {
            _ if self.weight > BUDGET => {}
            Statement::Token { site, .. } => {
                self.weight += 1;
                for next in self.emitter.likely_after(site).iter() {
                    let is_pattern =
                        matches!(self.emitter.grammar.lexicon.tokens[next].form, Form::Pattern { .. });
                    self.weight += if is_pattern { PATTERN_WEIGHT } else { 1 };
                }
            }
            Statement::Call(Call { callee, site, .. }) => {
                let closure = match self.tuning.delivery(self.emitter, plan, position, callee) {
                    Delivery::Return => Closure::default(),
                    Delivery::Push(_) => Closure { pushes: true, through: Vec::new() },
                    Delivery::HandOn => Closure { through: [&own.through[..], &[site]].concat(), ..*own },
                };
                self.call(callee, &closure);
            }
            _ => {}
        });
    }
}
