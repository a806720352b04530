//! Inputs for a random grammar, as tokens and as text.

use std::collections::VecDeque;
use std::ops::Range;

use fastrand::Rng;

use crate::grammar::Token;
use crate::grammar::plain::{Plain, Symbol};
use crate::oracle::Oracle;

const MAX_SENTENCE: usize = 14;

pub struct Input {
    pub tokens: Vec<Token>,
    pub text: String,
    spans: Vec<Range<usize>>,
}

impl Input {
    /// Lays the tokens out with random trivia, and none where none is needed.
    pub fn new(tokens: Vec<Token>, rng: &mut Rng) -> Self {
        let (mut text, mut spans) = (String::new(), Vec::new());
        for token in tokens.iter().chain([&Token::End]) {
            let would_merge =
                text.ends_with(char::is_alphabetic) && token.text().starts_with(char::is_alphabetic);
            text += ["", " ", " ", "\n  "][rng.usize(usize::from(would_merge)..4)];
            spans.push(text.len()..text.len() + token.text().len());
            text += token.text();
        }
        Self { tokens, text, spans }
    }

    /// Of the token at a position, or of the end of input.
    pub fn span(&self, position: usize) -> Range<usize> {
        self.spans[position].clone()
    }
}

/// Every input of up to `length` tokens.
pub fn all_up_to(alphabet: &[Token], length: usize) -> Vec<Vec<Token>> {
    let mut inputs = vec![Vec::new()];
    let mut next = 0;
    while let Some(prefix) = inputs.get(next).filter(|prefix| prefix.len() < length).cloned() {
        inputs.extend(alphabet.iter().map(|&token| [&prefix[..], &[token]].concat()));
        next += 1;
    }
    inputs
}

/// The `count` shortest inputs in which only the last token can be wrong.
pub fn almost_viable(oracle: &Oracle, count: usize) -> Vec<Vec<Token>> {
    let (mut inputs, mut waiting) = (Vec::new(), VecDeque::from([Vec::new()]));
    while let Some(input) = waiting.pop_front().filter(|_| inputs.len() < count) {
        if input.len() < MAX_SENTENCE
            && oracle.explore(0, &oracle.read_keywords(&input)).viable == input.len()
        {
            waiting.extend(oracle.alphabet.iter().map(|&token| [&input[..], &[token]].concat()));
        }
        inputs.push(input);
    }
    inputs
}

/// Up to `count` different sentences of the grammar without its attributes.
pub fn sentences(plain: &Plain, count: usize, rng: &mut Rng) -> Vec<Vec<Token>> {
    let mut sentences: Vec<_> = (0..count * 4).filter_map(|_| sentence(plain, rng)).collect();
    sentences.sort_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
    sentences.dedup();
    sentences.truncate(count);
    sentences
}

fn sentence(plain: &Plain, rng: &mut Rng) -> Option<Vec<Token>> {
    let (mut tokens, mut stack) = (Vec::new(), vec![Symbol::Call(0, None)]);
    for _ in 0..MAX_SENTENCE * 8 {
        match stack.pop() {
            None => return Some(tokens).filter(|tokens| tokens.len() <= MAX_SENTENCE),
            Some(Symbol::Token { token, .. }) => tokens.push(token),
            Some(Symbol::Call(callee, _)) => {
                let productions = &plain.nonterminals[callee].productions;
                // Once it is long, prefer short productions, so that it ends.
                let tries = if tokens.len() + stack.len() > MAX_SENTENCE / 2 { 3 } else { 1 };
                let picks = (0..tries).map(|_| &productions[rng.usize(..productions.len())].1);
                stack.extend(picks.min_by_key(|symbols| symbols.len())?.iter().rev());
            }
        }
    }
    None
}

/// Inserts, deletes or replaces tokens, `edits` times. Some of the new ones are not tokens at all.
pub fn damaged(tokens: &[Token], edits: usize, alphabet: &[Token], rng: &mut Rng) -> Vec<Token> {
    let mut tokens = tokens.to_vec();
    for _ in 0..edits {
        let start = rng.usize(..=tokens.len());
        let end = tokens.len().min(start + rng.usize(..2));
        let new = alphabet.get(rng.usize(..=alphabet.len())).copied().unwrap_or(Token::Junk);
        tokens.splice(start..end, (start == end || rng.bool()).then_some(new));
    }
    tokens
}
