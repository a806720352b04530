//! What the shape of the helpers means for the functions that they are written into.

use crate::analysis::Analysis;
use crate::bnf::graph::{self, Graph};
use crate::bnf::{Nonterminal, NonterminalId, Role, Step};
use crate::ids::IdVec;

/// A helper that would be written out in several places, and has so many tokens and calls, gets a walk of its own.
const SMALLEST_PART: usize = 12;

pub struct Helpers {
    /// Those that can come back to themselves by last calls.
    pub loops: IdVec<NonterminalId, bool>,
    /// Helpers that lead to one another have the same. Any other has its own id.
    circles: IdVec<NonterminalId, NonterminalId>,
    /// By circle.
    is_part: IdVec<NonterminalId, bool>,
}

impl Helpers {
    pub fn new(analysis: &Analysis) -> Self {
        let nonterminals = &analysis.bnf.nonterminals;
        let is_helper = |&id: &NonterminalId| !matches!(nonterminals[id].role, Role::Rule | Role::AnyToken);
        let graph_of = |steps: fn(&[Step]) -> &[Step]| -> Graph {
            let callees = |nonterminal: &Nonterminal| {
                let steps = nonterminal.productions.iter().flat_map(|production| steps(&production.steps));
                steps.filter_map(Step::callee).filter(is_helper).collect()
            };
            nonterminals.iter().map(callees).collect()
        };
        let (calls, last_calls) = (graph_of(|all| all), graph_of(|all| &all[all.len().saturating_sub(1)..]));
        let (mut loops, mut circles) =
            (nonterminals.parallel(false), nonterminals.ids().collect::<IdVec<_, _>>());
        graph::cycles(&last_calls).into_iter().flatten().for_each(|id| loops[id] = true);
        for circle in graph::cycles(&calls) {
            circle.iter().for_each(|&id| circles[id] = circle[0]);
        }

        let (mut sizes, mut callers) = (nonterminals.parallel(0), nonterminals.parallel(0));
        let mut between: Graph = nonterminals.parallel(Vec::new());
        for (id, nonterminal) in nonterminals.entries().filter(|&(id, _)| analysis.follows.is_checked[id]) {
            sizes[circles[id]] +=
                nonterminal.productions.iter().flat_map(|it| &it.steps).filter(|it| it.reads()).count();
            for callee in calls[id].iter().map(|&callee| circles[callee]).filter(|&it| it != circles[id]) {
                between[circles[id]].push(callee);
                callers[callee] += 1;
            }
        }
        let mut is_part = nonterminals.parallel(false);
        for id in graph::post_order(&between, between.ids()) {
            sizes[id] += between[id].iter().filter(|&&it| !is_part[it]).map(|&it| sizes[it]).sum::<usize>();
            is_part[id] = callers[id] > 1 && sizes[id] >= SMALLEST_PART;
        }
        Self { loops, circles, is_part }
    }

    /// Whether a walk calls the helper, which is otherwise written out. No part leads back to itself, except by a rule.
    pub fn is_part(&self, helper: NonterminalId, caller: NonterminalId) -> bool {
        self.is_part[self.circles[helper]] && self.circles[helper] != self.circles[caller]
    }
}
