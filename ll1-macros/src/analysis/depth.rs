//! Picks the calls at which depth is counted and the stack is checked: about one for each cycle.
//!
//! A cycle of calls that each end their alternative is a list, not nesting. It is not counted, but
//! still needs stack. Every other cycle gets a counted call, into the rule by which it is first entered.

use std::collections::{HashMap, HashSet};

use crate::bnf::{Bnf, NonterminalId, Role, Site, Step, StepKind, graph};
use crate::ids::IdVec;

#[derive(Default)]
pub struct Descents {
    counted: HashSet<Site>,
    checked: HashSet<NonterminalId>,
}

impl Descents {
    /// Whether a call counts towards the limit.
    pub fn nests(&self, call: Site) -> bool {
        self.counted.contains(&call)
    }

    pub fn checks_stack(&self, rule: NonterminalId) -> bool {
        self.checked.contains(&rule)
    }
}

#[derive(Clone, Copy)]
struct Edge {
    site: Site,
    callee: NonterminalId,
    /// Whether it is a call of a rule after which its caller has more to read.
    may_count: bool,
    /// Whether it is a call of a rule that could repeat without bound.
    may_recurse: bool,
}

pub fn descents(bnf: &Bnf, entries: &[NonterminalId]) -> Descents {
    let edges = edges(bnf);
    let whole = bnf.call_graph();
    let mut entered = bnf.nonterminals.parallel(0);
    for (rank, id) in
        graph::post_order(&whole, entries.iter().copied().chain(whole.ids())).into_iter().rev().enumerate()
    {
        entered[id] = rank;
    }
    let counted = break_cycles(bnf, edges.clone(), &entered, |edge| edge.may_count);
    let checked = break_cycles(bnf, edges, &entered, |edge| edge.may_recurse);
    Descents {
        counted: counted.iter().map(|edge| edge.site).collect(),
        checked: checked.iter().map(|edge| edge.callee).collect(),
    }
}

fn edges(bnf: &Bnf) -> Vec<Edge> {
    let is_last = |site: Site| bnf.rest(site.next()).iter().all(Step::is_build);
    let is_rule = |id: NonterminalId| bnf.nonterminals[id].role == Role::Rule;
    let calls: Vec<_> = bnf.nonterminals.ids().flat_map(|id| bnf.calls(id)).collect();
    // A helper does not end its alternative if anything can come after it, or after the helper that calls it.
    let mut helpers = bnf.nonterminals.parallel(Vec::new());
    let helper_calls = || calls.iter().filter(|&&(_, callee)| !is_rule(callee));
    helper_calls().for_each(|&(site, callee)| helpers[site.nonterminal].push(callee));
    let is_inner = graph::reachable(
        &helpers,
        helper_calls().filter(|&&(site, _)| !is_last(site)).map(|&(_, callee)| callee),
    );
    let edge = |&(site, callee): &(Site, NonterminalId)| {
        let may_recurse =
            is_rule(callee) && !matches!(bnf.step(site).kind, StepKind::Operand { nests: false, .. });
        Edge {
            site,
            callee,
            may_recurse,
            may_count: may_recurse && (is_inner[site.nonterminal] || !is_last(site)),
        }
    };
    calls.iter().map(edge).collect()
}

/// Takes out edges that are `eligible` until none of those lies on a cycle.
fn break_cycles(
    bnf: &Bnf,
    mut edges: Vec<Edge>,
    entered: &IdVec<NonterminalId, usize>,
    eligible: fn(&Edge) -> bool,
) -> Vec<Edge> {
    // In a tangle so dense that this many rounds do not undo it, all that is left is marked.
    const MAX_ROUNDS: usize = 16;
    let mut taken = Vec::new();
    for round in 1.. {
        let mut graph = bnf.nonterminals.parallel(Vec::new());
        edges.iter().for_each(|edge| graph[edge.site.nonterminal].push(edge.callee));
        let cycles = graph::cycles(&graph);
        let mut cycle_of = bnf.nonterminals.parallel(None);
        for (index, members) in cycles.iter().enumerate() {
            members.iter().for_each(|&member| cycle_of[member] = Some(index));
        }
        edges.retain(|edge| {
            cycle_of[edge.callee].is_some() && cycle_of[edge.callee] == cycle_of[edge.site.nonterminal]
        });
        let mut heads: HashMap<Option<usize>, NonterminalId> = HashMap::new();
        for edge in edges.iter().filter(|edge| eligible(edge)) {
            let head = heads.entry(cycle_of[edge.callee]).or_insert(edge.callee);
            *head = std::cmp::min_by_key(*head, edge.callee, |&id| entered[id]);
        }
        if heads.is_empty() {
            break;
        }
        let is_chosen = |edge: &Edge| match round < MAX_ROUNDS {
            true => heads[&cycle_of[edge.callee]] == edge.callee,
            // Every cycle has an edge that leads back; where that one is not eligible, the next round finds another.
            false => round > MAX_ROUNDS || entered[edge.callee] <= entered[edge.site.nonterminal],
        };
        taken.extend(edges.extract_if(.., |edge| eligible(edge) && is_chosen(edge)));
    }
    taken
}
