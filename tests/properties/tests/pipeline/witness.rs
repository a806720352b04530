//! Finds, by trying every leftmost derivation, what a report on a clash may say.
//!
//! The grammar must be free of left recursion, or the search would not end.

use std::collections::BTreeSet;

use ll1_properties::grammar::plain::{Origin, Plain, Symbol};
use ll1_properties::grammar::print::{Dot, Style};
use ll1_properties::grammar::{Grammar, Token};

/// What is still to be matched, the next symbol first.
type Stack = Vec<Symbol>;

/// Two productions of a nonterminal, in the order in which a report gives them.
#[derive(Clone, Copy)]
pub struct Decision {
    pub nonterminal: usize,
    pub productions: [usize; 2],
}

pub struct Witnesses<'a> {
    pub grammar: &'a Grammar,
    pub plain: &'a Plain,
}

impl Witnesses<'_> {
    fn symbols(&self, nonterminal: usize, production: usize) -> &[Symbol] {
        &self.plain.nonterminals[nonterminal].productions[production].1
    }

    /// The stacks, and all that they become before a token is read.
    fn expanded(&self, mut waiting: Vec<Stack>) -> BTreeSet<Stack> {
        let mut stacks = BTreeSet::new();
        while let Some(stack) = waiting.pop() {
            if stacks.insert(stack.clone())
                && let [Symbol::Call(callee, _), rest @ ..] = &stack[..]
            {
                let productions = &self.plain.nonterminals[*callee].productions;
                waiting.extend(productions.iter().map(|(_, symbols)| [symbols, rest].concat()));
            }
        }
        stacks
    }

    /// The stacks after an input from any `pub` rule. `None` stands for any token.
    pub fn stacks_after(&self, input: impl IntoIterator<Item = Option<Token>>) -> BTreeSet<Stack> {
        let entries = (0..self.grammar.rules.len()).filter(|&rule| self.grammar.rules[rule].is_public);
        let start = self.expanded(entries.map(|rule| vec![Symbol::Call(rule, None)]).collect());
        input.into_iter().fold(start, |stacks, wanted| {
            let shift = |stack: &Stack| match stack.split_first()? {
                (Symbol::Token { token, .. }, rest) if wanted.is_none_or(|wanted| wanted == *token) => {
                    Some(rest.to_vec())
                }
                _ => None,
            };
            self.expanded(stacks.iter().filter_map(shift).collect())
        })
    }

    /// What lies under the decision, in those stacks where both productions lead on to the token.
    pub fn contexts<'s>(
        &self,
        stacks: &'s BTreeSet<Stack>,
        decision: Decision,
        token: Token,
    ) -> Vec<&'s [Symbol]> {
        let leads_on = |production: usize, rest: &[Symbol]| {
            let (first, can_end) =
                self.plain.first(&[self.symbols(decision.nonterminal, production), rest].concat());
            first.contains(token) || can_end && token == Token::End
        };
        let under = stacks.iter().filter_map(|stack| match &stack[..] {
            [Symbol::Call(callee, _), rest @ ..] if *callee == decision.nonterminal => Some(rest),
            _ => None,
        });
        under
            .filter(|rest| decision.productions.iter().all(|&production| leads_on(production, rest)))
            .collect()
    }

    /// Each way in which the symbols can begin with the token: the rules on the way, and then the place
    /// of the token or of a call that leads to it.
    pub fn ways_to(&self, symbols: &[Symbol], token: Token, rules: &[usize]) -> Vec<String> {
        let mut ways = Vec::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Token { token: found, item } => {
                    ways.extend((found == token).then(|| self.chain(rules, Dot::Before(item))));
                    break;
                }
                Symbol::Call(callee, item) => {
                    let callee = &self.plain.nonterminals[callee];
                    let call = item.filter(|_| callee.first.contains(token));
                    ways.extend(call.map(|item| self.chain(rules, Dot::Before(item))));
                    let rules = [rules, &[callee.rule]].concat();
                    ways.extend(
                        callee.productions.iter().flat_map(|(_, inner)| self.ways_to(inner, token, &rules)),
                    );
                    if !callee.is_nullable {
                        break;
                    }
                }
            }
        }
        ways
    }

    /// Every true way to describe one side of a decision.
    pub fn readings(&self, nonterminal: usize, production: usize, token: Token) -> Vec<String> {
        let owner = &self.plain.nonterminals[nonterminal];
        let (origin, symbols) = &owner.productions[production];
        let dot = match *origin {
            Origin::Alternative(id) => Dot::End(id),
            Origin::Take(id) => Dot::Before(id),
            Origin::Skip(id) => Dot::After(id),
        };
        let mut readings = self.ways_to(symbols, token, &[owner.rule]);
        readings.extend(self.plain.first(symbols).1.then(|| self.chain(&[owner.rule], dot)));
        readings
    }

    fn chain(&self, rules: &[usize], dot: Dot) -> String {
        let mut words: Vec<String> = rules.iter().map(|rule| format!("r{rule}")).collect();
        words.dedup();
        words.push(self.dotted(dot));
        words.join(" → ")
    }

    /// The outermost alternative that holds the dot.
    pub fn dotted(&self, dot: Dot) -> String {
        let alternatives = self.grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let mut texts = alternatives.map(|alternative| Style::Bare(Some(dot)).alternative(alternative));
        texts.find(|text| text.contains('•')).expect("the dot is in the grammar")
    }
}
