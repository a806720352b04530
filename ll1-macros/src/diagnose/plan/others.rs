//! The fixes that are offered after the first: other ways to the same language, and some that change it.

use super::by_hand::{self, Rewrite, Upshot};
use super::changes::{Attributes, GreedyTarget, all_clashes, rule_of};
use super::ladder::sight_of;
use super::remedy::{Fix, Remedy};
use crate::analysis::{Analysis, Clash, ClashKind, Conflict, analyze};
use crate::bnf::{NonterminalId, Origin, Role};
use crate::diagnose::search::{Routes, allowance, lost_to_greed};
use crate::resolve::notation::Notation;
use crate::resolve::{Grammar, RuleId, TerminalId};
use crate::syntax::Sight;

pub enum Other {
    Lookahead(RuleId, Sight),
    /// With the rule as it would be.
    Rewrite(Rewrite, String),
    /// With a valid input that it would refuse, if one was found.
    Greedy(GreedyTarget, Option<Vec<TerminalId>>),
}

/// For each conflict. All share three trials: of lookahead, of rewrites and of greed.
pub fn others(
    grammar: &Grammar,
    analysis: &Analysis,
    routes: &Routes,
    remedies: &[Remedy],
) -> Vec<Vec<Other>> {
    let mut cases = Vec::new();
    for (index, (conflict, remedy)) in analysis.conflicts.iter().zip(remedies).enumerate() {
        if let Remedy::Fix(fix) = remedy {
            cases.push(Case { index, conflict, fix, rule: rule_of(grammar, analysis, conflict) });
        }
    }
    let mut others: Vec<Vec<Other>> = remedies.iter().map(|_| Vec::new()).collect();
    let finder = Finder { grammar, analysis, routes, cases };
    for (index, other) in [finder.lookaheads(), finder.rewrites(), finder.greeds()].into_iter().flatten() {
        others[index].push(other);
    }
    others
}

struct Case<'a> {
    index: usize,
    conflict: &'a Conflict,
    fix: &'a Fix,
    rule: RuleId,
}

impl Case<'_> {
    fn clash(&self) -> Option<&Clash> {
        if let Conflict::Clash(clash) = self.conflict { Some(clash) } else { None }
    }

    fn needs_only(&self, attributes: Attributes) -> bool {
        self.fix.rewrite.is_none() && self.fix.attributes == [(self.rule, attributes)]
    }
}

struct Finder<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    routes: &'a Routes<'a>,
    cases: Vec<Case<'a>>,
}

impl Finder<'_> {
    /// Where the first help changes the productions, and a few tokens would do as well.
    fn lookaheads(&self) -> Vec<(usize, Other)> {
        let factoring = Attributes { left_factor: true, ..Attributes::default() };
        let wants = |case: &&Case| {
            case.needs_only(factoring) || matches!(case.fix.rewrite, Some(Rewrite::Trailing(_)))
        };
        let cases: Vec<&Case> = self.cases.iter().filter(wants).collect();
        if cases.is_empty() {
            return Vec::new();
        }
        let mut grammar = self.grammar.clone();
        let probe = Attributes { lookahead: Some(Sight::Unbounded), ..Attributes::default() };
        cases.iter().for_each(|case| probe.put_on_rule(&mut grammar, case.rule));
        let trial = analyze(&grammar);
        let tokens_needed = |case: &Case| {
            let clashes = all_clashes(self.analysis);
            let mut needed = Sight::Tokens(2);
            for clash in
                clashes.iter().filter(|it| self.analysis.bnf.nonterminals[it.nonterminal].rule == case.rule)
            {
                // All other nonterminals have the same ids in the trial.
                if self.analysis.bnf.nonterminals[clash.nonterminal].role == Role::Rest {
                    return None;
                }
                let choices = trial.decisions[clash.nonterminal].special.iter();
                for (_, choice) in choices.filter(|(token, _)| clash.tokens.contains(*token)) {
                    needed = needed.max(sight_of(choice));
                }
                if trial.ties.iter().any(|tie| tie.nonterminal == clash.nonterminal) {
                    return None;
                }
            }
            let given = self.analysis.bnf.nonterminals[case.rule.into()].lookahead.map(|(sight, _)| sight);
            let is_checked = !trial.postponed.contains(&case.conflict.cause());
            (needed != Sight::Unbounded && Some(needed) > given && is_checked).then_some(needed)
        };
        cases
            .iter()
            .filter_map(|case| Some((case.index, Other::Lookahead(case.rule, tokens_needed(case)?))))
            .collect()
    }

    /// One for each rule at most.
    fn rewrites(&self) -> Vec<(usize, Other)> {
        let (mut grammar, mut tried) = (self.grammar.clone(), Vec::<(&Case, Rewrite)>::new());
        for case in &self.cases {
            if by_hand::can_rewrite(&grammar, case.rule)
                && tried.iter().all(|(other, _)| other.rule != case.rule)
            {
                tried.extend(self.rewrite(case, &mut grammar).map(|rewrite| (case, rewrite)));
            }
        }
        if tried.is_empty() {
            return Vec::new();
        }
        let trial = analyze(&grammar);
        tried.retain(|(case, _)| self.is_cured(case, &grammar, &trial));
        let text = |case: &Case, rewrite| match rewrite {
            Rewrite::TighterOperand(..) => String::new(),
            _ => Notation::source(&grammar).rule(case.rule),
        };
        tried
            .iter()
            .map(|&(case, rewrite)| (case.index, Other::Rewrite(rewrite, text(case, rewrite))))
            .collect()
    }

    fn rewrite(&self, case: &Case, grammar: &mut Grammar) -> Option<Rewrite> {
        let Some(clash) = case.clash() else {
            let is_plain = case.needs_only(Attributes { left_recursive: true, ..Attributes::default() });
            return is_plain.then(|| by_hand::as_loop(grammar, case.rule)).flatten();
        };
        let nonterminal = &self.analysis.bnf.nonterminals[clash.nonterminal];
        match (clash.kind, clash.origins[1]) {
            _ if case.fix.rewrite.is_some() || clash.origins[1].rule(grammar) != case.rule => None,
            (ClashKind::FirstFirst, _)
                if case.needs_only(Attributes { left_factor: true, ..Attributes::default() }) =>
            {
                by_hand::factored(grammar, clash.origins)
            }
            (ClashKind::FirstFollow, Origin::Skip(list)) => {
                by_hand::trailing(grammar, list, |upshot| upshot != Upshot::Nothing)
            }
            (ClashKind::FirstFollow, _) if nonterminal.role == Role::Operators => {
                self.tighter_operand(clash, grammar)
            }
            _ => None,
        }
    }

    /// If what follows an operand of the block itself is also one of its operators.
    fn tighter_operand(&self, clash: &Clash, grammar: &mut Grammar) -> Option<Rewrite> {
        let (bnf, token) = (&self.analysis.bnf, clash.tokens.iter().next()?);
        let example = self.routes.reach(clash.nonterminal, Some(token))?;
        let from = self.routes.follower(&example, token)?.from;
        let operand = bnf.production(from).steps[from.step - 1].item?;
        let (rule, Origin::Alternative(operator)) =
            (bnf.nonterminals[clash.nonterminal].rule, clash.origins[0])
        else {
            return None;
        };
        let level =
            grammar.rules[rule].body.levels().iter().position(|it| it.alternatives.contains(&operator))?;
        (grammar.items[operand].rule == rule)
            .then(|| by_hand::tighter_operand(grammar, operand, level + 1))
            .flatten()
    }

    /// Where the first help is lookahead without a bound, which costs time and gives up the check for ambiguity.
    fn greeds(&self) -> Vec<(usize, Other)> {
        let target = |case: &Case| {
            let clash = case.clash().filter(|clash| clash.kind == ClashKind::FirstFollow)?;
            case.fix.attributes.iter().find(|(_, it)| it.lookahead == Some(Sight::Unbounded))?;
            let target = GreedyTarget::of(self.grammar, &self.analysis.bnf.nonterminals[clash.nonterminal])?;
            let is_bare =
                matches!(target, GreedyTarget::Item(item) if self.grammar.items[item].suffix.is_none());
            (!is_bare).then_some((clash.nonterminal, target))
        };
        let mut tried: Vec<_> = self.cases.iter().filter_map(|case| Some((case, target(case)?))).collect();
        if tried.is_empty() {
            return Vec::new();
        }
        // One report can stand for more clashes of its choice, which greed may leave.
        let mut grammar = self.grammar.clone();
        tried.iter().for_each(|(_, (_, target))| target.put_on(&mut grammar));
        let trial = analyze(&grammar);
        tried.retain(|(case, _)| self.is_cured(case, &grammar, &trial));
        let greed = |(case, (id, target)): (&Case, (NonterminalId, GreedyTarget))| {
            let (covered, work) =
                (target.covered(self.grammar, &self.analysis.bnf), allowance(self.cases.len()));
            let mut choices = [id].into_iter().chain(covered.iter().copied());
            let lost = choices.find_map(|id| lost_to_greed(self.routes, id, &covered, work));
            (case.index, Other::Greedy(target, lost))
        };
        tried.into_iter().map(greed).collect()
    }

    /// Whether the conflict is gone in the trial of a changed grammar, and its rule has no new one.
    fn is_cured(&self, case: &Case, changed: &Grammar, trial: &Analysis) -> bool {
        trial.conflicts.iter().chain(&trial.echoes).all(|left| {
            let is_known = || self.analysis.causes().any(|cause| cause == left.cause());
            left.cause() != case.conflict.cause()
                && (is_known() || rule_of(changed, trial, left) != case.rule)
        })
    }
}
