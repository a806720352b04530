//! Runs the machine over the input, and mends each error that it meets.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::credit::Credit;
use super::habits::{Habits, Sample};
use super::odds::Scene;
use super::past::Past;
use super::recovered::Recovered;
use super::repair::Repair;
use super::runs::MAX_RUN;
use super::search::{Hope, Search};
use super::spelling::Literals;
use crate::error::{Error, locate_all};
use crate::machine::{Answered, Call, FarChoices, Fault, Halt, Leap, Limit, Machine, Pair, Role, Thread};
use crate::source::{Place, Position, Source, Spot, Store};
use crate::tables::{Nonterminal, Terminal};

const CHECKPOINT_INTERVAL: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    /// It stops at each guard, for the generated parser to ask it.
    Asking,
    /// Nobody is left to ask, or no input is left.
    Guessing,
    /// The input has become a sentence.
    Accepted,
    GivenUp,
}

impl Status {
    fn is_running(self) -> bool {
        matches!(self, Self::Asking | Self::Guessing)
    }
}

struct Mended {
    error: Error,
    /// The token that it is about.
    culprit: Spot,
    /// The start and the end of what its repair supplied, if any of that closes a pair.
    closers: Option<(Position, Place)>,
}

pub struct Recovery<'src> {
    pub(crate) machine: Machine<'src>,
    pub(crate) errors_of_actions: Vec<Error>,
    hope: Hope,
    thread: Thread,
    status: Status,
    past: Past,
    habits: Option<Habits>,
    literals: Option<Literals>,
    credit: Credit,
    /// The last token that a repair was sought for.
    last_culprit: Option<Spot>,
    errors: Vec<Mended>,
}

impl<'src> Recovery<'src> {
    /// Runs up to the first guard, or to the end.
    pub(crate) fn new(source: Source<'src>, rule: Nonterminal) -> Self {
        let mut recovery = Self::at_start(source, rule, Hope::None);
        recovery.run();
        recovery
    }

    /// A short cut, in a grammar with no guards. It does not read the leaps, nor the text past the repair of a first
    /// error that is an unfinished line. If a walk then takes the repaired input, the result is that of
    /// [`new`](Self::new). Where credit runs so low that it might not be, this gives back the source's store.
    pub(crate) fn hopeful(source: Source<'src>, rule: Nonterminal, leaps: &[Leap]) -> Result<Self, Store> {
        let mut recovery = Self::at_start(source, rule, Hope::Allowed);
        if !leaps.is_empty() {
            recovery.credit.allow_for_leaps(recovery.machine.source.most_extra_steps());
            recovery.machine.leap(&mut recovery.thread, leaps, &mut recovery.past.checkpoints);
        }
        recovery.run();
        if recovery.credit.is_in_doubt() { Err(recovery.machine.source.store) } else { Ok(recovery) }
    }

    fn at_start(source: Source<'src>, rule: Nonterminal, hope: Hope) -> Self {
        let credit = Credit::for_input(source.bytes.len());
        let mut machine = Machine::new(source);
        let thread = machine.start(rule);
        Self {
            machine,
            errors_of_actions: Vec::new(),
            hope,
            thread,
            status: Status::Asking,
            past: Past::new(thread),
            habits: None,
            literals: None,
            credit,
            last_culprit: None,
            errors: Vec::new(),
        }
    }

    /// Goes on from a guard, to the next or to the end. The log then says what has become of the answer.
    pub(crate) fn hear(&mut self, answered: Answered) {
        if self.status.is_running() {
            self.log(answered);
            self.run();
        }
    }

    /// The state after a call that the generated parser has abandoned. `choices` are those before the call, and
    /// become those after it.
    pub(crate) fn end_of(&mut self, call: Call, choices: &mut FarChoices) -> Option<Thread> {
        let mut thread = self.machine.start_within(call);
        loop {
            self.machine.far.role = Role::Guided(*choices);
            let halt = self.machine.advance(&mut thread, Limit::NONE, &mut ());
            if let Role::Guided(later) = core::mem::replace(&mut self.machine.far.role, Role::Own) {
                *choices = later;
            }
            match halt {
                Halt::Accepted => return Some(thread),
                Halt::Guard if self.status.is_running() => {
                    self.machine.keep(&thread);
                    let guess = self.machine.guess(&self.thread);
                    self.hear(guess);
                }
                _ => return None,
            }
        }
    }

    /// Runs to the end, and gives the syntax errors, which have yet to be located.
    pub(crate) fn finish(&mut self) -> Vec<Error> {
        if self.status.is_running() {
            self.status = Status::Guessing;
            self.run();
        }
        self.point_to_openers();
        self.errors.drain(..).map(|mended| mended.error).collect()
    }

    pub(crate) fn into_recovered(mut self) -> Recovered<()> {
        let mut errors = self.finish();
        locate_all(&mut errors, self.machine.source.bytes);
        Recovered { value: (self.status == Status::Accepted).then_some(()), errors }
    }

    fn run(&mut self) {
        while self.status.is_running() {
            let checkpoints = &mut self.past.checkpoints;
            let halt =
                self.machine.advance_with_checkpoint(&mut self.thread, checkpoints, CHECKPOINT_INTERVAL);
            self.credit.earn_up_to(self.thread.at.count);
            match halt {
                Halt::Reached => {}
                // A guard must not see invented text, nor go against a repair that has led lookahead to it.
                Halt::Guard
                    if self.status == Status::Guessing
                        || self.machine.next(&self.thread).start < self.past.last_edit =>
                {
                    let guess = self.machine.guess(&self.thread);
                    self.log(guess);
                }
                Halt::Guard => break,
                Halt::Mismatch => self.status = self.mend().break_value().unwrap_or(self.status),
                Halt::Accepted => self.status = Status::Accepted,
                Halt::TooDeep | Halt::TooFar => {
                    self.report_limit(halt);
                    self.status = Status::GivenUp;
                }
            }
        }
        self.machine.keep(&self.thread);
    }

    fn log(&mut self, answered: Answered) {
        self.machine.log.push(answered);
        self.past.note_guard(self.machine.keep(&self.thread));
    }

    /// Reports the error that the thread has stopped at and edits it away. Breaks if nothing can, or if the
    /// rest of the input is known to be good.
    fn mend(&mut self) -> ControlFlow<Status> {
        let mark = self.machine.frames.mark();
        self.machine.source.dwell_on(self.thread.at.place.offset);
        let (fault, first_error) = self.faults();
        if self.machine.far.allowance == 0 {
            self.report_limit(Halt::TooFar);
            return ControlFlow::Break(Status::GivenUp);
        }
        // An answer holds for one token. If that token is the error, the choice is made again with what replaces it.
        let withdrawn =
            self.machine.withdraw_answer(&self.past.restart_point(fault.slot.gap.place), &fault.slot);
        let is_editable = self.past.floor(&self.machine.log) <= fault.slot.gap.place;
        let culprit = self.machine.source.culprit(&fault.slot);
        let is_new = self.last_culprit < Some(culprit);
        self.last_culprit = self.last_culprit.max(Some(culprit));
        let repair = match (is_editable, is_new) {
            (false, _) => None,
            (true, true) => self.search(&fault).best_repair(),
            (true, false) => self.insist(&fault),
        };
        if self.credit.is_in_doubt() {
            return ControlFlow::Break(Status::GivenUp);
        }
        self.hope = Hope::None;
        self.machine.frames.release(mark);
        self.machine.source.withdraw();
        self.machine.forget_attempts();
        if self.errors.last().is_none_or(|last| last.culprit < culprit) {
            self.report(first_error.as_ref().unwrap_or(&fault), repair.as_ref());
        }
        let Some(Repair { edit, finishes, .. }) = repair else {
            self.machine.log.pop_if(|_| withdrawn);
            return ControlFlow::Break(Status::GivenUp);
        };
        self.machine.source.make(&edit, self.machine.log.len());
        self.thread = self.past.note_edit(&edit);
        self.credit.earn_from(edit.count());
        // A trial only guesses at guards.
        if finishes && !self.machine.tables.has_guards {
            ControlFlow::Break(Status::Accepted)
        } else {
            ControlFlow::Continue(())
        }
    }

    /// The fault to repair, and another if that is the one to report. The first error is that of `parse_R`, where no
    /// reading can go on, even if the one that the parser is bound to has failed sooner.
    fn faults(&mut self) -> (Fault, Option<Fault>) {
        let Self { machine, thread, past, .. } = self;
        let of_any_reading =
            |machine: &mut Machine<'_>| machine.fault(thread, &|at| past.checkpoints.before(at));
        if !past.has_lost_readings() {
            return (of_any_reading(machine), None);
        }
        let first_error = self.errors.is_empty().then(|| of_any_reading(machine));
        (machine.fault(thread, &|place| past.restart_point(place)), first_error)
    }

    fn report(&mut self, fault: &Fault, repair: Option<&Repair>) {
        let tables = self.machine.tables;
        let (mut error, mut closers) = (Error::syntax(&mut self.machine.source, fault), None);
        if let Some(Repair { edit, fix, prose, .. }) = repair {
            error.add_repair(self.machine.source.bytes, fix.clone(), prose.clone());
            let closes = edit.supplied().iter().any(|&terminal| tables.terminal(terminal).closes);
            closers = closes.then(|| (edit.slot.gap, edit.end()));
        }
        self.errors.push(Mended { error, culprit: self.machine.source.culprit(&fault.slot), closers });
    }

    fn report_limit(&mut self, halt: Halt) {
        let token = self.machine.next(&self.thread).token;
        let error = Error::past_limit(halt, token.span(), self.machine.tables);
        self.errors.push(Mended { error, culprit: Spot::at(token.start), closers: None });
    }

    /// A guard has gone against the last repair, or the layout has given another token at the same offset. Dropping
    /// the token, or at the end of input no longer asking, makes sure that this does not go on for ever.
    fn insist(&mut self, fault: &Fault) -> Option<Repair> {
        if self.machine.log.is_empty() && self.machine.tables.layout.is_none() {
            return None;
        }
        if fault.slot.token.kind != Terminal::END {
            return Some(fault.slot.removing_up_to(&fault.slot).into());
        }
        let was_asking = core::mem::replace(&mut self.status, Status::Guessing) == Status::Asking;
        was_asking.then(|| self.search(fault).best_repair()).flatten()
    }

    fn search<'a>(&'a mut self, fault: &'a Fault) -> Search<'a, 'src> {
        let floor = self.past.floor(&self.machine.log);
        Search {
            due: self.machine.completion(&fault.thread, MAX_RUN),
            literals: self.literals.get_or_insert_with(|| Literals::new(self.machine.tables)),
            machine: &mut self.machine,
            past: &self.past,
            floor,
            credit: &mut self.credit,
            hope: self.hope,
            fault,
            habits: &mut self.habits,
            sample: Sample::Small,
            scene: Scene::default(),
        }
    }

    fn point_to_openers(&mut self) {
        let mut all = self.errors.iter().filter_map(|mended| mended.closers.as_ref());
        let Some(first) = all.clone().next() else { return };
        let (first, last) = (first.0, all.next_back().unwrap_or(first).1);
        let is_supplied = |pair: &Pair| pair.closer.token.is_supplied;
        let pairs =
            self.machine.pairs(&self.past.checkpoints, &first, &is_supplied, &|machine, thread, finder| {
                machine.renew_allowance();
                let mut limit = Limit::place(last);
                // Before a guard it sees the input as it was, where the next token may lie beyond the supplied ones.
                while machine.advance_guessing(thread, limit, finder) == Halt::Reached
                    && thread.at.place < last
                {
                    limit = Limit::count(thread.at.count + 1);
                }
            });
        let mut pairs = pairs.into_iter().peekable();
        for Mended { error, closers, .. } in &mut self.errors {
            let Some((start, end)) = *closers else { continue };
            while pairs.next_if(|pair| pair.closer.start < start.place).is_some() {}
            if let Some(pair) = pairs.next_if(|pair| pair.closer.start < end) {
                error.add_opener(pair.opener.token);
            }
        }
    }
}
