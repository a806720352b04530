//! The words of a contextual token that takes text although a guard further on may rule it out.

use super::context::Context;
use crate::analysis::Eclipse;
use crate::diagnose::plan::GreedyTarget;
use crate::report::{Lint, Report, Severity};

impl Context<'_> {
    pub fn eclipse(&self, Eclipse { nonterminal, winner, loser }: Eclipse) -> Report {
        let nonterminal = &self.analysis.bnf.nonterminals[nonterminal];
        let target =
            GreedyTarget::of(self.grammar, nonterminal).unwrap_or(GreedyTarget::Rule(nonterminal.rule));
        let place = match target {
            GreedyTarget::Rule(rule) => self.grammar.rules[rule].name.place,
            GreedyTarget::Item(item) => self.grammar.items[item].place,
        };
        let (name, winner, loser) = (self.name(nonterminal.rule), self.token(winner), self.token(loser));
        let message = format!(
            "{loser} cannot continue `{name}` where the text also matches {winner}, which can follow it behind a guard\n\
             note: the text is cut before that guard can be asked"
        );
        let report =
            Report::error(place, message).help(format!("{}, to take {loser} there", self.greedy(target)));
        Report { severity: Severity::Warning(Lint::Ambiguous), ..report }
    }
}
