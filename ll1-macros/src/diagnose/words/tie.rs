//! The words of an input that fits two readings under `#[lookahead(*)]`.

use super::clash::Detail;
use super::context::{Context, row};
use crate::analysis::{Clash, ClashKind};
use crate::bnf::Origin;
use crate::diagnose::names::Names;
use crate::diagnose::plan::GreedyTarget;
use crate::diagnose::search::Tie;
use crate::report::{Lint, Report, Severity};
use crate::resolve::notation::{self, Notation};
use crate::resolve::{AlternativeId, Atom, Item};
use crate::syntax::Sight;

impl Context<'_> {
    /// A warning, or an error if only a guard further on could choose. Unless it `is_only_choice` of its rule
    /// with such an input, the help is for the whole rule.
    pub fn tie(&self, clash: &Clash, tie: &Tie, is_only_choice: bool, names: Option<&Names>) -> Report {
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
            let winner = self.side(clash.origins[0]);
            let message =
                format!("`{name}` is ambiguous: an input fits two readings, and {winner} wins\n\n{rows}");
            let mut helps = vec![format!("if that is meant, {greedy}")];
            helps.extend(self.swap(clash).map(|swap| format!("{swap}, and then {greedy}")));
            helps.extend(names.map(|names| self.soften(names)));
            if helps.len() == 1 {
                helps.push("if not, change the rules so that only the other reading fits".into());
            }
            let report = Report::error(place, message).helps(&helps);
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

    fn side(&self, origin: Origin) -> String {
        let notation = Notation::bare(self.grammar);
        match origin {
            Origin::Alternative(id) => format!("`{}`", notation.alternative(id)),
            Origin::Take(item) => format!("going on with `{}`", notation.item(item)),
            Origin::Skip(item) => format!("going past `{}`", notation.item(item)),
            Origin::Stop(rule) => format!("ending `{}`", self.name(rule)),
        }
    }

    /// Going on wins over stopping in any order.
    fn swap(&self, clash: &Clash) -> Option<String> {
        let [Origin::Alternative(winner), Origin::Alternative(loser)] = clash.origins else { return None };
        let has_both = |choice: &[AlternativeId]| {
            choice.iter().skip_while(|&&id| id != winner).skip(1).any(|&id| id == loser)
        };
        let [winner, loser] = clash.origins.map(|origin| self.side(origin));
        (clash.kind != ClashKind::FirstFollow && self.grammar.choices().any(has_both))
            .then(|| format!("if {loser} should win, put it before {winner}"))
    }

    fn soften(&self, names: &Names) -> String {
        let (tokens, rule, name) =
            (&self.grammar.lexicon.tokens, self.name(names.rule), self.token(names.name));
        let first = &tokens[names.keywords[0]];
        let text = notation::form(&first.form);
        let change = match (names.keywords.len(), &first.name) {
            (1, Some(own)) => format!("add `#[soft({name})]` to `{}`, and take it out of `{rule}`", own.text),
            (1, None) => format!("declare `#[soft({name})] token {text};`, and take it out of `{rule}`"),
            _ => format!(
                "take the keywords out of `{rule}`, and declare them as in `#[soft({name})] token {text}, …;`"
            ),
        };
        // A rule without it would always take the keyword.
        let header = match self.grammar.attributes.lookahead {
            Some((Sight::Unbounded, _)) => "",
            _ => ", with `#[lookahead(*)]` on the header",
        };
        let uses = |item: &&Item| matches!(item.atom, Atom::Token(token) if token == names.name);
        let upshot = match self.grammar.items.iter().filter(uses).count() {
            1 => String::new(),
            _ => format!("; a soft keyword can stand wherever {name} can"),
        };
        format!("if a keyword should win over {name} where both fit, {change}{header}{upshot}")
    }
}
