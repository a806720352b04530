//! The input of a grammar with a `lexer`, once that has run to its end.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::{self, Vec};
use core::fmt::Display;
use core::iter::Peekable;
use core::ops::Range;

use super::feed::{Backing, Feed, Guided, LooksAhead};
use super::follower::Follower;
use super::input::Input;
use super::nodes::{Nodes, Treeless};
use super::outcome::Outcome;
use super::parser::{Failure, Parser};
use super::values::Values;
use crate::error::Cause;
use crate::language::Language;
use crate::lex::{EntryId, Tape};
use crate::recover::Recovery;
use crate::source::{LexState, Position, Reader, Sorted, Token};

/// Calls a user's closure. The bounds give it the type of its argument, and say what is wrong with its result.
#[inline(always)]
pub fn run_lexer<'src, X: ?Sized, P, E, I: IntoIterator<Item = (Result<P, E>, Range<usize>)>>(
    text: &'src X,
    lexer: impl FnOnce(&'src X) -> I,
) -> I::IntoIter {
    lexer(text).into_iter()
}

/// The identity, called through a pointer so that rustc does not see a token that is rebuilt as one that is copied.
#[inline(always)]
pub fn field<T>(value: T) -> T {
    let identity: fn(T) -> T = |value| value;
    identity(value)
}

/// A lexer's error. A call of the method on a reference to it finds the first trait here whose bound it meets.
pub struct Said<'a, E>(pub &'a E);

pub trait WithWords {
    fn __ll1_words(&self) -> Option<String>;
}

pub trait WithoutWords {
    fn __ll1_words(&self) -> Option<String> {
        None
    }
}

impl<E: Display> WithWords for Said<'_, E> {
    fn __ll1_words(&self) -> Option<String> {
        Some(self.0.to_string()).filter(|words| !words.is_empty())
    }
}

impl<E> WithoutWords for &Said<'_, E> {}

/// A feed that has the user's own tokens, for the values that are made from them.
pub trait Carries<'src, L: Language, P> {
    /// That of the current token. It is there only once.
    fn take_payload(&mut self) -> Option<P>;
}

/// How a function makes the value of a user's token, whose type is `P`.
pub trait Payloads<P> {
    /// That of the next token, whose kind is known.
    fn token_value<T>(&mut self, make: impl FnOnce(P) -> Result<T, Cause>) -> Outcome<T>;

    fn is_supplied(&mut self) -> bool;
}

impl<'src, L: Language, P, F: Feed<'src, L> + Carries<'src, L, P>> Payloads<P> for Parser<'src, L, F>
where
    Self: Nodes,
{
    #[inline(always)]
    fn token_value<T>(&mut self, make: impl FnOnce(P) -> Result<T, Cause>) -> Outcome<T> {
        if self.is_supplied() {
            return Outcome::of(Err(self.fail(Failure::Hole)));
        }
        let value = self.feed.take_payload().map(make);
        self.action(self.token.span(), || value.unwrap_or_else(|| Err(keyword_has_no_value())))
    }

    #[inline(always)]
    fn is_supplied(&mut self) -> bool {
        F::RECOVERS && self.token.is_supplied
    }
}

/// For a soft keyword that does not fit the pattern of its name.
#[cold]
pub fn keyword_has_no_value() -> Cause {
    "this keyword cannot stand as a name, since the lexer gives it no name's value".into()
}

pub struct Lexed<'src, L: Language, P> {
    text: &'src L::Text,
    tape: Box<Tape>,
    /// Each with the entry after its own.
    payloads: Vec<(EntryId, P)>,
}

impl<'src, L: Language, I: Sorted> Reader<'src, L, I> {
    pub fn with_payloads(self) -> Lexed<'src, L, I::Payload> {
        let (text, mut payloads) = (self.text, Vec::new());
        Lexed { text, tape: self.read_all(|entry, payload| payloads.push((entry, payload))), payloads }
    }

    pub fn without_payloads(self) -> Lexed<'src, L, ()> {
        Lexed { text: self.text, tape: self.into_tape(), payloads: Vec::new() }
    }

    pub fn into_tape(self) -> Box<Tape> {
        self.read_all(|_, _| {})
    }
}

impl<'src, L: Language, P> Input<'src, L> for Lexed<'src, L, P> {
    type Feed<F: Feed<'src, L>> = Carrier<F, P>;

    fn text(&self) -> &'src L::Text {
        self.text
    }

    fn into_tape(self) -> Option<Box<Tape>> {
        Some(self.tape)
    }

    fn feed<F: Feed<'src, L>>(self, make: impl FnOnce(Option<Box<Tape>>) -> F) -> Carrier<F, P> {
        Carrier { feed: make(Some(self.tape)), payloads: self.payloads.into_iter().peekable() }
    }

    fn bare<F: Feed<'src, L>>(carrier: Carrier<F, P>) -> F {
        carrier.feed
    }
}

pub struct Carrier<F, P> {
    feed: F,
    payloads: Peekable<vec::IntoIter<(EntryId, P)>>,
}

impl<F, P> Treeless for Carrier<F, P> {}

impl<'src, L: Language, F: Feed<'src, L>, P> Carries<'src, L, P> for Carrier<F, P> {
    #[inline]
    fn take_payload(&mut self) -> Option<P> {
        let after = self.feed.state().entry();
        while self.payloads.next_if(|&(entry, _)| entry < after).is_some() {}
        self.payloads.next_if(|&(entry, _)| entry == after).map(|(_, payload)| payload)
    }
}

impl<'src, L: Language, F: Feed<'src, L>, P> Feed<'src, L> for Carrier<F, P> {
    const RECOVERS: bool = F::RECOVERS;

    #[inline]
    fn next(&mut self, text: &'src L::Text, offset: usize, wanted: L::Wanted) -> Token {
        self.feed.next(text, offset, wanted)
    }

    fn identity(&self, current: Token) -> usize {
        self.feed.identity(current)
    }

    fn state(&self) -> LexState {
        self.feed.state()
    }

    fn recovering(&mut self) -> Option<&mut Follower<L, Recovery<'src>>> {
        self.feed.recovering()
    }
}

impl<'src, L: Language, F: LooksAhead<'src, L>, P> LooksAhead<'src, L> for Carrier<F, P> {
    fn position_after(&self, current: Token) -> Position {
        self.feed.position_after(current)
    }

    fn look_ahead(&mut self, text: &'src L::Text, at: &mut Position, wanted: L::Wanted) -> Token {
        self.feed.look_ahead(text, at, wanted)
    }

    fn backing(&mut self) -> Backing<'_, 'src> {
        self.feed.backing()
    }
}

impl<'src, L: Language, F: Guided<'src, L>, P> Guided<'src, L> for Carrier<F, P> {
    type Leader = F::Leader;

    fn follower(&mut self) -> &mut Follower<L, F::Leader> {
        self.feed.follower()
    }

    fn again(&mut self, text: &'src L::Text, wanted: L::Wanted) -> Token {
        self.feed.again(text, wanted)
    }
}
