//! A grammar as written. It shares nothing with the library's model, which sees only its text.

mod extras;
pub mod family;
pub mod far;
pub mod overlapping;
mod parting;
mod parts;
pub mod pipeline;
pub mod plain;
pub mod print;
pub mod random;
pub mod sample;
pub mod sentences;
pub mod sources;
mod token;
mod views;
pub mod vocabulary;

use std::sync::Arc;

pub use token::{Token, Tokens};
use vocabulary::Vocabulary;

/// The rules are called `r0`, `r1` and so on. Parsing starts at `r0`.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub header: Header,
    pub rules: Vec<Rule>,
    pub vocabulary: Arc<Vocabulary>,
    pub has_soft_keyword: bool,
    /// Whether it has a long rule besides, which keeps the macro from tuning it.
    pub is_large: bool,
}

/// The attributes that apply to every rule.
#[derive(Clone, Copy, Debug, Default)]
pub struct Header {
    pub left_recursive: bool,
    pub left_factor: bool,
    pub lookahead: Option<Sight>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sight {
    Tokens(usize),
    Unbounded,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub alternatives: Vec<Alternative>,
    pub is_public: bool,
    pub is_inline: bool,
    pub recovers: bool,
    pub left_recursive: bool,
    pub left_factor: bool,
    pub greedy: bool,
    pub backtrack: bool,
    pub lookahead: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub id: usize,
    pub items: Vec<Item>,
    /// Its place in a `precedence` block, where tighter levels are greater.
    pub level: Option<(usize, Fixity)>,
    pub guard: Option<Guard>,
    pub has_action: bool,
    /// After how many items a second `@` stands. An action always gets the one at the end.
    pub inner_span: Option<usize>,
    pub is_renamed: bool,
    /// Whether it has its bindings even without an action.
    pub is_viewed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
    Atom,
}

/// Compares the token so many places ahead with a given one.
#[derive(Clone, Copy, Debug)]
pub struct Guard {
    pub distance: usize,
    pub token: Token,
    pub text: &'static str,
    pub wants_equal: bool,
    /// Whether it is written only in the rule that its alternative calls, and has to be seen from here.
    pub is_in_callee: bool,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub id: usize,
    pub atom: Atom,
    pub suffix: Option<Suffix>,
    pub greedy: bool,
    /// Whether the action, if there is one, gets its value.
    pub is_bound: bool,
}

#[derive(Clone, Debug)]
pub enum Atom {
    Token(Token),
    Rule(usize),
    /// A rule, and a level of its block.
    Level(usize, usize),
    AnyBut(Tokens),
    Group(Vec<Alternative>),
}

#[derive(Clone, Debug)]
pub enum Suffix {
    Optional,
    List { at_least_one: bool, separator: Option<Box<Item>>, trailing: bool },
}

/// The ways past LL(1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    LeftRecursive,
    LeftFactor,
    Precedence,
    Greedy,
    Lookahead,
    Guard,
    Backtrack,
    SoftKeyword,
    NamedLevel,
    AnyToken,
    GuardInCallee,
    HeaderLookahead,
    /// `#[lookahead(*)]`.
    Far,
}

impl Rule {
    pub fn has_levels(&self) -> bool {
        self.alternatives[0].level.is_some()
    }

    pub fn has_value(&self) -> bool {
        self.alternatives[0].has_action
    }

    /// Those inside groups too, and separators.
    pub fn items(&self) -> Vec<&Item> {
        let mut items: Vec<&Item> = self.alternatives.iter().flat_map(|each| &each.items).collect();
        let mut next = 0;
        while let Some(&item) = items.get(next) {
            items.extend(item.group().iter().flat_map(|each| &each.items));
            if let Some(Suffix::List { separator: Some(separator), .. }) = &item.suffix {
                items.push(separator);
            }
            next += 1;
        }
        items
    }

    /// Those inside groups too.
    pub fn all_alternatives(&self) -> Vec<&Alternative> {
        self.alternatives.iter().chain(self.items().into_iter().flat_map(Item::group)).collect()
    }

    /// Visits those inside groups too, outermost first.
    pub fn for_each_alternative(&mut self, visit: &mut dyn FnMut(&mut Alternative)) {
        self.alternatives.iter_mut().for_each(|alternative| alternative.walk(visit, &mut |_| {}));
    }

    pub fn for_each_item(&mut self, visit: &mut dyn FnMut(&mut Item)) {
        self.alternatives.iter_mut().for_each(|alternative| alternative.walk(&mut |_| {}, visit));
    }
}

impl Alternative {
    /// The loosest level that its right operand holds, if it has one and does not name its level.
    pub fn right_floor(&self) -> Option<usize> {
        match self.level.filter(|_| matches!(self.items.last(), Some(Item { atom: Atom::Rule(_), .. })))? {
            (level, Fixity::Right) => Some(level),
            (level, Fixity::Left | Fixity::Nonassoc | Fixity::Prefix) => Some(level + 1),
            (_, Fixity::Postfix | Fixity::Atom) => None,
        }
    }

    /// Whether it is an infix or postfix operator.
    pub fn follows_operand(&self) -> bool {
        self.level.is_some_and(|(_, fixity)| !matches!(fixity, Fixity::Atom | Fixity::Prefix))
    }

    fn walk(&mut self, on_alternative: &mut dyn FnMut(&mut Self), on_item: &mut dyn FnMut(&mut Item)) {
        on_alternative(self);
        self.items.iter_mut().for_each(|item| item.walk(on_alternative, on_item));
    }
}

impl Guard {
    pub fn holds(self, ahead: &[Token]) -> bool {
        (ahead.get(self.distance) == Some(&self.token)) == self.wants_equal
    }
}

impl Item {
    pub fn plain(atom: Atom) -> Self {
        Self { id: 0, atom, suffix: None, greedy: false, is_bound: true }
    }

    fn group(&self) -> &[Alternative] {
        match &self.atom {
            Atom::Group(alternatives) => alternatives,
            _ => &[],
        }
    }

    pub fn callee(&self) -> Option<usize> {
        match self.atom {
            Atom::Rule(rule) | Atom::Level(rule, _) => Some(rule),
            _ => None,
        }
    }

    fn walk(&mut self, on_alternative: &mut dyn FnMut(&mut Alternative), on_item: &mut dyn FnMut(&mut Self)) {
        on_item(self);
        if let Atom::Group(alternatives) = &mut self.atom {
            alternatives.iter_mut().for_each(|alternative| alternative.walk(on_alternative, on_item));
        }
        if let Some(Suffix::List { separator: Some(separator), .. }) = &mut self.suffix {
            separator.walk(on_alternative, on_item);
        }
    }
}

impl Grammar {
    /// Gives each alternative and each item an id of its own.
    pub fn renumber(&mut self) {
        let mut ids = 0..;
        for rule in &mut self.rules {
            rule.for_each_alternative(&mut |alternative| alternative.id = ids.next().unwrap());
            rule.for_each_item(&mut |item| item.id = ids.next().unwrap());
        }
    }

    /// Those that its rules mention, which with a `~` are all.
    pub fn tokens(&self) -> Tokens {
        let tokens = |item: &Item| match item.atom {
            Atom::Token(token) => vec![token],
            Atom::AnyBut(_) => Token::DECLARED.to_vec(),
            _ => Vec::new(),
        };
        self.rules.iter().flat_map(Rule::items).flat_map(tokens).collect()
    }

    /// What a `~` matches.
    pub fn all_but(&self, excluded: Tokens) -> Tokens {
        let entries = self
            .vocabulary
            .entries
            .iter()
            .filter(|entry| !entry.is_contextual && !self.vocabulary.is_contextual);
        entries.filter_map(|entry| entry.token).filter(|&token| !excluded.contains(token)).collect()
    }

    pub fn looks_far(&self) -> bool {
        self.header.lookahead == Some(Sight::Unbounded)
    }

    pub fn without(&self, feature: Feature) -> Self {
        let mut grammar = match feature {
            Feature::Precedence => self.without(Feature::NamedLevel),
            _ => self.clone(),
        };
        for rule in &mut grammar.rules {
            match feature {
                Feature::LeftRecursive => rule.left_recursive = false,
                Feature::LeftFactor => rule.left_factor = false,
                Feature::Precedence => rule.for_each_alternative(&mut |alternative| alternative.level = None),
                Feature::Greedy => {
                    rule.greedy = false;
                    rule.for_each_item(&mut |item| item.greedy = false);
                }
                Feature::Lookahead => rule.lookahead = None,
                Feature::Guard => rule.for_each_alternative(&mut |alternative| alternative.guard = None),
                Feature::Backtrack => rule.backtrack = false,
                Feature::SoftKeyword => grammar.has_soft_keyword = false,
                Feature::NamedLevel => {
                    // A postfix operator may not end with its whole rule.
                    for postfix in rule
                        .alternatives
                        .iter_mut()
                        .filter(|it| matches!(it.level, Some((_, Fixity::Postfix))))
                    {
                        while self.uses(feature)
                            && postfix
                                .items
                                .pop_if(|last| last.callee().is_some() && last.suffix.is_none())
                                .is_some()
                        {}
                        postfix.inner_span = postfix.inner_span.min(Some(postfix.items.len()));
                    }
                    rule.for_each_item(&mut |item| {
                        if let Atom::Level(callee, _) = item.atom {
                            item.atom = Atom::Rule(callee);
                        }
                    });
                }
                Feature::AnyToken => rule.for_each_item(&mut |item| {
                    if let Atom::AnyBut(excluded) = item.atom {
                        item.atom =
                            Atom::Token(self.all_but(excluded).iter().next().expect("it matches a token"));
                    }
                }),
                Feature::GuardInCallee => {
                    rule.for_each_alternative(&mut |alternative| alternative.guard = None)
                }
                Feature::HeaderLookahead | Feature::Far => grammar.header.lookahead = None,
            }
        }
        grammar
    }

    pub fn uses(&self, feature: Feature) -> bool {
        self.rules.iter().any(|rule| match feature {
            Feature::LeftRecursive => rule.left_recursive,
            Feature::LeftFactor => rule.left_factor,
            Feature::Precedence => rule.has_levels(),
            Feature::Greedy => rule.greedy || rule.items().iter().any(|item| item.greedy),
            Feature::Lookahead => rule.lookahead.is_some(),
            Feature::Guard => rule.all_alternatives().iter().any(|alternative| alternative.guard.is_some()),
            Feature::Backtrack => rule.backtrack,
            Feature::SoftKeyword => self.has_soft_keyword,
            Feature::NamedLevel => rule.items().iter().any(|item| matches!(item.atom, Atom::Level(..))),
            Feature::AnyToken => rule.items().iter().any(|item| matches!(item.atom, Atom::AnyBut(_))),
            Feature::GuardInCallee => {
                rule.all_alternatives().iter().any(|it| it.guard.is_some_and(|guard| guard.is_in_callee))
            }
            Feature::HeaderLookahead => matches!(self.header.lookahead, Some(Sight::Tokens(_))),
            Feature::Far => self.looks_far(),
        })
    }
}
