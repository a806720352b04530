//! Tries fixes on a copy of the grammar, and keeps those that remove the conflict and add none.

use ll1_format::MAX_LOOKAHEAD;

use super::by_hand::{self, Rewrite};
use super::context::Context;
use super::example::Follower;
use crate::analysis::{Analysis, Clash, ClashKind, Conflict, analyze};
use crate::bnf::{Nonterminal, Production, Role, graph};
use crate::report::join;
use crate::resolve::notation::Notation;
use crate::resolve::{Body, Grammar, ItemId, RuleId};
use crate::rewrite::{Cycle, Obstacle};
use crate::syntax::Sight;

/// Each trial analyses the whole grammar, and an editor expands it again at every key.
const MAX_CONFLICTS_TRIED: usize = 50;

const GREED: &str =
    ", to take the token whenever possible; input that fits only the other reading is then refused";

/// What is already known about a conflict, and rules some fixes out.
#[derive(Clone, Copy, Default)]
pub(super) struct Outlook {
    pub(super) is_ambiguous: bool,
    /// `#[greedy]` would leave nothing for what has to come next.
    pub(super) greed_starves: bool,
    /// An operator can also come after an operand in the middle of another, as `and` does in `between`.
    pub(super) is_inner_operand: bool,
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

    fn is_on(self, grammar: &Grammar, rule: RuleId) -> bool {
        let attributes = &grammar.rules[rule].attributes;
        match self {
            Self::LeftFactor => attributes.left_factor.or(grammar.attributes.left_factor).is_some(),
            Self::LeftRecursive => attributes.left_recursive.or(grammar.attributes.left_recursive).is_some(),
            Self::Greedy => attributes.greedy.is_some(),
            Self::GreedyItem(item) => grammar.items[item].greedy.is_some(),
            Self::Lookahead(tokens) => {
                attributes.lookahead.is_some_and(|(old, _)| old >= Sight::Tokens(tokens))
            }
        }
    }

    fn apply(self, grammar: &mut Grammar, rule: RuleId) {
        let place = grammar.rules[rule].name.place;
        let attributes = &mut grammar.rules[rule].attributes;
        match self {
            Self::LeftFactor => attributes.left_factor = Some(place),
            Self::LeftRecursive => attributes.left_recursive = Some(place),
            Self::Greedy => attributes.greedy = Some(place),
            Self::GreedyItem(item) => grammar.items[item].greedy = Some(place),
            Self::Lookahead(tokens) => attributes.lookahead = Some((Sight::Tokens(tokens), place)),
        }
    }
}

impl Context<'_> {
    /// Each in words, the best first.
    pub(super) fn fixes(&self, conflict: &Conflict, outlook: Outlook) -> Vec<String> {
        let mut tried = self.analysis.conflicts.iter().take(MAX_CONFLICTS_TRIED);
        if !tried.any(|other| other.cause() == conflict.cause()) {
            return vec![format!(
                "fixes are worked out for {MAX_CONFLICTS_TRIED} conflicts in one build; mend some of those first"
            )];
        }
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
                    self.levels(conflict, rule)
                } else {
                    None
                };
                let wants_greed = !outlook.greed_starves && trailing.is_none() && levels.is_none();
                let greedy = match nonterminal.item {
                    _ if !wants_greed => None,
                    Some(group) if item.is_none() => self.greedy_group(conflict, group),
                    _ => attributes(&[item.map_or(Attribute::Greedy, Attribute::GreedyItem)]),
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
        let levels = self.levels(conflict, rule);
        if levels.is_some() || cycle.obstacle != Obstacle::NotAsked {
            return vec![levels];
        }
        let with =
            |more: &[Attribute]| self.try_attributes(conflict, rule, &[&[LeftRecursive], more].concat());
        let attributes = with(&[])
            .or_else(|| with(&[LeftFactor]))
            .or_else(|| (2..=MAX_LOOKAHEAD).find_map(|tokens| with(&[Lookahead(tokens)])))
            .or_else(|| with(&[Greedy]))
            .or_else(|| with(&[LeftFactor, Greedy]));
        vec![attributes, self.try_rewrite(conflict, by_hand::as_loop(self.grammar, rule))]
    }

    /// Given whenever the rule has infix operators, since `#[greedy]` would group them all to the right.
    fn levels(&self, conflict: &Conflict, rule: RuleId) -> Option<String> {
        let rewrite = by_hand::precedence(self.grammar, rule)?;
        let is_cured_with = |attribute: Option<Attribute>| {
            let mut grammar = rewrite.grammar.clone();
            attribute.into_iter().for_each(|attribute| attribute.apply(&mut grammar, rule));
            self.is_cured(conflict, &analyze(&grammar))
        };
        let rest = match [None, Some(Attribute::LeftFactor), Some(Attribute::Lookahead(2))]
            .into_iter()
            .find(|&more| is_cured_with(more))
        {
            Some(None) => String::new(),
            Some(Some(attribute)) => format!("\n  and add {} to it", attribute.spelling()),
            None => "\n  this leaves another conflict, which the next build shows".into(),
        };
        Some(rewrite.words() + &rest)
    }

    /// A group takes no `#[greedy]` of its own, so it has to become an option or a rule.
    fn greedy_group(&self, conflict: &Conflict, group: ItemId) -> Option<String> {
        self.try_rewrite(conflict, by_hand::greedy_option(self.grammar, group)).or_else(|| {
            let item = &self.grammar.items[group];
            let trial = self.trial(item.rule, &[Attribute::GreedyItem(group)]);
            (item.suffix.is_none() && self.is_cured(conflict, &trial)).then(|| {
                let group = Notation::bare(self.grammar).item(group);
                format!("move `{group}` to a rule of its own with `#[greedy]`{GREED}")
            })
        })
    }

    /// A step forward, where no fix has passed.
    pub(super) fn partial_fix(&self, conflict: &Conflict, clash: &Clash) -> Option<String> {
        let (rule, cause) = (self.analysis.bnf.nonterminals[clash.nonterminal].rule, conflict.cause());
        let attributes =
            [Attribute::LeftFactor].into_iter().chain((2..=MAX_LOOKAHEAD).map(Attribute::Lookahead));
        for attribute in attributes.filter(|attribute| !attribute.is_on(self.grammar, rule)) {
            let trial = self.trial(rule, &[attribute]);
            if trial.postponed.contains(&cause) {
                return Some(
                    "mend the left recursion first; until then, `#[lookahead]` cannot be checked here".into(),
                );
            }
            if clash.others > 0 && trial.causes().all(|other| other != cause) {
                let (attribute, name) = (attribute.spelling(), self.name(rule));
                return Some(format!(
                    "{attribute} on `{name}` leaves another conflict among these, which it will then show"
                ));
            }
        }
        None
    }

    pub(super) fn backtracking_fix(&self, conflict: &Conflict, clash: &Clash) -> Option<String> {
        let (mut grammar, id) =
            (self.grammar.clone(), self.analysis.bnf.nonterminals[clash.nonterminal].rule);
        let rule = &mut grammar.rules[id];
        (rule.attributes.backtrack, rule.attributes.lookahead) = (Some(rule.name.place), None);
        (matches!(rule.body, Body::Choice(_)) && self.is_cured(conflict, &analyze(&grammar))).then(|| {
            format!(
                "put `#[backtrack]` on `{}` in place of `#[lookahead]`: each alternative then cuts the text for itself, and the first that matches wins",
                self.name(id)
            )
        })
    }

    /// Whether a greedy loop would leave nothing for what has to come after it, as in `A* A`.
    pub(super) fn greed_would_starve(&self, clash: &Clash, follower: &Follower) -> bool {
        let bnf = &self.analysis.bnf;
        let (needed, is_optional) = self.analysis.firsts.of_steps(bnf.rest(follower.from));
        let last_calls = |nonterminal: &Nonterminal| {
            let last =
                |production: &Production| production.steps.iter().rfind(|step| !step.is_build())?.callee();
            nonterminal.productions.iter().filter_map(last).collect()
        };
        let tails: graph::Graph = bnf.nonterminals.iter().map(last_calls).collect();
        let repeats = graph::reachable(&tails, tails[clash.nonterminal].iter().copied())[clash.nonterminal];
        repeats && !is_optional && needed.without(&clash.tokens).is_empty()
    }

    fn trial(&self, rule: RuleId, attributes: &[Attribute]) -> Analysis {
        let mut grammar = self.grammar.clone();
        attributes.iter().for_each(|attribute| attribute.apply(&mut grammar, rule));
        analyze(&grammar)
    }

    fn try_attributes(&self, conflict: &Conflict, rule: RuleId, attributes: &[Attribute]) -> Option<String> {
        let mut attributes = attributes.to_vec();
        attributes.retain(|attribute| !attribute.is_on(self.grammar, rule));
        let attributes = &attributes[..];
        if attributes.is_empty() || !self.is_cured(conflict, &self.trial(rule, attributes)) {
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
            [.., Attribute::Greedy | Attribute::GreedyItem(_)] => GREED.into(),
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
        rewrite
            .filter(|rewrite| self.is_cured(conflict, &analyze(&rewrite.grammar)))
            .map(|rewrite| rewrite.words())
    }

    fn is_cured(&self, conflict: &Conflict, trial: &Analysis) -> bool {
        trial.causes().all(|cause| cause != conflict.cause() && self.causes.contains(&cause))
    }
}
