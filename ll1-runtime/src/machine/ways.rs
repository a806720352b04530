//! The ways on from a fork, for those who try more than one.

use alloc::vec::Vec;

use super::engine::Machine;
use super::guards::Answer;
use super::thread::Thread;
use crate::source::{Fetched, Position};
use crate::tables::{Choice, Nonterminal, SequelId};

impl Machine<'_> {
    /// The ways that a choice can go.
    pub(super) fn answers(
        &mut self,
        thread: &Thread,
        nonterminal: Nonterminal,
        choice: Choice,
        next: &Fetched,
    ) -> Vec<Answer> {
        let mut answers: Vec<_> =
            self.tables.distinct_candidates(choice).into_iter().map(Answer::Take).collect();
        if self.tables.is_guard(choice) && !next.token.is_supplied {
            let context = self.context(thread);
            let again = self.source.without_refused((&thread.at, thread.wanted), nonterminal, context);
            answers.retain(|_| again.is_none() || !self.tables.always_recuts(choice));
            answers.extend(again.map(Answer::Again));
        }
        answers
    }

    pub(super) fn obey(&self, thread: &mut Thread, nonterminal: Nonterminal, answer: Answer) {
        match answer {
            Answer::Take(alternative) => self.enter(thread, nonterminal, alternative),
            Answer::Again(wanted) => thread.wanted = wanted,
            Answer::Refuse => {}
        }
    }

    /// Moves on from the `last` token that a fork has looked at to the one after it.
    pub(super) fn peek(
        &mut self,
        thread: &Thread,
        (at, last): (&mut Position, &mut Fetched),
        sequel: SequelId,
    ) {
        at.pass(last);
        let wanted = self.source.contexts.apply(sequel, self.frames.get(thread.frame).context);
        *last = self.source.next(at, wanted);
    }
}
