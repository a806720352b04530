//! Tries fixes on a copy of the grammar, and keeps those that remove the conflict and add none.

use std::collections::HashSet;

use super::Context;
use super::by_hand::{self, Rewrite};
use crate::analysis::{Clash, ClashKind, Conflict, analyze};
use crate::bnf::Role;
use crate::report::join;
use crate::resolve::notation::Notation;
use crate::resolve::{Grammar, ItemId, RuleId};
use crate::rewrite::{Cycle, Obstacle};
use crate::syntax::MAX_LOOKAHEAD;

/// What is already known about a conflict, and rules some fixes out.
#[derive(Clone, Copy, Default)]
pub(super) struct Outlook {
    pub(super) is_ambiguous: bool,
    /// `#[greedy]` would leave nothing for what has to come next.
    pub(super) greed_starves: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Attribute {
    LeftFactor,
    LeftRecursive,
    Greedy,
    GreedyItem(ItemId),
    Lookahead(usize),
}

impl Attribute {
    fn spelling(self) -> String {
        match self {
            Self::LeftFactor => "`#[left_factor]`".into(),
            Self::LeftRecursive => "`#[left_recursive]`".into(),
            Self::Greedy | Self::GreedyItem(_) => "`#[greedy]`".into(),
            Self::Lookahead(tokens) => format!("`#[lookahead({tokens})]`"),
        }
    }

    /// False if it is there already.
    fn apply(self, grammar: &mut Grammar, rule: RuleId) -> bool {
        let place = grammar.rules[rule].name.place;
        let attributes = &mut grammar.rules[rule].attributes;
        match self {
            Self::LeftFactor => {
                attributes.left_factor.replace(place).or(grammar.attributes.left_factor).is_none()
            }
            Self::LeftRecursive => {
                attributes.left_recursive.replace(place).or(grammar.attributes.left_recursive).is_none()
            }
            Self::Greedy => attributes.greedy.replace(place).is_none(),
            Self::GreedyItem(item) => grammar.items[item].greedy.replace(place).is_none(),
            Self::Lookahead(tokens) => {
                attributes.lookahead.replace((tokens, place)).is_none_or(|(old, _)| old < tokens)
            }
        }
    }
}

impl Context<'_> {
    /// Each in words, the best first.
    pub(super) fn fixes(&self, conflict: &Conflict, outlook: Outlook) -> Vec<String> {
        let fixes = match conflict {
            Conflict::Clash(clash) => self.clash_fixes(conflict, clash, outlook),
            Conflict::LeftRecursion(cycle) => self.recursion_fixes(conflict, cycle),
            Conflict::EmptyLoop(item) => {
                vec![self.try_rewrite(conflict, by_hand::loop_without_option(self.grammar, *item))]
            }
            _ => Vec::new(),
        };
        fixes.into_iter().flatten().collect()
    }

    fn clash_fixes(&self, conflict: &Conflict, clash: &Clash, outlook: Outlook) -> Vec<Option<String>> {
        let nonterminal = &self.analysis.bnf.nonterminals[clash.nonterminal];
        let (grammar, rule) = (self.grammar, nonterminal.rule);
        let attributes = |attributes: &[Attribute]| self.try_attributes(conflict, rule, attributes);
        let lookahead = || {
            (2..=MAX_LOOKAHEAD)
                .filter(|_| !outlook.is_ambiguous)
                .find_map(|tokens| attributes(&[Attribute::Lookahead(tokens)]))
        };
        match clash.kind {
            ClashKind::FirstFirst => {
                let (factored, lookahead) = (
                    if outlook.is_ambiguous { None } else { attributes(&[Attribute::LeftFactor]) },
                    lookahead(),
                );
                let by_hand = factored
                    .as_ref()
                    .and_then(|_| self.try_rewrite(conflict, by_hand::factored(grammar, clash.origins)));
                let both = if factored.is_none() {
                    attributes(&[Attribute::LeftFactor, Attribute::Greedy])
                } else {
                    None
                };
                vec![factored, lookahead, both, by_hand]
            }
            ClashKind::FirstFollow => {
                let item = nonterminal.item.filter(|_| nonterminal.role != Role::Group);
                let trailing =
                    item.and_then(|item| self.try_rewrite(conflict, by_hand::trailing(grammar, item)));
                let levels = if matches!(nonterminal.role, Role::After(_)) {
                    self.try_rewrite(conflict, by_hand::precedence(grammar, rule))
                } else {
                    None
                };
                let wants_greed = !outlook.greed_starves && trailing.is_none() && levels.is_none();
                let greedy = if wants_greed {
                    attributes(&[item.map_or(Attribute::Greedy, Attribute::GreedyItem)])
                } else {
                    None
                };
                vec![trailing, levels, lookahead(), greedy]
            }
            ClashKind::BothEmpty => vec![
                nonterminal
                    .item
                    .and_then(|item| self.try_rewrite(conflict, by_hand::loop_without_option(grammar, item))),
            ],
        }
    }

    fn recursion_fixes(&self, conflict: &Conflict, cycle: &Cycle) -> Vec<Option<String>> {
        use Attribute::{Greedy, LeftFactor, LeftRecursive, Lookahead};
        let rule = self.analysis.bnf.nonterminals[cycle.members[0]].rule;
        let levels = self.try_rewrite(conflict, by_hand::precedence(self.grammar, rule));
        if levels.is_some() || cycle.obstacle != Obstacle::NotAsked {
            return vec![levels];
        }
        let companions: [&[Attribute]; 7] = [
            &[],
            &[LeftFactor],
            &[Lookahead(2)],
            &[Lookahead(3)],
            &[Lookahead(4)],
            &[Greedy],
            &[LeftFactor, Greedy],
        ];
        let attributes = companions
            .iter()
            .find_map(|more| self.try_attributes(conflict, rule, &[&[LeftRecursive], *more].concat()));
        vec![attributes, self.try_rewrite(conflict, by_hand::as_loop(self.grammar, rule))]
    }

    fn try_attributes(&self, conflict: &Conflict, rule: RuleId, attributes: &[Attribute]) -> Option<String> {
        let mut grammar = self.grammar.clone();
        if !attributes.iter().all(|attribute| attribute.apply(&mut grammar, rule))
            || !self.is_cured(conflict, &grammar)
        {
            return None;
        }
        let spellings: Vec<String> = attributes.iter().map(|attribute| attribute.spelling()).collect();
        let target = match attributes {
            [Attribute::GreedyItem(item)] => format!("before `{}`", Notation::bare(self.grammar).item(*item)),
            _ => format!("to `{}`", self.name(rule)),
        };
        let remark = match attributes {
            [Attribute::Lookahead(2)] => ": the next token tells them apart".into(),
            [Attribute::Lookahead(tokens)] => format!(": {tokens} tokens tell them apart"),
            [.., Attribute::Greedy | Attribute::GreedyItem(_)] => {
                ", to take the token whenever possible; input that fits only the other reading is then refused"
                    .into()
            }
            _ => String::new(),
        };
        if matches!(attributes, [Attribute::Lookahead(_)])
            && self.grammar.rules[rule].attributes.lookahead.is_some()
        {
            return Some(format!("raise it to {}{remark}", spellings[0]));
        }
        Some(format!("add {} {target}{remark}", join(&spellings, "and")))
    }

    fn try_rewrite(&self, conflict: &Conflict, rewrite: Option<Rewrite>) -> Option<String> {
        let Rewrite { grammar, rule, advice } =
            rewrite.filter(|rewrite| self.is_cured(conflict, &rewrite.grammar))?;
        let text = Notation::source(&grammar).rule(rule);
        Some(format!("{advice}:\n    {}", text.replace('\n', "\n    ")))
    }

    fn is_cured(&self, conflict: &Conflict, grammar: &Grammar) -> bool {
        let mut allowed: HashSet<_> = self.analysis.conflicts.iter().map(Conflict::cause).collect();
        allowed.remove(&conflict.cause());
        analyze(grammar).conflicts.iter().all(|conflict| allowed.contains(&conflict.cause()))
    }
}
