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

use std::collections::HashMap;

use super::regroup::regroup;
use super::residual::{delay_builds, head, substitute};
use super::written::{Written, begin_alike, overlapping};
use super::{Cycle, Effective};
use crate::bnf::{Bnf, Firsts, Nonterminal, NonterminalId, Production, Role, Step, StepKind, TokenSet};
use crate::report::Place;
use crate::resolve::Grammar;
use crate::sorted::SortedMap;

/// The bounds for one nonterminal: the helpers made for it, and the length of a production.
pub const MAX_PREFIXES: usize = 200;
pub const MAX_STEPS: usize = 100;

/// How many steps it may copy for one nonterminal: so many, and more for each production in the grammar.
const BASE_WORK: usize = 10_000;
const WORK_PER_PRODUCTION: usize = 150;

/// The nonterminals to factor, each with the attributes that ask for it.
pub type Requests = SortedMap<NonterminalId, Vec<Place>>;

pub(super) fn requests(grammar: &Grammar, bnf: &Bnf) -> Requests {
    let mut requests = Requests::default();
    for (id, nonterminal) in bnf.nonterminals.entries() {
        if let Some(place) =
            grammar.rules[nonterminal.rule].attributes.left_factor.or(grammar.attributes.left_factor)
        {
            requests.entry(id, vec![place]);
        }
    }
    requests
}

/// Gives the nonterminals for which it would not end, which are left as they were.
pub(super) fn factor(
    grammar: &Grammar,
    bnf: &mut Bnf,
    firsts: &Firsts,
    requests: &Requests,
    cycles: &[Cycle],
    effective: &mut Effective,
) -> Vec<NonterminalId> {
    let clashes =
        |id: NonterminalId| !bnf.nonterminals[id].backtracks && begin_alike(firsts, &bnf.nonterminals[id]);
    let in_cycle = |id| cycles.iter().any(|cycle| cycle.members.contains(&id));
    let wanted: Vec<_> = requests.iter().filter(|&&(id, _)| clashes(id) && !in_cycle(id)).collect();
    if wanted.is_empty() {
        return Vec::new();
    }
    let written = Written::new(grammar, bnf.clone(), firsts, cycles);
    let mut endless = Vec::new();
    for &(id, ref places) in wanted {
        let mut factoring = Factoring::new(&written, id, bnf.nonterminals.next_id());
        let productions = factoring.run();
        if productions.is_err() || factoring.has_changed {
            effective.extend(places.iter().map(|place| place.order));
        }
        match productions {
            Ok(_) if !factoring.has_changed => {}
            Ok(nonterminal) => {
                bnf.nonterminals[id] = nonterminal;
                let helpers: Vec<_> =
                    factoring.helpers.into_iter().map(|helper| bnf.nonterminals.add(helper)).collect();
                for owner in helpers.into_iter().chain([id]) {
                    let next = bnf.nonterminals.next_id();
                    let sets = regroup(grammar, &mut bnf.nonterminals[owner], next);
                    sets.into_iter().for_each(|set| _ = bnf.nonterminals.add(set));
                }
                effective.extend(factoring.greedy.iter().map(|place| place.order));
            }
            Err(Endless) => endless.push(id),
        }
    }
    endless
}

struct Endless;

struct Factoring<'a> {
    written: &'a Written<'a>,
    root: NonterminalId,
    first_helper: NonterminalId,
    helpers: Vec<Nonterminal>,
    known: HashMap<Vec<(Vec<StepKind>, TokenSet)>, NonterminalId>,
    /// The greedy choices that were written out.
    greedy: Vec<Place>,
    work_left: usize,
    has_changed: bool,
}

impl<'a> Factoring<'a> {
    fn new(written: &'a Written<'a>, root: NonterminalId, first_helper: NonterminalId) -> Self {
        Self {
            written,
            root,
            first_helper,
            helpers: Vec::new(),
            known: HashMap::new(),
            greedy: Vec::new(),
            work_left: BASE_WORK
                + WORK_PER_PRODUCTION
                    * written.bnf.nonterminals.iter().map(|each| each.productions.len()).sum::<usize>(),
            has_changed: false,
        }
    }

    fn run(&mut self) -> Result<Nonterminal, Endless> {
        let mut root = self.written.bnf.nonterminals[self.root].clone();
        self.settle(&mut root)?;
        let mut index = 0;
        while let Some(mut helper) = self.helpers.get(index).cloned() {
            self.settle(&mut helper)?;
            self.helpers[index] = helper;
            index += 1;
        }
        Ok(root)
    }

    /// Rewrites the productions until no two begin alike, or nothing more can be done.
    fn settle(&mut self, nonterminal: &mut Nonterminal) -> Result<(), Endless> {
        let productions = std::mem::take(&mut nonterminal.productions);
        let mut waiting = self.split(productions);
        while let Some(mut group) = waiting.pop() {
            if group.len() == 1 {
                nonterminal.productions.extend(group);
            } else if self.align(&mut group) {
                let shared = self.share(group, nonterminal)?;
                nonterminal.productions.push(shared);
            } else if let Some(expanded) = self.expand(&group, nonterminal)? {
                waiting.extend(self.split(expanded));
            } else {
                nonterminal.productions.extend(group);
            }
        }
        Ok(())
    }

    /// The groups that begin alike, last first.
    fn split(&self, productions: Vec<Production>) -> Vec<Vec<Production>> {
        let groups = overlapping(self.written.firsts, &productions);
        groups
            .into_iter()
            .rev()
            .map(|group| group.into_iter().map(|index| productions[index].clone()).collect())
            .collect()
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
    fn share(&mut self, mut group: Vec<Production>, owner: &Nonterminal) -> Result<Production, Endless> {
        let written = self.written;
        self.has_changed = true;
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
                production.steps.remove(0);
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
    ) -> Result<NonterminalId, Endless> {
        let key = productions
            .iter()
            .map(|production| {
                (production.steps.iter().map(|step| step.kind).collect(), production.except.clone())
            })
            .collect();
        let next = NonterminalId(self.first_helper.0 + self.helpers.len());
        let id = *self.known.entry(key).or_insert(next);
        if id == next {
            let greedy = self.written.grammar.rules[owner.rule].attributes.greedy;
            let mut helper = Nonterminal { productions, ..owner.derive(Role::Rest, inputs) };
            helper.greedy.extend(greedy.filter(|_| helper.greedy.is_empty()));
            self.helpers.push(helper);
        }
        if self.helpers.len() > MAX_PREFIXES { Err(Endless) } else { Ok(id) }
    }

    /// Writes out the call at the head that no other head can begin with. `None` if there is no call to write out.
    fn expand(
        &mut self,
        group: &[Production],
        owner: &mut Nonterminal,
    ) -> Result<Option<Vec<Production>>, Endless> {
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
        let inner = &bnf.nonterminals[callee];
        owner.lookahead =
            owner.lookahead.into_iter().chain(inner.lookahead).max_by_key(|&(tokens, _)| tokens);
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
                    self.greedy.extend(&inner.greedy);
                }
                expanded.push(substitute(bnf, outer, production, &forbidden));
            }
        }
        self.spend(&expanded)?;
        Ok(Some(expanded))
    }

    fn spend(&mut self, productions: &[Production]) -> Result<(), Endless> {
        for Production { steps, .. } in productions {
            self.work_left = self
                .work_left
                .checked_sub(1 + steps.len())
                .filter(|_| steps.len() <= MAX_STEPS)
                .ok_or(Endless)?;
        }
        Ok(())
    }
}
