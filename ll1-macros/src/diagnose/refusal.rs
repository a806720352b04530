//! Decides what a build with conflicts says: each in full, or many in a few lines.

use std::mem::discriminant;

use fnv::FnvHashSet;

use super::broken;
use super::plan::{self, MANY_CONFLICTS, Remedy};
use super::search::{Routes, allowance, tie};
use super::words::{Advice, Context, MAX_IN_FULL, briefly};
use crate::analysis::{Analysis, Conflict};
use crate::report::Reports;
use crate::resolve::Grammar;
use crate::sorted::sort_by;

pub(super) fn report(grammar: &Grammar, analysis: &Analysis, reports: &mut Reports) {
    let routes = Routes::new(grammar, analysis);
    let context = Context { grammar, analysis, routes: &routes };
    let many = analysis.conflicts.len() >= MANY_CONFLICTS;
    let plan = plan::plan(grammar, analysis, many);
    let remedies = plan::remedies(grammar, analysis, &plan);
    let others = if many { Vec::new() } else { plan::others(grammar, analysis, &routes, &remedies) };
    let is_broken = !broken::stand_ins(grammar).is_empty();

    let mut may_hint = true;
    let remedies: Vec<Option<Remedy>> =
        match (many && !is_broken).then(|| plan::hoist(&plan, &remedies)).flatten() {
            Some(hoisted) => {
                reports.add(context.summary(&plan, &hoisted, &remedies));
                may_hint = false;
                hoisted.remedies
            }
            None => remedies.into_iter().map(Some).collect(),
        };
    let mut shown: Vec<(usize, &Remedy)> =
        remedies.iter().enumerate().filter_map(|(index, remedy)| Some((index, remedy.as_ref()?))).collect();
    let rule = |index: usize| plan::rule_of(grammar, analysis, &analysis.conflicts[index]);
    sort_by(&mut shown, |a, b| rule(a.0) < rule(b.0));
    shown = once_for_all_instances(shown, grammar, analysis);
    if is_broken {
        // Little can be advised until the other errors are mended, and those should not be buried.
        shown.truncate(MANY_CONFLICTS - 1);
    }
    let in_full = if many { MAX_IN_FULL } else { shown.len() };
    for (rank, &(index, remedy)) in shown.iter().enumerate() {
        let conflict = &analysis.conflicts[index];
        let clash = if let Conflict::Clash(clash) = conflict { Some(clash) } else { None };
        let rests_on = clash.and_then(|clash| broken::in_sight(grammar, analysis, clash));
        let tie = clash.filter(|_| rank < in_full).and_then(|clash| tie(&routes, clash, allowance(in_full)));
        let advice = Advice {
            plan: &plan,
            remedy,
            others: others.get(index).map_or(&[], Vec::as_slice),
            ambiguous: tie.filter(|tie| tie.guard().is_none()).map(|tie| tie.input),
            rests_on,
            may_hint,
        };
        may_hint &= clash.and_then(|clash| context.hint_at_skip(clash)).is_none();
        let report = context.report(conflict, &advice);
        reports.add(if rank < in_full { report } else { briefly(report) });
    }
}

/// Of the conflicts at one place in the instances of a rule, keeps the first of each kind. Its advice is for all.
fn once_for_all_instances<'a>(
    mut shown: Vec<(usize, &'a Remedy)>,
    grammar: &Grammar,
    analysis: &Analysis,
) -> Vec<(usize, &'a Remedy)> {
    let mut seen = FnvHashSet::default();
    shown.retain(|&(index, remedy)| {
        let conflict = &analysis.conflicts[index];
        let rule = &grammar.rules[plan::rule_of(grammar, analysis, conflict)];
        let places = match conflict {
            _ if !rule.is_instance() => return true,
            Conflict::Clash(clash) => clash.origins.map(|origin| origin.place(grammar).order),
            Conflict::LeftRecursion(_) => [rule.name.place.order; 2],
            _ => return true,
        };
        let is_greedy = matches!(remedy, Remedy::Fix(fix) if fix.greedy_item.is_some());
        seen.insert((places, discriminant(remedy), is_greedy))
    });
    shown
}
