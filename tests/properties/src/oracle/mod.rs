//! What the language promises for an input, worked out from the grammar as written.

mod cut;
mod derivation;
mod lines;
mod reading;
mod search;
mod stacks;
mod ties;

use std::cell::RefCell;
use std::collections::HashMap;

pub use derivation::Derivation;
pub use lines::read_lines;
pub use reading::{Reader, Readings};
use search::Decisions;
pub use search::Outcome;
pub use stacks::{Failure, read_by_stacks};

use crate::grammar::plain::Plain;
use crate::grammar::{Feature, Grammar, Token, Tokens};

const SPARE_DERIVATIONS: usize = 30;

pub struct Oracle<'g> {
    pub grammar: &'g Grammar,
    pub plain: Plain,
    pub has_guards: bool,
    /// The tokens that the grammar mentions.
    pub alphabet: Vec<Token>,
    completions: RefCell<HashMap<Vec<Token>, Tokens>>,
}

pub enum Verdict<'g> {
    Accepted(Derivation<'g>),
    /// At the position of the first token that cannot be right.
    Refused(usize),
}

impl<'g> Oracle<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let has_guards = grammar.uses(Feature::Guard);
        let alphabet = grammar.tokens().iter().collect();
        Self { grammar, plain: Plain::new(grammar), has_guards, alphabet, completions: RefCell::default() }
    }

    /// Parses from any rule. Guards go either way, and a keyword is never a name.
    pub fn explore(&self, rule: usize, tokens: &[Token]) -> Outcome<'g> {
        search::parse(self.grammar, &self.plain, rule, tokens, self.free(0))
    }

    /// Parses with a soft keyword taken both ways, and keeps many derivations.
    pub fn explore_all(&self, tokens: &[Token]) -> Outcome<'g> {
        let soft_until = if self.grammar.has_soft_keyword { tokens.len() } else { 0 };
        self.parse(
            tokens,
            Decisions { soft_until, spare_derivations: SPARE_DERIVATIONS, ..Decisions::default() },
        )
    }

    /// Guards go either way. Under `#[lookahead(*)]`, so do the soft keywords among so many tokens.
    fn free(&self, tokens: usize) -> Decisions<'static> {
        let is_far = self.grammar.looks_far();
        Decisions {
            soft_until: if is_far && self.grammar.has_soft_keyword { tokens } else { 0 },
            // There, what may follow an operand depends on its derivation.
            spare_derivations: if is_far && self.grammar.uses(Feature::Precedence) {
                SPARE_DERIVATIONS
            } else {
                0
            },
            ..Decisions::default()
        }
    }

    fn parse(&self, tokens: &[Token], decisions: Decisions) -> Outcome<'g> {
        search::parse(self.grammar, &self.plain, 0, tokens, decisions)
    }

    /// A soft keyword is a keyword where the grammar can take it, and a name everywhere else.
    pub fn read_keywords(&self, tokens: &[Token]) -> Vec<Token> {
        let mut read = Vec::new();
        for &token in tokens {
            let is_soft = token == Token::Key && self.grammar.has_soft_keyword;
            read.push(if is_soft && !self.after(&read).contains(token) { Token::Name } else { token });
        }
        read
    }

    /// Panics if the input is ambiguous, which no input of an accepted grammar may be.
    pub fn judge(&self, tokens: &[Token]) -> Verdict<'g> {
        let decisions = Decisions { input: tokens, free_from: usize::MAX, ..Decisions::default() };
        let Outcome { mut derivations, viable, .. } = self.parse(&self.read_keywords(tokens), decisions);
        assert!(derivations.len() < 2, "{tokens:?} has two derivations in\n{}", self.grammar);
        derivations.pop().map_or(Verdict::Refused(viable), Verdict::Accepted)
    }

    /// What could have come at `position`, given how the guards before it went.
    pub fn expected(&self, tokens: &[Token], position: usize) -> Tokens {
        match self.has_guards {
            true => self.next_tokens(
                &tokens[..position],
                Decisions { input: tokens, free_from: position, ..Decisions::default() },
            ),
            false => self.completions(&tokens[..position]),
        }
    }

    /// What can come after the prefix, under some outcome of the guards.
    pub fn completions(&self, prefix: &[Token]) -> Tokens {
        match self.grammar.looks_far() {
            true => self.next_tokens(prefix, self.free(prefix.len())),
            false => self.after(&self.read_keywords(prefix)),
        }
    }

    fn after(&self, prefix: &[Token]) -> Tokens {
        if prefix.split_last().is_some_and(|(&last, before)| !self.after(before).contains(last)) {
            return Tokens::default();
        }
        let mut known = self.completions.borrow_mut();
        *known.entry(prefix.to_vec()).or_insert_with(|| self.next_tokens(prefix, self.free(0)))
    }

    fn next_tokens(&self, prefix: &[Token], decisions: Decisions) -> Tokens {
        let is_viable =
            |&token: &Token| self.parse(&[prefix, &[token]].concat(), decisions).viable > prefix.len();
        let end = (!self.parse(prefix, decisions).derivations.is_empty()).then_some(Token::End);
        self.alphabet.iter().copied().filter(is_viable).chain(end).collect()
    }
}
