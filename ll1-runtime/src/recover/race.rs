//! Runs candidate repairs side by side, to see which gets furthest.
//!
//! Two that arrive at the same state at the same token will never differ again, so one runs
//! for both. That is why hundreds of candidates cost little more than a few.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::RangeInclusive;

use super::indentation::leaves_dangling;
use super::odds::Candidate;
use super::search::{Hope, Search};
use crate::machine::{Digest, Halt, Limit, Thread};
use crate::source::{Edit, Fetched, LexState, Position, Spot};
use crate::tables::Terminal;

/// A repair that gets this many tokens past the error is as good as one that finishes.
const FAR_ENOUGH: usize = 4096;

/// How many bytes the runners go before they are first compared again.
const FIRST_STRIDE: usize = 4;

/// Runners that have different amounts open after a stride of so many bytes do not both finish.
const LAST_STRIDE: usize = 64;

/// Runners are ordered by how many tokens they would need to finish, counted up to so many.
const MAX_OPEN: usize = 32;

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
    entrant: Entrant,
    thread: Thread,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Entrant(usize);

enum Fate {
    Running,
    /// An earlier or a later one runs for it.
    Joined(Entrant),
    /// With the tokens counted as before its edit.
    Stopped(Reach, Position),
    Out,
}

/// Equal for runners that agree: their states, and the offset of their next token with the lexer's state after it.
type Standing = (Digest, usize, LexState);

/// The repairs that get furthest. There is at least one.
pub(super) struct Finalists {
    pub(super) candidates: Vec<Candidate>,
    pub(super) reach: Reach,
    /// Where they stopped, with the tokens counted as before the edit.
    pub(super) stop: Position,
}

impl Finalists {
    /// Adds those of another race that are not here yet.
    pub(super) fn extend(&mut self, mut other: Self) {
        let is_same = |a: &Candidate, b: &Candidate| {
            (a.edit.slot.start, a.edit.resume, a.edit.supplied(), a.slip)
                == (b.edit.slot.start, b.edit.resume, b.edit.supplied(), b.slip)
        };
        other.candidates.retain(|new| !self.candidates.iter().any(|old| is_same(old, new)));
        self.candidates.append(&mut other.candidates);
    }
}

pub(super) struct Race {
    /// Runners are large and the standings are searched often, so the two are kept apart.
    running: Vec<(Standing, Lane)>,
    /// Empty, and kept for its room.
    spare: Vec<(Standing, Lane)>,
    lanes: Vec<Runner>,
    /// Those of runners that have dropped out.
    vacant: Vec<Lane>,
    entrants: Vec<(Candidate, Fate)>,
    /// One that is known to finish.
    pacer: Option<Entrant>,
}

#[derive(Clone, Copy)]
struct Lane(usize);

impl Search<'_, '_> {
    /// Adds an edit to the race, whose runners stand at `line`, and gives where its thread stopped.
    pub(super) fn enter(
        &mut self,
        race: &mut Race,
        candidate: Candidate,
        mut thread: Thread,
        line: Spot,
    ) -> Thread {
        let edit = &candidate.edit;
        let halt = self.try_out(edit, &mut thread, Limit::place(edit.place_of(line)));
        if halt == Halt::Reached || self.reach(edit, &thread, halt).is_some() {
            let lane = race.admit(candidate, thread);
            self.place(race, lane, halt);
        }
        thread
    }

    /// Adds an edit that is known to finish, so that those which join it need not be run out.
    pub(super) fn enter_pacer(&mut self, race: &mut Race, candidate: Candidate) {
        let (base, entrant) = (self.base(&candidate.edit.slot), Entrant(race.entrants.len()));
        self.enter(race, candidate, base, self.fault.slot.end());
        race.pacer = (race.entrants.len() > entrant.0).then_some(entrant);
    }

    /// Brings every runner up to `line`.
    pub(super) fn advance(&mut self, race: &mut Race, line: Spot) {
        let mut waiting = core::mem::replace(&mut race.running, core::mem::take(&mut race.spare));
        for (_, lane) in waiting.drain(..) {
            let (edit, thread) = race.runner(lane);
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

    /// Runs the race out from `line`. The last few run in heats, by how much they have left open, until one finishes.
    pub(super) fn finish(&mut self, race: &mut Race, line: Spot) {
        let line = self.run_strides(race, line, FIRST_STRIDE..=LAST_STRIDE);
        let (pacer, mut last) = (race.pacer.map(|pacer| race.leader(pacer)), self.still_open(race));
        let of_pacer =
            last.iter().find(|(_, (_, lane))| Some(race.lanes[lane.0].entrant) == pacer).map(|it| it.0);
        last.sort_by_key(|&(open, _)| (Some(open) != of_pacer, open));
        for heat in last.chunk_by(|a, b| a.0 == b.0) {
            if self.run_heat(race, heat, line) == Some(Reach::End) {
                break;
            }
        }
    }

    /// The same where the edits only close what is open. The first heat is that of those which close least, but for
    /// any that leave a bracket dangling, and is mostly the only one.
    pub(super) fn finish_closings(&mut self, race: &mut Race, line: Spot) {
        let line = self.run_strides(race, line, FIRST_STRIDE..=LAST_STRIDE / 2);
        let mut last = self.still_open(race);
        last.sort_by_key(|&(open, _)| Reverse(open));
        let dangles = |&(_, (_, lane)): &(usize, (Standing, Lane))| {
            leaves_dangling(&self.machine.source, &race.entrants[race.lanes[lane.0].entrant.0].0.edit)
        };
        let mut heats: Vec<_> = last.chunk_by(|a, b| a.0 == b.0).collect();
        if let Some(first) = heats.iter().position(|heat| !heat.iter().all(dangles)) {
            heats.rotate_left(first);
        }
        for heat in heats {
            if let (&[(_, (_, lane))], Hope::Allowed) = (heat, self.hope) {
                self.hope = Hope::Taken;
                return race.retire(lane, Some(Reach::End));
            }
            if self.run_heat(race, heat, line) >= Some(Reach::FarEnough) {
                break;
            }
        }
    }

    /// Takes the runners off the track, each with how many tokens it would need to finish.
    fn still_open(&self, race: &mut Race) -> Vec<(usize, (Standing, Lane))> {
        let open = |lane: Lane| self.machine.completion(&race.lanes[lane.0].thread, MAX_OPEN).len();
        race.running.drain(..).map(|running| (open(running.1), running)).collect()
    }

    /// Gives the furthest that any runner of the race has got.
    fn run_heat(&mut self, race: &mut Race, heat: &[(usize, (Standing, Lane))], line: Spot) -> Option<Reach> {
        race.running.extend(heat.iter().map(|&(_, running)| running));
        self.run_strides(race, line, LAST_STRIDE..=usize::MAX);
        let reaches = race.entrants.iter().filter_map(|(_, fate)| match fate {
            Fate::Stopped(reach, _) => Some(*reach),
            _ => None,
        });
        reaches.max()
    }

    /// Looks less often as the field thins, and gives the line that it has come to.
    fn run_strides(&mut self, race: &mut Race, mut line: Spot, strides: RangeInclusive<usize>) -> Spot {
        let mut stride = *strides.start();
        while !race.running.is_empty() && strides.contains(&stride) {
            if let [(_, lane)] = race.running[..]
                && race.pacer.is_some_and(|pacer| race.leader(pacer) == race.lanes[lane.0].entrant)
            {
                race.running.clear();
                race.retire(lane, Some(Reach::End));
            }
            line = Spot::at(line.offset.saturating_add(stride));
            stride = stride.saturating_mul(2);
            self.advance(race, line);
        }
        line
    }

    /// For a thread that has just been run, so that its edit is still on trial.
    fn standing(&mut self, thread: &mut Thread) -> Standing {
        self.machine.unwind(thread);
        let mut next = Fetched::before(&thread.at);
        self.machine.source.step(&thread.at, thread.wanted, &mut next);
        (self.machine.digest(thread), next.start.offset, next.state)
    }

    fn place(&mut self, race: &mut Race, lane: Lane, halt: Halt) {
        let (edit, thread) = race.runner(lane);
        if halt != Halt::Reached {
            let reach = self.reach(edit, thread, halt);
            return race.retire(lane, reach);
        }
        let standing = self.standing(thread);
        let (lanes, runner) = (&race.lanes, &race.lanes[lane.0]);
        let rival = race.running.iter().find(|(other, rival)| {
            *other == standing && self.machine.agree(&lanes[rival.0].thread, &runner.thread)
        });
        if let Some((_, rival)) = rival {
            race.entrants[runner.entrant.0].1 = Fate::Joined(lanes[rival.0].entrant);
            race.vacant.push(lane);
        } else {
            self.machine.keep(&runner.thread);
            race.running.push((standing, lane));
        }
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
        Self {
            running: room(),
            spare: room(),
            lanes: room(),
            vacant: room(),
            entrants: Vec::with_capacity(4 * USUAL_FIELD),
            pacer: None,
        }
    }

    /// How many have been admitted.
    pub(super) fn len(&self) -> usize {
        self.entrants.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entrants.is_empty()
    }

    fn runner(&mut self, lane: Lane) -> (&Edit, &mut Thread) {
        let Runner { entrant, thread } = &mut self.lanes[lane.0];
        (&self.entrants[entrant.0].0.edit, thread)
    }

    /// The one that runs for it.
    fn leader(&self, mut entrant: Entrant) -> Entrant {
        while let Fate::Joined(other) = self.entrants[entrant.0].1 {
            entrant = other;
        }
        entrant
    }

    fn admit(&mut self, candidate: Candidate, thread: Thread) -> Lane {
        let runner = Runner { entrant: Entrant(self.entrants.len()), thread };
        self.entrants.push((candidate, Fate::Running));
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
        let Runner { entrant, thread } = &self.lanes[lane.0];
        let (Candidate { edit, .. }, fate) = &mut self.entrants[entrant.0];
        let (mut stop, _) = thread.furthest();
        stop.count = (stop.count + edit.removed).saturating_sub(edit.supplied().len());
        *fate = reach.map_or(Fate::Out, |reach| Fate::Stopped(reach, stop));
    }

    /// Of those that qualify, once it has been run out.
    pub(super) fn finalists(
        &self,
        qualifies: impl Fn(&Candidate, Reach, &Position) -> bool,
    ) -> Option<Finalists> {
        let results = self.entrants.iter().enumerate().filter_map(|(index, (candidate, _))| {
            let Fate::Stopped(reach, stop) = &self.entrants[self.leader(Entrant(index)).0].1 else {
                return None;
            };
            qualifies(candidate, *reach, stop).then_some((candidate, *reach, stop))
        });
        let (_, reach, &stop) = results.clone().max_by_key(|result| result.1)?;
        let candidates = results.filter(|result| result.1 == reach).map(|result| result.0.clone()).collect();
        Some(Finalists { candidates, reach, stop })
    }
}
