//! The words of FIRST/FIRST and FIRST/FOLLOW conflicts.

use super::Context;
use super::example::Example;
use super::fixes::Outlook;
use crate::analysis::{Clash, ClashKind, Conflict};
use crate::bnf::{Origin, Role, Site, graph};
use crate::report::{Place, Report, join};
use crate::resolve::notation::{Dot, Notation};
use crate::resolve::{ItemId, RuleId, Suffix, TerminalId};
use crate::rewrite::{MAX_PREFIXES, MAX_STEPS};

const MAX_TOKENS_LISTED: usize = 8;

/// Where a token comes to follow a decision.
struct Follower {
    /// The rules that end on the way there, innermost first.
    ended: Vec<RuleId>,
    /// From the step after which it comes, down to the token itself.
    from: Site,
    path: Vec<Site>,
}

impl Context<'_> {
    pub(super) fn clash(&self, conflict: &Conflict, clash: &Clash) -> Report {
        let rule = self.analysis.bnf.nonterminals[clash.nonterminal].rule;
        let mut by_interest =
            clash.tokens.iter().filter(|&token| token != TerminalId::END).chain(clash.tokens.iter());
        let token = clash.sequence.first().copied().or_else(|| by_interest.next());
        let following = token.filter(|_| clash.kind != ClashKind::FirstFirst);
        let example = self.reach(clash.nonterminal, following);
        let follower =
            example.as_ref().zip(following).and_then(|(example, token)| self.follower(example, token));

        let mut rows = Vec::new();
        if let Some(example) = &example {
            let after = if clash.sequence.is_empty() { token.as_slice() } else { &clash.sequence };
            rows.push(("input:", self.input(&example.input, after)));
        }
        let tokens = [clash.kind != ClashKind::BothEmpty, clash.kind == ClashKind::FirstFirst]
            .map(|takes| token.filter(|_| takes));
        let mut readings = [0, 1].map(|side| self.reading(rule, clash, side, tokens[side], usize::MAX));
        // Two calls of one rule look the same all the way down.
        if readings[0] == readings[1] {
            readings = [0, 1].map(|side| self.reading(rule, clash, side, tokens[side], 1));
        }
        let then = follower
            .as_ref()
            .filter(|_| clash.kind == ClashKind::FirstFollow)
            .map(|follower| self.continuation(follower));
        let then = then.filter(|then| *then != readings[1]);
        rows.extend(["either:", "or:"].into_iter().zip(readings));
        rows.extend(then.map(|then| ("then:", then)));
        let mut message = format!("{}\n\n", self.headline(rule, clash));
        message.extend(rows.iter().map(|(label, text)| format!("  {label:<7} {text}\n")));

        let ambiguous = example.as_ref().and_then(|example| self.ambiguous_input(clash, example));
        if let Some(input) = &ambiguous {
            let input =
                if input.is_empty() { "the empty input".into() } else { self.tokens(input).join(" ") };
            message += &format!("\nnote: the grammar is ambiguous: both readings fit {input}");
        }
        if let Some((limit, _)) =
            self.analysis.bnf.nonterminals[clash.nonterminal].lookahead.filter(|_| !clash.sequence.is_empty())
        {
            message += &format!(
                "\nnote: `#[lookahead({limit})]` is not enough: both can begin with {}",
                self.tokens(&clash.sequence).join(" ")
            );
        }
        if clash.factoring_is_endless {
            message += &format!(
                "\nnote: factoring these would not end; it stops at {MAX_PREFIXES} common prefixes, at {MAX_STEPS} steps in an alternative, or when the alternatives multiply"
            );
        }
        let starves = follower.as_ref().is_some_and(|follower| self.greed_would_starve(clash, follower));
        let mut report = Report::error(self.place(clash.origins[1]), message);
        for (index, advice) in self.advice(conflict, clash, ambiguous.is_some(), starves).iter().enumerate() {
            report = report.help(if index == 0 { advice.clone() } else { format!("or {advice}") });
        }
        self.with_companion(report, clash, follower.as_ref(), token)
    }

    fn advice(
        &self,
        conflict: &Conflict,
        clash: &Clash,
        is_ambiguous: bool,
        greed_starves: bool,
    ) -> Vec<String> {
        if self.are_duplicates(clash) {
            return vec!["remove one of them".into()];
        }
        let mut fixes = self.fixes(conflict, Outlook { is_ambiguous, greed_starves });
        if fixes.is_empty() {
            let by_hand = match (clash.kind, clash.origins[0]) {
                (ClashKind::BothEmpty, Origin::Take(item)) => {
                    return vec![format!(
                        "`{}` can already be empty, so remove the `?`",
                        Notation::bare(self.grammar).atom(item)
                    )];
                }
                (ClashKind::BothEmpty, _) => return vec!["let only one of them be empty".into()],
                _ if is_ambiguous => "change the rules so that only one reading fits",
                _ => "rewrite the rules so that they differ sooner",
            };
            fixes.push(format!("neither factoring nor lookahead settles this; {by_hand}"));
            fixes.push("as a last resort, choose with a `#[when]` guard or with `#[backtrack]`".into());
        }
        fixes
    }

    fn are_duplicates(&self, clash: &Clash) -> bool {
        matches!(clash.origins, [Origin::Alternative(a), Origin::Alternative(b)] if a != b && self.grammar.alternatives_alike(a, b))
    }

    fn headline(&self, rule: RuleId, clash: &Clash) -> String {
        let name = self.name(rule);
        let mut tokens: Vec<String> = clash.tokens.iter().map(|token| self.token(token)).collect();
        if tokens.len() > MAX_TOKENS_LISTED {
            let more = tokens.split_off(MAX_TOKENS_LISTED - 1).len();
            tokens.push(format!("{more} more"));
        }
        let tokens = join(&tokens, "or");
        let on = if tokens.is_empty() { String::new() } else { format!(" on {tokens}") };
        let item = |item| Notation::bare(self.grammar).item(item);
        let is_operators = self.analysis.bnf.nonterminals[clash.nonterminal].role == Role::Operators;
        let count = if clash.others == 0 { "two".into() } else { (clash.others + 2).to_string() };
        let trouble = match (clash.kind, clash.origins) {
            _ if self.are_duplicates(clash) => format!("has duplicate alternatives, which clash{on}"),
            (ClashKind::FirstFirst, _) if is_operators => {
                format!("cannot choose between {count} operators{on}")
            }
            (ClashKind::FirstFirst, _) => format!("cannot choose between {count} alternatives{on}"),
            (ClashKind::BothEmpty, [Origin::Take(id), _]) => {
                format!("cannot tell whether `{}` is absent, or present and empty", item(id))
            }
            (ClashKind::BothEmpty, _) => {
                format!("has two alternatives that can both be empty, which clash{on}")
            }
            (ClashKind::FirstFollow, [_, Origin::Skip(id)]) => {
                let verb = if self.grammar.items[id].suffix == Some(Suffix::Optional) {
                    "begins"
                } else {
                    "continues"
                };
                format!("cannot tell whether {tokens} {verb} `{}` or comes after it", item(id))
            }
            (ClashKind::FirstFollow, _) => {
                format!("cannot tell whether {tokens} continues it or comes after it")
            }
        };
        let kind = if clash.kind == ClashKind::FirstFollow { "FIRST/FOLLOW" } else { "FIRST/FIRST" };
        format!("`{name}` {trouble} ({kind} conflict)")
    }

    pub(super) fn place(&self, origin: Origin) -> Place {
        match origin {
            Origin::Alternative(alternative) => self.grammar.alternatives[alternative].place,
            Origin::Take(item) | Origin::Skip(item) => self.grammar.items[item].place,
            Origin::Stop(rule) => self.grammar.rules[rule].name.place,
        }
    }

    fn with_companion(
        &self,
        report: Report,
        clash: &Clash,
        follower: Option<&Follower>,
        token: Option<TerminalId>,
    ) -> Report {
        let token = token.map(|token| self.token(token)).unwrap_or_default();
        let (place, text) = match clash.kind {
            _ if self.are_duplicates(clash) => {
                (Some(self.place(clash.origins[0])), "the alternative that it repeats".into())
            }
            ClashKind::FirstFirst => (
                Some(self.place(clash.origins[0])),
                format!("the other alternative that begins with {token}"),
            ),
            ClashKind::BothEmpty => {
                (Some(self.place(clash.origins[0])), "the other alternative that can be empty".into())
            }
            ClashKind::FirstFollow => {
                let item = follower.and_then(|follower| self.items(&follower.path).pop());
                (
                    item.map(|item| self.grammar.items[item].atom_place),
                    format!("the {token} that can follow it"),
                )
            }
        };
        let is_own = |place: &Place| place.order == report.place.order;
        match place.filter(|place| !is_own(place)) {
            Some(place) => report.also(place, text),
            None => report,
        }
    }

    fn items(&self, path: &[Site]) -> Vec<ItemId> {
        path.iter().filter_map(|&site| self.analysis.bnf.step(site).item).collect()
    }

    /// One side of the clash: the way to the token if it takes one, or else how it ends.
    fn reading(
        &self,
        rule: RuleId,
        clash: &Clash,
        side: usize,
        token: Option<TerminalId>,
        depth: usize,
    ) -> String {
        let start = Site::start(clash.nonterminal, clash.productions[side]);
        if let Some(token) = token {
            let path = self.descend(start, token);
            return self.chain(Some(rule), &path[..depth.min(path.len())]);
        }
        let (owner, dot) = match clash.origins[side] {
            Origin::Alternative(alternative) => {
                (self.grammar.alternatives[alternative].rule, Dot::End(alternative))
            }
            Origin::Take(item) => (self.grammar.items[item].rule, Dot::Before(item)),
            Origin::Skip(item) => (self.grammar.items[item].rule, Dot::After(item)),
            Origin::Stop(rule) => return format!("{} ends here", self.name(rule)),
        };
        self.dotted(&[rule, owner], dot)
    }

    /// `stmt → call → • ID "(" args ")"`.
    fn chain(&self, from: Option<RuleId>, path: &[Site]) -> String {
        let items = self.items(path);
        let rules: Vec<RuleId> =
            from.into_iter().chain(items.iter().map(|&item| self.grammar.items[item].rule)).collect();
        items.last().map_or_else(String::new, |&item| self.dotted(&rules, Dot::Before(item)))
    }

    fn dotted(&self, rules: &[RuleId], dot: Dot) -> String {
        let mut rules = rules.to_vec();
        rules.dedup();
        let mut words: Vec<String> = rules.iter().map(|&rule| self.name(rule).into()).collect();
        words.extend(rules.last().map(|&rule| Notation::dotted(self.grammar, rule, dot)));
        words.join(" → ")
    }

    fn follower(&self, example: &Example, token: TerminalId) -> Option<Follower> {
        let bnf = &self.analysis.bnf;
        let mut ended = Vec::new();
        for &call in example.calls.iter().rev() {
            let callee = &bnf.nonterminals[bnf.step(call).callee()?];
            ended.extend((callee.role == Role::Rule).then_some(callee.rule));
            let path = self.descend(call.next(), token);
            if !path.is_empty() {
                return Some(Follower { ended, from: call.next(), path });
            }
        }
        None
    }

    fn continuation(&self, follower: &Follower) -> String {
        let chain = self.chain(None, &follower.path);
        let names: Vec<String> = follower.ended.iter().map(|&rule| self.name(rule).into()).collect();
        match &names[..] {
            [] => chain,
            [only] => format!("after {only}, in {chain}"),
            _ => format!("after {}, in {chain}", names.join(", which ends ")),
        }
    }

    /// Whether a greedy loop would leave nothing for what has to come after it, as in `A* A`.
    fn greed_would_starve(&self, clash: &Clash, follower: &Follower) -> bool {
        let bnf = &self.analysis.bnf;
        let (needed, is_optional) = self.analysis.firsts.of_steps(bnf.rest(follower.from));
        let last_calls = |nonterminal: &crate::bnf::Nonterminal| {
            let last = |production: &crate::bnf::Production| {
                production.steps.iter().rfind(|step| !step.is_build())?.callee()
            };
            nonterminal.productions.iter().filter_map(last).collect()
        };
        let tails: graph::Graph = bnf.nonterminals.iter().map(last_calls).collect();
        let repeats = graph::reachable(&tails, tails[clash.nonterminal].iter().copied())[clash.nonterminal];
        repeats && !is_optional && needed.without(&clash.tokens).is_empty()
    }
}
