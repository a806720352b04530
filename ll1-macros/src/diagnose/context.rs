//! What every report is made from, and how it spells tokens and inputs.

use std::collections::HashSet;

use crate::analysis::{Analysis, Cause};
use crate::bnf::{Origin, Shortest};
use crate::report::Place;
use crate::resolve::{Grammar, RuleId, TerminalId, notation};

/// How many tokens of an input are shown before the place that matters.
const MAX_SHOWN: usize = 24;

pub(super) struct Context<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) analysis: &'a Analysis,
    pub(super) shortest: Shortest,
    /// What is wrong already, and so is not held against a fix.
    pub(super) causes: HashSet<Cause>,
}

impl Context<'_> {
    pub(super) fn place(&self, origin: Origin) -> Place {
        match origin {
            Origin::Alternative(alternative) => self.grammar.alternatives[alternative].place,
            Origin::Take(item) | Origin::Skip(item) => self.grammar.items[item].place,
            Origin::Stop(rule) => self.grammar.rules[rule].name.place,
        }
    }

    pub(super) fn name(&self, rule: RuleId) -> &str {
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

/// A line of the table under a headline.
pub(super) fn row(label: &str, text: &str) -> String {
    format!("  {label:<7} {text}\n")
}
