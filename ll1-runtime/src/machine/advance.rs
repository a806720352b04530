//! The moves of the generated parser, forks included.

use super::engine::{Call, Machine};
use super::far::Question;
use super::guards::{Answer, Answered};
use super::step::Pause;
use super::thread::{Halt, Limit, Observer, Thread, further};
use crate::source::{Fetched, Slot};
use crate::tables::{Alternative, Choice, Fork, Nonterminal};

impl Machine<'_> {
    #[inline]
    pub(crate) fn advance<O: Observer>(
        &mut self,
        thread: &mut Thread,
        limit: Limit,
        observer: &mut O,
    ) -> Halt {
        let mut next = Fetched::before(&thread.at);
        self.source.step(&thread.at, thread.wanted, &mut next);
        if limit.excludes(&thread.at, &next) {
            return Halt::Reached;
        }
        loop {
            match self.run(thread, &mut next, limit, observer) {
                Pause::Halt(halt) => return halt,
                Pause::Yield => self.leave(thread),
                Pause::Fork(..) if observer.has_seen_enough() => return Halt::Reached,
                Pause::Fork(nonterminal, choice) => match self.decide(thread, &next, nonterminal, choice) {
                    Ok(Answer::Refuse) => return Halt::Mismatch,
                    Ok(Answer::Take(alternative)) => {
                        observer.enter(nonterminal, alternative);
                        self.enter(thread, nonterminal, alternative);
                    }
                    Ok(Answer::Again(wanted)) => {
                        thread.wanted = wanted;
                        next = self.next(thread);
                        if limit.excludes(&thread.at, &next) {
                            return Halt::Reached;
                        }
                    }
                    Err(halt) => return halt,
                },
            }
        }
    }

    /// As [`advance`](Self::advance), and a guard with no known answer goes the most promising way.
    #[inline]
    pub(crate) fn advance_guessing<O: Observer>(
        &mut self,
        thread: &mut Thread,
        limit: Limit,
        observer: &mut O,
    ) -> Halt {
        loop {
            let halt = self.advance(thread, limit, observer);
            if halt != Halt::Guard {
                return halt;
            }
            let Answered { nonterminal, answer, .. } = self.guess(thread);
            match answer {
                Answer::Refuse => return Halt::Mismatch,
                Answer::Again(wanted) => thread.wanted = wanted,
                Answer::Take(alternative) => {
                    observer.enter(nonterminal, alternative);
                    self.enter(thread, nonterminal, alternative);
                }
            }
        }
    }

    fn decide(
        &mut self,
        thread: &mut Thread,
        next: &Fetched,
        nonterminal: Nonterminal,
        mut choice: Choice,
    ) -> Result<Answer, Halt> {
        let (mut at, mut last) = (thread.at, *next);
        loop {
            let fork = match choice {
                Choice::Fail => return Ok(Answer::Refuse),
                Choice::Take(alternative) => return Ok(Answer::Take(alternative)),
                Choice::Fork(fork) => self.tables.fork(fork),
            };
            choice = match *fork {
                Fork::Peek { sequel, arms, otherwise, .. } => {
                    self.peek(thread, (&mut at, &mut last), sequel);
                    thread.settled = thread.settled.max(last.end);
                    self.tables.peek_arm(arms, otherwise, last.token.kind)
                }
                Fork::Far { candidates, follow } => Choice::Take(
                    self.far_choice(thread, Question { nonterminal, candidates, follow, next: *next })?,
                ),
                Fork::Guard { .. } | Fork::Relex { .. } => {
                    return Answered::follow(&self.log, &mut thread.at, next, nonterminal).ok_or(Halt::Guard);
                }
                Fork::Try(_) => {
                    let attempt = self.attempt(thread, next, nonterminal)?;
                    thread.abandoned = further(thread.abandoned, attempt.progress.furthest);
                    thread.settled = thread.settled.max(attempt.progress.seen);
                    attempt.winner.map_or(Choice::Fail, |(alternative, _)| Choice::Take(alternative))
                }
            };
        }
    }

    /// If the last answer was given for the slot's token, to the guards that the thread stands at, it becomes one
    /// to choose again with whatever an edit puts there.
    pub(crate) fn withdraw_answer(&mut self, thread: &Thread, slot: &Slot) -> bool {
        let Some(&Answered { nonterminal, start, .. }) = self.log.last() else { return false };
        let is_for_slot =
            start == slot.start && !slot.token.is_supplied && thread.at.answers < self.log.len();
        if is_for_slot {
            let wanted = self.opening(nonterminal, self.context(thread));
            self.log.last_mut().into_iter().for_each(|last| last.answer = Answer::Again(wanted));
        }
        is_for_slot
    }

    /// The alternative of a `#[backtrack]` rule that a generated parser is to run.
    pub(crate) fn winner(&mut self, call: Call) -> Result<Alternative, Halt> {
        let mark = self.frames.mark();
        let thread = self.start_within(call);
        let next = self.next(&thread);
        let attempt = self.attempt(&thread, &next, call.rule);
        self.frames.release(mark);
        attempt?.winner.map(|(alternative, _)| alternative).ok_or(Halt::Mismatch)
    }
}
