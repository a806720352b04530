//! Finds the next token by trying every declaration, with the regex crate.

use std::ops::Range;

use regex::Regex;

use crate::grammar::vocabulary::{Entry, Mode, Spelling};
use crate::grammar::{Grammar, Token, Tokens};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cut {
    pub token: Token,
    /// Empty for `Junk`, whose length the tests of the lexer check.
    pub span: Range<usize>,
}

pub struct Cutter<'g> {
    grammar: &'g Grammar,
    /// For each entry.
    branches: Vec<Vec<Branch>>,
}

struct Branch {
    whole: Regex,
    /// The look-ahead, and whether it has to match.
    ahead: Option<(Regex, bool)>,
}

#[derive(Clone, Copy)]
struct Found<'g> {
    entry: &'g Entry,
    length: usize,
    /// It then takes the rest of the text.
    is_unclosed: bool,
}

impl Branch {
    fn new(source: &str) -> Self {
        let regex = |source: String| Regex::new(&source).expect("the pattern is valid");
        let split = |(opener, wanted)| source.split_once(opener).map(|parts| (parts, wanted));
        let parts = [("(?=", true), ("(?!", false)].into_iter().find_map(split);
        Self {
            whole: regex(format!("^(?:{})$", parts.map_or(source, |((body, _), _)| body))),
            ahead: parts.map(|((_, ahead), wanted)| (regex(format!("^(?:{ahead}")), wanted)),
        }
    }

    fn matches(&self, text: &str, rest: &str) -> bool {
        self.whole.is_match(text) && self.ahead.iter().all(|(ahead, wanted)| ahead.is_match(rest) == *wanted)
    }
}

impl<'g> Cutter<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let branches = |entry: &Entry| match entry.spelling {
            Spelling::Pattern(sources, _) => sources.iter().copied().map(Branch::new).collect(),
            _ => Vec::new(),
        };
        Self { grammar, branches: grammar.vocabulary.entries.iter().map(branches).collect() }
    }

    /// The first token from `start` that is not trivia, where the `wanted` ones can come next.
    pub fn cut(&self, text: &str, mut start: usize, mode: Mode, wanted: Tokens) -> Cut {
        while start < text.len() {
            let Some(best) = self.best(&text[start..], mode, wanted).filter(|best| !best.is_unclosed) else {
                return Cut { token: Token::Junk, span: start..start };
            };
            if let Some(token) = best.entry.token {
                let is_name = self.is_soft(token) && !wanted.contains(token);
                return Cut {
                    token: if is_name { Token::Name } else { token },
                    span: start..start + best.length,
                };
            }
            start += best.length;
        }
        Cut { token: Token::End, span: start..start }
    }

    /// Whether one of the tokens matches at the start of the text, even if it would not win.
    pub fn any_matches(&self, text: &str, mode: Mode, tokens: Tokens) -> bool {
        self.matches(text, mode).iter().any(|found| found.entry.token.is_some_and(|it| tokens.contains(it)))
    }

    /// Whether it is looked for only where it can come.
    pub fn is_contextual(&self, token: Token) -> bool {
        let vocabulary = &self.grammar.vocabulary;
        let is_no_name = || {
            let keyword = vocabulary.literal(token).expect("a soft keyword is a literal");
            let name = vocabulary.entries.iter().position(|entry| entry.token == Some(Token::Name));
            !self.branches[name.expect("it has a name")].iter().any(|branch| branch.matches(keyword, ""))
        };
        vocabulary.entry(token).is_some_and(|entry| entry.is_contextual || vocabulary.is_contextual)
            && !(self.is_soft(token) && is_no_name())
    }

    fn is_soft(&self, token: Token) -> bool {
        token == Token::Key && self.grammar.has_soft_keyword
    }

    fn best(&self, text: &str, mode: Mode, wanted: Tokens) -> Option<Found<'g>> {
        let is_contextual = |found: &Found| found.entry.token.is_some_and(|token| self.is_contextual(token));
        let mut all = self.matches(text, mode);
        all.retain(|found| !is_contextual(found) || found.entry.token.is_some_and(|it| wanted.contains(it)));
        // Delimited text competes with literals by its opener.
        let literals = all.iter().filter(|found| matches!(found.entry.spelling, Spelling::Literal(_)));
        let longest_literal = literals.map(|found| found.length).max().unwrap_or(0);
        all.retain(|found| !matches!(found.entry.spelling, Spelling::Delimited(opener, ..) if opener.len() < longest_literal));

        let longest = all.iter().map(|found| found.length).max()?;
        all.retain(|found| found.length == longest);
        if all.iter().any(is_contextual) {
            all.retain(|found| found.entry.token.is_some());
        }
        all.into_iter().min_by_key(|found| matches!(found.entry.spelling, Spelling::Pattern(..)))
    }

    /// The longest match of each declaration of the mode, looked for or not, in their order.
    fn matches(&self, text: &str, mode: Mode) -> Vec<Found<'g>> {
        let entries = self.grammar.vocabulary.entries.iter().zip(&self.branches);
        let all: Vec<Found> = (entries.filter(|(entry, _)| entry.mode == mode))
            .filter_map(|(entry, branches)| longest_match(entry, branches, text))
            .collect();
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        let is_overrun = |found: &Found| {
            matches!(found.entry.spelling, Spelling::Literal(literal) if literal.ends_with(is_word))
                && text[found.length..].starts_with(is_word)
                && all.iter().any(|other| other.length > found.length)
        };
        all.iter().copied().filter(|found| !is_overrun(found)).collect()
    }
}

fn longest_match<'g>(entry: &'g Entry, branches: &[Branch], text: &str) -> Option<Found<'g>> {
    let (length, is_unclosed) = match entry.spelling {
        Spelling::Literal(literal) => (text.starts_with(literal).then_some(literal.len())?, false),
        Spelling::Delimited(opener, closer, _) => match text.strip_prefix(opener)?.find(closer) {
            Some(inside) => (opener.len() + inside + closer.len(), false),
            None => (text.len(), true),
        },
        Spelling::Pattern(..) => {
            let mut splits = (1..=text.len()).rev().filter_map(|end| text.split_at_checked(end));
            let (own, _) = splits.find(|(own, rest)| branches.iter().any(|each| each.matches(own, rest)))?;
            (own.len(), false)
        }
    };
    Some(Found { entry, length, is_unclosed })
}
