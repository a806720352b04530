//! The choice at every decision, and the conflicts, as data.
//!
//! [`analyze`] is a pure function of the grammar, so a fix can be tried by running it again. If it finds
//! no conflict, every checked nonterminal has one choice for each token.

mod choice;
mod conflict;
mod decide;
pub mod depth;
mod lookahead;
mod structure;

pub use choice::{Choice, Decision};
pub use conflict::{Cause, Clash, ClashKind, Conflict, Shortfall};

use crate::bnf::{self, Bnf, Firsts, Follows, NonterminalId, graph};
use crate::ids::IdVec;
use crate::resolve::Grammar;
use crate::rewrite::{self, Effective};

pub struct Analysis {
    /// After all rewrites.
    pub bnf: Bnf,
    pub firsts: Firsts,
    pub follows: Follows,
    pub decisions: IdVec<NonterminalId, Decision>,
    pub conflicts: Vec<Conflict>,
    /// The clashes that `#[lookahead]` may or may not settle once some left recursion is mended.
    pub postponed: Vec<Cause>,
    pub effective: Effective,
    /// The `pub` rules.
    pub entries: Vec<NonterminalId>,
    /// The rules that no `pub` rule reaches in the grammar as written.
    pub unused: Vec<NonterminalId>,
}

impl Analysis {
    /// Of the conflicts, and of those that are postponed.
    pub fn causes(&self) -> impl Iterator<Item = Cause> {
        self.conflicts.iter().map(Conflict::cause).chain(self.postponed.iter().copied())
    }
}

pub fn analyze(grammar: &Grammar) -> Analysis {
    let written = bnf::lower(grammar);
    let firsts = Firsts::new(&written);
    let rules = || grammar.rules.ids().map(NonterminalId::from);
    let entries: Vec<NonterminalId> =
        grammar.rules.entries().filter(|(_, rule)| rule.is_public).map(|(id, _)| id.into()).collect();
    let is_used = graph::reachable(&firsts.calls, entries.iter().copied());
    let unused: Vec<NonterminalId> = rules().filter(|&rule| !is_used[rule]).collect();
    let mut faults = structure::Faults::new(grammar, &written, &firsts);

    let rewrite::Rewritten { bnf, firsts, cycles, endless, mut effective } =
        rewrite::rewrite(grammar, written, firsts, &entries);
    faults.add_cycles(&bnf, &firsts, cycles);
    let follows = Follows::new(&bnf, &firsts, &entries, &unused);

    let mut decider = decide::Decider::new(grammar, &bnf, &firsts, &follows, &entries, &faults.recursive);
    let (mut conflicts, mut postponed) = (Vec::new(), Vec::new());
    let mut decide = |id| {
        let outcome = decider.decide(id);
        if follows.is_checked[id] {
            effective.extend(outcome.effective.iter().map(|place| place.order));
            for clash in outcome.clashes.into_iter().filter(|clash| !faults.explains(clash)) {
                match clash.shortfall {
                    Some(Shortfall::LeftRecursion) => postponed.push(Cause::Clash(clash.origins)),
                    _ => conflicts.push(Conflict::Clash(Clash {
                        factoring_is_endless: endless.contains(&id),
                        ..clash
                    })),
                }
            }
        }
        outcome.decision
    };
    let decisions = bnf.nonterminals.ids().map(&mut decide).collect();
    conflicts.extend(faults.conflicts);
    conflicts.extend(structure::backtracking(grammar, &bnf, &firsts));
    conflict::keep_one_per_cause(&mut conflicts);
    Analysis { bnf, firsts, follows, decisions, conflicts, postponed, effective, entries, unused }
}
