//! The bodies of `parse_R` and `recover_R`, and the recovery behind `tree_R`.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Failure, Feed, Lengths, Made, Outcome, Parser, Repaired, Stack, Stop};
use crate::error::{Error, ErrorKind, first_error, locate_all};
use crate::language::{Language, Sealed};
use crate::lex::{Source, Token, content_start};
use crate::recover::{Recovered, Recovery};
use crate::tables::{Nonterminal, Terminal};

impl<'src, L: Language, F: Feed<'src, L>> Parser<'src, L, F> {
    #[inline(always)]
    pub(crate) fn new(text: &'src L::Text, feed: F) -> Self {
        let start = content_start(text.raw());
        Self {
            text,
            // An empty token before the first, which `read_all` passes over.
            token: Token { kind: Terminal::ERROR, start, end: start },
            previous_end: start,
            depth: 0,
            barred: None,
            holes: 0,
            lengths: Lengths::new(),
            failure: Failure::Syntax,
            stack: Stack::new(),
            feed,
            language: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn read_all<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        self.advance_from(self.token.end);
        let value = rule(self)?;
        self.check(Terminal::END)?;
        Ok(value)
    }

    /// The machine needs no stack, so it does not know if the generated functions ran out.
    pub(crate) fn note_lack_of_stack(&self, errors: &mut Vec<Error>) {
        if matches!(self.failure, Failure::OutOfStack) {
            errors.retain(|error| error.kind() != ErrorKind::TooDeep);
            errors.push(Error::out_of_stack(self.token.start..self.token.end));
        }
    }

    #[cold]
    #[inline(never)]
    fn into_error(self, rule: Nonterminal) -> Error {
        let (bytes, span) = (self.text.raw(), self.token.start..self.token.end);
        match self.failure {
            Failure::Action(error) => error.located(bytes),
            Failure::TooDeep => Error::too_deep(span, L::MAX_DEPTH).located(bytes),
            Failure::OutOfStack => Error::out_of_stack(span).located(bytes),
            Failure::Syntax | Failure::Hole => {
                let error =
                    first_error(L::tables(), Source::new::<L>(self.text), rule, self.feed.into_guard_log());
                // The engines disagree only if a scanner gives two answers for the same text.
                error.unwrap_or_else(|| {
                    Error::new(bytes, span, "the input was read differently on a second reading")
                })
            }
        }
    }
}

#[inline(always)]
pub fn parse<'src, L: Language, F: Feed<'src, L>, T>(
    text: &'src L::Text,
    feed: F,
    rule: Nonterminal,
    function: impl FnOnce(&mut Parser<'src, L, F>) -> Outcome<T>,
) -> Result<T, Error> {
    let mut parser = Parser::new(text, feed);
    match parser.read_all(function) {
        Ok(made) => Ok(made.get()),
        Err(Stop) => Err(parser.into_error(rule)),
    }
}

pub fn recover<'src, L: Language, T>(
    text: &'src L::Text,
    rule: Nonterminal,
    function: impl FnOnce(&mut Parser<'src, L, Repaired<'src>>) -> Outcome<T>,
) -> Recovered<T> {
    let mut parser = Parser::new(text, Repaired::new(repair::<L>(text, rule)));
    let value = parser.read_all(function).ok().map(Made::get);
    Recovered { value, errors: parser.into_errors() }
}

impl<'src, L: Language> Parser<'src, L, Repaired<'src>> {
    fn into_errors(mut self) -> Vec<Error> {
        let mut errors = self.feed.recovery.finish();
        self.note_lack_of_stack(&mut errors);
        errors.append(&mut self.feed.action_errors);
        locate_all(&mut errors, self.text.raw());
        errors
    }
}

/// Guards may depend on actions, so those run first, and the tree follows what the guards said.
pub fn ask_guards<'src, L: Language, T>(
    text: &'src L::Text,
    rule: Nonterminal,
    function: impl FnOnce(&mut Parser<'src, L, Repaired<'src>>) -> Outcome<T>,
) -> Recovery<'src> {
    let mut parser = Parser::new(text, Repaired::new(repair::<L>(text, rule)));
    drop(parser.read_all(function));
    parser.feed.recovery
}

/// Recovery for a grammar that has no guards to ask.
pub fn repair<L: Language>(text: &L::Text, rule: Nonterminal) -> Recovery<'_> {
    Recovery::new(L::tables(), Source::new::<L>(text), rule)
}
