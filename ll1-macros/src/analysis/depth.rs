//! Picks the calls at which depth is counted and the stack is checked: about one for each cycle.
//!
//! A cycle of calls that each end their alternative is a list, not nesting. It is not counted, but
//! still needs stack. Every other cycle gets a counted call, into the rule by which it is first entered.

use fnv::FnvHashSet;

use crate::bnf::{Bnf, NonterminalId, Role, Site, Step, StepKind, graph};
use crate::ids::IdVec;

#[derive(Default)]
pub struct Descents {
    counted: FnvHashSet<Site>,
    checked: FnvHashSet<NonterminalId>,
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
    let counted = break_cycles(bnf, &edges, &entered, |edge| edge.may_count);
    let checked = break_cycles(bnf, &edges, &entered, |edge| edge.may_recurse);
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

/// Some `eligible` edges, without which none of the others lies on a cycle. Of each cycle, it is the one whose
/// callee is `entered` first.
fn break_cycles(
    bnf: &Bnf,
    edges: &[Edge],
    entered: &IdVec<NonterminalId, usize>,
    eligible: fn(&Edge) -> bool,
) -> Vec<Edge> {
    let mut cycle_of = bnf.nonterminals.parallel(None);
    for (index, members) in graph::cycles(&bnf.call_graph()).iter().enumerate() {
        members.iter().for_each(|&member| cycle_of[member] = Some(index));
    }
    let (mut from, mut is_head) = (bnf.nonterminals.parallel(Vec::new()), bnf.nonterminals.parallel(false));
    for edge in edges.iter().filter(|edge| cycle_of[edge.callee].is_some()) {
        if cycle_of[edge.callee] == cycle_of[edge.site.nonterminal] {
            from[edge.site.nonterminal].push(edge);
            is_head[edge.callee] |= eligible(edge);
        }
    }
    let (mut taken, mut reached_from) = (Vec::new(), bnf.nonterminals.parallel(None));
    for head in bnf.nonterminals.ids().filter(|&id| is_head[id]) {
        reached_from[head] = Some(head);
        let mut pending = vec![head];
        while let Some(caller) = pending.pop() {
            for &edge in &from[caller] {
                if eligible(edge) && entered[edge.callee] <= entered[head] {
                    taken.extend((edge.callee == head).then_some(*edge));
                } else if reached_from[edge.callee].replace(head) != Some(head) {
                    pending.push(edge.callee);
                }
            }
        }
    }
    taken
}
