//! Takes the readings of a choice along the input, a token at a time.

use alloc::vec::Vec;
use core::mem;

use super::predictor::Predictor;
use super::stacks::{Stack, Top};
use super::state::{Goal, Move, Outcome, Prediction, Question, Rank, Reading, View};
use crate::bars::Bars;
use crate::machine::engine::{Call, Machine};
use crate::machine::thread::{Stop, Thread, further};
use crate::source::{Fetched, Place};
use crate::tables::{Address, Alternative, Op};

/// Is told of each token that some reading takes.
type Witness<'a> = &'a mut dyn FnMut(&Stop, &Fetched);

impl Machine<'_> {
    /// For a thread that has been kept, and stands at the choice.
    pub(crate) fn predict(
        &mut self,
        thread: &Thread,
        question: Question,
        view: View,
        witness: Witness<'_>,
    ) -> Prediction {
        let barred = thread.bars();
        let frame = self.frames.get(thread.frame);
        let (rule, from) = (question.nonterminal, (thread.at, thread.wanted));
        let call = Call { rule, floor: frame.floor, depth: frame.depth, from, context: frame.context };
        self.predict_from((call, Stack::Frame(thread.frame), barred), question, view, witness)
    }

    /// For a generated parser, as far as that can be done without knowing its callers.
    pub(super) fn predict_locally(&mut self, call: Call, question: Question) -> Outcome {
        self.predict_from((call, Stack::Unknown, Bars::default()), question, View::WHOLE, &mut |_, _| {})
            .outcome
    }

    fn predict_from(
        &mut self,
        (call, stack, barred): (Call, Stack, Bars),
        question: Question,
        view: View,
        witness: Witness<'_>,
    ) -> Prediction {
        let mut room = self.far.room.take().unwrap_or_default();
        room.stacks.clear();
        room.arrivals.clear();
        let mut predictor = Predictor {
            machine: self,
            room: &mut room,
            question,
            view,
            unknown: Top {
                resume: Address::STOP,
                floor: call.floor,
                context: call.context,
                depth: call.depth,
            },
            rank: Rank { softness: 0, is_declined: false, candidate: 0 },
            departed: None,
            needs_callers: false,
            too_deep: None,
            seen: question.next.end,
            abandoned: call.from,
            steps: 0,
        };
        let mut furthest = call.from;
        let outcome = predictor.run((call.from, stack, barred), &mut furthest, witness);
        let Predictor { seen, abandoned, .. } = predictor;
        self.far.room = Some(room);
        Prediction { outcome, seen, furthest: further(furthest, abandoned), abandoned }
    }
}

impl Predictor<'_, '_> {
    fn run(&mut self, start: (Stop, Stack, Bars), furthest: &mut Stop, witness: Witness<'_>) -> Outcome {
        let mut last_best = self.first_round(start);
        loop {
            self.room.cuts.iter().filter(|cut| cut.is_taken).for_each(|cut| witness(&cut.stop, &cut.next));
            self.end_round();
            self.machine.explored += 1;
            let Some(left) = self.machine.far.allowance.checked_sub(mem::take(&mut self.steps)) else {
                self.machine.far.allowance = 0;
                return Outcome::TooFar;
            };
            self.machine.far.allowance = left;
            if let Some(outcome) = self.outcome(last_best) {
                return outcome;
            }
            // Where readings cut the text differently, those that are behind go first.
            let Some(&behind) = self.room.readings.iter().min_by_key(|reading| reading.stop.0.place) else {
                return Outcome::Take(self.alternative(last_best));
            };
            (last_best, *furthest) = (behind.rank, behind.stop);
            self.round(behind.stop.0.place);
        }
    }

    /// Gives the best rank.
    fn first_round(&mut self, (stop, stack, barred): (Stop, Stack, Bars)) -> Rank {
        let (tables, Question { nonterminal, candidates, next, .. }) = (self.machine.tables, self.question);
        self.begin_round();
        let (cut, mut best) = (self.add_cut(&stop, next), None);
        for is_declined in [false, true] {
            for (candidate, &alternative) in (0..).zip(candidates) {
                let address = tables.production(nonterminal, alternative);
                let start = Move { goal: Goal::Run(address), stack, barred, cut };
                if is_declined
                    == matches!(tables.op(address), Op::Operator(level) if self.declines(start, level))
                {
                    self.rank = Rank { softness: 0, is_declined, candidate };
                    best.get_or_insert(self.rank);
                    self.follow(start);
                }
            }
        }
        best.unwrap_or(self.rank)
    }

    fn round(&mut self, place: Place) {
        self.begin_round();
        for index in 0..self.room.readings.len() {
            let reading @ Reading { rank, address, stack, stop, .. } = self.room.readings[index];
            if stop.0.place == place {
                self.rank = rank;
                let cut = self.cut_at(&stop);
                self.follow(Move { goal: Goal::Run(address), stack, barred: Bars::default(), cut });
            } else {
                self.steps += 1;
                self.room.later.push(reading);
            }
        }
    }

    fn begin_round(&mut self) {
        let room = &mut *self.room;
        room.stacks.forget_open_calls();
        room.cuts.clear();
        room.made.clear();
        room.returns.clear();
        room.calls.clear();
        room.later.clear();
    }

    /// Ranks the readings anew, and keeps the best of those that have the same rest to read.
    fn end_round(&mut self) {
        let room = &mut *self.room;
        if room.later.iter().any(|reading| reading.has_softened) {
            demote_names(&mut room.later);
        }
        room.readings.clear();
        room.rests.clear();
        for &reading in &room.later {
            let (stack, (at, wanted)) = (room.stacks.share(reading.stack), reading.stop);
            if room.rests.insert((reading.address, stack, at.place, at.state, wanted)).1 {
                room.readings.push(Reading { stack, ..reading });
            }
            // No worse reading can beat one that is over.
            if at.place == Place::NEVER {
                break;
            }
        }
    }

    /// `last_best` is the best of the readings that have just tried to take a token.
    fn outcome(&mut self, last_best: Rank) -> Option<Outcome> {
        // The parse is to run into the limit itself, and report it where it is.
        if let Some(rank) = self.too_deep {
            return Some(Outcome::Take(self.alternative(rank)));
        }
        let room = &*self.room;
        let readings = room.readings.iter().map(|reading| reading.rank);
        let mut ranks = readings.chain(room.arrivals.iter().map(|&(rank, ..)| rank)).chain(self.departed);
        let best = ranks.next().unwrap_or(last_best);
        let is_decided = ranks.all(|rank| rank.candidate == best.candidate);
        // That the callers can take the token is a guess. It is wrong only in input that is wrong, but
        // even there the machine has to meet the guards that the parser has asked.
        let is_guess = self.departed.is_some() && (!is_decided || self.machine.tables.has_guards);
        if self.needs_callers || is_guess {
            return Some(Outcome::NeedsCallers);
        }
        if is_decided {
            return Some(Outcome::Take(self.alternative(best)));
        }
        let is_over = room.readings.iter().all(|reading| reading.stop.0.place == Place::NEVER);
        let finished = room.readings.first().map(|reading| self.alternative(reading.rank));
        is_over.then(|| Outcome::Undecided(self.threads_at_horizon(), finished))
    }

    fn alternative(&self, rank: Rank) -> Alternative {
        self.question.candidates[usize::from(rank.candidate)]
    }

    fn threads_at_horizon(&mut self) -> Vec<Thread> {
        let (room, frames, mut made) = (&*self.room, &mut self.machine.frames, Vec::new());
        let thread = |&(_, Move { goal, stack, barred, .. }, stop): &(Rank, Move, Stop)| {
            let (address, pending) = match goal {
                Goal::Run(address) => (address, None),
                Goal::Expand(nonterminal) => (Address::STOP, Some(nonterminal)),
            };
            let (frame, (at, wanted)) = (room.stacks.as_frames(stack, frames, &mut made)?, stop);
            let barred = (barred, at.count);
            Some(Thread { address, frame, pending, barred, at, wanted, settled: at.place, abandoned: stop })
        };
        room.arrivals.iter().filter_map(thread).collect()
    }
}

/// Puts the readings that have just taken a soft keyword as a name behind those that were their equals.
fn demote_names(readings: &mut [Reading]) {
    for reading in readings.iter_mut() {
        reading.rank.softness = 2 * reading.rank.softness + u32::from(mem::take(&mut reading.has_softened));
    }
    readings.sort_unstable_by_key(|reading| reading.rank);
    for (softness, equals) in (0..).zip(readings.chunk_by_mut(|a, b| a.rank.softness == b.rank.softness)) {
        equals.iter_mut().for_each(|reading| reading.rank.softness = softness);
    }
}
