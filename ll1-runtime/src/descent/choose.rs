//! The decisions that one token does not settle. They are read from the tables, so both engines
//! make them in the same way.

use super::ahead::Ahead;
use super::feed::{Guided, LooksAhead};
use super::outcome::Stop;
use super::parser::Parser;
use crate::language::Language;
use crate::lex::Bits;
use crate::machine::Answer;
use crate::tables::{Alternative, Choice, Fork, GuardId, Level, Nonterminal, Terminal};

/// Asks the guard of an alternative.
type Guard<'a, 'src, T> = &'a mut dyn FnMut(GuardId, &Ahead<'_, 'src, T>) -> bool;

/// Each method gives the number of an alternative, or one that none has if the parser has stopped. `follow` can come
/// after the productions of the nonterminal.
pub trait Chooses<W> {
    fn choose(&mut self, nonterminal: Nonterminal, follow: W) -> u16;
}

/// The same with the machine's help. `X` is the type of the input.
pub trait Consults<'src, X: ?Sized + 'src, W>: Chooses<W> {
    fn choose_by_trying(&mut self, rule: Nonterminal, follow: W) -> u16;

    fn choose_guarded(&mut self, nonterminal: Nonterminal, follow: W, guard: Guard<'_, 'src, X>) -> u16;

    /// For a walk. Where there are guards, it follows the answers that were logged when the actions ran.
    fn choose_as_logged(&mut self, nonterminal: Nonterminal, follow: W) -> u16 {
        self.choose_guarded(nonterminal, follow, &mut |_, _| false)
    }
}

impl<'src, L: Language, F: LooksAhead<'src, L>> Chooses<L::Wanted> for Parser<'src, L, F> {
    #[inline]
    fn choose(&mut self, nonterminal: Nonterminal, follow: L::Wanted) -> u16 {
        self.chosen(|parser| parser.by_lookahead(nonterminal, follow))
    }
}

impl<'src, L: Language, F: Guided<'src, L>> Consults<'src, L::Text, L::Wanted> for Parser<'src, L, F> {
    fn choose_by_trying(&mut self, rule: Nonterminal, follow: L::Wanted) -> u16 {
        self.chosen(|parser| parser.by_trying(rule, follow))
    }

    fn choose_guarded(
        &mut self,
        nonterminal: Nonterminal,
        follow: L::Wanted,
        guard: Guard<'_, 'src, L::Text>,
    ) -> u16 {
        self.chosen(|parser| parser.by_guards(nonterminal, follow, guard))
    }
}

impl<'src, L: Language, F: LooksAhead<'src, L>> Parser<'src, L, F> {
    #[inline(always)]
    fn chosen(&mut self, choose: impl FnOnce(&mut Self) -> Result<Alternative, Stop>) -> u16 {
        if self.has_stopped { u16::MAX } else { choose(self).map_or(u16::MAX, |alternative| alternative.0) }
    }

    #[inline]
    fn by_lookahead(&mut self, nonterminal: Nonterminal, follow: L::Wanted) -> Result<Alternative, Stop> {
        match L::tables().choice(nonterminal, self.token.kind) {
            Choice::Take(alternative) => Ok(alternative),
            choice => match self.look_ahead(choice, follow) {
                Choice::Take(alternative) => Ok(alternative),
                left => self.look_far((nonterminal, left), follow, false),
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
            choice =
                L::tables().peek_arm(arms, otherwise, self.feed.look_ahead(self.text, &mut at, wanted).kind);
        }
        choice
    }
}

impl<'src, L: Language, F: Guided<'src, L>> Parser<'src, L, F> {
    fn by_trying(&mut self, rule: Nonterminal, follow: L::Wanted) -> Result<Alternative, Stop> {
        let Choice::Fork(_) = L::tables().choice(rule, self.token.kind) else {
            return self.by_lookahead(rule, follow);
        };
        let follower = self.feed.follower();
        let call = follower.call(rule, Level::LOOSEST, self.depth, follow);
        follower.winner(call).map_err(|halt| self.halt(halt))
    }

    fn by_guards(
        &mut self,
        nonterminal: Nonterminal,
        follow: L::Wanted,
        guard: Guard<'_, 'src, L::Text>,
    ) -> Result<Alternative, Stop> {
        loop {
            let choice = L::tables().choice(nonterminal, self.token.kind);
            if !L::tables().is_guard(choice) {
                return self.by_lookahead(nonterminal, follow);
            }
            let answer = match self.feed.follower().logged(nonterminal) {
                Some(answer) => answer,
                None => {
                    let answer = self.ask(nonterminal, choice, follow, guard)?;
                    self.feed.follower().tell(nonterminal, answer)
                }
            };
            match answer {
                Answer::Take(alternative) => return Ok(alternative),
                Answer::Refuse if self.is_prefix && self.token.kind != Terminal::END => {
                    self.token.kind = Terminal::END
                }
                Answer::Refuse => return Err(self.misfit()),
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
    ) -> Result<Answer, Stop> {
        let (text, current) = (self.text, self.token);
        loop {
            let fork = match choice {
                Choice::Take(alternative) => return Ok(Answer::Take(alternative)),
                Choice::Fail => return Ok(Answer::Refuse),
                Choice::Fork(fork) => L::tables().fork(fork),
            };
            let follower = self.feed.follower();
            choice = match *fork {
                Fork::Guard { guard: id, holds, refuses } => {
                    let previous_end = (follower.at.count > 0).then_some(self.previous_end);
                    let mut tokens = |distance| follower.show(distance).unwrap_or(current);
                    let ahead = Ahead::new(text, previous_end, &mut tokens);
                    if guard(id, &ahead) { holds } else { refuses }
                }
                Fork::Relex { otherwise, .. } => {
                    let call = follower.call(nonterminal, Level::LOOSEST, self.depth, follow);
                    let (at, wanted) = call.from;
                    match follower.source().without_refused((&at, wanted), nonterminal, call.context) {
                        Some(context) => return Ok(Answer::Again(context)),
                        None => otherwise,
                    }
                }
                Fork::Peek { .. } => self.look_ahead(choice, follow),
                Fork::Far { .. } => Choice::Take(self.look_far((nonterminal, choice), follow, true)?),
                Fork::Try(_) => Choice::Fail,
            };
        }
    }
}
