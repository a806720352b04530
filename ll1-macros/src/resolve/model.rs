//! The grammar as written, with every name resolved. It is cheap to copy, so a fix can be tried on it.

use std::rc::Rc;

use proc_macro2::{Group, Ident};

use super::ids::{AlternativeId, ItemId, NodeId, RuleId, TerminalId};
pub use super::lexicon::*;
use crate::ids::IdVec;
use crate::report::Place;
pub use crate::syntax::ast::{Fixity, Name, RuleType, Rust, Suffix};
use crate::syntax::{GrammarAttributes, RuleAttributes};

#[derive(Clone)]
pub struct Grammar {
    pub name: Name,
    pub attributes: GrammarAttributes,
    pub lexicon: Rc<Lexicon>,
    pub rules: IdVec<RuleId, Rule>,
    pub alternatives: IdVec<AlternativeId, Alternative>,
    pub items: IdVec<ItemId, Item>,
    /// `None` for `Error`.
    pub nodes: Rc<IdVec<NodeId, Option<Name>>>,
    /// The grammar before its rules with parameters were given their arguments, unless that has changed nothing.
    pub generic: Option<Rc<Grammar>>,
}

#[derive(Clone)]
pub struct Rule {
    pub name: Name,
    /// What messages call it: its name, with any parameters or arguments.
    pub title: Rc<str>,
    pub making: Making,
    pub parameters: Vec<Name>,
    pub attributes: RuleAttributes,
    pub is_public: bool,
    pub node: NodeId,
    pub ty: RuleType,
    pub types: Types,
    pub body: Body,
}

/// How a rule has come to be.
#[derive(Clone)]
pub enum Making {
    Declared,
    /// It is a rule with parameters, which has been given arguments.
    Instance {
        /// The title with the code that is in its arguments.
        source: Rc<str>,
        first_use: Place,
    },
    /// It is `R*`, for the `#[stream]` on `R`.
    Stream(RuleId),
}

/// What each parameter means in the Rust of an instance.
pub type Types = Rc<[(Rc<str>, ValueType)]>;

#[derive(Clone)]
pub enum ValueType {
    Text,
    Never,
    /// Only an action tells it.
    Inferred,
    Optional(Rc<ValueType>),
    List(Rc<ValueType>),
    Written(RuleType, Types),
}

#[derive(Clone)]
pub enum Body {
    Choice(Vec<AlternativeId>),
    /// The loosest first.
    Precedence(Vec<WrittenLevel>),
}

#[derive(Clone)]
pub struct WrittenLevel {
    pub fixity: Fixity,
    pub name: Option<Name>,
    pub alternatives: Vec<AlternativeId>,
}

#[derive(Clone)]
pub struct Alternative {
    pub rule: RuleId,
    /// False inside a group.
    pub is_outermost: bool,
    pub items: Vec<ItemId>,
    /// Each `name:@`, with the number of items before it.
    pub spans: Vec<(Ident, usize)>,
    pub guard: Option<Rust>,
    pub action: Option<Rc<Group>>,
    pub node: Option<NodeId>,
    /// Those of the instance in which it is written. For a part of an argument, that is not its `rule`.
    pub types: Types,
    pub place: Place,
}

#[derive(Clone)]
pub struct Item {
    pub rule: RuleId,
    pub binding: Option<Ident>,
    pub atom: Atom,
    /// The atom as it is written, if it has been given arguments since.
    pub spelling: Option<Rc<str>>,
    pub suffix: Option<Suffix<ItemId>>,
    pub greedy: Option<Place>,
    pub place: Place,
    pub atom_place: Place,
}

#[derive(Clone)]
pub enum Atom {
    Token(TerminalId),
    Rule(RuleId),
    /// `rule::level`, by the level's place in the rule's block.
    Level(RuleId, usize),
    Group(Vec<AlternativeId>),
    /// `~x`, with the tokens of `x` as they are written.
    AnyBut(Vec<TerminalId>),
    /// It matches no input. Outside the generic grammar it is only ever optional, or a separator.
    Never(ValueType),
    /// Only the generic grammar has these.
    Open(Open),
}

/// An atom that means nothing until arguments have been put in. Parameters are given by their places in the list.
#[derive(Clone)]
pub enum Open {
    Parameter(usize),
    Use { rule: RuleId, arguments: Vec<ItemId>, level: Option<usize> },
    AnyBut(Vec<TerminalId>, Vec<usize>),
}

impl Rule {
    pub fn is_instance(&self) -> bool {
        matches!(self.making, Making::Instance { .. })
    }

    /// Whether both come from one declaration, and so have the same attributes.
    pub fn is_sibling_of(&self, other: &Self) -> bool {
        self.name.place.order == other.name.place.order
    }
}

impl Body {
    pub fn alternatives(&self) -> Vec<AlternativeId> {
        match self {
            Self::Choice(alternatives) => alternatives.clone(),
            Self::Precedence(levels) => levels.iter().flat_map(|level| level.alternatives.clone()).collect(),
        }
    }

    pub fn map(&self, mut change: impl FnMut(&[AlternativeId]) -> Vec<AlternativeId>) -> Self {
        match self {
            Self::Choice(alternatives) => Self::Choice(change(alternatives)),
            Self::Precedence(levels) => {
                let level = |old: &WrittenLevel| WrittenLevel {
                    alternatives: change(&old.alternatives),
                    ..old.clone()
                };
                Self::Precedence(levels.iter().map(level).collect())
            }
        }
    }

    pub fn levels(&self) -> &[WrittenLevel] {
        match self {
            Self::Choice(_) => &[],
            Self::Precedence(levels) => levels,
        }
    }
}

impl WrittenLevel {
    /// What stands before its `=`.
    pub fn heading(&self) -> String {
        let keyword = self.fixity.keyword();
        self.name.as_ref().map_or_else(|| keyword.into(), |name| format!("{keyword} {}", name.text))
    }
}

impl Item {
    pub fn plain(rule: RuleId, atom: Atom, place: Place) -> Self {
        Self {
            rule,
            binding: None,
            atom,
            spelling: None,
            suffix: None,
            greedy: None,
            place,
            atom_place: place,
        }
    }

    /// Whether its value is a list.
    pub fn is_repeated(&self) -> bool {
        matches!(self.suffix, Some(Suffix::Repeated { .. } | Suffix::Separated { .. }))
    }

    pub fn separator(&self) -> Option<ItemId> {
        if let Some(Suffix::Separated { separator, .. }) = self.suffix { Some(separator) } else { None }
    }

    pub fn is_plain_call_of(&self, rule: RuleId) -> bool {
        self.suffix.is_none() && matches!(self.atom, Atom::Rule(callee) if callee == rule)
    }
}

impl Alternative {
    /// One with nothing but its items.
    pub fn plain(rule: RuleId, items: Vec<ItemId>, place: Place) -> Self {
        let (spans, guard, action, node, types) = Default::default();
        Self { rule, is_outermost: true, items, spans, guard, action, node, types, place }
    }
}

impl Grammar {
    /// With each rule once, as it is declared.
    pub fn as_declared(&self) -> &Self {
        self.generic.as_deref().unwrap_or(self)
    }

    pub(super) fn without_rules(&self) -> Self {
        let Self { name, attributes, lexicon, nodes, .. } = self;
        let (rules, alternatives, items, generic) = Default::default();
        let (name, attributes, lexicon, nodes) =
            (name.clone(), attributes.clone(), lexicon.clone(), nodes.clone());
        Self { name, attributes, lexicon, rules, alternatives, items, nodes, generic }
    }

    /// The alternatives of each group, and of each rule that has no levels.
    pub fn choices(&self) -> impl Iterator<Item = &[AlternativeId]> {
        let rules = self.rules.iter().filter_map(|rule| match &rule.body {
            Body::Choice(choice) => Some(&choice[..]),
            Body::Precedence(_) => None,
        });
        rules.chain(self.items.iter().filter_map(|item| match &item.atom {
            Atom::Group(choice) => Some(&choice[..]),
            _ => None,
        }))
    }

    /// Whether an alternative is just `()`.
    pub fn is_nothing(&self, id: AlternativeId) -> bool {
        self.alternatives[id].items.iter().all(|&item| match &self.items[item] {
            Item { atom: Atom::Group(group), suffix: None, .. } => {
                group.iter().all(|&inner| self.is_nothing(inner))
            }
            _ => false,
        })
    }

    /// Whether two items match the same input in the same way, leaving names and actions aside.
    pub fn items_alike(&self, a: ItemId, b: ItemId) -> bool {
        let (a, b) = (&self.items[a], &self.items[b]);
        let suffixes = match (a.suffix, b.suffix) {
            (
                Some(Suffix::Separated { at_least_one, separator, trailing }),
                Some(Suffix::Separated {
                    at_least_one: other_least,
                    separator: other,
                    trailing: other_trailing,
                }),
            ) => {
                (at_least_one, trailing) == (other_least, other_trailing)
                    && self.items_alike(separator, other)
            }
            (a, b) => a == b,
        };
        suffixes && a.greedy.is_some() == b.greedy.is_some() && self.atoms_alike(&a.atom, &b.atom)
    }

    pub fn atoms_alike(&self, a: &Atom, b: &Atom) -> bool {
        match (a, b) {
            (Atom::Token(a), Atom::Token(b)) => a == b,
            (Atom::Rule(a), Atom::Rule(b)) => a == b,
            (Atom::Level(a, level), Atom::Level(b, other)) => (a, level) == (b, other),
            (Atom::AnyBut(a), Atom::AnyBut(b)) => a == b,
            (Atom::Never(_), Atom::Never(_)) => true,
            (Atom::Group(a), Atom::Group(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| self.alternatives_alike(a, b))
            }
            _ => false,
        }
    }

    pub fn alternatives_alike(&self, a: AlternativeId, b: AlternativeId) -> bool {
        let (left, right) = (&self.alternatives[a], &self.alternatives[b]);
        let lengths = [left.items.len(), right.items.len()];
        left.guard.is_none() && right.guard.is_none() && lengths == [self.common_prefix(a, b); 2]
    }

    /// How many items two alternatives begin alike with.
    pub fn common_prefix(&self, a: AlternativeId, b: AlternativeId) -> usize {
        let pairs = self.alternatives[a].items.iter().zip(&self.alternatives[b].items);
        pairs.take_while(|&(&a, &b)| self.items_alike(a, b)).count()
    }

    /// Whether an action or a guard is written inside the item.
    pub fn holds_code(&self, item: ItemId) -> bool {
        let item = &self.items[item];
        let in_separator =
            matches!(item.suffix, Some(Suffix::Separated { separator, .. }) if self.holds_code(separator));
        in_separator
            || matches!(&item.atom, Atom::Group(group) if group.iter().any(|&inner| self.alternative_holds_code(inner)))
    }

    pub fn alternative_holds_code(&self, alternative: AlternativeId) -> bool {
        let alternative = &self.alternatives[alternative];
        alternative.action.is_some()
            || alternative.guard.is_some()
            || alternative.items.iter().any(|&item| self.holds_code(item))
    }
}
