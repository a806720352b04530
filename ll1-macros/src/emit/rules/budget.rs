//! Weighs the code that rustc would make of a tuned grammar, to bound what tuning adds to a release build.

use regex_syntax::hir::{Hir, HirKind};

use super::likely::Likely;
use super::plan::{Block, Plan, Statement};
use super::tuning::{Delivery, Inlining, Tuning};
use crate::bnf::{NonterminalId, Site};

/// A call weighs one, and so does the shortcut for a literal.
const BUDGET: usize = 640;

/// The search for the end of a run, which is most of a pattern's shortcut. There is one for blanks after each token.
const RUN: usize = 3;

/// rustc refuses closures that nest about 128 deep.
const MAX_FORWARDS: usize = 16;

pub(super) fn fits(entries: &[NonterminalId], plans: &[Plan], likely: &Likely<'_>, tuning: &Tuning) -> bool {
    let mut scales = Scales { likely, plans, tuning, weight: 0, copies: Vec::new() };
    entries.iter().for_each(|&entry| scales.call(entry, &Sink::default()));
    scales.weight <= BUDGET
}

/// The type of a rule's sink, for each of which there is a copy of the rule.
#[derive(Clone, Default, PartialEq)]
struct Sink {
    pushes: bool,
    /// The calls that have forwarded it.
    through: Vec<Site>,
}

struct Scales<'a> {
    likely: &'a Likely<'a>,
    plans: &'a [Plan],
    tuning: &'a Tuning,
    weight: usize,
    /// Those that have been weighed.
    copies: Vec<(NonterminalId, Sink)>,
}

impl Scales<'_> {
    fn call(&mut self, id: NonterminalId, sink: &Sink) {
        self.weight += if sink.through.len() > MAX_FORWARDS { BUDGET } else { 1 };
        let Some(plan) = self.plans.iter().find(|plan| plan.id == id) else { return };
        let inlining = self.tuning.inlining(id);
        let copy = (id, sink.clone());
        if inlining == Inlining::Whole || !self.copies.contains(&copy) {
            self.copies.push(copy);
            self.block(plan, &plan.body, sink);
        } else if inlining == Inlining::Leaves {
            plan.arms().iter().filter(|arm| arm.is_leaf()).for_each(|arm| self.block(plan, arm, sink));
        }
    }

    fn block(&mut self, plan: &Plan, block: &Block, own: &Sink) {
        block.visit(true, &mut |position| match *position.statement() {
            _ if self.weight > BUDGET => {}
            Statement::Token { site, .. } => {
                self.weight += RUN;
                for next in self.likely.after(site).iter() {
                    self.weight += match self.likely.lexicon.tokens[next].branches() {
                        [] => 1,
                        branches => 2 + branches.iter().map(|branch| weight_of(&branch.hir)).sum::<usize>(),
                    };
                }
            }
            Statement::Call(call) => {
                let sink = match self.tuning.delivery(plan, call) {
                    Delivery::Return => Sink::default(),
                    Delivery::Push => Sink { pushes: true, through: Vec::new() },
                    Delivery::Forward(_) => {
                        Sink { through: [&own.through[..], &[call.site]].concat(), ..*own }
                    }
                };
                self.call(call.callee, &sink);
            }
            _ => {}
        });
    }
}

/// Most of a pattern's shortcut is the searches for its runs.
fn weight_of(pattern: &Hir) -> usize {
    match pattern.kind() {
        HirKind::Repetition(repetition) if repetition.max.is_none() => RUN + weight_of(&repetition.sub),
        kind => kind.subs().iter().map(weight_of).sum(),
    }
}
