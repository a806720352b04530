//! The two functions of each rule: one makes its value, and one its nodes.
//!
//! `planner` lays each out, `tuner` decides where to spend code on speed, and `print` writes down what those
//! two have decided.

mod budget;
mod likely;
mod plan;
mod planner;
mod print;
mod signatures;
mod tuner;
mod tuning;

use proc_macro2::TokenStream;

use likely::Likely;
use plan::Plan;
pub use plan::Purpose;
use print::Printer;
pub use signatures::Signatures;
use tuner::Tuner;
pub use tuning::Tuning;

use crate::analysis::depth::Descents;
use crate::report::Report;
use crate::resolve::Making;

#[derive(Default)]
pub struct Functions {
    pub code: TokenStream,
    /// That of the functions that make values. Their callers have to follow it.
    pub tuning: Tuning,
}

pub fn functions(
    signatures: Signatures<'_>,
    descents: &Descents,
    has_blanks: bool,
) -> Result<Functions, Report> {
    let Signatures { grammar, analysis, bits, .. } = signatures;
    let (values, nodes) = planner::plans(grammar, analysis, bits)?;
    let likely = Likely { lexicon: &grammar.lexicon, analysis, has_blanks };
    let tuning = Tuner { signatures, descents, likely, plans: &values }.tune();
    let mut code: TokenStream =
        grammar.lexicon.tokens.ids().filter_map(|id| print::value_function(signatures, id)).collect();
    // A stream calls its rule by itself.
    let is_called = |plan: &&Plan| {
        !matches!(grammar.rules[analysis.bnf.nonterminals[plan.id].rule].making, Making::Stream(_))
    };
    for (plans, tuning) in [(&values, &tuning), (&nodes, &Tuning::default())] {
        code.extend(
            plans
                .iter()
                .filter(is_called)
                .map(|plan| Printer::new(signatures, descents, likely, tuning, plan).print()),
        );
    }
    Ok(Functions { code, tuning })
}
