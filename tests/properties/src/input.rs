//! Inputs for a random grammar, as tokens and as text.

use std::collections::VecDeque;
use std::ops::Range;

use fastrand::Rng;

use crate::grammar::Token;
use crate::grammar::sentences::MAX_SENTENCE;
pub use crate::grammar::sentences::{longest_sentences, sentences};
use crate::grammar::sources::{DEDENT, INDENT, NEWLINE};
use crate::grammar::vocabulary::{Source, Vocabulary};
use crate::oracle::Oracle;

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

    /// `spans` are those of the tokens, and then that of the end of input.
    pub fn cut(tokens: Vec<Token>, text: &str, spans: Vec<Range<usize>>) -> Self {
        Self { tokens, text: text.into(), spans }
    }

    /// Joins tokens whose texts are given.
    pub fn joined<'a>(words: impl Iterator<Item = (Token, &'a str)>) -> Self {
        let (mut tokens, mut text, mut spans) = (Vec::new(), String::new(), Vec::new());
        for (token, word) in words {
            tokens.push(token);
            spans.push(text.len()..text.len() + word.len());
            text += word;
        }
        spans.push(text.len()..text.len());
        Self { tokens, text, spans }
    }

    pub fn word(&self, position: usize) -> &str {
        &self.text[self.span(position)]
    }

    /// Of the token at a position, or of the end of input.
    pub fn span(&self, position: usize) -> Range<usize> {
        self.spans[position].clone()
    }
}

/// Each input with no trivia, with spaces, and with random trivia. It may well be cut into other tokens.
pub fn spelled(vocabulary: &Vocabulary, inputs: &[Vec<Token>], rng: &mut Rng) -> Vec<String> {
    let trivia = vocabulary.entries.iter().filter(|entry| entry.token.is_none());
    let mixed: Vec<&str> = trivia.map(|entry| entry.spelling.examples()[0]).chain(["", "", "\n"]).collect();
    let mut texts = Vec::new();
    for (tokens, gaps) in
        inputs.iter().flat_map(|tokens| [&[""], &[" "], &mixed[..]].map(|gaps| (tokens, gaps)))
    {
        let mut text = String::new();
        for &token in tokens {
            let examples = vocabulary.entry(token).map(|entry| entry.spelling.examples());
            text += examples.map_or(Token::Junk.text(), |examples| examples[rng.usize(..examples.len())]);
            text += gaps[rng.usize(..gaps.len())];
        }
        texts.push(text);
    }
    texts
}

/// Texts that have those tokens if any text does, but for a line now and then that is out by one column.
pub fn in_lines(source: Source, inputs: &[Vec<Token>], rng: &mut Rng) -> Vec<String> {
    const LINE_ENDS: [&str; 7] = ["\n", "\n", "\r\n", " \n", " # b\n", "\n\n", "\n   # b\r\n \n"];
    let write = |tokens: &Vec<Token>| {
        let (mut text, mut levels) = (String::new(), vec![0]);
        for &token in tokens {
            let level = levels.last().copied().unwrap_or(0);
            match (token, source) {
                (NEWLINE, _) => text += LINE_ENDS[rng.usize(..LINE_ENDS.len())],
                (INDENT, Source::Blocks) => levels.push(level + rng.usize(1..4)),
                (DEDENT, Source::Blocks) => drop(levels.pop()),
                _ => {
                    let is_joined =
                        source == Source::Lines && text.matches('(').count() > text.matches(')').count();
                    let blanks = match text.is_empty() || text.ends_with('\n') {
                        true => " ".repeat(level + usize::from(rng.u8(..12) == 0)),
                        false if is_joined && rng.bool() => LINE_ENDS[rng.usize(..LINE_ENDS.len())].into(),
                        false => " ".into(),
                    };
                    text += &(blanks + token.text());
                }
            }
        }
        match rng.u8(..4) {
            0 => text.trim_end().into(),
            1 => text + "\n",
            _ => text,
        }
    };
    inputs.iter().map(write).collect()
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

/// Spells about half of the names as the soft keyword.
pub fn with_keywords_for_names(tokens: &[Token], rng: &mut Rng) -> Vec<Token> {
    tokens.iter().map(|&token| if token == Token::Name && rng.bool() { Token::Key } else { token }).collect()
}
