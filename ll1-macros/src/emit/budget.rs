//! Weighs the code that rustc would make of a tuned grammar, to bound what tuning adds to a release build.

use regex_syntax::hir::{Hir, HirKind};

use super::Emitter;
use super::plan::{Block, Call, Plan, Statement};
use super::tuning::{Delivery, Tuning};
use crate::analysis::depth::Descents;
use crate::bnf::{NonterminalId, Site};
use crate::resolve::Form;

/// A call weighs one, and so does the shortcut for a literal.
const BUDGET: usize = 640;

/// The search for the end of a run, which is most of a pattern's shortcut. There is one for blanks after each token.
const RUN: usize = 3;

/// rustc refuses closures that nest about 128 deep.
const MAX_FORWARDS: usize = 16;

pub(super) fn fits(emitter: &Emitter, descents: &Descents, plans: &[Plan], tuning: &Tuning) -> bool {
    let mut scales = Scales { emitter, descents, plans, tuning, weight: 0, copies: Vec::new() };
    emitter.analysis.entries.iter().for_each(|&entry| scales.call(entry, &Sink::default()));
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
    emitter: &'a Emitter<'a>,
    descents: &'a Descents,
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
        let is_inlined = self.tuning.takes_sink(id) && !self.descents.checks_stack(id);
        let copy = (id, sink.clone());
        if is_inlined || !self.copies.contains(&copy) {
            self.copies.push(copy);
            self.block(plan, &plan.body, sink);
        } else if let Some(arms) = self.tuning.split(self.emitter, self.descents, plan) {
            arms.iter().filter(|arm| arm.is_leaf()).for_each(|arm| self.block(plan, arm, sink));
        }
    }

    fn block(&mut self, plan: &Plan, block: &Block, own: &Sink) {
        block.visit(true, &mut |position| match *position.statement() {
            _ if self.weight > BUDGET => {}
            Statement::Token { site, .. } => {
                self.weight += RUN;
                for next in self.emitter.likely_after(site).iter() {
                    self.weight += match &self.emitter.grammar.lexicon.tokens[next].form {
                        Form::Pattern { hir, .. } => 2 + weight_of(hir),
                        _ => 1,
                    };
                }
            }
            Statement::Call(Call { callee, site, .. }) => {
                let sink = match self.tuning.delivery(self.emitter, plan, position, callee) {
                    Delivery::Return => Sink::default(),
                    Delivery::Push(_) => Sink { pushes: true, through: Vec::new() },
                    Delivery::Forward(_) => Sink { through: [&own.through[..], &[site]].concat(), ..*own },
                };
                self.call(callee, &sink);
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
