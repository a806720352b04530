//! What factoring may do to the productions as they stand: which begin alike, which steps can be shared,
//! which calls can be written out, and which builds can wait.

use super::Cycle;
use super::residual::{head, pending};
use crate::bnf::{
    Bnf, Build, Firsts, Nonterminal, NonterminalId, Production, Role, Step, StepKind, TokenSet, graph,
};
use crate::ids::IdVec;
use crate::report::Place;
use crate::resolve::{AlternativeId, Atom, Grammar, ItemId, Suffix};
use crate::sorted::sort;

pub(super) fn begin_alike(firsts: &Firsts, nonterminal: &Nonterminal) -> bool {
    overlapping(firsts, &nonterminal.productions).iter().any(|group| group.len() > 1)
}

/// The indices of the productions, in groups that are linked by the tokens that they can begin with.
pub(super) fn overlapping(firsts: &Firsts, productions: &[Production]) -> Vec<Vec<usize>> {
    let mut groups: Vec<(TokenSet, Vec<usize>)> = Vec::new();
    for (index, production) in productions.iter().enumerate() {
        // A guard settles its own clashes.
        let first =
            if production.guard.is_some() { TokenSet::default() } else { firsts.of_production(production).0 };
        let mut merged = (first.clone(), vec![index]);
        for (tokens, members) in groups.extract_if(.., |(tokens, _)| tokens.overlaps(&first)) {
            merged.0.add_all(&tokens);
            merged.1.extend(members);
        }
        sort(&mut merged.1);
        groups.push(merged);
    }
    let mut groups: Vec<Vec<usize>> = groups.into_iter().map(|(_, members)| members).collect();
    sort(&mut groups);
    groups
}

/// The productions before any factoring. Calls are always written out from these.
pub(super) struct Written<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) bnf: Bnf,
    pub(super) firsts: &'a Firsts,
    /// Greater than that of everything that it can begin with. `None` if it cannot be written out.
    pub(super) rank: IdVec<NonterminalId, Option<usize>>,
    runs_code: IdVec<NonterminalId, bool>,
    /// `None` if there are no guards.
    unguarded: Option<Firsts>,
    /// Either might choose between productions that begin alike.
    pub(super) has_guards: bool,
    pub(super) has_lookahead: bool,
    /// How many productions there are.
    pub(super) size: usize,
}

impl<'a> Written<'a> {
    pub(super) fn new(grammar: &'a Grammar, bnf: Bnf, firsts: &'a Firsts, cycles: &[Cycle]) -> Self {
        let left = firsts.left_graph(&bnf);
        let mut rank = bnf.nonterminals.parallel(None);
        for (position, id) in graph::post_order(&left, left.ids()).into_iter().enumerate() {
            let nonterminal = &bnf.nonterminals[id];
            // Its own factoring would make greedy choices that are not in these productions yet.
            let is_greedy =
                !nonterminal.greedy.is_empty() || grammar.rules[nonterminal.rule].attributes.greedy.is_some();
            let factors_greedily = is_greedy && begin_alike(firsts, nonterminal);
            let is_opaque = factors_greedily
                || nonterminal.backtracks
                || nonterminal.has_guards()
                || !nonterminal.refused_keywords().is_empty()
                || nonterminal.role == Role::Operators;
            rank[id] = (!is_opaque).then_some(position);
        }
        cycles.iter().flat_map(|cycle| &cycle.members).for_each(|&member| rank[member] = None);
        let has_code = |&id: &NonterminalId| {
            let nonterminal = &bnf.nonterminals[id];
            nonterminal.has_guards()
                || nonterminal
                    .productions
                    .iter()
                    .flat_map(|production| &production.steps)
                    .any(|step| is_action(grammar, step))
        };
        let runs_code =
            graph::reachable(&graph::reversed(&firsts.calls), bnf.nonterminals.ids().filter(has_code));
        let has_guards = bnf.nonterminals.iter().any(Nonterminal::has_guards);
        let unguarded = has_guards.then(|| firsts.unguarded(&bnf));
        let has_lookahead = bnf.nonterminals.iter().any(|each| each.lookahead.is_some());
        let size = bnf.nonterminals.iter().map(|each| each.productions.len()).sum();
        Self { grammar, bnf, firsts, rank, runs_code, unguarded, has_guards, has_lookahead, size }
    }

    /// Whether one production of a group takes some token only behind a guard, and another without one.
    pub(super) fn can_ask_guard(&self, group: &[Production]) -> bool {
        let Some(unguarded) = &self.unguarded else { return false };
        let (mut open, mut guarded) = (TokenSet::default(), TokenSet::default());
        for production in group {
            let own = unguarded.of_production(production).0;
            guarded.add_all(&self.firsts.of_production(production).0.without(&own));
            open.add_all(&own);
        }
        guarded.overlaps(&open)
    }

    /// Whether one step can do the work of both. Helpers of items that are written alike can.
    pub(super) fn same(&self, a: &Step, b: &Step) -> bool {
        let grammar = self.grammar;
        let are_plain = |a, b| self.is_plain(a) && self.is_plain(b);
        match (a.kind, b.kind) {
            (a, b) if a == b => true,
            (StepKind::Call(a), StepKind::Call(b)) => {
                let (a, b) = (&self.bnf.nonterminals[a], &self.bnf.nonterminals[b]);
                let alike = |(a, b)| grammar.items_alike(a, b) && are_plain(a, b);
                a.role == b.role && a.item.zip(b.item).is_some_and(alike)
            }
            (StepKind::Build { build: a, under }, StepKind::Build { build: b, under: other }) => match (a, b)
            {
                (Build::None(a), Build::None(b)) | (Build::NewList(a), Build::NewList(b)) => {
                    under == other
                        && grammar.atoms_alike(&grammar.items[a].atom, &grammar.items[b].atom)
                        && are_plain(a, b)
                }
                _ => false,
            },
            _ => false,
        }
    }

    /// Whether an item has no code and makes no node of its own.
    fn is_plain(&self, item: ItemId) -> bool {
        let grammar = self.grammar;
        let plain_alternative = |&id: &AlternativeId| {
            grammar.alternatives[id].node.is_none()
                && grammar.alternatives[id].items.iter().all(|&inner| self.is_plain(inner))
        };
        !grammar.holds_code(item)
            && !matches!(&grammar.items[item].atom, Atom::Group(group) if !group.iter().all(plain_alternative))
            && !matches!(grammar.items[item].suffix, Some(Suffix::Separated { separator, .. }) if !self.is_plain(separator))
    }

    pub(super) fn add_greed_within(&self, item: ItemId, places: &mut Vec<Place>) {
        let item = &self.grammar.items[item];
        places.extend(item.greedy);
        if let Atom::Group(group) = &item.atom {
            let inner = group.iter().flat_map(|&id| &self.grammar.alternatives[id].items);
            inner.for_each(|&inner| self.add_greed_within(inner, places));
        }
        if let Some(Suffix::Separated { separator, .. }) = item.suffix {
            self.add_greed_within(separator, places);
        }
    }

    /// Whether a production's `except` is sure to be spent once the step has been taken, or untouched.
    pub(super) fn respects(&self, step: &Step, except: &TokenSet) -> bool {
        except.is_empty()
            || step.callee().is_none_or(|callee| {
                !self.firsts.nullable[callee] && !self.firsts.first[callee].overlaps(except)
            })
    }

    /// Whether the builds before the head can wait until after it.
    pub(super) fn can_delay(&self, production: &Production) -> bool {
        let builds = &production.steps[..pending(production)];
        head(production).is_some_and(|head| match head.kind {
            _ if builds.is_empty() => true,
            StepKind::Token(_) => true,
            StepKind::Call(callee) | StepKind::Operand { callee, .. } => {
                self.bnf.pops(head) == 0
                    && !(self.runs_code[callee] && builds.iter().any(|build| is_action(self.grammar, build)))
            }
            _ => false,
        })
    }
}

fn is_action(grammar: &Grammar, step: &Step) -> bool {
    let StepKind::Build { build: Build::Alternative(id, _), .. } = step.kind else { return false };
    let alternative = &grammar.alternatives[id];
    alternative.action.is_some() || grammar.rules[alternative.rule].attributes.recover.is_some()
}
