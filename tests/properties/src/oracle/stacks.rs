//! Reads a text under `#[lookahead(*)]`, where each reading lexes for itself.
//!
//! A reading is a stack of what is still to be matched, and looks for just the tokens that this can begin with. They
//! are tried in the order that breaks ties. The grammar must have no left recursion and no rewrites.

use super::Oracle;
use super::cut::{Cut, Cutter};
use crate::grammar::plain::{Origin, Plain, Symbol};
use crate::grammar::vocabulary::Mode;
use crate::grammar::{Grammar, Token, Tokens};
use crate::input::Input;

/// Where the readings that got furthest stopped, and what they could have taken there.
#[derive(Default)]
pub struct Failure {
    pub start: usize,
    pub expected: Tokens,
}

struct Reader<'a> {
    grammar: &'a Grammar,
    plain: &'a Plain,
    cutter: Cutter<'a>,
    text: &'a str,
    cuts: Vec<Cut>,
    alternatives: Vec<usize>,
    /// The stacks, offsets and modes from which no reading gets to the end.
    dead_ends: Vec<(Vec<Symbol>, usize, Vec<Mode>)>,
    failure: Failure,
}

/// The tokens of the reading that wins, and the ids of its alternatives in the order in which they are chosen.
pub fn read_by_stacks(oracle: &Oracle, text: &str) -> Result<(Input, Vec<usize>), Failure> {
    let (grammar, (cuts, alternatives, dead_ends, failure)) = (oracle.grammar, Default::default());
    let mut reader = Reader {
        grammar,
        plain: &oracle.plain,
        cutter: Cutter::new(grammar),
        text,
        cuts,
        alternatives,
        dead_ends,
        failure,
    };
    if !reader.go_on(&[Symbol::Call(0, None)], 0, &[]) {
        return Err(reader.failure);
    }
    let tokens = reader.cuts.iter().map(|cut| cut.token).filter(|&token| token != Token::End).collect();
    Ok((Input::cut(tokens, text, reader.cuts.into_iter().map(|cut| cut.span).collect()), reader.alternatives))
}

impl Reader<'_> {
    fn wanted(&self, stack: &[Symbol]) -> Tokens {
        let (first, is_nullable) = self.plain.first(stack);
        if is_nullable { first.or(Tokens::of(Token::End)) } else { first }
    }

    fn go_on(&mut self, stack: &[Symbol], offset: usize, modes: &[Mode]) -> bool {
        let state = (stack.to_vec(), offset, modes.to_vec());
        if self.dead_ends.contains(&state) {
            return false;
        }
        let wanted = self.wanted(stack);
        let cut = self.cutter.cut(self.text, offset, Mode::current(modes), wanted);
        if cut.span.start > self.failure.start {
            self.failure = Failure { start: cut.span.start, expected: Tokens::default() };
        }
        if cut.span.start == self.failure.start {
            self.failure.expected = self.failure.expected.or(wanted);
        }
        let mut modes = modes.to_vec();
        let can_switch =
            self.grammar.vocabulary.entry(cut.token).is_none_or(|entry| entry.switch(&mut modes));
        self.cuts.push(cut.clone());
        if can_switch && self.take(stack, &cut, &modes) {
            return true;
        }
        self.cuts.pop();
        self.dead_ends.push(state);
        false
    }

    fn take(&mut self, stack: &[Symbol], cut: &Cut, modes: &[Mode]) -> bool {
        match *stack {
            _ if !self.wanted(stack).contains(cut.token) => false,
            [] => true,
            [Symbol::Token { .. }, ref rest @ ..] => self.go_on(rest, cut.span.end, modes),
            [Symbol::Call(callee, _), ref rest @ ..] => {
                let plain = self.plain;
                let mut ways: Vec<_> = plain.nonterminals[callee].productions.iter().collect();
                ways.sort_by_key(|(_, symbols)| !plain.first(symbols).0.contains(cut.token));
                let chosen = self.alternatives.len();
                ways.into_iter().any(|(origin, symbols)| {
                    self.alternatives.truncate(chosen);
                    if let Origin::Alternative(id) = *origin {
                        self.alternatives.push(id);
                    }
                    self.take(&[symbols, rest].concat(), cut, modes)
                })
            }
        }
    }
}
