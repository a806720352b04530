//! Random rules with no attributes, leaning towards the shapes that the wanted features are for.

use fastrand::Rng;

use super::sources::{DEDENT, INDENT, NEWLINE};
use super::vocabulary::Source;
use super::{Alternative, Atom, Feature, Fixity, Grammar, Guard, Item, Rule, Suffix, Token};

const MAX_GROUP_DEPTH: usize = 2;

pub struct Generator {
    pub rng: Rng,
    features: &'static [Feature],
    rule_count: usize,
    alphabet: Vec<Token>,
    source: Source,
}

impl Generator {
    pub fn new(seed: u64, features: &'static [Feature]) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut alphabet = vec![Token::Name, Token::Key, Token::A, Token::Open, Token::Close, Token::B];
        if !features.contains(&Feature::SoftKeyword) {
            rng.shuffle(&mut alphabet);
        }
        let fewest = if features.contains(&Feature::Precedence) { 5 } else { 4 };
        alphabet.truncate(rng.usize(fewest..=fewest + 1));
        Self { rule_count: rng.usize(2..=4), rng, features, alphabet, source: Source::Generated }
    }

    /// Makes blocks and joined brackets come in pairs, as they do in a text.
    pub fn with_layout(self, source: Source) -> Self {
        Self { alphabet: vec![Token::Name, Token::Key, Token::B, NEWLINE], source, ..self }
    }

    pub fn wants(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    pub fn percent(&mut self, chance: u8) -> bool {
        self.rng.u8(..100) < chance
    }

    /// One that looks past the next token in so many percent of cases.
    pub fn guard(&mut self, further: u8) -> Guard {
        let (distance, token) = (usize::from(self.percent(further)), self.token());
        Guard { distance, token, text: token.text(), wants_equal: self.rng.bool(), is_in_callee: false }
    }

    pub fn token(&mut self) -> Token {
        self.alphabet[self.rng.usize(..self.alphabet.len())]
    }

    pub fn grammar(&mut self) -> Grammar {
        let rules = (0..self.rule_count).map(|index| self.rule(index)).collect();
        let has_soft_keyword = self.wants(Feature::SoftKeyword);
        let mut grammar = Grammar {
            header: Default::default(),
            rules,
            vocabulary: Default::default(),
            has_soft_keyword,
            is_large: false,
        };
        grammar.renumber();
        grammar
    }

    pub fn rule(&mut self, index: usize) -> Rule {
        let has_levels = self.wants(Feature::Precedence) && self.percent(if index == 0 { 50 } else { 15 });
        let alternatives = if has_levels { self.levels(index) } else { self.choice(0) };
        Rule { alternatives, is_public: index == 0, ..Rule::default() }
    }

    fn choice(&mut self, depth: usize) -> Vec<Alternative> {
        let shares_prefixes =
            [Feature::LeftFactor, Feature::Lookahead, Feature::Far, Feature::Backtrack, Feature::Guard]
                .iter()
                .any(|&feature| self.wants(feature));
        let mut alternatives: Vec<Alternative> = Vec::new();
        for _ in 0..self.rng.usize(1..=if depth == 0 { 3 } else { 2 }) {
            let mut items = Vec::new();
            if let Some(sibling) = alternatives.last().filter(|_| shares_prefixes && self.percent(35)) {
                items.extend(sibling.items.iter().take(self.rng.usize(1..=3)).cloned());
            } else if depth == 0 && self.wants(Feature::LeftRecursive) && self.percent(35) {
                items.push(Item::plain(self.call()));
                items.extend(self.percent(70).then(|| Item::plain(Atom::Token(self.token()))));
            }
            // A group of nothing would be written `()`, which is not a group.
            let may_be_empty = depth == 0 || !alternatives.is_empty();
            let most = if items.is_empty() && depth == 0 { 3 } else { 2 };
            let stops = if items.len() > 1 { 50 } else { 15 };
            let count = if may_be_empty && self.percent(stops) { 0 } else { self.rng.usize(1..=most) };
            items.extend((0..count).map(|_| self.item(depth)));
            alternatives.push(Alternative { items, ..Alternative::default() });
        }
        self.rng.shuffle(&mut alternatives);
        alternatives
    }

    fn call(&mut self) -> Atom {
        Atom::Rule(self.rng.usize(..self.rule_count))
    }

    fn atom(&mut self, depth: usize) -> Atom {
        match self.rng.u8(..100) {
            0..12 if depth < MAX_GROUP_DEPTH => Atom::Group(self.choice(depth + 1)),
            12..42 => self.call(),
            42..58 if self.wants(Feature::AnyToken) => {
                Atom::AnyBut((0..self.rng.usize(..5)).map(|_| self.token()).collect())
            }
            80.. if self.source.supplies(NEWLINE) && depth < MAX_GROUP_DEPTH => self.block(depth),
            _ => Atom::Token(self.token()),
        }
    }

    fn block(&mut self, depth: usize) -> Atom {
        let token = |token| Item::plain(Atom::Token(token));
        let mut items = vec![token(INDENT), self.item(depth + 1)];
        if self.source == Source::Blocks {
            items.insert(0, token(NEWLINE));
            items.extend(self.percent(70).then(|| token(NEWLINE)));
        }
        items.push(token(DEDENT));
        Atom::Group(vec![Alternative { items, ..Alternative::default() }])
    }

    fn item(&mut self, depth: usize) -> Item {
        let at_least_one = self.rng.bool();
        let suffix = match self.rng.u8(..100) {
            0..11 => Some(Suffix::Optional),
            11..22 => Some(Suffix::List { at_least_one, separator: None, trailing: false }),
            22..30 => {
                let separator = if self.percent(70) { Atom::Token(self.token()) } else { self.atom(depth) };
                let separator = Some(Box::new(Item::plain(separator)));
                Some(Suffix::List { at_least_one, separator, trailing: self.percent(35) })
            }
            _ => None,
        };
        Item { suffix, ..Item::plain(self.atom(depth)) }
    }

    fn levels(&mut self, rule: usize) -> Vec<Alternative> {
        use Fixity::{Left, Nonassoc, Postfix, Prefix, Right};
        let operand = || Item::plain(Atom::Rule(rule));
        // Operators that follow an operand must differ, and so must the beginnings of operands.
        let mut pools = [self.alphabet.clone(), self.alphabet.clone()];
        pools.iter_mut().for_each(|pool| self.rng.shuffle(pool));
        let mut alternatives = Vec::new();
        let atom_level = self.rng.usize(1..=4);
        for level in 0..=atom_level {
            let operator = [Left, Left, Right, Nonassoc, Prefix, Postfix][self.rng.usize(..6)];
            let fixity = if level == atom_level { Fixity::Atom } else { operator };
            let follows_operand = !matches!(fixity, Prefix | Fixity::Atom);
            for _ in 0..if self.percent(25) { 2 } else { 1 } {
                let token = pools[usize::from(follows_operand)].pop().unwrap_or_else(|| self.token());
                let mut items = Vec::from_iter(follows_operand.then(operand));
                items.push(Item::plain(Atom::Token(token)));
                match self.rng.u8(..100) {
                    0..12 => items.extend([operand(), Item::plain(Atom::Token(self.token()))]),
                    12..30 => items.push(self.item(1)),
                    _ => {}
                }
                items.pop_if(|last| last.callee() == Some(rule) && last.suffix.is_none());
                items.extend((!matches!(fixity, Postfix | Fixity::Atom)).then(operand));
                alternatives.push(Alternative { items, level: Some((level, fixity)), ..Default::default() });
            }
        }
        alternatives
    }

    /// Adds what has no bearing on the language: actions, bindings, spans, and attributes for trees.
    pub fn decorate(&mut self, grammar: &mut Grammar) {
        for (index, rule) in grammar.rules.iter_mut().enumerate() {
            // The interpreter knows a guarded alternative by its action.
            let has_guards = rule.alternatives.iter().any(|alternative| alternative.guard.is_some());
            let has_value = index == 0 || has_guards || self.percent(85);
            rule.is_public |= self.percent(10);
            rule.recovers = has_value && self.percent(25);
            rule.is_inline = !rule.is_public && self.percent(15);
            for alternative in &mut rule.alternatives {
                alternative.has_action = has_value;
                alternative.is_renamed = !rule.is_inline && self.percent(15);
            }
            rule.for_each_item(&mut |item| {
                item.is_bound = self.percent(85);
                if let Atom::Group(alternatives) = &mut item.atom {
                    let has_action = alternatives.iter().any(|each| each.guard.is_some()) || self.percent(60);
                    alternatives.iter_mut().for_each(|alternative| alternative.has_action = has_action);
                    // Without actions, several alternatives would seldom agree on a type.
                    item.is_bound &=
                        has_action || matches!(&alternatives[..], [only] if only.items.len() > 1);
                    // A stated limit: where factoring skips such a group, nothing gives its value a type.
                    item.is_bound &= !(has_action
                        && item.suffix.is_some()
                        && self.wants(Feature::LeftFactor)
                        && !self.wants(Feature::Far));
                }
            });
            rule.for_each_alternative(&mut |alternative| {
                let before = self.rng.usize(..=alternative.items.len());
                alternative.inner_span = self.percent(30).then_some(before);
            });
        }
    }
}
