//! A quick guess at whether two productions soon part ways. It only spares the sampler hopeless drafts.

use super::plain::{Plain, Symbol};

const MAX_EXPANSIONS: usize = 60;

pub struct Parting<'a> {
    plain: &'a Plain,
    /// Factoring steps over whatever both begin with, however long its matches are.
    skips_common_symbols: bool,
    expansions: usize,
}

impl<'a> Parting<'a> {
    pub fn new(plain: &'a Plain, skips_common_symbols: bool) -> Self {
        Self { plain, skips_common_symbols, expansions: 0 }
    }

    pub fn within(&mut self, tokens: usize, a: &[Symbol], b: &[Symbol]) -> bool {
        match (a, b) {
            _ if tokens == 0 || self.expansions > MAX_EXPANSIONS => false,
            ([], []) => false,
            ([x, a @ ..], [y, b @ ..]) if self.skips_common_symbols && self.are_alike(*x, *y, 3) => {
                self.within(tokens, a, b)
            }
            ([Symbol::Call(callee, _), rest @ ..], other) | (other, [Symbol::Call(callee, _), rest @ ..]) => {
                self.expansions += 1;
                let mut productions = self.plain.nonterminals[*callee].productions.iter();
                productions.all(|(_, symbols)| self.within(tokens, other, &[symbols, rest].concat()))
            }
            ([x, a @ ..], [y, b @ ..]) if self.are_alike(*x, *y, 0) => self.within(tokens - 1, a, b),
            _ => true,
        }
    }

    fn are_alike(&self, a: Symbol, b: Symbol, depth: usize) -> bool {
        match (a, b) {
            (Symbol::Token { token: a, .. }, Symbol::Token { token: b, .. }) => a == b,
            (Symbol::Call(a, _), Symbol::Call(b, _)) if a == b || depth == 0 => true,
            (Symbol::Call(a, _), Symbol::Call(b, _)) => {
                let [a, b] = [a, b].map(|index| &self.plain.nonterminals[index].productions);
                let same = |a: &[Symbol], b: &[Symbol]| {
                    a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| self.are_alike(a, b, depth - 1))
                };
                a.len() == b.len() && a.iter().zip(b).all(|((_, a), (_, b))| same(a, b))
            }
            _ => false,
        }
    }
}
