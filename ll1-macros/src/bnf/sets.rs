//! Nullable and FIRST, by fixed point. Callees go before callers, so a few rounds are enough however long the
//! grammar's chains of rules are.

use std::borrow::Cow;

use super::{Bnf, NonterminalId, Production, Site, Step, StepKind, TokenSet, graph};
use crate::ids::IdVec;
use crate::resolve::TerminalId;

#[derive(Clone)]
pub struct Firsts {
    pub nullable: IdVec<NonterminalId, bool>,
    pub first: IdVec<NonterminalId, TokenSet>,
    pub calls: graph::Graph,
    /// Every nonterminal, callees first.
    pub order: Vec<NonterminalId>,
}

impl Firsts {
    pub fn new(bnf: &Bnf) -> Self {
        let calls = bnf.call_graph();
        let order = graph::post_order(&calls, calls.ids());
        let mut sets = Self {
            nullable: calls.parallel(false),
            first: calls.parallel(TokenSet::default()),
            calls,
            order,
        };
        sets.grow(bnf);
        sets
    }

    /// The same, if every guard that has yet to be asked refuses.
    pub fn unguarded(&self, bnf: &Bnf) -> Self {
        let mut open = bnf.clone();
        open.nonterminals.iter_mut().for_each(|each| each.productions.retain(|it| it.guard.is_none()));
        let Self { nullable, first, .. } = Self::new(&open);
        Self { nullable, first, ..self.clone() }
    }

    /// The same, with the soft keywords that a `~x` has to see as themselves in order to refuse them.
    pub fn with_refused_keywords(&self, bnf: &Bnf) -> Cow<'_, Self> {
        let mut sets = Cow::Borrowed(self);
        for (id, nonterminal) in bnf.nonterminals.entries() {
            nonterminal
                .refused_keywords()
                .iter()
                .for_each(|keyword| _ = sets.to_mut().first[id].insert(keyword));
        }
        if let Cow::Owned(sets) = &mut sets {
            sets.grow(bnf);
        }
        sets
    }

    fn grow(&mut self, bnf: &Bnf) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in &self.order {
                for production in &bnf.nonterminals[id].productions {
                    let (first, nullable) = self.of_production(production);
                    changed |= self.first[id].add_all(&first);
                    changed |= nullable && !std::mem::replace(&mut self.nullable[id], true);
                }
            }
        }
    }

    /// The tokens that the steps can begin with, and whether they can match nothing.
    pub fn of_steps(&self, steps: &[Step]) -> (TokenSet, bool) {
        let mut first = TokenSet::default();
        for step in steps {
            if !self.add_first(step, &mut first) {
                return (first, false);
            }
        }
        (first, true)
    }

    pub fn of_production(&self, production: &Production) -> (TokenSet, bool) {
        let (first, nullable) = self.of_steps(&production.steps);
        (if production.except.is_empty() { first } else { first.without(&production.except) }, nullable)
    }

    /// Adds the step's FIRST set, and tells whether it can match nothing.
    pub(super) fn add_first(&self, step: &Step, set: &mut TokenSet) -> bool {
        match step.kind {
            StepKind::Token(token) => _ = set.insert(token),
            StepKind::Call(callee) | StepKind::Operand { callee, .. } => _ = set.add_all(&self.first[callee]),
            _ => {}
        }
        self.is_nullable(step)
    }

    pub fn is_nullable(&self, step: &Step) -> bool {
        match step.kind {
            StepKind::Token(_) => false,
            StepKind::Call(callee) | StepKind::Operand { callee, .. } => self.nullable[callee],
            _ => true,
        }
    }

    pub fn begins_with(&self, step: &Step, token: TerminalId) -> bool {
        step.kind == StepKind::Token(token)
            || step.callee().is_some_and(|callee| self.first[callee].contains(token))
    }

    /// The calls that a nonterminal can make before it has taken a token.
    pub fn left_calls(&self, bnf: &Bnf, nonterminal: NonterminalId) -> Vec<(Site, NonterminalId)> {
        let mut calls = Vec::new();
        for (production, Production { steps, .. }) in
            bnf.nonterminals[nonterminal].productions.iter().enumerate()
        {
            for (index, step) in steps.iter().enumerate() {
                if let Some(callee) = step.callee() {
                    calls.push((Site { nonterminal, production, step: index }, callee));
                }
                if !self.is_nullable(step) {
                    break;
                }
            }
        }
        calls
    }

    pub fn left_graph(&self, bnf: &Bnf) -> graph::Graph {
        let callees = |id| self.left_calls(bnf, id).into_iter().map(|(_, callee)| callee).collect();
        bnf.nonterminals.ids().map(callees).collect()
    }
}
