//! Warns where a token behind a guard takes text from a choice, unless `#[greedy]` gives it back.

use super::search::Routes;
use super::words::Context;
use crate::analysis::{Analysis, Eclipse};
use crate::report::Reports;
use crate::resolve::Grammar;

pub(super) fn check(grammar: &Grammar, analysis: &Analysis, reports: &mut Reports) {
    let nonterminals = &analysis.bnf.nonterminals;
    let is_open = |eclipse: &&Eclipse| nonterminals[eclipse.nonterminal].greedy.is_empty();
    let open: Vec<Eclipse> = analysis.eclipses.iter().filter(is_open).copied().collect();
    if open.is_empty() {
        return;
    }
    let context = Context { grammar, analysis, routes: &Routes::new(grammar, analysis) };
    let mut told = Vec::new();
    for report in open.into_iter().map(|eclipse| context.eclipse(eclipse)) {
        if !told.contains(&report.place.order) {
            told.push(report.place.order);
            reports.add(report);
        }
    }
}
