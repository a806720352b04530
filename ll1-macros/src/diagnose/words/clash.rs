//! The words of FIRST/FIRST and FIRST/FOLLOW conflicts.

use super::context::{Context, row};
use crate::analysis::{Clash, ClashKind, Shortfall};
use crate::bnf::{Origin, Role, Site};
use crate::diagnose::search::Follower;
use crate::report::{Place, Report, join};
use crate::resolve::notation::{Dot, Notation};
use crate::resolve::{RuleId, Suffix, TerminalId};
use crate::rewrite::{MAX_PREFIXES, MAX_STEPS};

const MAX_TOKENS_LISTED: usize = 8;

/// How far a reading goes into the rules that it calls.
#[derive(Clone, Copy)]
pub(super) enum Detail {
    DownToTheToken,
    FirstCall,
}

impl Context<'_> {
    /// `ambiguous` is an input that fits both readings.
    pub(super) fn clash(&self, clash: &Clash, ambiguous: Option<&[TerminalId]>, fixes: &[String]) -> Report {
        let rule = self.analysis.bnf.nonterminals[clash.nonterminal].rule;
        let token = self.routes.token_to_show(clash);
        let following = token.filter(|_| clash.kind != ClashKind::FirstFirst);
        let example = self.routes.reach(clash.nonterminal, following);
        let follower =
            example.as_ref().zip(following).and_then(|(example, token)| self.routes.follower(example, token));

        let mut message = format!("{}\n\n", self.headline(rule, clash));
        if let Some(example) = &example {
            let after = if clash.sequence.is_empty() { token.as_slice() } else { &clash.sequence };
            message += &row("input:", &self.input(&example.input, after));
        }
        let [either, or] = self.readings(clash, token, Detail::DownToTheToken);
        let then = follower
            .as_ref()
            .filter(|_| clash.kind == ClashKind::FirstFollow)
            .map(|follower| self.continuation(follower));
        message += &(row("either:", &either) + &row("or:", &or));
        message.extend(then.filter(|then| *then != or).map(|then| row("then:", &then)));
        if let Some(input) = ambiguous {
            message +=
                &format!("\nnote: the grammar is ambiguous: both readings fit {}", self.whole_input(input));
        }
        message.extend(follower.as_ref().and_then(|follower| self.stream_note(follower)));
        message.extend(self.shortfall(clash).map(|note| format!("\nnote: {note}")));
        if clash.factoring_is_endless {
            message += &format!(
                "\nnote: factoring these would not end; it stops at {MAX_PREFIXES} common prefixes, at {MAX_STEPS} steps in an alternative, or when the alternatives multiply"
            );
        }
        let report = Report::error(self.place(clash.origins[1]), message).helps(fixes);
        let report = self.with_companion(report, clash, follower.as_ref(), token);
        token.into_iter().fold(report, |report, token| self.with_other_parts(report, clash, token))
    }

    /// The two sides of a clash on a token.
    pub(super) fn readings(&self, clash: &Clash, token: Option<TerminalId>, detail: Detail) -> [String; 2] {
        let rule = self.analysis.bnf.nonterminals[clash.nonterminal].rule;
        let tokens = [clash.kind != ClashKind::BothEmpty, clash.kind == ClashKind::FirstFirst]
            .map(|takes| token.filter(|_| takes));
        let with = |detail| [0, 1].map(|side| self.reading(rule, clash, side, tokens[side], detail));
        // Two calls of one rule look the same all the way down.
        Some(with(detail)).filter(|[a, b]| a != b).unwrap_or_else(|| with(Detail::FirstCall))
    }

    /// Why the lookahead that the choice has is of no use.
    fn shortfall(&self, clash: &Clash) -> Option<String> {
        let (limit, _) = self.analysis.bnf.nonterminals[clash.nonterminal].lookahead?;
        let sequence = self.tokens(&clash.sequence).join(" ");
        let trouble = match clash.shortfall? {
            Shortfall::Tokens => format!("is not enough: both can begin with {sequence}"),
            Shortfall::Work => format!("gave up after {sequence}: there are too many ways to go on"),
            Shortfall::Cut { winner, loser } => {
                let other = match self.grammar.lexicon.is_trivia(loser) {
                    true => "skip that text".into(),
                    false => format!("take {}", self.token(loser)),
                };
                format!(
                    "cannot choose, since the readings cut the text differently: after {sequence}, one takes the contextual {} where the other would {other}",
                    self.token(winner)
                )
            }
            Shortfall::LeftRecursion => return None,
        };
        Some(format!("`#[lookahead({limit})]` {trouble}"))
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
        let nonterminal = &self.analysis.bnf.nonterminals[clash.nonterminal];
        let is_operators = nonterminal.role == Role::Operators;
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
            (ClashKind::FirstFollow, _) => match nonterminal.item.filter(|_| nonterminal.role == Role::Group)
            {
                Some(id) => format!("cannot tell whether {tokens} begins `{}` or comes after it", item(id)),
                None => format!("cannot tell whether {tokens} continues it or comes after it"),
            },
        };
        let kind = if clash.kind == ClashKind::FirstFollow { "FIRST/FOLLOW" } else { "FIRST/FIRST" };
        format!("`{name}` {trouble} ({kind} conflict)")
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

    /// One side of the clash: the way to the token if it takes one, or else how it ends.
    fn reading(
        &self,
        rule: RuleId,
        clash: &Clash,
        side: usize,
        token: Option<TerminalId>,
        detail: Detail,
    ) -> String {
        let start = Site::start(clash.nonterminal, clash.productions[side]);
        if let Some(token) = token {
            let mut path = self.routes.descend(start, token);
            if let Detail::FirstCall = detail {
                let bnf = &self.analysis.bnf;
                let is_rule = |callee| matches!(bnf.nonterminals[callee].role, Role::Rule);
                let call = path.iter().position(|&site| bnf.step(site).callee().is_some_and(is_rule));
                path.truncate(call.map_or(path.len(), |index| index + 1));
            }
            return self.chain(Some(rule), &path);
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

    fn continuation(&self, follower: &Follower) -> String {
        let chain = self.chain(None, &follower.path);
        let names: Vec<String> = follower.ended.iter().map(|&rule| self.name(rule).into()).collect();
        match &names[..] {
            [] => chain,
            [only] => format!("after {only}, in {chain}"),
            _ => format!("after {}, in {chain}", names.join(", which ends ")),
        }
    }
}
