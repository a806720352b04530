//! The decisions that one token does not settle. They are read from the tables, so both engines
//! make them in the same way.

use core::cell::RefCell;
use core::fmt;

use super::feed::Verdict;
use super::{Failure, Feed, Parser, Stop};
use crate::language::{Language, Text};
use crate::lex::Token;
use crate::machine::{GuardOutcome, Halt};
use crate::tables::{Alternative, Choice, Fork, Level, Nonterminal, peek_arm};

/// What a `#[when]` guard can see of the input.
///
/// ```
/// ll1_runtime::ll1_grammar! {
///     grammar case;
///     token WORD = r"\w+";
///     pub rule is_name -> bool
///         = #[when(|ahead| ahead.text(0).starts_with(char::is_uppercase))] WORD { true }
///         | WORD { false };
/// }
/// assert!(case::parse_is_name("Ada").unwrap());
/// ```
pub struct Ahead<'a, 'src, T: ?Sized = str> {
    text: &'src T,
    tokens: RefCell<&'a mut dyn FnMut(usize) -> Token>,
}

impl<'src, T: Text + ?Sized> Ahead<'_, 'src, T> {
    /// The text of the next token for 0, of the one after for 1, and so on. Empty past the end.
    pub fn text(&self, distance: usize) -> &'src T {
        let token = (**self.tokens.borrow_mut())(distance);
        self.text.part(token.start..token.end)
    }

    /// Gives the user's closure its argument's type.
    #[doc(hidden)]
    pub fn satisfies(&self, guard: impl FnOnce(&Self) -> bool) -> bool {
        guard(self)
    }
}

impl<T: ?Sized> fmt::Debug for Ahead<'_, '_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ahead").finish_non_exhaustive()
    }
}

impl<'src, L: Language, F: Feed<'src, L>> Parser<'src, L, F> {
    /// The alternative of a nonterminal that looks ahead or backtracks.
    #[inline]
    pub fn choose(&mut self, nonterminal: Nonterminal) -> Result<Alternative, Stop> {
        match L::tables().choice(nonterminal, self.token.kind) {
            Choice::Take(alternative) => Ok(alternative),
            choice => self.resolve(nonterminal, choice, &mut |_, _| false)?.ok_or_else(|| self.mismatch()),
        }
    }

    /// The alternative of a nonterminal that has guards.
    pub fn choose_guarded(
        &mut self,
        nonterminal: Nonterminal,
        guard: &mut dyn FnMut(Alternative, &Ahead<'_, 'src, L::Text>) -> bool,
    ) -> Result<Alternative, Stop> {
        loop {
            let choice = L::tables().choice(nonterminal, self.token.kind);
            if !matches!(choice, Choice::Fork(fork) if matches!(L::tables().fork(fork), Fork::Guard(..))) {
                return self.choose(nonterminal);
            }
            if let Some(alternative) = self.feed.dictated() {
                return Ok(alternative);
            }
            let alternative = self.resolve(nonterminal, choice, guard)?;
            let position = self.feed.position(self.token);
            match self.feed.report(GuardOutcome { position, nonterminal, alternative }) {
                Verdict::Again(token) => self.token = token,
                Verdict::Stands(token) => {
                    self.token = token;
                    return alternative.ok_or_else(|| self.mismatch());
                }
            }
        }
    }

    fn resolve(
        &mut self,
        nonterminal: Nonterminal,
        mut choice: Choice,
        guard: &mut dyn FnMut(Alternative, &Ahead<'_, 'src, L::Text>) -> bool,
    ) -> Result<Option<Alternative>, Stop> {
        let (text, current) = (self.text, self.token);
        loop {
            let fork = match choice {
                Choice::Fail => return Ok(None),
                Choice::Take(alternative) => return Ok(Some(alternative)),
                Choice::Fork(fork) => L::tables().fork(fork),
            };
            choice = match *fork {
                Fork::Peek { distance, arms, otherwise, .. } => {
                    peek_arm(arms, otherwise, self.feed.ahead(text, current, distance.into()).kind)
                }
                Fork::Guard(alternative, otherwise) => {
                    let mut tokens = |distance| self.feed.ahead(text, current, distance);
                    let ahead = Ahead { text, tokens: RefCell::new(&mut tokens) };
                    if guard(alternative, &ahead) { Choice::Take(alternative) } else { otherwise }
                }
                Fork::Try(_) => match self.feed.winner(self.call(nonterminal, Level::LOOSEST)) {
                    Ok(alternative) => Choice::Take(alternative),
                    Err(Halt::TooDeep) => return Err(self.fail(Failure::TooDeep)),
                    Err(_) => Choice::Fail,
                },
            };
        }
    }
}
