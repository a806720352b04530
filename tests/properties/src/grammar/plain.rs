//! The textbook's analysis: lower to plain productions, then repeat each equation until nothing changes.

use super::{Alternative, Atom, Grammar, Item, Suffix, Token, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token {
        token: Token,
        item: usize,
    },
    /// A nonterminal, and the item that it stands for if it is a rule or a group.
    Call(usize, Option<usize>),
}

/// What a production stands for, by the id of an alternative or an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Alternative(usize),
    Take(usize),
    Skip(usize),
}

#[derive(Clone, Default)]
pub struct Nonterminal {
    /// The rule that it is written in.
    pub rule: usize,
    pub productions: Vec<(Origin, Vec<Symbol>)>,
    pub is_nullable: bool,
    pub can_finish: bool,
    pub is_reached: bool,
    pub first: Tokens,
    pub follow: Tokens,
    /// A bit for each nonterminal that it can call before it has read a token.
    left_calls: u128,
}

/// Two productions of one nonterminal that the next token does not tell apart.
#[derive(Clone, Copy, Debug)]
pub struct Clash {
    pub nonterminal: usize,
    pub productions: [usize; 2],
    pub both_begin_with: Tokens,
    pub both_are_nullable: bool,
}

/// The rules come first, in order.
pub struct Plain {
    pub nonterminals: Vec<Nonterminal>,
    /// What `~()` matches.
    any: Tokens,
}

impl Plain {
    pub fn new(grammar: &Grammar) -> Self {
        let declare = |rule: usize| Nonterminal {
            rule,
            is_reached: grammar.rules[rule].is_public,
            follow: grammar.rules[rule].is_public.then_some(Token::End).into_iter().collect(),
            ..Nonterminal::default()
        };
        let mut plain = Self {
            any: grammar.all_but(Tokens::default()),
            nonterminals: (0..grammar.rules.len()).map(declare).collect(),
        };
        for (index, rule) in grammar.rules.iter().enumerate() {
            plain.lower_choice(index, &rule.alternatives);
        }
        plain.until_stable(Self::derive_beginnings);
        plain.until_stable(Self::derive_follows);
        plain
    }

    fn helper(&mut self, rule: usize) -> usize {
        self.nonterminals.push(Nonterminal { rule, ..Nonterminal::default() });
        self.nonterminals.len() - 1
    }

    fn lower_choice(&mut self, target: usize, alternatives: &[Alternative]) {
        let rule = self.nonterminals[target].rule;
        for alternative in alternatives {
            let symbols = alternative.items.iter().flat_map(|item| self.lower_item(rule, item)).collect();
            self.nonterminals[target].productions.push((Origin::Alternative(alternative.id), symbols));
        }
    }

    fn lower_item(&mut self, rule: usize, item: &Item) -> Vec<Symbol> {
        let atom = match &item.atom {
            &Atom::Token(token) => Symbol::Token { token, item: item.id },
            &Atom::Rule(callee) | &Atom::Level(callee, _) => Symbol::Call(callee, Some(item.id)),
            &Atom::AnyBut(excluded) => {
                let (any, tokens) =
                    (self.helper(rule), self.any.iter().filter(|&token| !excluded.contains(token)));
                let production =
                    |token| (Origin::Take(item.id), vec![Symbol::Token { token, item: item.id }]);
                self.nonterminals[any].productions = tokens.map(production).collect();
                Symbol::Call(any, Some(item.id))
            }
            Atom::Group(alternatives) => {
                let group = self.helper(rule);
                self.lower_choice(group, alternatives);
                Symbol::Call(group, Some(item.id))
            }
        };
        let ways = |taken| vec![(Origin::Take(item.id), taken), (Origin::Skip(item.id), Vec::new())];
        let optional = |plain: &mut Self, symbols| {
            let option = plain.helper(rule);
            plain.nonterminals[option].productions = ways(symbols);
            vec![Symbol::Call(option, None)]
        };
        match &item.suffix {
            None => vec![atom],
            Some(Suffix::Optional) => optional(self, vec![atom]),
            Some(Suffix::List { at_least_one, separator, trailing }) => {
                let more = self.helper(rule);
                let list = vec![atom, Symbol::Call(more, None)];
                let mut again = separator.as_ref().map_or_else(Vec::new, |item| self.lower_item(rule, item));
                again.extend(if *trailing { optional(self, list.clone()) } else { list.clone() });
                self.nonterminals[more].productions = ways(again);
                match (at_least_one, separator) {
                    (true, _) => list,
                    (false, None) => vec![Symbol::Call(more, None)],
                    (false, Some(_)) => optional(self, list),
                }
            }
        }
    }

    fn until_stable(&mut self, derive: fn(&mut Self, usize, &[Symbol])) {
        let facts = |plain: &Self| -> Vec<_> {
            let of = |n: &Nonterminal| {
                (n.is_nullable, n.can_finish, n.is_reached, n.first, n.follow, n.left_calls)
            };
            plain.nonterminals.iter().map(of).collect()
        };
        let productions: Vec<_> = self.nonterminals.iter().map(|each| each.productions.clone()).collect();
        let mut known = Vec::new();
        while std::mem::replace(&mut known, facts(self)) != known {
            for (head, productions) in productions.iter().enumerate() {
                productions.iter().for_each(|(_, symbols)| derive(self, head, symbols));
            }
        }
    }

    fn derive_beginnings(&mut self, head: usize, symbols: &[Symbol]) {
        let (mut can_finish, mut at_start, mut left_calls) = (true, true, 0);
        for symbol in symbols {
            let &Symbol::Call(callee, _) = symbol else {
                at_start = false;
                continue;
            };
            self.nonterminals[callee].is_reached |= self.nonterminals[head].is_reached;
            can_finish &= self.nonterminals[callee].can_finish;
            if at_start {
                left_calls |= 1 << callee | self.nonterminals[callee].left_calls;
            }
            at_start &= self.nonterminals[callee].is_nullable;
        }
        let (first, is_nullable) = self.first(symbols);
        let head = &mut self.nonterminals[head];
        head.first = head.first.or(first);
        head.is_nullable |= is_nullable;
        head.can_finish |= can_finish;
        head.left_calls |= left_calls;
    }

    fn derive_follows(&mut self, head: usize, symbols: &[Symbol]) {
        for (index, symbol) in symbols.iter().enumerate() {
            // A rule that is never reached has no say in what follows one that is.
            if let &Symbol::Call(callee, _) = symbol
                && (self.nonterminals[head].is_reached || !self.nonterminals[callee].is_reached)
            {
                let follow = self.predict(head, &symbols[index + 1..]);
                self.nonterminals[callee].follow = self.nonterminals[callee].follow.or(follow);
            }
        }
    }

    /// The tokens that the symbols can begin with, and whether they can be empty.
    pub fn first(&self, symbols: &[Symbol]) -> (Tokens, bool) {
        let mut first = Tokens::default();
        for &symbol in symbols {
            match symbol {
                Symbol::Token { token, .. } => return (first.or(Tokens::of(token)), false),
                Symbol::Call(callee, _) => {
                    first = first.or(self.nonterminals[callee].first);
                    if !self.nonterminals[callee].is_nullable {
                        return (first, false);
                    }
                }
            }
        }
        (first, true)
    }

    pub(super) fn predict(&self, head: usize, symbols: &[Symbol]) -> Tokens {
        let (first, is_nullable) = self.first(symbols);
        if is_nullable { first.or(self.nonterminals[head].follow) } else { first }
    }

    pub fn can_begin_with_call(&self, caller: usize, callee: usize) -> bool {
        self.nonterminals[caller].left_calls >> callee & 1 == 1
    }

    /// Whether each can begin with the other. A left-recursive nonterminal shares a cycle with itself.
    pub fn share_cycle(&self, a: usize, b: usize) -> bool {
        self.can_begin_with_call(a, b) && self.can_begin_with_call(b, a)
    }

    /// A loop over something that can be empty counts too.
    pub fn has_left_recursion(&self) -> bool {
        (0..self.nonterminals.len()).any(|index| self.share_cycle(index, index))
    }

    pub fn clashes(&self) -> Vec<Clash> {
        let mut clashes = Vec::new();
        for (nonterminal, Nonterminal { productions, .. }) in self.nonterminals.iter().enumerate() {
            for (later, (_, b)) in productions.iter().enumerate() {
                for (earlier, (_, a)) in productions[..later].iter().enumerate() {
                    let ((first_a, a_is_nullable), (first_b, b_is_nullable)) = (self.first(a), self.first(b));
                    let both_are_nullable = a_is_nullable && b_is_nullable;
                    let shared = self.predict(nonterminal, a).and(self.predict(nonterminal, b));
                    if both_are_nullable || !shared.is_empty() {
                        let (productions, both_begin_with) = ([earlier, later], first_a.and(first_b));
                        clashes.push(Clash { nonterminal, productions, both_begin_with, both_are_nullable });
                    }
                }
            }
        }
        clashes
    }

    pub fn is_ll1(&self) -> bool {
        self.nonterminals.iter().all(|nonterminal| nonterminal.can_finish)
            && !self.has_left_recursion()
            && self.clashes().is_empty()
    }
}
