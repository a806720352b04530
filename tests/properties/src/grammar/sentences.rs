//! Random sentences of a grammar.

use fastrand::Rng;

use super::Token;
use super::plain::{Plain, Symbol};

pub const MAX_SENTENCE: usize = 14;

/// Up to `count` different sentences of the grammar without its attributes.
pub fn sentences(plain: &Plain, count: usize, rng: &mut Rng) -> Vec<Vec<Token>> {
    longest_sentences(plain, count, (count * 4, MAX_SENTENCE), rng)
}

/// The same, as the longest of so many `tries` that have at most `length` tokens.
pub fn longest_sentences(
    plain: &Plain,
    count: usize,
    (tries, length): (usize, usize),
    rng: &mut Rng,
) -> Vec<Vec<Token>> {
    let mut sentences: Vec<_> = (0..tries).filter_map(|_| sentence(plain, length, rng)).collect();
    sentences.sort_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
    sentences.dedup();
    sentences.truncate(count);
    sentences
}

fn sentence(plain: &Plain, length: usize, rng: &mut Rng) -> Option<Vec<Token>> {
    let (mut tokens, mut stack) = (Vec::new(), vec![Symbol::Call(0, None)]);
    for _ in 0..length * 8 {
        match stack.pop() {
            None => return Some(tokens).filter(|tokens| tokens.len() <= length),
            Some(Symbol::Token { token, .. }) => tokens.push(token),
            Some(Symbol::Call(callee, _)) => {
                let productions = &plain.nonterminals[callee].productions;
                // Once it is long, prefer short productions, so that it ends.
                let tries = if tokens.len() + stack.len() > length / 2 { 3 } else { 1 };
                let picks = (0..tries).map(|_| &productions[rng.usize(..productions.len())].1);
                stack.extend(picks.min_by_key(|symbols| symbols.len())?.iter().rev());
            }
        }
    }
    None
}
