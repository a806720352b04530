//! One prediction that is under way.

use super::stacks::{Stack, Top};
use super::state::{Cut, CutId, Question, Rank, Room, View};
use crate::machine::engine::Machine;
use crate::machine::frames::Frame;
use crate::machine::thread::Stop;
use crate::source::{Fetched, Place};
use crate::tables::Terminal;

pub(super) struct Predictor<'a, 'src> {
    pub(super) machine: &'a mut Machine<'src>,
    pub(super) room: &'a mut Room,
    pub(super) question: Question,
    pub(super) view: View,
    /// What is known of [`Stack::Unknown`].
    pub(super) unknown: Top,
    /// That of the reading whose moves are being made.
    pub(super) rank: Rank,
    /// The readings that have left for unknown callers, with a token that one of those can take.
    pub(super) departed: Option<Rank>,
    pub(super) needs_callers: bool,
    /// The best reading that has nested too deeply.
    pub(super) too_deep: Option<Rank>,
    pub(super) seen: Place,
    pub(super) abandoned: Stop,
    pub(super) steps: usize,
}

impl Predictor<'_, '_> {
    #[inline]
    pub(super) fn top(&mut self, stack: Stack) -> Top {
        match stack {
            Stack::Unknown => self.unknown,
            Stack::Frame(frame) => {
                let Frame { resume, floor, context, depth, .. } = self.machine.frames.get(frame);
                Top { resume, floor, context, depth }
            }
            Stack::Shared(id) => self.room.stacks.shared(id).top,
            Stack::Open(id) => self.room.stacks.open(id).top,
        }
    }

    /// The next token of readings that stand at `stop`. Past the horizon it is one that nothing takes.
    #[inline]
    pub(super) fn cut_at(&mut self, stop: &Stop) -> CutId {
        let key = |(at, wanted): &Stop| (*wanted, at.state, at.count, at.answers);
        let known = self.room.cuts.iter().position(|cut| key(&cut.stop) == key(stop));
        known.map(|index| CutId(index as u32)).unwrap_or_else(|| {
            let next = self.machine.source.next(&stop.0, stop.1);
            self.add_cut(stop, next)
        })
    }

    #[inline]
    pub(super) fn add_cut(&mut self, stop: &Stop, mut next: Fetched) -> CutId {
        let is_past_horizon = self.view.horizon.excludes(&stop.0, &next);
        if is_past_horizon {
            next = Fetched::offered(Terminal::ERROR, &stop.0);
        }
        self.seen = self.seen.max(next.end);
        self.room.cuts.push(Cut { stop: *stop, next, is_past_horizon, is_taken: false });
        CutId(self.room.cuts.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn cut(&mut self, id: CutId) -> &mut Cut {
        &mut self.room.cuts[id.0 as usize]
    }
}
