//! The ways through the grammar that a search follows, a token at a time.
//!
//! A stack begins in the deciding nonterminal. Past the end of that, any of its callers may go on. Each stack is
//! stored once, and what it does on a token is remembered, since all the decisions of a grammar meet the same ones.

use std::rc::Rc;

use fnv::{FnvHashMap, FnvHashSet};

use super::levels;
use crate::bnf::{Bnf, Firsts, Follows, Level, NonterminalId, Site, Step, StepKind, TokenSet};
use crate::ids::{IdVec, ids};
use crate::resolve::TerminalId;

ids! { StackId }

/// The next step that reads, over the steps to return to.
pub(super) struct Stack {
    site: Site,
    floor: Level,
    under: Option<StackId>,
    /// The nonterminal at the bottom.
    pub(super) root: NonterminalId,
    pub(super) first: TokenSet,
    pub(super) can_end: bool,
}

/// What can come once a nonterminal has ended.
#[derive(Default)]
pub(super) struct Exits {
    /// Each with the tokens that it may begin with.
    pub(super) stacks: Vec<(StackId, TokenSet)>,
    pub(super) tokens: TokenSet,
}

/// What is left of a stack after a token.
#[derive(Default)]
pub(super) struct Taken {
    pub(super) stacks: Vec<StackId>,
    /// Whether the nonterminal that was to be avoided could have taken it too.
    pub(super) has_avoided: bool,
}

pub(super) struct Paths<'a> {
    pub(super) bnf: &'a Bnf,
    pub(super) firsts: &'a Firsts,
    follows: &'a Follows,
    entries: &'a [NonterminalId],
    /// Their left recursion is still there, so a search in them would not end.
    pub(super) recursive: &'a [NonterminalId],
    /// Filled when first needed.
    callers: IdVec<NonterminalId, Vec<Site>>,
    openings: IdVec<NonterminalId, Vec<TokenSet>>,
    pub(super) stacks: IdVec<StackId, Stack>,
    ids: FnvHashMap<(Site, Level, Option<StackId>), StackId>,
    exits: FnvHashMap<(NonterminalId, Option<Level>), Rc<Exits>>,
    taken: FnvHashMap<(StackId, TerminalId, Option<NonterminalId>), Option<Rc<Taken>>>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(
        (bnf, firsts, follows): (&'a Bnf, &'a Firsts, &'a Follows),
        entries: &'a [NonterminalId],
        recursive: &'a [NonterminalId],
    ) -> Self {
        let (callers, stacks, ids, exits, taken) = Default::default();
        let openings = bnf.nonterminals.parallel(Vec::new());
        Self { bnf, firsts, follows, entries, recursive, callers, openings, stacks, ids, exits, taken }
    }

    /// At a step whose callers are not known.
    pub(super) fn begin(&mut self, site: Site) -> StackId {
        self.push(site, Level(0), None)
    }

    fn push(&mut self, mut site: Site, floor: Level, under: Option<StackId>) -> StackId {
        match (self.bnf.rest(site).iter().position(Step::reads), under) {
            (Some(skipped), _) => site.step += skipped,
            (None, Some(under)) => return under,
            // All the ends of a nonterminal are one.
            (None, None) => {
                site = Site::start(site.nonterminal, 0);
                site.step = self.bnf.rest(site).len();
            }
        }
        if let Some(&id) = self.ids.get(&(site, floor, under)) {
            return id;
        }
        let (first, can_end) = levels::first_above(self.bnf, self.firsts, self.bnf.rest(site), floor);
        let mut stack = Stack { site, floor, under, root: site.nonterminal, first, can_end };
        if let Some(under) = under.map(|under| &self.stacks[under]) {
            if can_end {
                stack.first.add_all(&under.first);
            }
            (stack.root, stack.can_end) = (under.root, can_end && under.can_end);
        }
        self.ids.insert((site, floor, under), self.stacks.next_id());
        self.stacks.add(stack)
    }

    /// The calls of a nonterminal that have a say in what follows it.
    pub(super) fn callers(&mut self, id: NonterminalId) -> &[Site] {
        if self.callers.is_empty() {
            self.callers = self.bnf.nonterminals.parallel(Vec::new());
            let Follows { is_checked, is_used, .. } = self.follows;
            for caller in self.bnf.nonterminals.ids().filter(|&caller| is_checked[caller]) {
                for (site, callee) in self.bnf.calls(caller) {
                    if is_used[caller] || !is_used[callee] {
                        self.callers[callee].push(site);
                    }
                }
            }
        }
        &self.callers[id]
    }

    /// In a choice among operators up to the `tightest` level, a call does not count if levels decide for it.
    pub(super) fn exits(&mut self, id: NonterminalId, tightest: Option<Level>) -> Rc<Exits> {
        if let Some(exits) = self.exits.get(&(id, tightest)) {
            return exits.clone();
        }
        // With each, whether it has stopped a `rule::level`, which takes all that it can where it ends an operator.
        let (mut exits, mut pending) = (Exits::default(), vec![(id, false)]);
        let mut ended = self.bnf.nonterminals.parallel([false; 2]);
        while let Some((callee, has_stopped_level)) = pending.pop() {
            if std::mem::replace(&mut ended[callee][usize::from(has_stopped_level)], true) {
                continue;
            }
            if self.entries.contains(&callee) {
                exits.tokens.insert(TerminalId::END);
            }
            for caller in self.callers(callee).to_vec() {
                let has_stopped_level = match (self.bnf.step(caller).kind, tightest) {
                    (StepKind::Operand { floor, is_named, .. }, Some(tightest))
                        if !is_named || tightest < floor =>
                    {
                        continue;
                    }
                    (StepKind::Operand { .. }, Some(_)) => true,
                    _ => has_stopped_level,
                };
                let rest = self.bnf.rest(caller.next());
                let end = rest.iter().position(|step| has_stopped_level && self.bnf.ends_operator(step));
                let (first, can_end) = self.firsts.of_steps(&rest[..end.unwrap_or(rest.len())]);
                if !first.is_empty() {
                    exits.tokens.add_all(&first);
                    exits.stacks.push((self.begin(caller.next()), first));
                }
                pending.extend((can_end && end.is_none()).then_some((caller.nonterminal, has_stopped_level)));
            }
        }
        self.exits.entry((id, tightest)).or_insert(Rc::new(exits)).clone()
    }

    pub(super) fn may_follow(&self, id: NonterminalId, token: TerminalId) -> bool {
        self.follows.follow[id].contains(token)
    }

    /// The ways to take a token before the stack has ended, and not in `avoided`. `None` at left recursion.
    pub(super) fn take(
        &mut self,
        stack: StackId,
        token: TerminalId,
        avoided: Option<NonterminalId>,
    ) -> Option<Rc<Taken>> {
        if let Some(taken) = self.taken.get(&(stack, token, avoided)) {
            return taken.clone();
        }
        let taken = self.descend(stack, token, avoided).map(Rc::new);
        self.taken.insert((stack, token, avoided), taken.clone());
        taken
    }

    fn descend(
        &mut self,
        start: StackId,
        token: TerminalId,
        avoided: Option<NonterminalId>,
    ) -> Option<Taken> {
        let (mut taken, mut seen, mut pending) = (Taken::default(), FnvHashSet::default(), vec![start]);
        while let Some(stack) = pending.pop() {
            if !self.stacks[stack].first.contains(token) || !seen.insert(stack) {
                continue;
            }
            let Stack { site, floor, under, .. } = self.stacks[stack];
            let rest = self.push(site.next(), floor, under);
            let Some(callee) = self.bnf.step(site).callee() else {
                taken.stacks.push(rest);
                continue;
            };
            pending.extend(self.firsts.nullable[callee].then_some(rest));
            if !self.firsts.first[callee].contains(token) {
                continue;
            }
            if avoided == Some(callee) {
                taken.has_avoided = true;
            } else if self.recursive.contains(&callee) {
                return None;
            } else {
                let floor = levels::floor_in_call(self.bnf, site, floor);
                for start in self.takers(callee, token).into_iter().map(|index| Site::start(callee, index)) {
                    if self.bnf.production(start).level().is_none_or(|level| level >= floor) {
                        pending.push(self.push(start, floor, Some(rest)));
                    }
                }
            }
        }
        Some(taken)
    }

    fn takers(&mut self, id: NonterminalId, token: TerminalId) -> Vec<usize> {
        let openings = &mut self.openings[id];
        if openings.is_empty() {
            let productions = self.bnf.nonterminals[id].productions.iter();
            openings.extend(productions.map(|production| self.firsts.of_production(production).0));
        }
        (0..openings.len()).filter(|&index| openings[index].contains(token)).collect()
    }
}
