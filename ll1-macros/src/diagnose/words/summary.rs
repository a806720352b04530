//! The one report of many conflicts that attributes on the header settle.

use super::advice::{quoted, spellings};
use super::context::Context;
use crate::analysis::Conflict;
use crate::diagnose::plan::{Attributes, Hoisted, Plan, Remedy};
use crate::report::Report;
use crate::sorted::sort_by;

const MAX_RULES_LISTED: usize = 40;
const LINE_WIDTH: usize = 100;

impl Context<'_> {
    /// `remedies` are those that need no change to the header.
    pub fn summary(&self, plan: &Plan, hoisted: &Hoisted, remedies: &[Remedy]) -> Report {
        let (conflicts, header) = (&self.analysis.conflicts, hoisted.header);
        let settled: Vec<usize> =
            (0..conflicts.len()).filter(|&index| hoisted.remedies[index].is_none()).collect();
        let share = if settled.len() == conflicts.len() { "all".into() } else { settled.len().to_string() };
        let subject = match spellings(header).len() {
            1 => "one attribute on the header settles",
            _ => "attributes on the header settle",
        };
        let name = &self.grammar.name;
        let message =
            format!("`{}` has {} conflicts, and {subject} {share} of them", name.text, conflicts.len());

        let raised = header.lookahead.filter(|_| self.grammar.attributes.lookahead.is_some());
        let added = quoted(Attributes { lookahead: header.lookahead.filter(|_| raised.is_none()), ..header });
        let clauses = [
            (!added.is_empty()).then(|| format!("add {added} to the header, before `grammar {}`", name.text)),
            raised.map(|sight| format!("raise the lookahead of the header to `#[lookahead({sight})]`")),
        ];
        let clauses: Vec<String> = clauses.into_iter().flatten().collect();
        let cost = plan.shadow.map_or_else(String::new, |shadow| format!(", but {}", self.cost(shadow)));
        let mut helps = vec![
            format!("{}; no valid input is lost", clauses.join(", and ")),
            format!(
                "give each rule only what it needs{cost}; leave one out to see its conflicts in full:{}",
                self.rule_by_rule(plan, hoisted, remedies)
            ),
        ];
        helps.extend(conflicts.iter().find_map(|conflict| match conflict {
            Conflict::Clash(clash) => self.hint_at_skip(clash),
            _ => None,
        }));
        Report::error(name.place, message).helps(&helps)
    }

    /// A line for each set of attributes, with the rules that need it. Together they do what the header would.
    fn rule_by_rule(&self, plan: &Plan, hoisted: &Hoisted, remedies: &[Remedy]) -> String {
        let mut is_advised = plan.attributes.parallel(false);
        for remedy in remedies {
            if let Remedy::Fix(fix) = remedy {
                fix.attributes.iter().for_each(|&(rule, _)| is_advised[rule] = true);
            }
        }
        let mut groups: Vec<(Vec<String>, Vec<&str>)> = Vec::new();
        for (rule, &attributes) in plan.attributes.entries().filter(|&(rule, _)| is_advised[rule]) {
            let words = spellings(attributes.instead_of(hoisted.header));
            match groups.iter_mut().find(|(other, _)| *other == words) {
                _ if words.is_empty() => {}
                Some((_, names)) if names.last() == Some(&self.declared_name(rule)) => {}
                Some((_, names)) => names.push(self.declared_name(rule)),
                None => groups.push((words, vec![self.declared_name(rule)])),
            }
        }
        sort_by(&mut groups, |a, b| a.1.len() > b.1.len());
        groups.iter().map(|(words, names)| wrapped(&words.join(" "), names)).collect()
    }
}

fn wrapped(attributes: &str, names: &[&str]) -> String {
    let more = names
        .len()
        .checked_sub(MAX_RULES_LISTED)
        .filter(|&more| more > 0)
        .map(|more| format!("and {more} more"));
    let (mut text, mut line) = (String::new(), format!("    {attributes} on"));
    for name in names.iter().copied().take(MAX_RULES_LISTED).chain(more.as_deref()) {
        if line.len() + name.len() > LINE_WIDTH {
            text = format!("{text}\n{}", std::mem::replace(&mut line, "       ".into()));
        }
        line = format!("{line} {name},");
    }
    format!("{text}\n{}", line.trim_end_matches(','))
}
