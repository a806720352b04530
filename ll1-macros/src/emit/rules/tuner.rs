//! Chooses the most [`Tuning`] that the budget allows.

use super::budget;
use super::effects::have_effects;
use super::likely::Likely;
use super::plan::{Block, Built, End, Plan, Position, Statement};
use super::signatures::Signatures;
use super::tuning::{Delivery, Inlining, Tuning};
use crate::analysis::depth::Descents;
use crate::bnf::Build;
use crate::bnf::graph::{self, Graph};
use crate::emit::code::stands_alone;

pub struct Tuner<'a> {
    pub signatures: Signatures<'a>,
    pub descents: &'a Descents,
    pub likely: &'a Likely<'a>,
    /// Of the functions that make values.
    pub plans: &'a [Plan],
}

impl Tuner<'_> {
    pub fn tune(&self) -> Tuning {
        let entries = &self.signatures.analysis.entries;
        let fits = |tuning: &Tuning| budget::fits(entries, self.plans, self.likely, tuning);
        let lexing_only = Tuning { lexes_in_place: true, ..Tuning::default() };
        if !fits(&lexing_only) {
            let has_effects = have_effects(self.signatures.grammar, &self.signatures.analysis.bnf);
            let only_walked = self.plans.iter().map(|plan| plan.id).filter(|&id| !has_effects[id]).collect();
            return Tuning { only_walked, ..Tuning::default() };
        }
        Some(self.with_sinks()).filter(fits).unwrap_or(lexing_only)
    }

    fn with_sinks(&self) -> Tuning {
        let nonterminals = &self.signatures.analysis.bnf.nonterminals;
        let mut inlining = nonterminals.parallel(None);
        for plan in self.plans.iter().filter(|plan| self.can_sink(plan)) {
            inlining[plan.id] = Some(self.inlining(plan));
        }
        let mut calls = Vec::new();
        let (mut items, mut forwards): (_, Graph) = (Vec::new(), nonterminals.parallel(Vec::new()));
        for plan in self.plans {
            plan.body.visit(true, &mut |position| {
                let &Statement::Call(call) = position.statement() else { return };
                let delivery = self.possible_delivery(plan, position);
                match delivery {
                    _ if inlining[call.callee].is_none() => return,
                    Delivery::Return => return,
                    Delivery::Push => items.push(call.callee),
                    Delivery::Forward(_) => forwards[plan.id].push(call.callee),
                }
                calls.push((plan.id, call, delivery));
            });
        }
        // Round a cycle, each sink would need a copy that makes another.
        for cycle in graph::cycles(&forwards) {
            cycle.iter().for_each(|&id| forwards[id].retain(|callee| !cycle.contains(callee)));
        }
        let mut tuning = Tuning { lexes_in_place: true, ..Tuning::default() };
        tuning.sinks.extend(
            graph::post_order(&forwards, items).into_iter().filter_map(|id| Some((id, inlining[id]?))),
        );
        for (caller, call, delivery) in calls {
            let can_forward = tuning.takes_sink(caller) && forwards[caller].contains(&call.callee);
            if can_forward || matches!(delivery, Delivery::Push) {
                tuning.deliveries.insert((caller, call.value), delivery);
            }
        }
        tuning
    }

    fn can_sink(&self, plan: &Plan) -> bool {
        !plan.is_tolerant && plan.variables[plan.result].is_live && !self.signatures.takes_floor(plan.id)
    }

    /// For a rule that takes a sink.
    fn inlining(&self, plan: &Plan) -> Inlining {
        if !self.descents.checks_stack(plan.id) {
            Inlining::Whole
        } else if self.signatures.analysis.decisions[plan.id].is_plain()
            && plan.arms().iter().any(Block::is_leaf)
        {
            Inlining::Leaves
        } else {
            Inlining::Nothing
        }
    }

    /// The best way for the value of the call at `position`, if its callee takes a sink.
    fn possible_delivery(&self, plan: &Plan, position: Position<'_>) -> Delivery {
        let Signatures { header, grammar, .. } = self.signatures;
        let Position { block, index, is_tail } = position;
        let [Statement::Call(call), rest @ ..] = &block.statements[index..] else { return Delivery::Return };
        let value = &plan.variables[call.value];
        if plan.is_tolerant || !value.is_live {
            return Delivery::Return;
        }
        // A call inside a repeated group may have a type that only coerces to that of the list.
        let is_repeated = value.item.is_some_and(|item| grammar.items[item].is_repeated());
        let fits_in_sink = |statement: &Statement| match statement {
            Statement::Build(Built { build: Build::Alternative(id, _), .. }) => {
                stands_alone(&grammar.alternatives[*id], header)
            }
            _ => false,
        };
        match (rest, &block.end) {
            ([Statement::Build(push @ Built { build: Build::Push, .. }), ..], _)
                if is_repeated && push.arguments[1].value == call.value =>
            {
                Delivery::Push
            }
            (_, &End::Value(made)) if is_tail && rest.iter().all(fits_in_sink) => Delivery::Forward(made),
            _ => Delivery::Return,
        }
    }
}
