//! Finds the shortest input that leads to a decision, and the ways from there to a token.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet, VecDeque};

use super::context::Context;
use crate::bnf::{NonterminalId, Role, Site, StepKind};
use crate::resolve::{RuleId, TerminalId};

/// Shortest matches can be exponentially long.
pub(super) const MAX_INPUT: usize = 10_000;

pub(super) struct Example {
    /// The calls that are open at the decision, outermost first.
    pub(super) calls: Vec<Site>,
    pub(super) input: Vec<TerminalId>,
}

/// Where a token comes to follow a decision.
pub(super) struct Follower {
    /// The rules that end on the way there, innermost first.
    pub(super) ended: Vec<RuleId>,
    /// From the step after which it comes, down to the token itself.
    pub(super) from: Site,
    pub(super) path: Vec<Site>,
}

/// A nonterminal, and whether the wanted token can come after it.
type State = (NonterminalId, bool);

impl Context<'_> {
    /// The shortest way to a call of `target`, such that `following` can really come after that call.
    pub(super) fn reach(&self, target: NonterminalId, following: Option<TerminalId>) -> Option<Example> {
        let analysis = self.analysis;
        let roots = if analysis.follows.is_used[target] { &analysis.entries } else { &analysis.unused };
        let ends_input = analysis.follows.is_used[target] && following == Some(TerminalId::END);
        let goal = (target, following.is_some());
        let mut came_from: HashMap<State, Option<(Site, bool)>> = HashMap::new();
        let mut queue: BinaryHeap<_> =
            roots.iter().map(|&root| Reverse((0, (root, ends_input), None))).collect();
        while !came_from.contains_key(&goal) {
            let Reverse((length, state @ (nonterminal, is_followed), from)) = queue.pop()?;
            if came_from.contains_key(&state) {
                continue;
            }
            came_from.insert(state, from);
            for (site, callee) in analysis.bnf.calls(nonterminal) {
                let Some(before) = self.shortest.length(&analysis.bnf.production(site).steps[..site.step])
                else {
                    continue;
                };
                let next = (
                    callee,
                    following.is_some_and(|token| self.can_follow(site, token, is_followed, target)),
                );
                if !came_from.contains_key(&next) {
                    queue.push(Reverse((before.saturating_add(length), next, Some((site, is_followed)))));
                }
            }
        }
        let mut calls: Vec<Site> =
            std::iter::successors(came_from[&goal], |&(site, flag)| came_from[&(site.nonterminal, flag)])
                .map(|(site, _)| site)
                .collect();
        calls.reverse();
        let mut input = Vec::new();
        for &site in &calls {
            self.shortest.write(
                &analysis.bnf,
                &analysis.bnf.production(site).steps[..site.step],
                &mut input,
                MAX_INPUT,
            );
        }
        Some(Example { calls, input })
    }

    pub(super) fn follower(&self, example: &Example, token: TerminalId) -> Option<Follower> {
        let bnf = &self.analysis.bnf;
        let mut ended = Vec::new();
        for &call in example.calls.iter().rev() {
            let callee = &bnf.nonterminals[bnf.step(call).callee()?];
            ended.extend((callee.role == Role::Rule).then_some(callee.rule));
            let path = self.descend(call.next(), token);
            if !path.is_empty() {
                return Some(Follower { ended, from: call.next(), path });
            }
        }
        None
    }

    fn can_follow(&self, call: Site, token: TerminalId, follows_caller: bool, target: NonterminalId) -> bool {
        let bnf = &self.analysis.bnf;
        // Levels share out the operators after an operand, so those are not what an operator clashes with.
        if let StepKind::Operand { is_named, .. } = bnf.step(call).kind
            && bnf.nonterminals[target].role == Role::Operators
            && (!is_named
                || self.analysis.follows.left_to_levels(bnf, &self.analysis.firsts, call).contains(token))
        {
            return false;
        }
        self.first_taker(call.next(), token).is_some()
            || follows_caller
                && bnf.rest(call.next()).iter().all(|step| self.analysis.firsts.is_nullable(step))
    }

    /// The first step from `site` on that can begin with the token, with only empty ones before it.
    pub(super) fn first_taker(&self, mut site: Site, token: TerminalId) -> Option<Site> {
        let firsts = &self.analysis.firsts;
        for step in self.analysis.bnf.rest(site) {
            if firsts.begins_with(step, token) {
                return Some(site);
            }
            if !firsts.is_nullable(step) {
                break;
            }
            site = site.next();
        }
        None
    }

    /// The fewest calls by which the steps from `site` on begin with the token, and then the token's own step.
    pub(super) fn descend(&self, site: Site, token: TerminalId) -> Vec<Site> {
        let bnf = &self.analysis.bnf;
        let mut seen = HashSet::new();
        let mut paths: VecDeque<Vec<Site>> =
            self.first_taker(site, token).map(|site| vec![site]).into_iter().collect();
        while let Some(path) = paths.pop_front() {
            let Some(callee) = path.last().and_then(|&site| bnf.step(site).callee()) else { return path };
            if seen.insert(callee) {
                let takers = (0..bnf.nonterminals[callee].productions.len())
                    .filter_map(|index| self.first_taker(Site::start(callee, index), token));
                paths.extend(takers.map(|taker| [&path[..], &[taker]].concat()));
            }
        }
        Vec::new()
    }
}
