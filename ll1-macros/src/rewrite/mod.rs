//! The transformations that the user has asked for by name.
//!
//! Each keeps the language, the derivations and the order of actions. Rules keep their ids. What no
//! transformation can settle is left as it is, for the analysis to report.

mod cycle;
mod effective;
mod factor;
mod left_corner;
mod regroup;
mod residual;
mod written;

pub use cycle::{Cycle, Obstacle};
pub use effective::Effective;
pub use factor::{MAX_PREFIXES, MAX_STEPS};

use crate::bnf::{Bnf, Firsts, NonterminalId};
use crate::resolve::Grammar;

pub struct Rewritten {
    pub bnf: Bnf,
    pub firsts: Firsts,
    /// The left recursion that is still there.
    pub cycles: Vec<Cycle>,
    /// Where factoring was given up, because it would not end.
    pub endless: Vec<NonterminalId>,
    pub effective: Effective,
}

pub fn rewrite(grammar: &Grammar, mut bnf: Bnf, mut firsts: Firsts) -> Rewritten {
    let mut effective = Effective::default();
    let mut factored_by = factor::requests(grammar, &bnf);
    let mut size = bnf.nonterminals.len();
    // A rewrite that adds no nonterminal leaves the sets as they were.
    let mut refresh = |bnf: &Bnf, firsts: &mut Firsts| {
        if std::mem::replace(&mut size, bnf.nonterminals.len()) != size {
            *firsts = Firsts::new(bnf);
        }
    };
    let cycles =
        left_corner::remove_left_recursion(grammar, &mut bnf, &firsts, &mut factored_by, &mut effective);
    refresh(&bnf, &mut firsts);
    let endless = factor::factor(grammar, &mut bnf, &firsts, &factored_by, &cycles, &mut effective);
    refresh(&bnf, &mut firsts);
    Rewritten { bnf, firsts, cycles, endless, effective }
}
