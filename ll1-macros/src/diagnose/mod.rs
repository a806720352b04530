//! From conflicts to reports: an input that shows each one, both readings, and fixes that were tried.
//!
//! | Part | Does |
//! | --- | --- |
//! | `search` | finds inputs: examples, ambiguous ones, and those that `#[greedy]` would refuse |
//! | `plan` | finds changes that together leave no conflict and lose no input |
//! | `words` | says it all |

mod broken;
mod eclipses;
mod lints;
mod losers;
mod names;
mod plan;
mod refusal;
mod search;
mod ties;
mod words;

use crate::analysis::Analysis;
use crate::report::Reports;
use crate::resolve::Grammar;

pub fn diagnose(grammar: &Grammar, analysis: &Analysis, reports: &mut Reports) {
    losers::check(&grammar.lexicon, analysis, reports);
    if !analysis.conflicts.is_empty() {
        return refusal::report(grammar, analysis, reports);
    }
    // What is in error may be the only user of a rule or a token, or all that tells two readings apart.
    if !reports.has_errors() {
        eclipses::check(grammar, analysis, reports);
        let meant = ties::check(grammar, analysis, reports);
        lints::check(grammar, analysis, &meant, reports);
    }
}
