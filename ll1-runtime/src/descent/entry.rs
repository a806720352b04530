//! The bodies of `parse_R` and `recover_R`, and the recovery behind `tree_R`.

use alloc::vec::Vec;
use core::ops::Range;

use super::feed::{Direct, Feed};
use super::follower::Follower;
use super::input::Input;
use super::outcome::{Outcome, Stop};
use super::parser::{Failure, Parser};
use crate::error::{Error, first_error, locate_all};
use crate::language::Language;
use crate::machine::{Halt, Machine};
use crate::recover::{Recovered, Recovery};
use crate::source::{Source, Store};
use crate::tables::Nonterminal;
use crate::text::Sealed;

/// The parser of an input, over a feed.
type Over<'src, L, I, F> = Parser<'src, L, <I as Input<'src, L>>::Feed<F>>;

impl<'src, L: Language, F: Feed<'src, L>> Parser<'src, L, F> {
    /// The machine needs no stack and has an allowance of its own, so it does not know if the generated functions
    /// ran out of either.
    pub(crate) fn limit_reached(&self) -> Option<Error> {
        match self.failure {
            Failure::OutOfStack => Some(Error::out_of_stack(self.token.span())),
            Failure::PastLimit(Halt::TooFar) => {
                Some(Error::past_limit(Halt::TooFar, self.token.span(), L::tables()))
            }
            _ => None,
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn into_error(self, rule: Nonterminal, machine: impl FnOnce(F) -> Machine<'src>) -> Error {
        let (bytes, span) = (self.text.raw(), self.token.span());
        match self.failure {
            Failure::Action(error) => error.located(bytes),
            Failure::PastLimit(halt) => Error::past_limit(halt, span, L::tables()).located(bytes),
            Failure::OutOfStack => Error::out_of_stack(span).located(bytes),
            Failure::Syntax | Failure::Hole => {
                first_error(&mut machine(self.feed), rule).unwrap_or_else(|| read_differently(bytes, span))
            }
        }
    }
}

/// The engines disagree only if a scanner gives two answers for the same text.
pub(crate) fn read_differently(bytes: &[u8], span: Range<usize>) -> Error {
    Error::new(bytes, span, "the input was read differently on a second reading")
}

#[inline(always)]
pub fn parse<'src, L: Language, I: Input<'src, L>, T>(
    input: I,
    rule: Nonterminal,
    function: impl FnOnce(&mut Over<'src, L, I, Direct>) -> Outcome<T>,
) -> Result<T, Error> {
    let text = input.text();
    let mut parser = Parser::new(text, input.feed(|tape| Direct::new(Store::new::<L>(rule, tape))));
    match parser.read_all(rule, function) {
        Ok(value) => Ok(value),
        Err(Stop) => {
            Err(parser.into_error(rule, |feed| Machine::new(Source::new::<L>(text, I::bare(feed).store))))
        }
    }
}

/// For a grammar that has guards or backtracks.
pub fn parse_guided<'src, L: Language, I: Input<'src, L>, T>(
    input: I,
    rule: Nonterminal,
    function: impl FnOnce(&mut Over<'src, L, I, Follower<L, Machine<'src>>>) -> Outcome<T>,
) -> Result<T, Error> {
    let text = input.text();
    let follower = |tape| Follower::new(Machine::new(Source::new::<L>(text, Store::new::<L>(rule, tape))));
    let mut parser = Parser::new(text, input.feed(follower));
    match parser.read_all(rule, function) {
        Ok(value) => Ok(value),
        Err(Stop) => Err(parser.into_error(rule, |feed| I::bare(feed).leader)),
    }
}

pub fn recover<'src, L: Language, I: Input<'src, L>, T>(
    input: I,
    rule: Nonterminal,
    function: impl FnOnce(&mut Over<'src, L, I, Follower<L, Recovery<'src>>>) -> Outcome<T>,
) -> Recovered<T> {
    let (text, mut parser) = (input.text(), recovering(input, rule));
    let value = parser.read_all(rule, function).ok();
    let limit = parser.limit_reached();
    let mut recovery = I::bare(parser.feed).leader;
    let mut errors = recovery.finish();
    note_limit(&mut errors, limit);
    errors.append(&mut recovery.errors_of_actions);
    locate_all(&mut errors, text.raw());
    Recovered { value, errors }
}

/// For a rule that has no effects, where the machine makes every choice alone. No function of the rules is needed.
pub fn recover_by_machine<'src, L: Language, I: Input<'src, L>>(
    input: I,
    rule: Nonterminal,
) -> Recovered<()> {
    repair(input, rule).into_recovered()
}

/// Guards may depend on actions, so those run first, and the tree follows what the guards said.
pub fn ask_guards<'src, L: Language, I: Input<'src, L>, T>(
    input: I,
    rule: Nonterminal,
    function: impl FnOnce(&mut Over<'src, L, I, Follower<L, Recovery<'src>>>) -> Outcome<T>,
) -> Recovery<'src> {
    let mut parser = recovering(input, rule);
    drop(parser.read_all(rule, function));
    I::bare(parser.feed).leader
}

/// Recovery for a grammar that has no guards to ask.
pub fn repair<'src, L: Language, I: Input<'src, L>>(input: I, rule: Nonterminal) -> Recovery<'src> {
    Recovery::new(Source::new::<L>(input.text(), Store::new::<L>(rule, input.into_tape())), rule)
}

fn recovering<'src, L: Language, I: Input<'src, L>>(
    input: I,
    rule: Nonterminal,
) -> Over<'src, L, I, Follower<L, Recovery<'src>>> {
    let text = input.text();
    let recovery = |tape| Recovery::new(Source::new::<L>(text, Store::new::<L>(rule, tape)), rule);
    Parser::new(text, input.feed(|tape| Follower::new(recovery(tape))))
}

/// It takes the place of what the machine has said of the same limit.
pub(crate) fn note_limit(errors: &mut Vec<Error>, limit: Option<Error>) {
    if let Some(limit) = limit {
        errors.retain(|error| error.kind() != limit.kind());
        errors.push(limit);
    }
}
