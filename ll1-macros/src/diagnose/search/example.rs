//! Finds the shortest inputs that lead to a choice, and the ways from there to a token.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::analysis::{Analysis, Clash, ClashKind, Conflict};
use crate::bnf::{NonterminalId, Role, Shortest, Site, Step, StepKind, TokenSet};
use crate::ids::IdVec;
use crate::resolve::{Grammar, RuleId, TerminalId};
use crate::sorted::sort_by;

/// Shortest matches can be exponentially long.
const MAX_INPUT: usize = 10_000;

pub struct Example {
    pub entry: NonterminalId,
    /// The calls that are open at the choice, outermost first.
    pub calls: Vec<Site>,
    pub input: Vec<TerminalId>,
}

/// Where a token comes to follow a choice.
pub struct Follower {
    /// The rules that end on the way there, innermost first.
    pub ended: Vec<RuleId>,
    /// From the step after which it comes, down to the token itself.
    pub from: Site,
    pub path: Vec<Site>,
}

/// A place where reading goes on after a nonterminal, once all that lies between has matched nothing.
pub(super) struct Exit {
    /// The call after which it goes on. `None` at the end of the input.
    pub(super) call: Option<Site>,
    /// The wanted tokens that can come there.
    pub(super) tokens: TokenSet,
    /// The nonterminal that holds that place, and the calls from it down to the one that ends.
    owner: NonterminalId,
    calls: Vec<Site>,
    /// Of the shortest input that leads through those calls.
    length: usize,
}

/// The shortest way to a nonterminal: how many tokens it takes, and the call at the far end.
type Ways = IdVec<NonterminalId, Option<(usize, Option<Site>)>>;

/// What every search in one analysis needs.
pub struct Routes<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) analysis: &'a Analysis,
    pub(super) shortest: Shortest,
    /// The first member of the left-recursive cycle that each is in.
    cycles: IdVec<NonterminalId, Option<NonterminalId>>,
    callers: IdVec<NonterminalId, Vec<Site>>,
    from_entries: Ways,
    openings: IdVec<NonterminalId, OnceCell<Vec<(TokenSet, bool)>>>,
}

impl<'a> Routes<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let Analysis { bnf, firsts, follows, .. } = analysis;
        let mut cycles = bnf.nonterminals.parallel(None);
        for conflict in &analysis.conflicts {
            if let Conflict::LeftRecursion(cycle) = conflict {
                cycle.members.iter().for_each(|&member| cycles[member] = Some(cycle.members[0]));
            }
        }
        let mut routes = Self {
            cycles,
            grammar,
            analysis,
            shortest: Shortest::new(bnf, firsts),
            callers: bnf.nonterminals.parallel(Vec::new()),
            from_entries: Ways::default(),
            openings: bnf.nonterminals.parallel(OnceCell::new()),
        };
        let mut callers = routes.callers.clone();
        let roots = [&analysis.entries[..], &analysis.unused].concat();
        routes.from_entries = routes.ways(&roots, &mut |caller| {
            let mut calls = bnf.calls(caller);
            calls.retain(|&(_, callee)| follows.is_used[caller] || !follows.is_used[callee]);
            calls.iter().for_each(|&(site, callee)| callers[callee].push(site));
            calls
        });
        Self { callers, ..routes }
    }

    /// Dijkstra's algorithm, where to pass a call costs the tokens before it in its production.
    fn ways(
        &self,
        starts: &[NonterminalId],
        edges: &mut dyn FnMut(NonterminalId) -> Vec<(Site, NonterminalId)>,
    ) -> Ways {
        let mut ways: Ways = self.callers.parallel(None);
        let mut queue: BinaryHeap<_> = starts.iter().map(|&start| Reverse((0_usize, start, None))).collect();
        while let Some(Reverse((length, id, call))) = queue.pop() {
            if ways[id].is_some() {
                continue;
            }
            ways[id] = Some((length, call));
            for (site, next) in edges(id) {
                if ways[next].is_none()
                    && let Some(before) = self.shortest.length(self.before(site))
                {
                    queue.push(Reverse((length.saturating_add(before), next, Some(site))));
                }
            }
        }
        ways
    }

    fn before(&self, site: Site) -> &[Step] {
        &self.analysis.bnf.production(site).steps[..site.step]
    }

    /// For each production, the tokens that it can begin with, and whether it can be empty.
    pub(super) fn openings(&self, id: NonterminalId) -> &[(TokenSet, bool)] {
        let Analysis { bnf, firsts, .. } = self.analysis;
        let productions = bnf.nonterminals[id].productions.iter();
        self.openings[id].get_or_init(|| productions.map(|each| firsts.of_production(each)).collect())
    }

    /// Whether a production begins with a call that can lead back to it.
    pub(super) fn is_left_recursive(&self, start: Site) -> bool {
        let callee = || self.analysis.bnf.rest(start).first()?.callee();
        let cycle = self.cycles[start.nonterminal];
        cycle.is_some() && callee().is_some_and(|callee| self.cycles[callee] == cycle)
    }

    pub(super) fn write_shortest(&self, steps: &[Step], input: &mut Vec<TerminalId>) {
        self.shortest.write(&self.analysis.bnf, steps, input, MAX_INPUT);
    }

    /// The shortest way to a call of `target`, such that `following` can really come after that call.
    pub fn reach(&self, target: NonterminalId, following: Option<TerminalId>) -> Option<Example> {
        match following {
            Some(token) => self.through(self.exits(target, &[token].into_iter().collect()).first()?),
            None => self.example(target, &[]),
        }
    }

    /// The token to show a clash with. Of those that have to follow the choice, it is one that can do so soonest.
    pub fn token_to_show(&self, clash: &Clash) -> Option<TerminalId> {
        let usual = clash.token()?;
        if clash.kind == ClashKind::FirstFirst || !clash.sequence.is_empty() {
            return Some(usual);
        }
        let exits = self.exits(clash.nonterminal, &clash.tokens);
        let nearest = exits.iter().take_while(|exit| exit.length == exits[0].length);
        let tokens = nearest.flat_map(|exit| exit.tokens.iter());
        tokens.min_by_key(|&token| (token == TerminalId::END, token)).or(Some(usual))
    }

    pub(super) fn through(&self, exit: &Exit) -> Option<Example> {
        self.example(exit.owner, &exit.calls)
    }

    fn example(&self, owner: NonterminalId, inner: &[Site]) -> Option<Example> {
        let outwards = |site: &Site| self.from_entries[site.nonterminal]?.1;
        let mut calls: Vec<Site> = std::iter::successors(self.from_entries[owner]?.1, outwards).collect();
        calls.reverse();
        calls.extend(inner);
        let mut input = Vec::new();
        calls.iter().for_each(|&site| self.write_shortest(self.before(site), &mut input));
        Some(Example { entry: calls.first().map_or(owner, |call| call.nonterminal), calls, input })
    }

    /// Every place where one of the tokens can come after `target`, the nearest to an entry first.
    pub(super) fn exits(&self, target: NonterminalId, wanted: &TokenSet) -> Vec<Exit> {
        let Analysis { bnf, firsts, entries, .. } = self.analysis;
        let mut places: Vec<(NonterminalId, Option<Site>, TokenSet)> = Vec::new();
        let to_target = self.ways(&[target], &mut |ended| {
            if entries.contains(&ended) && wanted.contains(TerminalId::END) {
                places.push((ended, None, [TerminalId::END].into_iter().collect()));
            }
            let mut last_calls = Vec::new();
            for &call in &self.callers[ended] {
                let Some(shared_out) = self.left_to_levels(call, target) else { continue };
                let (first, is_last) = firsts.of_steps(bnf.rest(call.next()));
                if first.overlaps(wanted) {
                    places.push((ended, Some(call), first.and(wanted).without(&shared_out)));
                }
                if is_last && !wanted.without(&shared_out).is_empty() {
                    last_calls.push((call, call.nonterminal));
                }
            }
            last_calls
        });
        let exit = |(ended, call, tokens): (NonterminalId, Option<Site>, TokenSet)| {
            let inwards = |site: &Site| to_target[bnf.step(*site).callee()?]?.1;
            let (mut length, first) = to_target[ended].filter(|_| !tokens.is_empty())?;
            let calls = call.into_iter().chain(std::iter::successors(first, inwards)).collect();
            if let Some(call) = call {
                length = length.saturating_add(self.shortest.length(self.before(call))?);
            }
            let owner = call.map_or(ended, |call| call.nonterminal);
            length = length.saturating_add(self.from_entries[owner]?.0);
            Some(Exit { call, tokens, owner, calls, length })
        };
        let mut exits = places.into_iter().filter_map(exit).collect();
        sort_by(&mut exits, |a: &Exit, b| a.length < b.length);
        exits
    }

    /// The tokens after an operand that levels share out, and that its own operators therefore do not clash with.
    /// `None` for all.
    fn left_to_levels(&self, call: Site, target: NonterminalId) -> Option<TokenSet> {
        let Analysis { bnf, firsts, follows, .. } = self.analysis;
        match bnf.step(call).kind {
            StepKind::Operand { callee, is_named, .. } if bnf.block(callee).operators == target => {
                is_named.then(|| follows.left_to_levels(bnf, firsts, call))
            }
            _ => Some(TokenSet::default()),
        }
    }

    pub fn follower(&self, example: &Example, token: TerminalId) -> Option<Follower> {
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

    /// The first step from `site` on that can begin with the token, with only empty ones before it.
    fn first_taker(&self, mut site: Site, token: TerminalId) -> Option<Site> {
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
    pub fn descend(&self, site: Site, token: TerminalId) -> Vec<Site> {
        let bnf = &self.analysis.bnf;
        let mut seen = bnf.nonterminals.parallel(false);
        let mut paths: VecDeque<Vec<Site>> =
            self.first_taker(site, token).map(|site| vec![site]).into_iter().collect();
        while let Some(path) = paths.pop_front() {
            let Some(callee) = path.last().and_then(|&site| bnf.step(site).callee()) else { return path };
            if !std::mem::replace(&mut seen[callee], true) {
                let takers = (0..bnf.nonterminals[callee].productions.len())
                    .filter_map(|index| self.first_taker(Site::start(callee, index), token));
                paths.extend(takers.map(|taker| [&path[..], &[taker]].concat()));
            }
        }
        Vec::new()
    }
}
