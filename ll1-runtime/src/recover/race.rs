//! Runs candidate repairs side by side, to see which gets furthest.
//!
//! Two that arrive at the same state at the same token will never differ again, so only the cheaper
//! goes on. That is why hundreds of candidates cost little more than a few.

use alloc::vec::Vec;

use super::cost::Cost;
use super::edit::Edit;
use super::repair::Search;
use crate::machine::{Digest, Halt, Thread};
use crate::tables::Terminal;

/// A repair that gets this many tokens past the error is as good as one that finishes.
const FAR_ENOUGH: usize = 4096;

/// The first token that a repaired parse cannot take, as counted before the edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    Before(usize),
    /// It was not followed any further.
    FarEnough,
    End,
}

pub(super) struct Runner {
    edit: Edit,
    cost: Cost,
    thread: Thread,
}

pub(super) struct Ranked {
    pub(super) edit: Edit,
    pub(super) reach: Reach,
    cost: Cost,
}

#[derive(Default)]
pub(super) struct Race {
    runners: Vec<(Digest, Runner)>,
    best: Option<Ranked>,
}

impl Search<'_, '_> {
    /// Runs an edited parse on, up to a position that is counted after the edit.
    pub(super) fn try_out(&mut self, edit: &Edit, thread: &mut Thread, until: usize) -> Halt {
        if thread.position >= until {
            return Halt::Reached;
        }
        let (from, explored) = (thread.position, self.machine.explored);
        self.machine.forget_attempts();
        let halt = self.machine.advance_guessing(thread, &mut edit.apply_to(self.stream), until, &mut ());
        let spent = 1 + thread.position - from + self.machine.explored - explored;
        *self.credit = self.credit.saturating_sub(spent);
        halt
    }

    /// Adds an edit to the race, whose runners stand at `position`, and gives where its thread stopped.
    pub(super) fn enter(
        &mut self,
        race: &mut Race,
        edit: Edit,
        mut thread: Thread,
        position: usize,
    ) -> Thread {
        let halt = self.try_out(&edit, &mut thread, edit.moved(position));
        if halt == Halt::Reached || self.reach(&edit, &thread, halt).is_some() {
            let cost = self.cost(&edit);
            self.place(race, Runner { edit, cost, thread }, halt);
        }
        thread
    }

    /// Brings every runner up to `position`.
    pub(super) fn advance(&mut self, race: &mut Race, position: usize) {
        for (_, mut runner) in core::mem::take(&mut race.runners) {
            let until = runner.edit.moved(position);
            let halt = self.try_out(&runner.edit, &mut runner.thread, until);
            self.place(race, runner, halt);
        }
    }

    /// Drops the runners that are no different from the parse without any edit, which is bound to fail.
    pub(super) fn drop_like(&mut self, race: &mut Race, unedited: &Thread) {
        race.runners.retain(|(_, runner)| !self.machine.agree(&runner.thread, unedited));
    }

    /// Runs the race out from `position`, looking less often as the field thins.
    pub(super) fn finish(&mut self, mut race: Race, mut position: usize) -> Option<Ranked> {
        let mut stride = 1;
        while !race.runners.is_empty() && position < self.fault.position + FAR_ENOUGH {
            position += stride;
            stride *= 2;
            self.advance(&mut race, position);
        }
        for (_, Runner { edit, cost, .. }) in core::mem::take(&mut race.runners) {
            race.rank(Ranked { edit, reach: Reach::FarEnough, cost });
        }
        race.best
    }

    fn place(&mut self, race: &mut Race, mut runner: Runner, halt: Halt) {
        if halt != Halt::Reached {
            if let Some(reach) = self.reach(&runner.edit, &runner.thread, halt) {
                race.rank(Ranked { edit: runner.edit, reach, cost: runner.cost });
            }
            return;
        }
        self.machine.unwind(&mut runner.thread);
        let digest = self.machine.digest(&runner.thread);
        let alike = race.runners.iter_mut().filter(|(other, _)| *other == digest);
        let rival =
            alike.map(|(_, rival)| rival).find(|rival| self.machine.agree(&rival.thread, &runner.thread));
        if rival.as_ref().is_none_or(|rival| runner.cost < rival.cost) {
            self.machine.keep(&runner.thread);
            match rival {
                Some(rival) => *rival = runner,
                None => race.runners.push((digest, runner)),
            }
        }
    }

    /// How far a parse that has stopped got, if it took a token of the input at or past the error.
    pub(super) fn reach(&mut self, edit: &Edit, thread: &Thread, halt: Halt) -> Option<Reach> {
        if halt == Halt::Accepted {
            return Some(Reach::End);
        }
        let stopped = edit.original(thread.furthest())?;
        let went_on = stopped > self.fault.position.max(edit.end());
        (went_on && self.stream.token(stopped - 1).kind != Terminal::END).then_some(Reach::Before(stopped))
    }
}

impl Race {
    fn rank(&mut self, new: Ranked) {
        let beats = |best: &Ranked| new.reach > best.reach || new.reach == best.reach && new.cost < best.cost;
        if self.best.as_ref().is_none_or(beats) {
            self.best = Some(new);
        }
    }
}
