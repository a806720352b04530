//! Looks for inputs that fit two readings of a choice under `#[lookahead(*)]`, unless `#[greedy]` says that is meant.

use super::names;
use super::search::{Routes, Tie, allowance, tie};
use super::words::Context;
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
    let rule = |clash: &Clash| analysis.bnf.nonterminals[clash.nonterminal].rule;
    sort_by(&mut doubtful, |a, b| rule(a) < rule(b));
    let routes = Routes::new(grammar, analysis);
    let context = Context { grammar, analysis, routes: &routes };
    let mut found: Vec<(&Clash, Tie)> = Vec::new();
    for &clash in &doubtful {
        found.extend(tie(&routes, clash, allowance(doubtful.len())).map(|tie| (clash, tie)));
    }
    if found.iter().any(|(_, tie)| tie.guard().is_some()) {
        found.retain(|(_, tie)| tie.guard().is_some());
    }
    // One report is enough for a rule, since one attribute answers it.
    let by_rule: Vec<_> = found.chunk_by(|a, b| rule(a.0) == rule(b.0)).collect();
    let shown: Vec<&Tie> = by_rule.iter().map(|ties| &ties[0].1).collect();
    for (ties, names) in by_rule.iter().zip(names::to_soften(grammar, &shown)) {
        let (clash, tie) = &ties[0];
        let is_only_choice = ties.iter().all(|(other, _)| other.nonterminal == clash.nonterminal);
        reports.add(context.tie(clash, tie, is_only_choice, names.as_ref()));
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
