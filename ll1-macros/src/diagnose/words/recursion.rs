//! The words of left recursion.

use std::collections::VecDeque;

use fnv::FnvHashSet;

use super::context::{Context, row};
use crate::bnf::{Build, NonterminalId, Role, Site, StepKind};
use crate::report::Report;
use crate::resolve::ItemId;
use crate::resolve::notation::{Dot, Notation};
use crate::rewrite::{Cycle, Obstacle};

impl Context<'_> {
    pub(super) fn left_recursion(&self, cycle: &Cycle, fixes: &[String]) -> Report {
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
        if let Some(example) = self.routes.reach(head, None).filter(|example| !example.input.is_empty()) {
            message += &row("input:", &self.input(&example.input, &[]));
        }
        for (index, &call) in calls.iter().enumerate() {
            let caller = grammar.items[call].rule;
            let label = if index == 0 { "cycle:" } else { "" };
            let call = Notation::dotted(grammar, caller, Dot::Before(call));
            message += &row(label, &format!("{} → {call}", self.name(caller)));
        }
        let place =
            calls.last().map_or(grammar.rules[rule].name.place, |&call| grammar.items[call].atom_place);
        let report = Report::error(place, message);
        if fixes.is_empty() { report.help(self.way_round(cycle)) } else { report.helps(fixes) }
    }

    /// Why no fix has passed, and what to do instead.
    fn way_round(&self, cycle: &Cycle) -> String {
        let bnf = &self.analysis.bnf;
        let empty_item_before = |site: Site| {
            let item = bnf.production(site).steps[..site.step].iter().find_map(|step| step.item)?;
            Some(Notation::bare(self.grammar).item(item))
        };
        match cycle.obstacle {
            Obstacle::NotAsked => "`#[left_recursive]` makes such a cycle a loop, but here it would leave a conflict, which it will then show".into(),
            Obstacle::Hidden(site) => match (empty_item_before(site), bnf.production(site).steps[0].kind) {
                (Some(item), _) => format!("`#[left_recursive]` cannot help, since the call comes after `{item}`, which can be empty; move that part out of the cycle, or write one alternative that has it and one that does not"),
                (None, StepKind::Build { build: Build::Unit(0), .. }) => "`#[left_recursive]` cannot help until the `()` before the call is removed".into(),
                (None, _) => "`#[left_recursive]` cannot help when the call is in a repetition; write the first round out by itself".into(),
            },
            Obstacle::ConsumesNothing => "this cycle can go round without reading anything, so every input has endlessly many derivations; no attribute settles that".into(),
            Obstacle::Precedence => match self.left_path(cycle.members[0], cycle.members[0]).into_iter().find_map(empty_item_before) {
                Some(item) => format!("the call comes after `{item}`, which can be empty; make that take at least one token"),
                None => "in a `precedence` block only an operator may begin with the rule: write this one in a `postfix` level".into(),
            },
            Obstacle::Backtracking => "a rule cannot both backtrack and be left-recursive; move the alternatives that backtrack to a rule of their own".into(),
        }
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
        let mut seen = FnvHashSet::default();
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
