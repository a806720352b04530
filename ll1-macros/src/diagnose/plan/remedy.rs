//! Shares a plan out among the conflicts, so that each change is in the first help of at least one.

use super::by_hand::Rewrite;
use super::changes::{Attributes, rule_of};
use super::ladder::Plan;
use crate::analysis::{Analysis, Conflict};
use crate::resolve::{Grammar, ItemId, RuleId};

#[derive(Clone)]
pub enum Remedy {
    Fix(Fix),
    /// The fixes of other conflicts settle it too.
    Shared,
    /// Nothing can be tried until some left recursion is mended.
    Waits,
    Unknown,
}

#[derive(Clone)]
pub struct Fix {
    /// That of the conflict, or of the item that is changed.
    pub rule: RuleId,
    pub rewrite: Option<Rewrite>,
    pub greedy_item: Option<ItemId>,
    /// Each rule gets all that the plan has for it, so two helps never disagree.
    pub attributes: Vec<(RuleId, Attributes)>,
}

impl Fix {
    pub(super) fn is_empty(&self) -> bool {
        self.rewrite.is_none() && self.greedy_item.is_none() && self.attributes.is_empty()
    }

    fn add(&mut self, plan: &Plan, rule: RuleId) {
        if !plan.attributes[rule].is_empty() && self.attributes.iter().all(|&(other, _)| other != rule) {
            self.attributes.push((rule, plan.attributes[rule]));
        }
    }
}

/// One for each conflict.
pub fn remedies(grammar: &Grammar, analysis: &Analysis, plan: &Plan) -> Vec<Remedy> {
    let mut remedies: Vec<Remedy> =
        analysis.conflicts.iter().map(|it| remedy(grammar, analysis, plan, it)).collect();
    let mut fixes: Vec<&mut Fix> = remedies
        .iter_mut()
        .filter_map(|it| if let Remedy::Fix(fix) = it { Some(fix) } else { None })
        .collect();
    let mut is_told = grammar.rules.parallel(false);
    fixes.iter().flat_map(|fix| &fix.attributes).for_each(|&(rule, _)| is_told[rule] = true);
    // The rest is for clashes that other conflicts hide. Where some conflict stays, the next build can show those.
    let is_whole = plan.left.is_empty();
    for rule in grammar.rules.ids().filter(|&rule| !is_told[rule]) {
        let own = fixes.iter().position(|fix| fix.rule == rule);
        let recursive =
            || fixes.iter().position(|fix| fix.attributes.iter().any(|(_, it)| it.left_recursive));
        let index = own.or_else(|| is_whole.then(|| recursive().unwrap_or(0)));
        if let Some(fix) = index.and_then(|index| fixes.get_mut(index)) {
            fix.add(plan, rule);
        }
    }
    for remedy in &mut remedies {
        if matches!(remedy, Remedy::Fix(fix) if fix.is_empty()) {
            *remedy = Remedy::Shared;
        }
    }
    remedies
}

fn remedy(grammar: &Grammar, analysis: &Analysis, plan: &Plan, conflict: &Conflict) -> Remedy {
    let (cause, rule) = (conflict.cause(), rule_of(grammar, analysis, conflict));
    if plan.postponed.contains(&cause) {
        return Remedy::Waits;
    }
    let rewrite = plan.rewrites.iter().find(|&&(other, _)| other == cause).map(|&(_, rewrite)| rewrite);
    if plan.left.contains(&cause) {
        return Remedy::Unknown;
    }
    let greedy_item = plan.greedy_items.iter().find(|&&(other, _)| other == cause).map(|&(_, item)| item);
    let rule = match conflict {
        Conflict::Clash(clash) if rewrite.is_some() => clash.origins[1].rule(grammar),
        _ => rule,
    };
    let mut fix = Fix { rule, rewrite, greedy_item, attributes: Vec::new() };
    match conflict {
        Conflict::Clash(_) if greedy_item.is_some() => {}
        Conflict::Clash(_) => plan.seen.iter().filter(|it| it.0 == cause).for_each(|it| fix.add(plan, it.1)),
        Conflict::LeftRecursion(cycle) => {
            cycle.members.iter().for_each(|&member| fix.add(plan, analysis.bnf.nonterminals[member].rule));
        }
        Conflict::NeverWins { .. } | Conflict::GuardUnderBacktracking { .. } if rewrite.is_none() => {
            fix.add(plan, rule)
        }
        _ => {}
    }
    Remedy::Fix(fix)
}
