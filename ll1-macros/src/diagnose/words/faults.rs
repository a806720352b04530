//! The words of the conflicts that are neither clashes nor left recursion.

use super::context::{Context, row};
use crate::bnf::Role;
use crate::report::{Report, join};
use crate::resolve::notation::Notation;
use crate::resolve::{AlternativeId, ItemId, RuleId, Suffix};

impl Context<'_> {
    pub(super) fn never_wins(
        &self,
        loser: AlternativeId,
        winner: AlternativeId,
        fixes: Vec<String>,
    ) -> Report {
        let alternatives = &self.grammar.alternatives;
        let message = "this alternative can never win: `#[backtrack]` takes the first that matches, and an earlier one always does";
        let reorder =
            (!self.grammar.alternatives_alike(winner, loser)).then(|| "put this one before that one".into());
        Report::error(alternatives[loser].place, message)
            .helps(&fixes.into_iter().chain(reorder).collect::<Vec<_>>())
            .also(alternatives[winner].place, "the alternative that wins")
    }

    pub(super) fn barred_keyword(&self, keyword: AlternativeId, name: AlternativeId) -> Report {
        let message =
            "where `nonassoc` bars this operator, its soft keyword would be a name, and begin another one";
        Report::error(self.grammar.alternatives[keyword].place, message)
            .help("reserve the keyword, or put this operator in a `left` level")
            .also(self.grammar.alternatives[name].place, "the operator that begins with a name")
    }

    pub(super) fn guard_under_backtracking(
        &self,
        rule: RuleId,
        guarded: AlternativeId,
        fixes: &[String],
    ) -> Report {
        let message = format!(
            "`{}` backtracks, and can reach this guard\nnote: alternatives are tried without their actions, on which a guard may depend",
            self.name(rule)
        );
        let place = self.guard_place(guarded);
        Report::error(place, message)
            .helps(fixes)
            .also(self.grammar.rules[rule].attributes.backtrack.unwrap_or(place), "the attribute")
    }

    pub(super) fn empty_loop(&self, id: ItemId, fixes: &[String]) -> Report {
        let item = &self.grammar.items[id];
        let text = Notation::bare(self.grammar).item(id);
        let nonterminals = &self.analysis.bnf.nonterminals;
        let mut elements = nonterminals
            .entries()
            .filter(|(_, helper)| helper.item == Some(id) && helper.role == Role::Element);
        let is_solid = elements.any(|(element, _)| !self.analysis.firsts.nullable[element]);
        let empty = match item.suffix {
            Some(Suffix::Separated { separator, .. }) if is_solid => separator,
            _ => id,
        };
        let trouble = match item.suffix {
            _ if empty != id => "an empty last separator cannot be told from none",
            Some(Suffix::Separated { at_least_one: false, .. }) => {
                "an empty item cannot be told from no item"
            }
            Some(Suffix::Separated { trailing: true, .. }) => {
                "an empty last item cannot be told from a last separator"
            }
            _ => "it could go round any number of times without reading a token",
        };
        let mut message = format!("`{text}` is a loop over something that can be empty\n\n");
        let helper = nonterminals.ids().find(|&helper| nonterminals[helper].item == Some(id));
        if let Some(example) = helper
            .and_then(|helper| self.routes.reach(helper, None))
            .filter(|example| !example.input.is_empty())
        {
            message += &row("input:", &self.input(&example.input, &[]));
        }
        message += &row("here:", trouble);
        let report = Report::error(item.place, message);
        match fixes.first() {
            Some(fix) => report.help(fix),
            None => report.help(format!(
                "`{}` can be empty; make it take at least one token",
                Notation::bare(self.grammar).atom(empty)
            )),
        }
    }

    pub(super) fn never_finishes(&self, rules: &[RuleId]) -> Report {
        let names: Vec<String> = rules.iter().map(|&rule| format!("`{}`", self.name(rule))).collect();
        let message = match &names[..] {
            [only] => format!("{only} can never finish: every way through it needs another {only}"),
            _ => format!(
                "{} can never finish: every way through each of them needs one of them again",
                join(&names, "and")
            ),
        };
        Report::error(self.grammar.rules[rules[0]].name.place, message)
            .help("add an alternative that ends the recursion, or make the call optional with `?`")
    }
}
