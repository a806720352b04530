//! What a function needs to make a value, beside its steps.

use alloc::vec::Vec;
use core::ops::Range;

use super::feed::Feed;
use super::lists::ListId;
use super::nodes::Nodes;
use super::outcome::{Outcome, Stop};
use super::parser::{Failure, Parser};
use super::steps::Steps;
use crate::error::{Cause, Error};
use crate::language::Language;
use crate::lex::Bits;
use crate::tables::{Alternative, Choice, Nonterminal, Spelling, Terminal};
use crate::text::Sealed;

/// The place between two tokens.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    previous_end: usize,
    next_start: usize,
    pub(super) holes: usize,
}

impl Mark {
    /// From the first token after this mark to the last one before `end`; empty if there is none.
    #[inline(always)]
    pub fn to(self, end: Self) -> Range<usize> {
        self.next_start..end.previous_end.max(self.next_start)
    }
}

/// The parser of a function that makes a value. With a second lifetime in sight, rustc asks for `'src` where a rule's
/// type has left it out, and does not take that of the parser.
pub type Reading<'src, P> = P;

/// `X` is the type of the input.
pub trait Values<'src, X: ?Sized, W>: Steps<W> {
    fn mark(&mut self) -> Mark;

    /// That of the next token, whose kind is known.
    fn text(&mut self) -> Outcome<&'src X>;

    /// Passes over a token of this kind, or a soft keyword that stands in for it, and gives its text.
    fn expect_text(&mut self, kind: Terminal) -> Outcome<&'src X>;

    fn expect_text_before(&mut self, kind: Terminal, wanted: W) -> Outcome<&'src X>;

    /// Comes before a sink is given the list.
    fn make_room<T>(&mut self, id: ListId, list: &mut Vec<T>);

    #[inline(always)]
    fn push<T>(&mut self, id: ListId, list: &mut Vec<T>, item: T) {
        self.make_room(id, list);
        list.push(item);
    }

    /// Whether the helper of a suffix takes its item, on the next token.
    fn goes_on(&mut self, helper: Nonterminal) -> bool;

    #[inline]
    fn optional<T>(
        &mut self,
        helper: Nonterminal,
        rule: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        if !self.goes_on(helper) {
            return Outcome::Made(None);
        }
        let Outcome::Made(value) = rule(self) else { return Outcome::Stopped };
        Outcome::Made(Some(value))
    }

    #[inline]
    fn zero_or_more<T>(
        &mut self,
        helper: Nonterminal,
        id: ListId,
        rule: impl Fn(&mut Self) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        if self.goes_on(helper) { self.one_or_more(helper, id, rule) } else { Outcome::Made(Vec::new()) }
    }

    #[inline]
    fn one_or_more<T>(
        &mut self,
        helper: Nonterminal,
        id: ListId,
        rule: impl Fn(&mut Self) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        let mut list = Vec::new();
        while let Outcome::Made(item) = rule(self) {
            self.push(id, &mut list, item);
            if !self.goes_on(helper) {
                return Outcome::Made(list);
            }
        }
        Outcome::Stopped
    }

    #[cold]
    #[inline(never)]
    fn make_on_fresh_stack<T: Default>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        let (mut rule, mut outcome) = (Some(rule), None);
        self.on_fresh_stack(&mut |parser| outcome = rule.take().map(|rule| rule(parser)));
        outcome.unwrap_or_default()
    }

    /// Runs an action that may fail.
    fn action<T>(&mut self, span: Range<usize>, action: impl FnOnce() -> Result<T, Cause>) -> Outcome<T>;
}

impl<'src, L: Language, F: Feed<'src, L>> Values<'src, L::Text, L::Wanted> for Parser<'src, L, F>
where
    Self: Nodes,
{
    #[inline(always)]
    fn mark(&mut self) -> Mark {
        let base = if L::REACHES.is_some() { self.base } else { 0 };
        Mark {
            previous_end: self.previous_end.wrapping_add(base),
            next_start: self.token.start.wrapping_add(base),
            holes: if F::RECOVERS { self.holes } else { 0 },
        }
    }

    #[inline]
    fn text(&mut self) -> Outcome<&'src L::Text> {
        let token = self.token;
        if F::RECOVERS && token.is_supplied {
            return Outcome::of(self.supplied_text(token.kind));
        }
        Outcome::Made(self.text.part(token.start..token.end))
    }

    #[inline]
    fn expect_text(&mut self, kind: Terminal) -> Outcome<&'src L::Text> {
        self.expect_text_before(kind, L::Wanted::EMPTY)
    }

    #[inline]
    fn expect_text_before(&mut self, kind: Terminal, wanted: L::Wanted) -> Outcome<&'src L::Text> {
        let text = if self.check_name(kind) { self.text() } else { Outcome::Stopped };
        if let Outcome::Made(_) = text {
            self.bump_before(wanted);
        }
        text
    }

    #[inline]
    fn goes_on(&mut self, helper: Nonterminal) -> bool {
        L::tables().choice(helper, self.token.kind) == Choice::Take(Alternative(0))
    }

    #[inline]
    fn make_room<T>(&mut self, id: ListId, list: &mut Vec<T>) {
        self.lengths.make_room(id, self.depth, list);
    }

    #[inline(always)]
    fn action<T>(&mut self, span: Range<usize>, action: impl FnOnce() -> Result<T, Cause>) -> Outcome<T> {
        match action() {
            Ok(value) => Outcome::Made(value),
            Err(cause) => {
                self.action_failed(span, cause);
                Outcome::Stopped
            }
        }
    }
}

impl<'src, L: Language, F: Feed<'src, L>> Parser<'src, L, F> {
    #[cold]
    #[inline(never)]
    fn action_failed(&mut self, span: Range<usize>, cause: Cause) -> Stop {
        let error = Error::action(span, cause);
        let Some(follower) = self.feed.recovering() else { return self.fail(Failure::Action(error)) };
        follower.leader.errors_of_actions.push(error);
        self.fail(Failure::Hole)
    }

    #[cold]
    fn supplied_text(&mut self, kind: Terminal) -> Result<&'src L::Text, Stop> {
        let info = L::tables().terminal(kind);
        match info.spelling {
            Spelling::Literal => Ok(L::Text::from_literal(info.name)),
            _ if L::tables().layout_role(kind).is_some() => Ok(L::Text::from_literal("")),
            _ => Err(self.fail(Failure::Hole)),
        }
    }
}
