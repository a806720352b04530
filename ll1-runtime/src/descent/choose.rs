//! The decisions that one token does not settle. They are read from the tables, so both engines
//! make them in the same way.

use core::cell::RefCell;
use core::fmt;

use super::feed::{Feed, Guided};
use super::follower::Leader;
use super::parser::{Failure, Parser, Stop};
use crate::language::Language;
use crate::lex::Bits;
use crate::machine::{Answer, Halt};
use crate::source::Token;
use crate::tables::{Alternative, Choice, Fork, Level, Nonterminal, peek_arm};
use crate::text::Text;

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
    ///
    /// Past the next token this is provisional: a contextual token is looked for wherever it can come after the
    /// token before it, in any rule.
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

/// Asks the guard of an alternative.
type Guard<'a, 'src, T> = &'a mut dyn FnMut(Alternative, &Ahead<'_, 'src, T>) -> bool;

impl<'src, L: Language, F: Feed<'src, L>> Parser<'src, L, F> {
    /// The alternative of a nonterminal that looks ahead. `follow` can come after its productions.
    #[inline]
    pub fn choose(&mut self, nonterminal: Nonterminal, follow: L::Wanted) -> Result<Alternative, Stop> {
        match L::tables().choice(nonterminal, self.token.kind) {
            Choice::Take(alternative) => Ok(alternative),
            choice => match self.look_ahead(choice, follow) {
                Choice::Take(alternative) => Ok(alternative),
                _ => Err(self.mismatch()),
            },
        }
    }

    /// What is left of a choice once the tokens that it looks at have had their say.
    fn look_ahead(&mut self, mut choice: Choice, follow: L::Wanted) -> Choice {
        let mut at = self.feed.position_after(self.token);
        while let Choice::Fork(fork) = choice
            && let Fork::Peek { sequel, arms, otherwise, .. } = *L::tables().fork(fork)
        {
            let mut wanted = follow;
            L::tables().sequels.apply(sequel, wanted.words_mut());
            choice = peek_arm(arms, otherwise, self.feed.look_ahead(self.text, &mut at, wanted).kind);
        }
        choice
    }
}

impl<'src, L: Language, F: Guided<'src, L>> Parser<'src, L, F> {
    /// The alternative of a nonterminal that backtracks.
    pub fn choose_by_trying(&mut self, rule: Nonterminal, follow: L::Wanted) -> Result<Alternative, Stop> {
        let Choice::Fork(_) = L::tables().choice(rule, self.token.kind) else {
            return self.choose(rule, follow);
        };
        let follower = self.feed.follower();
        let call = follower.call(rule, Level::LOOSEST, self.depth, follow);
        match follower.leader.machine().winner(call) {
            Ok(alternative) => Ok(alternative),
            Err(Halt::TooDeep) => Err(self.fail(Failure::TooDeep)),
            Err(_) => Err(self.mismatch()),
        }
    }

    /// The alternative of a nonterminal that has guards.
    pub fn choose_guarded(
        &mut self,
        nonterminal: Nonterminal,
        follow: L::Wanted,
        guard: Guard<'_, 'src, L::Text>,
    ) -> Result<Alternative, Stop> {
        loop {
            let choice = L::tables().choice(nonterminal, self.token.kind);
            if !L::tables().is_guard(choice) {
                return self.choose(nonterminal, follow);
            }
            let answer = self.feed.follower().logged(nonterminal).unwrap_or_else(|| {
                let answer = self.ask(nonterminal, choice, follow, guard);
                self.feed.follower().tell(nonterminal, answer)
            });
            match answer {
                Answer::Take(alternative) => return Ok(alternative),
                Answer::Refuse => return Err(self.mismatch()),
                Answer::Again(context) => {
                    let wanted = self.feed.follower().bits_of(context);
                    self.token = self.feed.again(self.text, wanted);
                }
            }
        }
    }

    fn ask(
        &mut self,
        nonterminal: Nonterminal,
        mut choice: Choice,
        follow: L::Wanted,
        guard: Guard<'_, 'src, L::Text>,
    ) -> Answer {
        let (text, current) = (self.text, self.token);
        loop {
            let fork = match choice {
                Choice::Take(alternative) => return Answer::Take(alternative),
                Choice::Fail => return Answer::Refuse,
                Choice::Fork(fork) => L::tables().fork(fork),
            };
            let follower = self.feed.follower();
            choice = match *fork {
                Fork::Guard(alternative, otherwise) => {
                    let mut tokens = |distance| follower.show(distance).unwrap_or(current);
                    let ahead = Ahead { text, tokens: RefCell::new(&mut tokens) };
                    if guard(alternative, &ahead) { Choice::Take(alternative) } else { otherwise }
                }
                Fork::Relex { otherwise, .. } => {
                    let call = follower.call(nonterminal, Level::LOOSEST, self.depth, follow);
                    let (at, wanted) = call.from;
                    match follower.source().without_refused((&at, wanted), nonterminal, call.context) {
                        Some(context) => return Answer::Again(context),
                        None => otherwise,
                    }
                }
                Fork::Peek { .. } => self.look_ahead(choice, follow),
                Fork::Try(_) => Choice::Fail,
            };
        }
    }
}
