//! Factors productions that begin alike.
//!
//! Those that can begin with the same token share their first step, and what is left of them becomes
//! a helper, which is factored in turn. Where the first steps differ, calls are written out until they
//! agree. The same remainders always give the same helper, which is how loops are shared:
//!
//! ```text
//! s = (A | B)+ X | A+ Y
//! ```
//!
//! A build that stands in the way waits until the choice is made, if no action can tell.

use fnv::FnvHashMap;

use super::growth::Lineage;
use super::residual::{delay_builds, head, substitute};
use super::written::{Written, overlapping};
use crate::bnf::{Nonterminal, NonterminalId, Production, Role, Step, StepKind, TokenSet};
use crate::report::Place;

/// The bounds for one nonterminal: the helpers made for it, and the length of a production.
pub const MAX_PREFIXES: usize = 200;
pub const MAX_STEPS: usize = 100;

/// How many steps it may copy for one nonterminal: so many, and more for each production in the grammar.
const BASE_WORK: usize = 10_000;
const WORK_PER_PRODUCTION: usize = 150;

/// Under `#[lookahead(*)]` it is only there for speed, and gets less. A `~x` takes some for each token.
const SPARE_WORK: usize = 2_000;
const SPARE_WORK_PER_TOKEN: usize = 20;

/// Why a group of productions is not factored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    Endless,
    /// Its rule could not be written as one function.
    Tangled,
    /// Some still begin alike, or a type is lost, and that is sure to be worse than what was written.
    Worse,
}

/// How far a group is factored.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Reach {
    #[default]
    Whole,
    /// As far as a choice that can ask a guard, as the one after `(` in `"(" ty ")" unary | "(" expr ")"`.
    ToGuards,
}

/// What has become of a group.
#[derive(Clone, Default)]
pub(super) struct Outcome {
    pub(super) has_shared: bool,
    /// Whether some productions still begin alike.
    pub(super) is_stuck: bool,
    /// Whether it has parted the ways of an item with actions, whose types Rust infers from each other.
    pub(super) may_lose_type: bool,
    /// The greedy choices that were written out, or that an item written alike now makes for them.
    pub(super) greedy: Vec<Place>,
}

/// The factoring of one nonterminal.
pub(super) struct Factoring<'a> {
    written: &'a Written<'a>,
    /// The nonterminals whose own factoring does not end, so that it would not where they are written out.
    endless: Vec<NonterminalId>,
    first_helper: NonterminalId,
    pub(super) helpers: Vec<Nonterminal>,
    known: FnvHashMap<Vec<(Vec<StepKind>, TokenSet)>, NonterminalId>,
    lineage: Lineage,
    /// The index of the helper that is being settled.
    current: Option<usize>,
    reach: Reach,
    work_left: usize,
    outcome: Outcome,
}

impl<'a> Factoring<'a> {
    pub(super) fn new(
        written: &'a Written<'a>,
        endless: Vec<NonterminalId>,
        first_helper: NonterminalId,
    ) -> Self {
        let (helpers, known, lineage, current, reach, work_left, outcome) = Default::default();
        Self { written, endless, first_helper, helpers, known, lineage, current, reach, work_left, outcome }
    }

    /// Adds to `root` what a group that begins alike becomes. A failure leaves no trace.
    pub(super) fn group(
        &mut self,
        root: &mut Nonterminal,
        group: Vec<Production>,
    ) -> Result<Outcome, Failure> {
        self.attempt(root, group.clone(), Reach::Whole).or_else(|failure| match self.written.has_guards {
            true => self.attempt(root, group, Reach::ToGuards).map_err(|_| failure),
            false => Err(failure),
        })
    }

    fn attempt(
        &mut self,
        root: &mut Nonterminal,
        group: Vec<Production>,
        reach: Reach,
    ) -> Result<Outcome, Failure> {
        self.reach = reach;
        let (known, before) =
            (self.helpers.len(), (root.productions.len(), root.lookahead, root.greedy.len()));
        self.work_left = match root.looks_far() {
            true => SPARE_WORK + SPARE_WORK_PER_TOKEN * self.written.grammar.lexicon.width,
            false => BASE_WORK + WORK_PER_PRODUCTION * self.written.size,
        };
        let settled = self.settle_all(root, group);
        if settled.is_err() {
            root.productions.truncate(before.0);
            root.lookahead = before.1;
            root.greedy.truncate(before.2);
            self.helpers.truncate(known);
            self.lineage.truncate(known);
            self.known.retain(|_, id| id.0 < self.first_helper.0 + known);
        }
        let outcome = std::mem::take(&mut self.outcome);
        settled.map(|()| outcome)
    }

    fn settle_all(&mut self, root: &mut Nonterminal, group: Vec<Production>) -> Result<(), Failure> {
        let mut index = self.helpers.len();
        self.current = None;
        self.settle(root, group)?;
        while let Some(helper) = self.helpers.get_mut(index) {
            let productions = std::mem::take(&mut helper.productions);
            let mut helper = helper.clone();
            self.current = Some(index);
            self.settle(&mut helper, productions)?;
            self.helpers[index] = helper;
            index += 1;
        }
        Ok(())
    }

    /// Rewrites the productions until no two begin alike, or nothing more can be done.
    fn settle(&mut self, nonterminal: &mut Nonterminal, productions: Vec<Production>) -> Result<(), Failure> {
        let mut waiting = self.split(productions);
        while let Some(mut group) = waiting.pop() {
            if group.len() == 1 {
                nonterminal.productions.extend(group);
            } else if self.align(&mut group) {
                let shared = self.share(group, nonterminal)?;
                nonterminal.productions.push(shared);
            } else if self.reach == Reach::ToGuards
                && self.current.is_some()
                && self.written.can_ask_guard(&group)
            {
                self.outcome.is_stuck = true;
                nonterminal.productions.extend(group);
            } else if let Some(expanded) = self.expand(&group, nonterminal)? {
                waiting.extend(self.split(expanded));
            } else if nonterminal.looks_far() || !self.written.has_lookahead && !self.written.has_guards {
                return Err(Failure::Worse);
            } else {
                self.outcome.is_stuck = true;
                nonterminal.productions.extend(group);
            }
        }
        Ok(())
    }

    /// The groups that begin alike, last first.
    fn split(&self, productions: Vec<Production>) -> Vec<Vec<Production>> {
        let groups = overlapping(self.written.firsts, &productions);
        let mut productions: Vec<_> = productions.into_iter().map(Some).collect();
        let mut take =
            |group: Vec<usize>| group.into_iter().filter_map(|index| productions[index].take()).collect();
        groups.into_iter().rev().map(&mut take).collect()
    }

    /// Gives the group one first step, if it can be done without writing out a call.
    fn align(&self, group: &mut [Production]) -> bool {
        let written = self.written;
        let agree = |pick: fn(&Production) -> Option<&Step>| {
            let fits = |first: &Step, production: &Production| {
                pick(production).is_some_and(|step| {
                    written.same(first, step) && written.respects(step, &production.except)
                })
            };
            pick(&group[0]).is_some_and(|first| group.iter().all(|production| fits(first, production)))
        };
        if agree(|production| production.steps.first()) {
            return true;
        }
        let can_delay = agree(head) && group.iter().all(|production| written.can_delay(production));
        if can_delay {
            group.iter_mut().for_each(delay_builds);
        }
        can_delay
    }

    /// One production for the group: its common prefix, and a helper for the rest.
    fn share(&mut self, mut group: Vec<Production>, owner: &Nonterminal) -> Result<Production, Failure> {
        let written = self.written;
        self.outcome.has_shared = true;
        self.spend(&group)?;
        let mut shared = Production {
            steps: Vec::new(),
            label: group.iter().find_map(|production| production.label),
            ..group[0].clone()
        };
        shared.except = group.iter().fold(shared.except, |except, production| except.and(&production.except));
        let mut height = owner.inputs;
        loop {
            let step = Step {
                closes: group.iter().find_map(|production| production.steps[0].closes),
                ..group[0].steps[0]
            };
            height = written.bnf.height_after(&step, height);
            shared.steps.push(step);
            let takes_input = matches!(step.kind, StepKind::Token(_)) || step.callee().is_some();
            for production in &mut group {
                let twin = production.steps.remove(0).callee().filter(|&own| Some(own) != step.callee());
                if let Some(item) = twin.and_then(|twin| written.bnf.nonterminals[twin].item) {
                    written.add_greed_within(item, &mut self.outcome.greedy);
                }
                if takes_input {
                    (production.except, production.label) = (TokenSet::default(), None);
                }
            }
            let goes_on = |first: &Step| {
                let fits = |production: &Production| {
                    production.steps.first().is_some_and(|step| {
                        written.same(first, step) && written.respects(step, &production.except)
                    })
                };
                group.iter().all(fits)
            };
            if !group[0].steps.first().is_some_and(goes_on) {
                break;
            }
        }
        shared.steps.push(Step::call(self.helper(group, owner, height)?));
        Ok(shared)
    }

    fn helper(
        &mut self,
        productions: Vec<Production>,
        owner: &Nonterminal,
        inputs: usize,
    ) -> Result<NonterminalId, Failure> {
        let key = productions
            .iter()
            .map(|production| {
                (production.steps.iter().map(|step| step.kind).collect(), production.except.clone())
            })
            .collect();
        let next = NonterminalId(self.first_helper.0 + self.helpers.len());
        let id = *self.known.entry(key).or_insert(next);
        if id == next {
            self.lineage.add(self.current, &productions);
            if self.lineage.last_grows_for_ever() {
                return Err(Failure::Endless);
            }
            let greedy = self.written.grammar.rules[owner.rule].attributes.greedy;
            let mut helper = Nonterminal { productions, ..owner.derive(Role::Rest, inputs) };
            helper.greedy.extend(greedy.filter(|_| helper.greedy.is_empty()));
            self.helpers.push(helper);
        }
        if self.helpers.len() > MAX_PREFIXES { Err(Failure::Endless) } else { Ok(id) }
    }

    /// Writes out the call at the head that no other head can begin with. `None` if there is no call to write out.
    fn expand(
        &mut self,
        group: &[Production],
        owner: &mut Nonterminal,
    ) -> Result<Option<Vec<Production>>, Failure> {
        let Written { bnf, firsts, rank, .. } = self.written;
        let called = |production: &Production| match head(production)?.kind {
            StepKind::Call(callee) => Some(callee),
            _ => None,
        };
        let Some(callee) = group
            .iter()
            .filter_map(called)
            .filter(|&callee| rank[callee].is_some())
            .max_by_key(|&callee| rank[callee])
        else {
            return Ok(None);
        };
        if self.reach == Reach::Whole
            && self.endless.contains(&callee)
            && group.iter().all(|outer| outer.except.is_empty())
        {
            return Err(Failure::Endless);
        }
        let inner = &bnf.nonterminals[callee];
        owner.lookahead =
            owner.lookahead.into_iter().chain(inner.lookahead).max_by_key(|&(tokens, _)| tokens);
        if inner.looks_far() && firsts.nullable[callee] {
            // It says that a tie is meant, and the tie is the owner's now.
            owner.greedy.extend(&inner.greedy);
        }
        if inner.item.is_some_and(|item| self.written.grammar.holds_code(item)) {
            self.outcome.may_lose_type = true;
            if owner.looks_far() {
                return Err(Failure::Worse);
            }
        }
        let mut expanded = Vec::new();
        for outer in group {
            if called(outer) != Some(callee) {
                expanded.push(outer.clone());
                continue;
            }
            for production in &inner.productions {
                let (first, nullable) = firsts.of_production(production);
                let forbidden = if nullable && inner.is_greedy() {
                    firsts.first[callee].without(&first)
                } else {
                    TokenSet::default()
                };
                if !forbidden.is_empty() {
                    self.outcome.greedy.extend(&inner.greedy);
                }
                expanded.push(substitute(bnf, outer, production, &forbidden));
            }
        }
        self.spend(&expanded)?;
        Ok(Some(expanded))
    }

    fn spend(&mut self, productions: &[Production]) -> Result<(), Failure> {
        for Production { steps, .. } in productions {
            self.work_left = self
                .work_left
                .checked_sub(1 + steps.len())
                .filter(|_| steps.len() <= MAX_STEPS)
                .ok_or(Failure::Endless)?;
        }
        Ok(())
    }
}
