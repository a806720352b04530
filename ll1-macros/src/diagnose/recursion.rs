//! The words of left recursion.

use std::collections::{HashSet, VecDeque};

use super::Context;
use super::fixes::Outlook;
use crate::analysis::Conflict;
use crate::bnf::{NonterminalId, Role, Site};
use crate::report::Report;
use crate::resolve::ItemId;
use crate::resolve::notation::{Dot, Notation};
use crate::rewrite::{Cycle, Obstacle};

impl Context<'_> {
    pub(super) fn left_recursion(&self, conflict: &Conflict, cycle: &Cycle) -> Report {
        let (grammar, bnf) = (self.grammar, &self.analysis.bnf);
        let head = cycle.members[0];
        let rule = bnf.nonterminals[head].rule;
        if bnf.nonterminals[head].role == Role::Operators {
            let message = format!(
                "an operator of `{}` can be empty, so it could be applied for ever (left recursion)",
                self.name(rule)
            );
            let idle = bnf.nonterminals[head]
                .productions
                .iter()
                .find(|operator| self.analysis.firsts.of_production(operator).1);
            return Report::error(
                idle.map_or(grammar.rules[rule].name.place, |operator| self.place(operator.origins[0])),
                message,
            )
            .help("make each operator take at least one token");
        }
        let calls = self.calls_around(cycle);
        let mut message =
            format!("`{}` can call itself before it has read a token (left recursion)\n\n", self.name(rule));
        if let Some(example) = self.reach(head, None).filter(|example| !example.input.is_empty()) {
            message += &format!("  input:  {}\n", self.input(&example.input, &[]));
        }
        for (index, &call) in calls.iter().enumerate() {
            let caller = grammar.items[call].rule;
            let label = if index == 0 { "cycle:" } else { "" };
            message += &format!(
                "  {label:<7} {} → {}\n",
                self.name(caller),
                Notation::dotted(grammar, caller, Dot::Before(call))
            );
        }
        let place =
            calls.last().map_or(grammar.rules[rule].name.place, |&call| grammar.items[call].atom_place);
        let mut report = Report::error(place, message);
        let fixes = self.fixes(conflict, Outlook::default());
        for (index, fix) in fixes.iter().enumerate() {
            report = report.help(if index == 0 { fix.clone() } else { format!("or {fix}") });
        }
        if !fixes.is_empty() {
            return report;
        }
        if let Obstacle::Hidden(site) = cycle.obstacle
            && let Some(item) = bnf.production(site).steps[..site.step].iter().find_map(|step| step.item)
        {
            let item = Notation::bare(grammar).item(item);
            return report.help(format!("`#[left_recursive]` cannot help, since the call comes after `{item}`, which can be empty; write one alternative that has that part, and one that does not"));
        }
        report.help(match cycle.obstacle {
            Obstacle::NotAsked => "`#[left_recursive]` makes such a cycle a loop, but here it would leave a conflict, which it will then show",
            Obstacle::Hidden(_) => "`#[left_recursive]` cannot help when the call is in a repetition; write the first round out by itself",
            Obstacle::ConsumesNothing => "this cycle can go round without reading anything, so every input has endlessly many derivations; no attribute settles that",
            Obstacle::Precedence => "in a `precedence` block only an operator may begin with the rule: write this one in a `postfix` level",
            Obstacle::Backtracking => "a rule cannot both backtrack and be left-recursive; move the alternatives that backtrack to a rule of their own",
        })
    }

    /// The calls of rules on a shortest way round the cycle, which passes the obstacle if that is a call.
    fn calls_around(&self, cycle: &Cycle) -> Vec<ItemId> {
        let bnf = &self.analysis.bnf;
        let head = cycle.members[0];
        let path = match cycle.obstacle {
            Obstacle::Hidden(site) => {
                let callee = bnf.step(site).callee().unwrap_or(head);
                let leg = |from, to| if from == to { Vec::new() } else { self.left_path(from, to) };
                [leg(head, site.nonterminal), vec![site], leg(callee, head)].concat()
            }
            _ => self.left_path(head, head),
        };
        let is_rule = |callee: NonterminalId| bnf.nonterminals[callee].role == Role::Rule;
        path.into_iter()
            .map(|site| bnf.step(site))
            .filter(|step| step.callee().is_some_and(is_rule))
            .filter_map(|step| step.item)
            .collect()
    }

    fn left_path(&self, from: NonterminalId, to: NonterminalId) -> Vec<Site> {
        let mut seen = HashSet::new();
        let mut paths = VecDeque::from([(from, Vec::new())]);
        while let Some((nonterminal, path)) = paths.pop_front() {
            for (site, callee) in self.analysis.firsts.left_calls(&self.analysis.bnf, nonterminal) {
                let longer = [&path[..], &[site]].concat();
                if callee == to {
                    return longer;
                }
                if seen.insert(callee) {
                    paths.push_back((callee, longer));
                }
            }
        }
        Vec::new()
    }
}
