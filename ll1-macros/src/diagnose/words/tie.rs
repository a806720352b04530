//! The words of an input that fits two readings under `#[lookahead(*)]`.

use super::clash::Detail;
use super::context::{Context, row};
use crate::analysis::{Clash, ClashKind};
use crate::bnf::Origin;
use crate::diagnose::plan::GreedyTarget;
use crate::diagnose::search::Tie;
use crate::report::{Lint, Report, Severity};

impl Context<'_> {
    /// A warning, or an error if only a guard further on could choose. Unless it `is_only_choice` of its rule
    /// with such an input, the help is for the whole rule.
    pub fn tie(&self, clash: &Clash, tie: &Tie, is_only_choice: bool) -> Report {
        let nonterminal = &self.analysis.bnf.nonterminals[clash.nonterminal];
        let (name, place) = (self.name(nonterminal.rule), self.place(clash.origins[1]));
        // The shortest way down to the token need not be the one that this input takes.
        let [first, second] = self.readings(clash, tie.input.get(tie.choice).copied(), Detail::FirstCall);
        let input = self.marked_input(&tie.input, tie.choice);
        let rows = row("input:", &input) + &row("either:", &first) + &row("or:", &second);
        let item =
            nonterminal.item.filter(|&item| is_only_choice && self.grammar.items[item].suffix.is_some());
        let target = item
            .filter(|&item| GreedyTarget::of(self.grammar, nonterminal) == Some(GreedyTarget::Item(item)));
        let greedy = self.greedy(target.map_or(GreedyTarget::Rule(nonterminal.rule), GreedyTarget::Item));
        let Some(guard) = tie.guard() else {
            let message =
                format!("`{name}` is ambiguous: an input fits two readings, and the first wins\n\n{rows}");
            let report = Report::error(place, message).help(format!("if that is meant, {greedy}"));
            return Report { severity: Severity::Warning(Lint::Ambiguous), ..report };
        };
        let message = format!(
            "`{name}` has to choose before it can ask a guard that tells the readings apart\n\n{rows}"
        );
        let by_guard =
            "give the reading that needs the guard a `#[when]` of its own, which looks as far `ahead`".into();
        let can_swap = clash.kind == ClashKind::FirstFirst
            && matches!(clash.origins, [Origin::Alternative(_), Origin::Alternative(_)]);
        let helps = match tie.guards {
            [None, _] => [
                format!("{greedy}, to take the first reading, which needs no guard, on all such input"),
                by_guard,
            ],
            [_, None] if can_swap => [
                format!(
                    "put this alternative before the other and {greedy}, to take this reading, which needs no guard, on all such input"
                ),
                by_guard,
            ],
            _ => [
                by_guard,
                format!(
                    "{greedy}, to take the first reading, but then this input is refused if the guard rules that out"
                ),
            ],
        };
        Report::error(place, message).helps(&helps).also(self.guard_place(guard), "the guard further on")
    }
}
