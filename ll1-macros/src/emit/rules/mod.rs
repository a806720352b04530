//! The functions of each rule: its walk, and one that makes its value if it has any effects.
//!
//! `planner` lays each out, `tuner` decides where to spend code on speed, and `print` and `walk` write down what those
//! two have decided.

mod budget;
mod effects;
mod helpers;
mod likely;
mod phrases;
mod plan;
mod planner;
mod print;
mod signatures;
mod tuner;
mod tuning;
mod walk;

use proc_macro2::TokenStream;

use helpers::Helpers;
use likely::Likely;
use plan::Plan;
pub use plan::Purpose;
use planner::Planning;
use print::Printer;
pub use signatures::Signatures;
use tuner::Tuner;
pub use tuning::Tuning;
use walk::WalkPrinter;

use crate::analysis::depth::Descents;
use crate::emit::leaps::Leaps;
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
    leaps: &Leaps,
    has_blanks: bool,
) -> Result<Functions, Report> {
    let Signatures { grammar, analysis, bits, .. } = signatures;
    let helpers = &Helpers::new(analysis);
    let plans = |purpose| Planning { grammar, analysis, bits, helpers, purpose }.plans();
    let (values, walks) = (plans(Purpose::Values)?, plans(Purpose::Walk)?);
    let likely = &Likely::new(&grammar.lexicon, analysis, has_blanks);
    let tuning = Tuner { signatures, descents, likely, plans: &values }.tune();
    let mut code: TokenStream =
        grammar.lexicon.tokens.ids().filter_map(|id| print::value_function(signatures, id)).collect();
    // A stream calls its rule by itself.
    let is_called = |plan: &&Plan| {
        !matches!(grammar.rules[analysis.bnf.nonterminals[plan.id].rule].making, Making::Stream(_))
    };
    for plan in values.iter().filter(is_called).filter(|plan| tuning.purpose(plan.id) == Purpose::Values) {
        code.extend(Printer::new(signatures, descents, likely, &tuning, plan).print());
    }
    code.extend(
        walks
            .iter()
            .filter(is_called)
            .map(|plan| WalkPrinter::new(signatures, descents, plan).print(leaps.include(plan.id))),
    );
    Ok(Functions { code, tuning })
}
