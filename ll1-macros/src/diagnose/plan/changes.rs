//! The attributes that a plan adds, and how they are put on a copy of the grammar.

use crate::analysis::{Analysis, Clash, Conflict};
use crate::bnf::{Bnf, Nonterminal, NonterminalId, Role};
use crate::report::{Order, Place};
use crate::resolve::{Grammar, ItemId, RuleId};
use crate::syntax::Sight;

/// For one rule, or for the header.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Attributes {
    pub left_recursive: bool,
    pub left_factor: bool,
    pub lookahead: Option<Sight>,
    pub greedy: bool,
    pub drops_backtrack: bool,
}

/// An added attribute has a rank of its own, past all tokens, by which an analysis says whether it had an effect.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    LeftRecursive,
    LeftFactor,
    Lookahead,
    Greedy,
    GreedyItem(ItemId),
}

impl Mark {
    pub(super) fn order(self, rule: RuleId) -> Order {
        let (kind, owner) = match self {
            Self::LeftRecursive => (0, rule.0),
            Self::LeftFactor => (1, rule.0),
            Self::Lookahead => (2, rule.0),
            Self::Greedy => (3, rule.0),
            Self::GreedyItem(item) => (4, item.0),
        };
        Order(usize::MAX - 5 * owner - kind)
    }

    pub(super) fn place(self, grammar: &Grammar, rule: RuleId) -> Place {
        Place { order: self.order(rule), ..grammar.rules[rule].name.place }
    }
}

impl Attributes {
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn with(self, other: Self) -> Self {
        Self {
            left_recursive: self.left_recursive || other.left_recursive,
            left_factor: self.left_factor || other.left_factor,
            lookahead: self.lookahead.max(other.lookahead),
            greedy: self.greedy || other.greedy,
            drops_backtrack: self.drops_backtrack || other.drops_backtrack,
        }
    }

    pub(super) fn put_on_rule(self, grammar: &mut Grammar, rule: RuleId) {
        let [left_recursive, left_factor, lookahead, greedy] =
            [Mark::LeftRecursive, Mark::LeftFactor, Mark::Lookahead, Mark::Greedy]
                .map(|it| it.place(grammar, rule));
        let old = &mut grammar.rules[rule].attributes;
        old.left_recursive = old.left_recursive.or(self.left_recursive.then_some(left_recursive));
        old.left_factor = old.left_factor.or(self.left_factor.then_some(left_factor));
        old.lookahead = self.lookahead.map(|sight| (sight, lookahead)).or(old.lookahead);
        old.greedy = old.greedy.or(self.greedy.then_some(greedy));
        old.backtrack = old.backtrack.filter(|_| !self.drops_backtrack);
    }

    pub(super) fn put_on_header(self, grammar: &mut Grammar) {
        let (place, old) = (grammar.name.place, &mut grammar.attributes);
        old.left_recursive = old.left_recursive.or(self.left_recursive.then_some(place));
        old.left_factor = old.left_factor.or(self.left_factor.then_some(place));
        old.lookahead = self.lookahead.map(|sight| (sight, place)).or(old.lookahead);
    }

    /// Those that a rule needs in place of a header, besides what it needs [beyond](Self::beyond) that.
    pub fn instead_of(self, header: Self) -> Self {
        let rest = self.beyond(header);
        let rest_is_enough = rest.lookahead == Some(Sight::Unbounded) && !rest.greedy;
        Self {
            left_recursive: self.left_recursive && !rest.left_recursive,
            left_factor: self.left_factor && !rest.left_factor && !rest_is_enough,
            lookahead: self.lookahead.filter(|_| rest.lookahead.is_none()),
            ..Self::default()
        }
    }

    /// Those that a rule still needs under a header.
    pub fn beyond(self, header: Self) -> Self {
        let looks_far = header.lookahead == Some(Sight::Unbounded);
        Self {
            left_recursive: self.left_recursive && !header.left_recursive,
            left_factor: self.left_factor && !header.left_factor && (self.greedy || !looks_far),
            lookahead: self.lookahead.filter(|_| self.lookahead > header.lookahead),
            ..self
        }
    }
}

/// Where `#[greedy]` has to stand, to cover a choice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GreedyTarget {
    Rule(RuleId),
    Item(ItemId),
}

impl GreedyTarget {
    /// `None` for a group under a suffix, since the attribute would belong to the suffix.
    pub fn of(grammar: &Grammar, nonterminal: &Nonterminal) -> Option<Self> {
        match nonterminal.item {
            Some(item) if nonterminal.role == Role::Group && grammar.items[item].suffix.is_some() => None,
            Some(item) => Some(Self::Item(item)),
            None => Some(Self::Rule(nonterminal.rule)),
        }
    }

    pub(super) fn put_on(self, grammar: &mut Grammar) {
        match self {
            Self::Rule(rule) => {
                Attributes { greedy: true, ..Attributes::default() }.put_on_rule(grammar, rule)
            }
            Self::Item(item) => {
                grammar.items[item].greedy =
                    Some(Mark::GreedyItem(item).place(grammar, grammar.items[item].rule));
            }
        }
    }

    /// In every instance of its rule.
    pub(super) fn covered(self, grammar: &Grammar, bnf: &Bnf) -> Vec<NonterminalId> {
        let is_same = |other: Self| match (self, other) {
            _ if self == other => true,
            (Self::Rule(a), Self::Rule(b)) => grammar.rules[a].is_sibling_of(&grammar.rules[b]),
            (Self::Item(a), Self::Item(b)) => {
                let [a, b] = [a, b].map(|item| &grammar.items[item]);
                grammar.rules[a.rule].is_instance() && a.place.order == b.place.order
            }
            _ => false,
        };
        bnf.nonterminals
            .ids()
            .filter(|&id| Self::of(grammar, &bnf.nonterminals[id]).is_some_and(is_same))
            .collect()
    }
}

/// With the copies of a clash that rewrites have made, each of which needs its fix.
pub(super) fn all_clashes(analysis: &Analysis) -> Vec<&Clash> {
    let conflicts = analysis.conflicts.iter().chain(&analysis.echoes);
    conflicts
        .filter_map(|conflict| if let Conflict::Clash(clash) = conflict { Some(clash) } else { None })
        .collect()
}

/// The rule that a conflict is in.
pub fn rule_of(grammar: &Grammar, analysis: &Analysis, conflict: &Conflict) -> RuleId {
    let nonterminals = &analysis.bnf.nonterminals;
    match *conflict {
        Conflict::Clash(ref clash) => nonterminals[clash.nonterminal].rule,
        Conflict::LeftRecursion(ref cycle) => nonterminals[cycle.members[0]].rule,
        Conflict::EmptyLoop(item) => grammar.items[item].rule,
        Conflict::NeverFinishes(ref rules) => rules[0],
        Conflict::NeverWins { loser: alternative, .. }
        | Conflict::BarredKeyword { keyword: alternative, .. } => grammar.alternatives[alternative].rule,
        Conflict::GuardUnderBacktracking { rule, .. } => rule,
    }
}
