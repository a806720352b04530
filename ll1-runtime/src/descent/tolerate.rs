//! Goes on past values that recovery has lost, as far as the `#[recover]` rule that stands in for them.

use super::feed::{Feed, Guided};
use super::outcome::Outcome;
use super::parser::{Failure, Parser};
use super::values::Mark;
use crate::language::Language;
use crate::tables::{Level, Nonterminal};

pub trait Tolerates<W>: Sized {
    /// In a function that has `#[recover]`: turns a lost value into `None`, so that the parse goes on.
    fn tolerate<T>(&mut self, step: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Option<T>>;

    /// The same for a call, whose remaining tokens are passed over.
    fn tolerate_call<T>(
        &mut self,
        rule: Nonterminal,
        floor: Level,
        follow: W,
        call: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>>;

    /// Whether no value has been lost since the mark.
    fn is_whole(&mut self, since: Mark) -> bool;

    /// The value of a `#[recover]` rule, or its stand-in if any part of it was lost.
    fn or_stand_in<T>(&mut self, since: Mark, value: Option<T>, stand_in: impl FnOnce() -> T) -> Option<T>;

    /// Ends a function that has tolerated lost values, and passes on any that are still lost.
    fn whole<T>(&mut self, since: Mark, value: Option<T>) -> Outcome<T>;
}

impl<'src, L: Language, F: Feed<'src, L>> Tolerates<L::Wanted> for Parser<'src, L, F> {
    #[inline]
    fn tolerate<T>(&mut self, step: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<Option<T>> {
        match step(self) {
            Outcome::Made(value) => Outcome::Made(Some(value)),
            Outcome::Stopped if F::RECOVERS && matches!(self.failure, Failure::Hole) => {
                self.holes += 1;
                Outcome::Made(None)
            }
            Outcome::Stopped => Outcome::Stopped,
        }
    }

    #[inline]
    fn tolerate_call<T>(
        &mut self,
        rule: Nonterminal,
        floor: Level,
        follow: L::Wanted,
        call: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let (depth, holes, made) = (self.depth, self.holes, self.far_choices.made);
        let start = self.feed.recovering().map(|follower| follower.call(rule, floor, depth, follow));
        let outcome = self.tolerate(call);
        if let (Outcome::Made(None), Some(start), Some(follower)) = (&outcome, start, self.feed.recovering())
        {
            self.far_choices.made = made;
            let Some(end) = follower.leader.end_of(start, &mut self.far_choices) else {
                return Outcome::of(Err(self.misfit()));
            };
            let wanted = follower.bits_of(end.wanted);
            follower.at = end.at;
            self.previous_end = follower.source().slot(&end.at, end.wanted).shown_at;
            (self.token, self.holes, self.depth) = (follower.again(self.text, wanted), holes + 1, depth);
        }
        outcome
    }

    #[inline]
    fn is_whole(&mut self, since: Mark) -> bool {
        !F::RECOVERS || self.holes <= since.holes
    }

    #[inline]
    fn or_stand_in<T>(&mut self, since: Mark, value: Option<T>, stand_in: impl FnOnce() -> T) -> Option<T> {
        let value = value.filter(|_| self.is_whole(since));
        self.holes = self.holes.min(since.holes);
        Some(value.unwrap_or_else(stand_in))
    }

    #[inline]
    fn whole<T>(&mut self, since: Mark, value: Option<T>) -> Outcome<T> {
        Outcome::of(value.filter(|_| self.is_whole(since)).ok_or_else(|| self.fail(Failure::Hole)))
    }
}
