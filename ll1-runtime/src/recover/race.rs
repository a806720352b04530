//! Runs candidate repairs side by side, to see which gets furthest.
//!
//! Two that arrive at the same state at the same token will never differ again, so only the cheaper
//! goes on. That is why hundreds of candidates cost little more than a few.

use alloc::vec::Vec;

use super::cost::Cost;
use super::search::Search;
use crate::machine::{Digest, Halt, Limit, Thread};
use crate::source::{Edit, Fetched, LexState, Position, Spot};
use crate::tables::Terminal;

/// A repair that gets this many tokens past the error is as good as one that finishes.
const FAR_ENOUGH: usize = 4096;

/// How many bytes the runners go before they are first compared again.
const FIRST_STRIDE: usize = 4;

/// How many runners there is room for at first.
const USUAL_FIELD: usize = 32;

/// How far a repaired parse gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// The end of the last token that it takes.
    Spot(Spot),
    /// It was not followed any further.
    FarEnough,
    End,
}

struct Runner {
    edit: Edit,
    cost: Cost,
    thread: Thread,
}

/// Equal for runners that agree: their states, and the offset of their next token with the lexer's state after it.
type Standing = (Digest, usize, LexState);

pub(super) struct Ranked {
    pub(super) edit: Edit,
    pub(super) reach: Reach,
    /// Where it stopped, with the tokens counted as before the edit.
    pub(super) stop: Position,
    cost: Cost,
}

pub(super) struct Race {
    /// Runners are large and the standings are searched often, so the two are kept apart.
    running: Vec<(Standing, Lane)>,
    /// Empty, and kept for its room.
    spare: Vec<(Standing, Lane)>,
    lanes: Vec<Runner>,
    /// Those of runners that have dropped out.
    vacant: Vec<Lane>,
    best: Option<Ranked>,
}

#[derive(Clone, Copy)]
struct Lane(usize);

impl Search<'_, '_> {
    /// Adds an edit to the race, whose runners stand at `line`, and gives where its thread stopped.
    pub(super) fn enter(&mut self, race: &mut Race, edit: Edit, mut thread: Thread, line: Spot) -> Thread {
        let halt = self.try_out(&edit, &mut thread, Limit::place(edit.place_of(line)));
        if halt == Halt::Reached || self.reach(&edit, &thread, halt).is_some() {
            let lane = race.admit(Runner { cost: self.cost(&edit), edit, thread });
            self.place(race, lane, halt);
        }
        thread
    }

    /// Brings every runner up to `line`.
    pub(super) fn advance(&mut self, race: &mut Race, line: Spot) {
        let mut waiting = core::mem::replace(&mut race.running, core::mem::take(&mut race.spare));
        for (_, lane) in waiting.drain(..) {
            let Runner { edit, thread, .. } = &mut race.lanes[lane.0];
            let count = self.fault.slot.gap.count + FAR_ENOUGH + edit.supplied().len() - edit.removed;
            let halt = self.try_out(edit, thread, Limit { count, place: edit.place_of(line) });
            if halt == Halt::Reached && thread.at.count >= count {
                race.retire(lane, Some(Reach::FarEnough));
            } else {
                self.place(race, lane, halt);
            }
        }
        race.spare = waiting;
    }

    /// Drops the runners that are no different from the parse without any edit, which is bound to fail.
    pub(super) fn drop_like(&mut self, race: &mut Race, mut unedited: Thread) {
        self.machine.source.withdraw();
        let standing = self.standing(&mut unedited);
        let is_like = |lane: Lane| self.machine.agree(&race.lanes[lane.0].thread, &unedited);
        let dropped = race.running.extract_if(.., |&mut (other, lane)| other == standing && is_like(lane));
        race.vacant.extend(dropped.map(|(_, lane)| lane));
    }

    /// Runs the race out from `line`, looking less often as the field thins.
    pub(super) fn finish(&mut self, mut race: Race, mut line: Spot) -> Option<Ranked> {
        let mut stride = FIRST_STRIDE;
        while !race.running.is_empty() {
            line = Spot::at(line.offset.saturating_add(stride));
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
        (self.machine.digest(thread), next.start.offset, next.state)
    }

    fn place(&mut self, race: &mut Race, mut lane: Lane, halt: Halt) {
        let Runner { edit, thread, .. } = &mut race.lanes[lane.0];
        if halt != Halt::Reached {
            let reach = self.reach(edit, thread, halt);
            return race.retire(lane, reach);
        }
        let standing = self.standing(thread);
        let (lanes, runner) = (&race.lanes, &race.lanes[lane.0]);
        let rival = race.running.iter_mut().find(|(other, rival)| {
            *other == standing && self.machine.agree(&lanes[rival.0].thread, &runner.thread)
        });
        if rival.as_ref().is_none_or(|(_, rival)| runner.cost < lanes[rival.0].cost) {
            self.machine.keep(&runner.thread);
            match rival {
                Some((_, rival)) => core::mem::swap(rival, &mut lane),
                None => return race.running.push((standing, lane)),
            }
        }
        race.retire(lane, None);
    }

    /// How far a parse that has stopped got, if it took a token of the input at or past the error.
    pub(super) fn reach(&self, edit: &Edit, thread: &Thread, halt: Halt) -> Option<Reach> {
        if halt == Halt::Accepted {
            return Some(Reach::End);
        }
        let (Position { place, state, .. }, _) = thread.furthest();
        // A supplied quote that is never closed gets far only by turning all that follows into text.
        let opens = |&kind: &Terminal| self.machine.tables.terminal(kind).pushes == Some(state.mode);
        let swallows =
            halt == Halt::Mismatch && state.mode != edit.resume.1.mode && edit.supplied().iter().any(opens);
        let headway = self.machine.source.headway(place);
        let passes_error = headway > self.machine.source.culprit(&self.fault.slot).max(edit.resume.0);
        (passes_error && !swallows).then_some(Reach::Spot(headway))
    }
}

impl Race {
    pub(super) fn new() -> Self {
        fn room<T>() -> Vec<T> {
            Vec::with_capacity(USUAL_FIELD)
        }
        Self { running: room(), spare: room(), lanes: room(), vacant: room(), best: None }
    }

    fn admit(&mut self, runner: Runner) -> Lane {
        let lane = self.vacant.pop().unwrap_or(Lane(self.lanes.len()));
        match self.lanes.get_mut(lane.0) {
            Some(vacant) => *vacant = runner,
            None => self.lanes.push(runner),
        }
        lane
    }

    /// Takes a runner out, and ranks it if it has got anywhere.
    fn retire(&mut self, lane: Lane, reach: Option<Reach>) {
        self.vacant.push(lane);
        let Runner { ref edit, cost, ref thread } = self.lanes[lane.0];
        let Some(reach) = reach else { return };
        if self.best.as_ref().is_none_or(|best| reach > best.reach || reach == best.reach && cost < best.cost)
        {
            let (mut stop, _) = thread.furthest();
            stop.count = (stop.count + edit.removed).saturating_sub(edit.supplied().len());
            self.best = Some(Ranked { edit: edit.clone(), reach, stop, cost });
        }
    }
}
