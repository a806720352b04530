//! The bodies of `parse_R` and `recover_R`, and the recovery behind `tree_R`.

use alloc::vec::Vec;

use super::feed::{Direct, Feed};
use super::follower::Follower;
use super::parser::{Failure, Made, Outcome, Parser, Stop};
use crate::error::{Error, ErrorKind, first_error, locate_all};
use crate::language::Language;
use crate::machine::{Halt, Machine};
use crate::recover::{Recovered, Recovery};
use crate::source::Source;
use crate::tables::Nonterminal;
use crate::text::Sealed;

type Repaired<'src, L> = Parser<'src, L, Follower<L, Recovery<'src>>>;

impl<'src, L: Language, F: Feed<'src, L>> Parser<'src, L, F> {
    /// The machine needs no stack and has an allowance of its own, so it does not know if the generated functions
    /// ran out of either.
    pub(crate) fn note_limits(&self, errors: &mut Vec<Error>) {
        match self.failure {
            Failure::OutOfStack => {
                errors.retain(|error| error.kind() != ErrorKind::TooDeep);
                errors.push(Error::out_of_stack(self.token.span()));
            }
            Failure::PastLimit(Halt::TooFar) => {
                errors.retain(|error| error.kind() != ErrorKind::TooLarge);
                errors.push(Error::past_limit(Halt::TooFar, self.token.span(), L::tables()));
            }
            _ => {}
        }
    }

    #[cold]
    #[inline(never)]
    fn into_error(self, rule: Nonterminal, machine: impl FnOnce(F) -> Machine<'src>) -> Error {
        let (bytes, span) = (self.text.raw(), self.token.span());
        match self.failure {
            Failure::Action(error) => error.located(bytes),
            Failure::PastLimit(halt) => Error::past_limit(halt, span, L::tables()).located(bytes),
            Failure::OutOfStack => Error::out_of_stack(span).located(bytes),
            // The engines disagree only if a scanner gives two answers for the same text.
            Failure::Syntax | Failure::Hole => first_error(machine(self.feed), rule).unwrap_or_else(|| {
                Error::new(bytes, span, "the input was read differently on a second reading")
            }),
        }
    }
}

#[inline(always)]
pub fn parse<'src, L: Language, T>(
    text: &'src L::Text,
    rule: Nonterminal,
    function: impl FnOnce(&mut Parser<'src, L, Direct>) -> Outcome<T>,
) -> Result<T, Error> {
    let mut parser = Parser::new(text, Direct::default());
    match parser.read_all(rule, function) {
        Ok(made) => Ok(made.get()),
        Err(Stop) => Err(parser.into_error(rule, |_| Machine::new(Source::new::<L>(text)))),
    }
}

/// For a grammar that has guards or backtracks.
pub fn parse_guided<'src, L: Language, T>(
    text: &'src L::Text,
    rule: Nonterminal,
    function: impl FnOnce(&mut Parser<'src, L, Follower<L, Machine<'src>>>) -> Outcome<T>,
) -> Result<T, Error> {
    let mut parser = Parser::new(text, Follower::new(Machine::new(Source::new::<L>(text))));
    match parser.read_all(rule, function) {
        Ok(made) => Ok(made.get()),
        Err(Stop) => Err(parser.into_error(rule, |follower| follower.leader)),
    }
}

pub fn recover<'src, L: Language, T>(
    text: &'src L::Text,
    rule: Nonterminal,
    function: impl FnOnce(&mut Repaired<'src, L>) -> Outcome<T>,
) -> Recovered<T> {
    let mut parser = Parser::new(text, Follower::new(repair::<L>(text, rule)));
    let value = parser.read_all(rule, function).ok().map(Made::get);
    let mut errors = parser.feed.leader.finish();
    parser.note_limits(&mut errors);
    errors.append(&mut parser.feed.leader.errors_of_actions);
    locate_all(&mut errors, text.raw());
    Recovered { value, errors }
}

/// Guards may depend on actions, so those run first, and the tree follows what the guards said.
pub fn ask_guards<'src, L: Language, T>(
    text: &'src L::Text,
    rule: Nonterminal,
    function: impl FnOnce(&mut Repaired<'src, L>) -> Outcome<T>,
) -> Recovery<'src> {
    let mut parser = Parser::new(text, Follower::new(repair::<L>(text, rule)));
    drop(parser.read_all(rule, function));
    parser.feed.leader
}

/// Recovery for a grammar that has no guards to ask.
pub fn repair<L: Language>(text: &L::Text, rule: Nonterminal) -> Recovery<'_> {
    Recovery::new(Source::new::<L>(text), rule)
}
