//! Makes the choices that look far, for threads and for generated parsers.
//!
//! A generated parser cannot see its own callers. Most choices are settled without them. For the others a thread,
//! the guide, parses the same input up to the choice. It only ever goes forward, so all of that costs one parse.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

use super::state::{Far, FarChoices, Guide, Outcome, Question, Role, View};
use crate::machine::engine::{Call, Machine};
use crate::machine::thread::{Halt, Limit, Thread, further};
use crate::tables::{Alternative, Nonterminal};

impl Machine<'_> {
    /// For a thread that stands at the choice.
    pub(crate) fn far_choice(
        &mut self,
        thread: &mut Thread,
        question: Question,
    ) -> Result<Alternative, Halt> {
        if let Role::Guided(mut choices) = self.far.role {
            self.keep(thread);
            let choice = self.charging(&mut choices, Self::guides_choice);
            self.far.role = Role::Guided(FarChoices { made: choices.made + 1, ..choices });
            return choice;
        }
        let choice = self.choice_in_context(thread, question)?;
        if let (Role::Guide, Some(guide)) = (self.far.role, &mut self.far.guide) {
            guide.choices.push(choice);
        }
        Ok(choice)
    }

    /// For a generated parser. One that has asked guards at this choice logs their answer, and does not count it.
    pub(crate) fn far_choice_of_parser(
        &mut self,
        choices: &mut FarChoices,
        (call, question): (Call, Question),
        is_behind_guards: bool,
    ) -> Result<Alternative, Halt> {
        let choice =
            self.charging(choices, |machine, choices| match machine.predict_locally(call, question) {
                Outcome::Take(alternative) => Ok(alternative),
                Outcome::TooFar => Err(Halt::TooFar),
                _ if is_behind_guards => match machine.advance_guide(choices.entry, |_| false) {
                    (mut thread, Halt::Guard) => machine.choice_in_context(&mut thread, question),
                    (_, halt) => Err(halt),
                },
                _ => machine.guides_choice(choices),
            });
        choices.made += usize::from(!is_behind_guards);
        choice
    }

    fn choice_in_context(&mut self, thread: &mut Thread, question: Question) -> Result<Alternative, Halt> {
        let mark = self.frames.mark();
        let kept = self.keep(thread);
        let prediction = self.predict(&kept, question, View::WHOLE, &mut |_, _| {});
        self.frames.release(mark);
        thread.settled = thread.settled.max(prediction.seen);
        thread.abandoned = further(thread.abandoned, prediction.abandoned);
        match prediction.outcome {
            Outcome::Take(alternative) => Ok(alternative),
            _ => Err(Halt::TooFar),
        }
    }

    /// The next of a parser's choices.
    fn guides_choice(&mut self, choices: FarChoices) -> Result<Alternative, Halt> {
        let noted = |far: &Far| far.guide.as_ref()?.choices.get(choices.made).copied();
        noted(&self.far).map(Ok).unwrap_or_else(|| {
            let (_, halt) = self.advance_guide(choices.entry, |far| noted(far).is_some());
            noted(&self.far).ok_or(halt)
        })
    }

    /// It goes by tokens, not to a place: before a guard it sees the input as it was, where the next token may lie
    /// beyond those that a repair has supplied.
    fn advance_guide(&mut self, entry: Nonterminal, is_there: impl Fn(&Far) -> bool) -> (Thread, Halt) {
        let mut thread =
            self.far.guide.as_ref().map(|guide| guide.thread).unwrap_or_else(|| self.start(entry));
        self.far.guide.get_or_insert_with(|| Box::new(Guide { thread, choices: Vec::new() }));
        let role = mem::replace(&mut self.far.role, Role::Guide);
        let mut halt = Halt::Reached;
        while halt == Halt::Reached && !is_there(&self.far) {
            let limit = Limit::count(thread.at.count + 1);
            halt = self.advance(&mut thread, limit, &mut ());
        }
        self.far.role = role;
        let thread = self.keep(&thread);
        self.far.guide.iter_mut().for_each(|guide| guide.thread = thread);
        (thread, halt)
    }

    /// A generated parser has an allowance of its own, apart from that of recovery, which runs ahead of it.
    fn charging<T>(&mut self, choices: &mut FarChoices, work: impl FnOnce(&mut Self, FarChoices) -> T) -> T {
        let full = Far::full_allowance(self.source.bytes.len());
        let others = mem::replace(&mut self.far.allowance, full - choices.work);
        let result = work(self, *choices);
        choices.work = full - mem::replace(&mut self.far.allowance, others);
        result
    }
}
