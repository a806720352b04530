//! Which of some tokens can come next, at each step of each production.
//!
//! FOLLOW sets merge all the calls of a rule. These do not: each call has a context, which is what can come after
//! that very call, and the parser works it out as it goes.
//!
//! The operators of a `precedence` rule count as a part of its context. That lets the right operand of a
//! `nonassoc` operator leave out those of its own level.

use std::borrow::Cow;

use fnv::FnvHashSet;

use super::sequel::Sequel;
use crate::bnf::{
    Bnf, Firsts, Follows, Level, Nonterminal, NonterminalId, Production, Role, Site, Step, StepKind, TokenSet,
};
use crate::ids::IdVec;

/// How many pairs of a nonterminal and a context are gone through, to list all that can come next anywhere.
const MAX_CONTEXTS: usize = 100_000;

pub struct Sequels<'a> {
    bnf: &'a Bnf,
    firsts: Cow<'a, Firsts>,
    follows: &'a Follows,
    entries: &'a [NonterminalId],
    /// The tokens that all sets are restricted to.
    pub watched: TokenSet,
    /// For a `precedence` rule, its operators and what is factored out of those: the nonterminal of the operators.
    operators: IdVec<NonterminalId, Option<NonterminalId>>,
}

/// What all the contexts of a nonterminal have, and what only some have.
#[derive(Clone, Default)]
pub struct Bounds {
    pub always: TokenSet,
    pub sometimes: TokenSet,
}

impl<'a> Sequels<'a> {
    pub(super) fn new(
        (bnf, firsts, follows): (&'a Bnf, &'a Firsts, &'a Follows),
        entries: &'a [NonterminalId],
        watched: TokenSet,
    ) -> Self {
        let mut operators = bnf.nonterminals.parallel(None);
        let last_calls = |id: NonterminalId| {
            bnf.nonterminals[id].productions.iter().filter_map(|production| production.steps.last()?.callee())
        };
        for (id, own) in bnf.nonterminals.entries().filter(|(_, it)| it.role == Role::Operators) {
            operators[own.rule.into()] = Some(id);
            let mut pending = vec![id];
            while let Some(member) = pending.pop() {
                if operators[member].replace(id).is_none() {
                    pending
                        .extend(last_calls(member).filter(|&rest| bnf.nonterminals[rest].role == Role::Rest));
                }
            }
        }
        Self { bnf, firsts: firsts.with_refused_keywords(bnf), follows, entries, watched, operators }
    }

    pub fn same(&self) -> Sequel {
        Sequel { adds: TokenSet::default(), keeps: self.watched.clone() }
    }

    /// For a token, what can come after it. For a call, the context of the callee.
    pub fn after(&self, site: Site) -> Sequel {
        let (step, mut rest) = (self.bnf.step(site), self.bnf.rest(site.next()));
        if self.watched.is_empty() || !step.reads() {
            return self.same();
        }
        if rest.is_empty() && self.stays_among_operators(site.nonterminal, step) {
            return self.same();
        }
        if let [before @ .., last] = rest
            && self.stays_among_operators(site.nonterminal, last)
            && last.callee() == self.operators[site.nonterminal]
        {
            rest = before;
        }
        let (mut adds, is_last) = self.firsts.of_steps(rest);
        let mut keeps = if is_last { self.watched.clone() } else { TokenSet::default() };
        if let Some(operators) = step.callee().and_then(|callee| self.operators[callee]) {
            let floor = if let StepKind::Operand { floor, .. } = step.kind { floor } else { Level(0) };
            adds.add_all(&self.beginning_levels(operators, |level| level >= floor));
            if let Some(barred) = rest.iter().find_map(Step::barred_level).filter(|_| floor > Level(0)) {
                let barred = self.level_that_bars(operators, barred);
                let mut barred_tokens = self.beginning_levels(operators, |level| level == barred);
                barred_tokens =
                    barred_tokens.without(&self.beginning_levels(operators, |level| level != barred));
                keeps = keeps.without(&barred_tokens.without(&self.may_pass_bar(operators)));
            }
        }
        Sequel::new(adds.and(&self.watched), &keeps)
    }

    /// What can come next before a nonterminal.
    pub fn opening(&self, id: NonterminalId) -> Sequel {
        if self.operators[id] == Some(id) {
            return self.same();
        }
        let keeps = if self.firsts.nullable[id] { &self.watched } else { &TokenSet::default() };
        Sequel::new(self.firsts.first[id].and(&self.watched), keeps)
    }

    /// The context of a rule that is the whole input.
    pub fn entry(&self, id: NonterminalId) -> TokenSet {
        self.operators[id]
            .map(|operators| self.firsts.first[operators].and(&self.watched))
            .unwrap_or_default()
    }

    /// Whether a last step goes on with the operators that are in the caller's context already.
    fn stays_among_operators(&self, caller: NonterminalId, last: &Step) -> bool {
        matches!(last.kind, StepKind::Call(callee) if self.bnf.nonterminals[callee].role != Role::Rule
            && self.operators[callee].is_some()
            && self.operators[callee] == self.operators[caller])
    }

    /// The tokens that can end an expression although their operator is barred. Without lookahead or a guard the
    /// operator is chosen and fails, unless it is a soft keyword.
    fn may_pass_bar(&self, operators: NonterminalId) -> TokenSet {
        let (own, follow) = (&self.bnf.nonterminals[operators], &self.follows.follow[operators]);
        let is_plain = own.lookahead.is_none() && !self.bnf.nonterminals.iter().any(Nonterminal::has_guards);
        if is_plain { follow.and(&self.bnf.soft_keywords) } else { follow.clone() }
    }

    /// A bar may be on a spare level. The loosest operator that checks it is then the `nonassoc` one.
    fn level_that_bars(&self, operators: NonterminalId, bar: Level) -> Level {
        let mut productions = self.bnf.nonterminals[operators].productions.iter();
        let checks =
            |operator: &&Production| operator.steps.iter().any(|it| it.kind == StepKind::Operator(bar));
        productions.find(checks).and_then(Production::level).unwrap_or(bar)
    }

    fn beginning_levels(&self, operators: NonterminalId, counts: impl Fn(Level) -> bool) -> TokenSet {
        let mut tokens = TokenSet::default();
        for production in &self.bnf.nonterminals[operators].productions {
            if production.level().is_some_and(&counts) {
                tokens.add_all(&self.firsts.of_production(production).0);
            }
        }
        tokens
    }

    /// The tokens and calls of a nonterminal.
    pub fn reading_sites(&self, nonterminal: NonterminalId) -> Vec<Site> {
        let mut sites = Vec::new();
        for (production, written) in self.bnf.nonterminals[nonterminal].productions.iter().enumerate() {
            let reads = |&step: &usize| written.steps[step].reads();
            sites.extend((0..written.steps.len()).filter(reads).map(|step| Site {
                nonterminal,
                production,
                step,
            }));
        }
        sites
    }

    pub fn bounds(&self) -> IdVec<NonterminalId, Bounds> {
        // What all contexts have, and what any has.
        let mut known: IdVec<NonterminalId, Option<[TokenSet; 2]>> = self.bnf.nonterminals.parallel(None);
        let entries = self.entries.iter().filter(|_| !self.watched.is_empty());
        let mut pending: Vec<_> = entries.map(|&id| (id, [self.entry(id), self.entry(id)])).collect();
        while let Some((id, [mut all, mut any])) = pending.pop() {
            if let Some([known_all, known_any]) = &known[id] {
                all = all.and(known_all);
                any.add_all(known_any);
                if (&all, &any) == (known_all, known_any) {
                    continue;
                }
            }
            for (site, callee) in self.bnf.calls(id) {
                let sequel = self.after(site);
                pending.push((callee, [sequel.of(&all), sequel.of(&any)]));
            }
            known[id] = Some([all, any]);
        }
        let bounds = |[all, any]: &[TokenSet; 2]| Bounds { always: all.clone(), sometimes: any.without(all) };
        known.iter().map(|known| known.as_ref().map(bounds).unwrap_or_default()).collect()
    }

    /// Each set of tokens that can come next somewhere in some input. `None` if there are too many.
    pub fn all_sets(&self) -> Option<FnvHashSet<TokenSet>> {
        let mut pending: Vec<_> = self.entries.iter().map(|&id| (id, self.entry(id))).collect();
        let mut sets: FnvHashSet<TokenSet> =
            pending.iter().map(|(id, context)| self.opening(*id).of(context)).collect();
        let mut seen = FnvHashSet::default();
        while let Some((id, context)) = pending.pop() {
            if !seen.insert((id, context.clone())) {
                continue;
            }
            if seen.len() > MAX_CONTEXTS {
                return None;
            }
            for site in self.reading_sites(id) {
                let tokens = self.after(site).of(&context);
                match self.bnf.step(site).callee() {
                    Some(callee) => pending.push((callee, tokens)),
                    None => _ = sets.insert(tokens),
                }
            }
        }
        Some(sets)
    }
}
