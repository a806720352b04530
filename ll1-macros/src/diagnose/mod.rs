//! From conflicts to reports: an input that shows each one, both readings, and fixes that were tried.
//!
//! Every word is about the grammar as written. Steps remember their items and productions their
//! origins, so no helper is ever named.

mod ambiguity;
mod by_hand;
mod clash;
mod context;
mod example;
mod fixes;
mod lints;
mod losers;
mod recursion;

use context::{Context, row};

use crate::analysis::{Analysis, Conflict};
use crate::bnf::{Role, Shortest};
use crate::report::{Report, Reports, join};
use crate::resolve::notation::Notation;
use crate::resolve::{Grammar, ItemId, RuleId, Suffix};

pub fn diagnose(grammar: &Grammar, analysis: &Analysis, reports: &mut Reports) {
    losers::check(&grammar.lexicon, analysis, reports);
    if analysis.conflicts.is_empty() {
        // What is in error may be the only user of a rule or a token.
        if !reports.has_errors() {
            lints::check(grammar, analysis, reports);
        }
        return;
    }
    let shortest = Shortest::new(&analysis.bnf, &analysis.firsts);
    let context = Context { grammar, analysis, shortest, causes: analysis.causes().collect() };
    for conflict in &analysis.conflicts {
        reports.add(context.report(conflict));
    }
}

impl Context<'_> {
    fn report(&self, conflict: &Conflict) -> Report {
        let grammar = self.grammar;
        match *conflict {
            Conflict::Clash(ref clash) => self.clash(conflict, clash),
            Conflict::LeftRecursion(ref cycle) => self.left_recursion(conflict, cycle),
            Conflict::EmptyLoop(item) => self.empty_loop(conflict, item),
            Conflict::NeverFinishes(ref rules) => self.never_finishes(rules),
            Conflict::NeverWins { loser, winner } => {
                let message = "this alternative can never win: `#[backtrack]` takes the first that matches, and an earlier one always does";
                let help = if grammar.alternatives_alike(winner, loser) {
                    "remove one of them"
                } else {
                    "put this one before that one"
                };
                let report = Report::error(grammar.alternatives[loser].place, message).help(help);
                report.also(grammar.alternatives[winner].place, "the alternative that wins")
            }
            Conflict::BarredKeyword { keyword, name } => {
                let message = "where `nonassoc` bars this operator, its soft keyword would be a name, and begin another one";
                Report::error(grammar.alternatives[keyword].place, message)
                    .help("reserve the keyword, or put this operator in a `left` level")
                    .also(grammar.alternatives[name].place, "the operator that begins with a name")
            }
            Conflict::GuardUnderBacktracking { rule, guarded } => {
                let guarded = &grammar.alternatives[guarded];
                let message = format!("`{}` backtracks, and can reach this guard", self.name(rule));
                let report = Report::error(guarded.guard.as_ref().map_or(guarded.place, |guard| guard.place), message)
                    .help("alternatives are tried without their actions, on which a guard may depend; use guards for both choices, or for neither");
                report
                    .also(grammar.rules[rule].attributes.backtrack.unwrap_or(guarded.place), "the attribute")
            }
        }
    }

    fn empty_loop(&self, conflict: &Conflict, id: ItemId) -> Report {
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
        if let Some(example) =
            helper.and_then(|helper| self.reach(helper, None)).filter(|example| !example.input.is_empty())
        {
            message += &row("input:", &self.input(&example.input, &[]));
        }
        message += &row("here:", trouble);
        let report = Report::error(item.place, message);
        match self.fixes(conflict, fixes::Outlook::default()).first() {
            Some(fix) => report.help(fix),
            None => report.help(format!(
                "`{}` can be empty; make it take at least one token",
                Notation::bare(self.grammar).atom(empty)
            )),
        }
    }

    fn never_finishes(&self, rules: &[RuleId]) -> Report {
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
