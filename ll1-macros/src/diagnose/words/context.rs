//! What every report is made from, and how it spells tokens and inputs.

use crate::analysis::Analysis;
use crate::bnf::Origin;
use crate::diagnose::search::Routes;
use crate::report::{Place, Report};
use crate::resolve::{AlternativeId, Grammar, RuleId, TerminalId, notation};

/// How many tokens of an input are shown before the place that matters.
const MAX_SHOWN: usize = 24;

pub struct Context<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub routes: &'a Routes<'a>,
}

impl Context<'_> {
    pub(super) fn guard_place(&self, guarded: AlternativeId) -> Place {
        let alternative = &self.grammar.alternatives[guarded];
        alternative.guard.as_ref().map_or(alternative.place, |guard| guard.place)
    }

    pub(super) fn place(&self, origin: Origin) -> Place {
        origin.place(self.grammar)
    }

    pub(super) fn name(&self, rule: RuleId) -> &str {
        &self.grammar.rules[rule].title
    }

    /// That of the declaration on which an attribute has to go.
    pub(super) fn declared_name(&self, rule: RuleId) -> &str {
        &self.grammar.rules[rule].name.text
    }

    pub(super) fn token(&self, terminal: TerminalId) -> String {
        notation::token(&self.grammar.lexicon, terminal)
    }

    /// Some tokens; only the last ones, if there are many.
    pub(super) fn tokens(&self, tokens: &[TerminalId]) -> Vec<String> {
        let hidden = tokens.len().saturating_sub(MAX_SHOWN);
        let shown = tokens[hidden..].iter().map(|&token| self.token(token));
        (hidden > 0).then(|| "…".into()).into_iter().chain(shown).collect()
    }

    pub(super) fn whole_input(&self, input: &[TerminalId]) -> String {
        if input.is_empty() { "the empty input".into() } else { self.tokens(input).join(" ") }
    }

    /// A whole input, with a dot after so many tokens.
    pub(super) fn marked_input(&self, input: &[TerminalId], dot: usize) -> String {
        let (before, after) = input.split_at(dot.min(input.len()));
        let mut words = self.tokens(before);
        words.push("•".into());
        words.extend(after.iter().take(MAX_SHOWN).map(|&token| self.token(token)));
        words.extend((after.len() > MAX_SHOWN).then(|| "…".into()));
        words.join(" ")
    }

    /// An input, with a dot at the decision.
    pub(super) fn input(&self, before: &[TerminalId], after: &[TerminalId]) -> String {
        let mut words = self.tokens(before);
        words.push("•".into());
        words.extend(after.iter().filter(|&&token| token != TerminalId::END).map(|&token| self.token(token)));
        if after.last() != Some(&TerminalId::END) {
            words.push("…".into());
        }
        words.join(" ")
    }
}

/// Among many reports, so many are explained in full.
pub const MAX_IN_FULL: usize = 3;

/// Only its first line, its input and its helps.
pub fn briefly(report: Report) -> Report {
    let mut parts = report.message.split("\nhelp: ");
    let lines = parts.next().unwrap_or_default().lines().enumerate();
    let kept: Vec<&str> =
        lines.filter(|(index, line)| *index == 0 || line.starts_with("  input:")).map(|it| it.1).collect();
    parts.fold(Report { message: kept.join("\n"), companions: Vec::new(), ..report }, Report::help)
}

/// A line of the table under a headline.
pub(super) fn row(label: &str, text: &str) -> String {
    format!("  {label:<7} {text}\n")
}
