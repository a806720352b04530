//! Goes on past values that recovery has lost, as far as the `#[recover]` rule that stands in for them.

use super::feed::{Feed, Guided};
use super::parser::{Failure, Made, Mark, Outcome, Parser, Stop};
use crate::language::Language;
use crate::tables::{Level, Nonterminal};

impl<'src, L: Language, F: Feed<'src, L>> Parser<'src, L, F> {
    /// In a function that has `#[recover]`: turns a lost value into `None`, so that the parse goes on.
    #[inline]
    pub fn tolerate<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        match step(self) {
            Ok(value) => Ok(Some(value)),
            Err(Stop) if F::RECOVERS && matches!(self.failure, Failure::Hole) => {
                self.holes += 1;
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }

    /// As [`tolerate`](Self::tolerate), for a call, whose remaining tokens are passed over.
    #[inline]
    pub fn tolerate_call<T>(
        &mut self,
        rule: Nonterminal,
        floor: Level,
        follow: L::Wanted,
        call: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Result<Option<T>, Stop> {
        let (depth, holes, made) = (self.depth, self.holes, self.far_choices.made);
        let start = self.feed.recovering().map(|follower| follower.call(rule, floor, depth, follow));
        let value = self.tolerate(call)?.map(Made::get);
        if let (None, Some(start), Some(follower)) = (&value, start, self.feed.recovering()) {
            self.far_choices.made = made;
            let Some(end) = follower.leader.end_of(start, &mut self.far_choices) else {
                return Err(self.mismatch());
            };
            let wanted = follower.bits_of(end.wanted);
            follower.at = end.at;
            self.previous_end = follower.source().slot(&end.at, end.wanted).shown_at;
            (self.token, self.holes, self.depth) = (follower.again(self.text, wanted), holes + 1, depth);
        }
        Ok(value)
    }

    /// Whether no value has been lost since the mark.
    #[inline]
    pub fn is_whole(&mut self, since: Mark) -> bool {
        !F::RECOVERS || self.holes <= since.holes
    }

    /// The value of a `#[recover]` rule, or its stand-in if any part of it was lost.
    #[inline]
    pub fn or_stand_in<T>(
        &mut self,
        since: Mark,
        value: Option<T>,
        stand_in: impl FnOnce() -> T,
    ) -> Option<T> {
        let value = value.filter(|_| self.is_whole(since));
        self.holes = self.holes.min(since.holes);
        Some(value.unwrap_or_else(stand_in))
    }

    /// Ends a function that has tolerated lost values, and passes on any that are still lost.
    #[inline]
    pub fn whole<T>(&mut self, since: Mark, value: Option<T>) -> Outcome<T> {
        value.filter(|_| self.is_whole(since)).map(Made::new).ok_or_else(|| self.fail(Failure::Hole))
    }
}
