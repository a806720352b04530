//! Looks for inputs that fit two readings of a choice under `#[lookahead(*)]`, unless `#[greedy]` says that is meant.

use super::search::{Routes, Tie, allowance, tie};
use super::words::{Context, MAX_IN_FULL, briefly};
use crate::analysis::{Analysis, Clash};
use crate::bnf::Origin;
use crate::report::{Order, Reports};
use crate::resolve::Grammar;
use crate::sorted::sort_by;

/// Every build of a grammar that is accepted pays for these searches.
const MAX_SEARCHES: usize = 100;

/// Gives the places of the `#[greedy]` attributes that stand beside a tie.
pub(super) fn check(grammar: &Grammar, analysis: &Analysis, reports: &mut Reports) -> Vec<Order> {
    let (mut meant, mut doubtful) = (Vec::new(), Vec::<&Clash>::new());
    for clash in &analysis.ties {
        let greedy = greedy_beside(grammar, analysis, clash);
        if greedy.is_empty() && doubtful.iter().all(|other| other.cause() != clash.cause()) {
            doubtful.push(clash);
        }
        meant.extend(greedy);
    }
    if doubtful.is_empty() {
        return meant;
    }
    doubtful.truncate(MAX_SEARCHES);
    sort_by(&mut doubtful, |a, b| a.origins[1].rule(grammar) < b.origins[1].rule(grammar));
    let routes = Routes::new(grammar, analysis);
    let context = Context { grammar, analysis, routes: &routes };
    // One report is enough for a choice, since one attribute answers it.
    let (mut errors, mut warnings) = (Vec::<(&Clash, Tie)>::new(), Vec::<(&Clash, Tie)>::new());
    let is_among =
        |found: &[(&Clash, Tie)], clash: &Clash| found.iter().any(|it| it.0.nonterminal == clash.nonterminal);
    for &clash in &doubtful {
        if !is_among(&errors, clash)
            && let Some(tie) = tie(&routes, clash, allowance(doubtful.len()))
        {
            if tie.guard().is_some() {
                errors.push((clash, tie));
            } else if !is_among(&warnings, clash) {
                warnings.push((clash, tie));
            }
        }
    }
    for (rank, (clash, tie)) in errors.iter().enumerate() {
        let report = context.tie(clash, tie);
        reports.add(if rank < MAX_IN_FULL { report } else { briefly(report) });
    }
    for (clash, tie) in warnings.iter().filter(|_| errors.is_empty()) {
        reports.add(context.tie(clash, tie));
    }
    meant
}

/// On the item or the rule, wherever a rewrite has moved the choice.
fn greedy_beside(grammar: &Grammar, analysis: &Analysis, clash: &Clash) -> Vec<Order> {
    let nonterminal = &analysis.bnf.nonterminals[clash.nonterminal];
    let mut places = nonterminal.greedy.clone();
    places.extend(grammar.rules[nonterminal.rule].attributes.greedy);
    for origin in clash.origins {
        places.extend(grammar.rules[origin.rule(grammar)].attributes.greedy);
        if let Origin::Take(item) | Origin::Skip(item) = origin {
            places.extend(grammar.items[item].greedy);
        }
    }
    places.iter().map(|place| place.order).collect()
}
