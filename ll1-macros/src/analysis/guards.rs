//! The guards that a production leads to past no token and no action, and that its choice can therefore ask.

use super::choice::Choice;
use super::paths::Paths;
use crate::bnf::{Bnf, Build, Firsts, NonterminalId, Site, Step, StepKind};
use crate::resolve::{AlternativeId, Grammar, TerminalId};

/// The steps that are gone through for one production. Past that its guards are not seen, and the clash stays.
const MAX_STEPS: usize = 2_000;

/// When a token can be taken.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Condition {
    Always,
    Never,
    /// The first if the guard holds, and the second if not.
    If(AlternativeId, Box<[Condition; 2]>),
}

impl Condition {
    fn on(guard: AlternativeId, holds: Self, refuses: Self) -> Self {
        if holds == refuses { holds } else { Self::If(guard, Box::new([holds, refuses])) }
    }

    fn or(self, other: &Self) -> Self {
        match self {
            Self::Always => Self::Always,
            _ if self == *other => self,
            Self::Never => other.clone(),
            Self::If(guard, branches) => {
                let [holds, refuses] = branches.map(|branch| branch.or(other));
                Self::on(guard, holds, refuses)
            }
        }
    }

    /// As it is before an action, on which guards may depend.
    fn unasked(self) -> Self {
        if self == Self::Never { self } else { Self::Always }
    }

    fn size(&self) -> usize {
        match self {
            Self::If(_, branches) => 1 + branches[0].size() + branches[1].size(),
            _ => 1,
        }
    }

    pub(super) fn choice(&self, holds: &Choice, refuses: &Choice) -> Choice {
        match self {
            Self::Always => holds.clone(),
            Self::Never => refuses.clone(),
            Self::If(guard, branches) => {
                Choice::guard(*guard, branches[0].choice(holds, refuses), branches[1].choice(holds, refuses))
            }
        }
    }
}

pub(super) struct Guards<'s, 'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    firsts: &'a Firsts,
    paths: &'s mut Paths<'a>,
    token: TerminalId,
    steps_left: usize,
}

impl<'s, 'a> Guards<'s, 'a> {
    pub(super) fn new(grammar: &'a Grammar, paths: &'s mut Paths<'a>, token: TerminalId) -> Self {
        Self { grammar, bnf: paths.bnf, firsts: paths.firsts, paths, token, steps_left: MAX_STEPS }
    }

    /// `None` unless some guard decides.
    pub(super) fn condition(mut self, id: NonterminalId, production: usize) -> Option<Condition> {
        let steps = self.bnf.rest(Site::start(id, production));
        let after = if self.firsts.of_steps(steps).1 { self.after(id)? } else { Condition::Never };
        self.before(steps, &after).filter(|condition| matches!(condition, Condition::If(..)))
    }

    /// For the token to come after a nonterminal. Guards count only if they are the same after each call of it.
    fn after(&mut self, id: NonterminalId) -> Option<Condition> {
        let (mut found, mut ended, mut next) = (None, vec![id], 0);
        let mut may_come = self.token == TerminalId::END;
        while let Some(&callee) = ended.get(next) {
            next += 1;
            may_come |= self.grammar.rules.get(callee.0).is_some_and(|rule| rule.is_public);
            for caller in self.paths.callers(callee).to_vec() {
                let rest = self.bnf.rest(caller.next());
                if rest.iter().all(|step| !step.reads() && !self.is_action(step)) {
                    ended.extend((!ended.contains(&caller.nonterminal)).then_some(caller.nonterminal));
                    continue;
                }
                let follows = self.paths.may_follow(caller.nonterminal, self.token);
                let condition =
                    self.before(rest, if follows { &Condition::Always } else { &Condition::Never })?;
                may_come |= *found.get_or_insert_with(|| condition.clone()) != condition;
            }
        }
        Some(match found {
            Some(condition) if !may_come => condition,
            _ if self.paths.may_follow(id, self.token) => Condition::Always,
            _ => Condition::Never,
        })
    }

    /// For the token to be taken by some steps, or `after` them.
    fn before(&mut self, steps: &[Step], after: &Condition) -> Option<Condition> {
        let needed =
            steps.iter().position(|step| !self.firsts.is_nullable(step)).map_or(steps.len(), |at| at + 1);
        let mut condition = after.clone();
        for step in steps[..needed].iter().rev() {
            self.steps_left = self.steps_left.checked_sub(condition.size())?;
            condition = match (step.kind, step.callee()) {
                (StepKind::Token(token), _) if token == self.token => Condition::Always,
                (StepKind::Token(_), _) => Condition::Never,
                (_, Some(callee)) if self.firsts.nullable[callee] => self.in_call(callee, &condition)?,
                (_, Some(callee)) => self.in_call(callee, &Condition::Never)?,
                _ if self.is_action(step) => condition.unasked(),
                _ => condition,
            };
        }
        Some(condition)
    }

    fn in_call(&mut self, callee: NonterminalId, after: &Condition) -> Option<Condition> {
        if self.paths.recursive.contains(&callee) {
            return None;
        }
        let (mut open, mut guarded) = (Condition::Never, Vec::new());
        for production in &self.bnf.nonterminals[callee].productions {
            let (first, is_nullable) = self.firsts.of_production(production);
            let may_end =
                is_nullable && *after != Condition::Never && !production.except.contains(self.token);
            if first.contains(self.token) || may_end {
                let condition = self.before(&production.steps, after)?;
                match production.guard {
                    Some(guard) => guarded.push((guard, condition)),
                    None => open = open.or(&condition),
                }
                self.steps_left = self.steps_left.checked_sub(open.size())?;
            }
        }
        Some(guarded.into_iter().rfold(open, |refuses, (guard, holds)| Condition::on(guard, holds, refuses)))
    }

    fn is_action(&self, step: &Step) -> bool {
        matches!(step.kind, StepKind::Build { build: Build::Alternative(id, _), .. }
            if self.grammar.alternatives[id].action.is_some())
    }
}
