//! The transformations that the user has asked for by name.
//!
//! Each keeps the language, the derivations and the order of actions. Rules keep their ids. What no
//! transformation can settle is left as it is, for the analysis to report.

mod cycle;
mod effective;
mod factor;
mod groups;
mod growth;
mod left_corner;
mod regroup;
mod residual;
mod tangles;
mod written;

pub use cycle::{Cycle, Obstacle};
pub use effective::Effective;
pub use factor::{MAX_PREFIXES, MAX_STEPS};
pub use groups::{Factored, Group, Spared};
pub use tangles::{MAX_NESTING, MAX_SIZE};

use crate::bnf::{Bnf, Firsts};
use crate::resolve::Grammar;

pub struct Rewritten {
    pub bnf: Bnf,
    pub firsts: Firsts,
    /// The left recursion that is still there.
    pub cycles: Vec<Cycle>,
    pub factored: Vec<Factored>,
    pub effective: Effective,
}

/// Leaves the `spared` groups as they are, and adds those for which factoring fails.
pub fn rewrite(grammar: &Grammar, mut bnf: Bnf, mut firsts: Firsts, spared: &mut Spared) -> Rewritten {
    let mut effective = Effective::default();
    let mut requests = groups::requests(grammar, &bnf);
    let mut size = bnf.nonterminals.len();
    // A rewrite that adds no nonterminal leaves the sets as they were.
    let mut refresh = |bnf: &Bnf, firsts: &mut Firsts| {
        if std::mem::replace(&mut size, bnf.nonterminals.len()) != size {
            *firsts = Firsts::new(bnf);
        }
    };
    let cycles =
        left_corner::remove_left_recursion(grammar, &mut bnf, &firsts, &mut requests, &mut effective);
    refresh(&bnf, &mut firsts);
    let mut factored = Vec::new();
    if let Some(work) = groups::prepare(grammar, (&bnf, &firsts), requests, &cycles) {
        let mut done = work.run(spared);
        while let Some(culprit) = tangles::culprit(&done.bnf, &done.factored) {
            spared.add_tangled(culprit.group.clone());
            done = work.run(spared);
        }
        effective.extend(done.effective.into_vec());
        (bnf, factored) = (done.bnf, done.factored);
    }
    refresh(&bnf, &mut firsts);
    Rewritten { bnf, firsts, cycles, factored, effective }
}
