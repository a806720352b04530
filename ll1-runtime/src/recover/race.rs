//! Runs candidate repairs side by side, to see which gets furthest.
//!
//! Two that arrive at the same state at the same token will never differ again, so only the cheaper
//! goes on. That is why hundreds of candidates cost little more than a few.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::cost::Cost;
use super::search::Search;
use crate::machine::{Digest, Halt, Limit, Thread};
use crate::source::{Edit, Fetched, ModeStack, Position};
use crate::tables::Terminal;

/// A repair that gets this many tokens past the error is as good as one that finishes.
const FAR_ENOUGH: usize = 4096;

/// How many bytes the runners go before they are first compared again.
const FIRST_STRIDE: usize = 4;

/// How far a repaired parse gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// The end of the last token that it takes.
    Offset(usize),
    /// It was not followed any further.
    FarEnough,
    End,
}

struct Runner {
    edit: Edit,
    cost: Cost,
    thread: Thread,
}

/// Equal for runners that agree: their states, and the offset of their next token with the modes after it.
type Standing = (Digest, usize, ModeStack);

pub(super) struct Ranked {
    pub(super) edit: Edit,
    pub(super) reach: Reach,
    /// Where it stopped, with the tokens counted as before the edit.
    pub(super) stop: Position,
    cost: Cost,
}

#[derive(Default)]
pub(super) struct Race {
    /// Boxed, since they are large and the standings are searched often.
    runners: Vec<(Standing, Box<Runner>)>,
    best: Option<Ranked>,
    /// The room of one that has dropped out.
    spare: Option<Box<Runner>>,
}

impl Search<'_, '_> {
    /// Adds an edit to the race, whose runners stand at the offset `line`, and gives where its thread stopped.
    pub(super) fn enter(&mut self, race: &mut Race, edit: Edit, mut thread: Thread, line: usize) -> Thread {
        let halt = self.try_out(&edit, &mut thread, Limit::place(edit.place_of(line)));
        if halt == Halt::Reached || self.reach(&edit, &thread, halt).is_some() {
            let standing = self.standing(&mut thread);
            let cost = self.cost(&edit);
            let runner = match race.spare.take() {
                Some(mut spare) => {
                    *spare = Runner { edit, cost, thread };
                    spare
                }
                None => Box::new(Runner { edit, cost, thread }),
            };
            self.place(race, runner, standing, halt);
        }
        thread
    }

    /// Brings every runner up to the offset `line`.
    pub(super) fn advance(&mut self, race: &mut Race, line: usize) {
        for (_, mut runner) in core::mem::take(&mut race.runners) {
            let Runner { edit, thread, .. } = &mut *runner;
            let count = self.fault.slot.gap.count + FAR_ENOUGH + edit.supplied().len() - edit.removed;
            let halt = self.try_out(edit, thread, Limit { count, place: edit.place_of(line) });
            if halt == Halt::Reached && thread.at.count >= count {
                race.rank(&runner, Reach::FarEnough);
            } else {
                let standing = self.standing(thread);
                self.place(race, runner, standing, halt);
            }
        }
    }

    /// Drops the runners that are no different from the parse without any edit, which is bound to fail.
    pub(super) fn drop_like(&mut self, race: &mut Race, mut unedited: Thread) {
        self.machine.source.withdraw();
        let standing = self.standing(&mut unedited);
        race.runners
            .retain(|(other, runner)| *other != standing || !self.machine.agree(&runner.thread, &unedited));
    }

    /// Runs the race out from the offset `line`, looking less often as the field thins.
    pub(super) fn finish(&mut self, mut race: Race, mut line: usize) -> Option<Ranked> {
        let mut stride = FIRST_STRIDE;
        while !race.runners.is_empty() {
            line = line.saturating_add(stride);
            stride = stride.saturating_mul(2);
            self.advance(&mut race, line);
        }
        race.best
    }

    /// For a thread that has just been run, so that its edit is still on trial.
    fn standing(&mut self, thread: &mut Thread) -> Standing {
        self.machine.unwind(thread);
        let mut next = Fetched::before(&thread.at);
        self.machine.source.step(&thread.at, thread.wanted, &mut next);
        (self.machine.digest(thread), next.start.offset, next.modes)
    }

    fn place(&mut self, race: &mut Race, mut runner: Box<Runner>, standing: Standing, halt: Halt) {
        if halt != Halt::Reached {
            if let Some(reach) = self.reach(&runner.edit, &runner.thread, halt) {
                race.rank(&runner, reach);
            }
            race.spare = Some(runner);
            return;
        }
        let alike = race.runners.iter_mut().filter(|(other, _)| *other == standing);
        let rival =
            alike.map(|(_, rival)| rival).find(|rival| self.machine.agree(&rival.thread, &runner.thread));
        if rival.as_ref().is_none_or(|rival| runner.cost < rival.cost) {
            self.machine.keep(&runner.thread);
            match rival {
                Some(rival) => core::mem::swap(rival, &mut runner),
                None => return race.runners.push((standing, runner)),
            }
        }
        race.spare = Some(runner);
    }

    /// How far a parse that has stopped got, if it took a token of the input at or past the error.
    pub(super) fn reach(&self, edit: &Edit, thread: &Thread, halt: Halt) -> Option<Reach> {
        if halt == Halt::Accepted {
            return Some(Reach::End);
        }
        let (Position { place, modes, .. }, _) = thread.furthest();
        // A supplied quote that is never closed gets far only by turning all that follows into text.
        let opens = |&kind: &Terminal| self.machine.tables.terminal(kind).pushes == Some(modes.top);
        let swallows =
            halt == Halt::Mismatch && modes.top != edit.resume.1.top && edit.supplied().iter().any(opens);
        let passes_error = place.offset > self.fault.slot.token.start.max(edit.resume.0);
        (passes_error && !swallows).then_some(Reach::Offset(place.offset))
    }
}

impl Race {
    fn rank(&mut self, &Runner { ref edit, cost, ref thread }: &Runner, reach: Reach) {
        if self.best.as_ref().is_none_or(|best| reach > best.reach || reach == best.reach && cost < best.cost)
        {
            let (mut stop, _) = thread.furthest();
            stop.count = (stop.count + edit.removed).saturating_sub(edit.supplied().len());
            self.best = Some(Ranked { edit: edit.clone(), reach, stop, cost });
        }
    }
}
