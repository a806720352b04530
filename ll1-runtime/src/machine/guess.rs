//! Stands in for guards where they cannot be asked: in a trial, and about text that a repair has made up.

use super::engine::Machine;
use super::explore::Goal;
use super::guards::{Answer, Answered};
use super::thread::{Limit, Thread};
use crate::source::Place;

/// How many tokens a guess at a guard's answer looks at, besides those that a repair has supplied there.
const GUESS_LENGTH: usize = 6;

/// A longer run of supplied tokens is the shortest way to finish, and is read as that.
const MAX_SUPPLIED_IN_GUESS: usize = 10;

impl Machine<'_> {
    /// The answer of the guards that the thread stands at with which it gets furthest. On a tie
    /// that is the unguarded alternative.
    pub(crate) fn guess(&mut self, thread: &Thread) -> Answered {
        let nonterminal = thread.pending.expect("a thread at a guard has a nonterminal pending");
        let (next, mark) = (self.next(thread), self.frames.mark());
        let supplied = if next.token.is_supplied { self.source.patches_after(next.end) } else { 0 };
        let answers =
            self.answers(thread, nonterminal, self.tables.choice(nonterminal, next.token.kind), &next);
        let shortest = Answer::Take(self.tables.shortest(nonterminal));
        if supplied > MAX_SUPPLIED_IN_GUESS && answers.contains(&shortest) {
            return Answered::new(nonterminal, &next, shortest);
        }
        let horizon = Limit::count(thread.at.count + GUESS_LENGTH + supplied.min(MAX_SUPPLIED_IN_GUESS));
        let mut best = (Place::default(), Answer::Refuse);
        for answer in answers {
            let mut trial = *thread;
            self.obey(&mut trial, nonterminal, answer);
            let furthest = self.survey(&trial, horizon, Goal::Guess, &mut ()).1.furthest.0.place;
            if furthest >= best.0 {
                best = (furthest, answer);
            }
        }
        self.frames.release(mark);
        Answered::new(nonterminal, &next, best.1)
    }
}
