//! The search for a repair, which widens only while it has found nothing convincing.

use alloc::vec::Vec;

use super::alignment::begins_line;
use super::race::{Race, Ranked, Reach};
use super::search::Search;
use crate::machine::{Halt, Limit, Thread};
use crate::source::{Context, Edit, Line, Slot};
use crate::tables::Terminal;

/// How many tokens before the error each round of single edits begins.
const NEAR: usize = 2;
const EARLIER: usize = 24;
const FAR: usize = 600;

/// The most tokens that a run of edits drops and supplies in all.
const MAX_RUN: usize = 3;

/// The most tokens that one edit supplies to close what is open.
const MAX_CLOSERS: usize = 8;

/// A parse that fails again within this many tokens has probably been repaired in the wrong way.
const DOUBTFUL: usize = 12;

/// The credit that each step of the search needs before it is begun.
const CREDIT_FOR_NEAR: usize = 2_000;
const CREDIT_FOR_MORE: usize = 20_000;

pub(super) struct Repair {
    pub(super) edit: Edit,
    /// Whether a trial has parsed all the rest of the input with this edit.
    pub(super) finishes: bool,
}

impl From<Edit> for Repair {
    fn from(edit: Edit) -> Self {
        Self { edit, finishes: false }
    }
}

impl Search<'_, '_> {
    pub(super) fn best_repair(mut self) -> Option<Repair> {
        let mut best = None;
        if *self.credit >= CREDIT_FOR_NEAR {
            best = self.single_edits(NEAR);
        }
        if self.may_widen(best.as_ref()) && self.is_doubtful(best.as_ref()) {
            best = further(best, self.single_edits(EARLIER), 0);
        }
        if self.may_widen(best.as_ref()) && self.is_doubtful(best.as_ref()) {
            best = further(best, self.single_edits(FAR), 0);
        }
        if self.may_widen(best.as_ref()) && self.is_doubtful(best.as_ref()) {
            // A longer edit covers more tokens by itself, which must not count in its favour.
            best = further(best, self.runs(), MAX_RUN);
        }
        match best {
            Some(best) => {
                let Ranked { edit, reach, .. } = self.aligned(best);
                Some(Repair { edit, finishes: reach == Reach::End })
            }
            None => self.skip_and_close().map(Repair::from),
        }
    }

    fn may_widen(&self, best: Option<&Ranked>) -> bool {
        *self.credit >= CREDIT_FOR_MORE && best.is_none_or(|best| best.reach < Reach::FarEnough)
    }

    /// Whether the next error comes so soon, or at such a token, that this repair may be its cause.
    fn is_doubtful(&mut self, best: Option<&Ranked>) -> bool {
        best.is_none_or(|best| {
            let kind = self.machine.source.slot(&best.stop, Context::ALL).token.kind;
            best.stop.count < self.fault.slot.gap.count + DOUBTFUL
                || kind == Terminal::END
                || self.machine.tables.terminal(kind).closes
        })
    }

    /// Races every insertion, deletion and replacement of one token, from `window` tokens back.
    fn single_edits(&mut self, window: usize) -> Option<Ranked> {
        let slots = self.slots(window);
        let mark = self.machine.frames.mark();
        let mut race = Race::new();
        let mut cursor = self.cursor(&slots[0]);
        for slot in &slots {
            let (base, is_error) = (cursor.base, slot.start == self.fault.slot.start);
            self.step(&mut cursor, slot.keeping().place_of(slot.end()));
            self.advance(&mut race, slot.end());
            self.enter_single_edits(&mut race, base, slot);
            // At the error itself it is alive only by a guess at the guard that has refused.
            if let Some(unedited) = cursor.thread.filter(|_| !is_error) {
                self.drop_like(&mut race, unedited);
            }
            if *self.credit == 0 && !is_error {
                self.machine.frames.release(mark);
                return None;
            }
        }
        let best = self.finish(race, self.fault.slot.end());
        self.machine.frames.release(mark);
        best
    }

    fn enter_single_edits(&mut self, race: &mut Race, base: Thread, slot: &Slot) {
        let (found, line) = (slot.token.kind, slot.end());
        let (insertion, removal) =
            (slot.keeping(), (found != Terminal::END).then(|| slot.removing_up_to(slot)));
        if let Some(removal) = &removal {
            self.enter(race, removal.clone(), base, line);
        }
        if self.machine.tables.layout.is_some() {
            for edit in self.machine.source.excusing(slot).into_iter().chain(self.unjoining(slot, &base)) {
                self.enter(race, edit, base, line);
            }
        }
        for terminal in self.machine.tables.declared() {
            if !self.machine.may_take(&base, slot.gap.count, terminal) {
                continue;
            }
            let insertion = insertion.supplying(&[terminal]);
            let end = insertion.end();
            let stopped = self.enter(race, insertion, base, line);
            let was_refused = stopped.furthest().0.place < end && stopped.settled <= end;
            let is_change = found != terminal || slot.start == self.fault.slot.start;
            if let Some(removal) = removal.as_ref().filter(|_| is_change && !was_refused) {
                self.enter(race, removal.supplying(&[terminal]), base, line);
            }
        }
    }

    /// Closes all the brackets that join the slot's line to the one before.
    fn unjoining(&mut self, slot: &Slot, base: &Thread) -> Option<Edit> {
        if slot.gap.state.line != Line::Joined
            || !begins_line(self.machine.source.bytes, slot.gap.place.offset, slot.token)
        {
            return None;
        }
        let mut thread = *base;
        self.try_out(&slot.keeping(), &mut thread, Limit::count(slot.gap.count));
        let closing = self.machine.completion(&thread, MAX_CLOSERS);
        let length = self.machine.source.length_that_unjoins(slot, &closing)?;
        (length > 1).then(|| slot.keeping().supplying(&closing[..length]))
    }

    /// Races the longer edits at the error: up to three tokens dropped and supplied in all, several closers, or
    /// the rest of a line that has lost a quote.
    fn runs(&mut self) -> Option<Ranked> {
        let mark = self.machine.frames.mark();
        let error = self.fault.slot;
        let base = self.base(&error);
        // By how many tokens they remove.
        let (mut removals, mut last) = (alloc::vec![error.keeping()], error);
        while last.token.kind != Terminal::END {
            removals.push(error.removing_up_to(&last));
            if removals.len() > MAX_RUN {
                break;
            }
            last = self.machine.source.slot_after(&last);
        }
        let none = alloc::vec![(error.keeping(), base)];
        let one = self.lengthen(&none);
        let two = self.lengthen(&one);
        let (mut race, lines) = (Race::new(), self.unpaired_lines());
        let line = lines.last().map_or(last.end(), |removal| removal.resume.0.max(last.end()));
        for (run, _) in [none, one, two].into_iter().flatten() {
            for removal in removals.iter().take(1 + MAX_RUN - run.supplied().len()).chain(&lines) {
                self.enter(&mut race, removal.supplying(run.supplied()), base, line);
            }
        }
        let closing = self.machine.completion(&self.fault.thread, MAX_CLOSERS);
        for length in MAX_RUN..=closing.len() {
            for removal in removals[..1].iter().chain(&lines) {
                self.enter(&mut race, removal.supplying(&closing[..length]), base, line);
            }
        }
        let best = self.finish(race, line);
        self.machine.frames.release(mark);
        best
    }

    /// The runs that are one token longer, with only the cheapest of those that end in the same state.
    /// Each comes with the latest state that does not depend on the tokens after it.
    fn lengthen(&mut self, runs: &[(Edit, Thread)]) -> Vec<(Edit, Thread)> {
        let mut longer: Vec<(Edit, Thread)> = Vec::new();
        for (run, start) in runs {
            for terminal in self.machine.tables.declared() {
                if *self.credit == 0 || !self.machine.may_take(start, run.count(), terminal) {
                    continue;
                }
                let edit = run.supplying(&[run.supplied(), &[terminal]].concat());
                let (mut thread, end) = (*start, edit.end());
                let halt = self.try_out(&edit, &mut thread, Limit::place(end));
                if thread.settled > end && thread.furthest().0.place >= end {
                    longer.push((edit, *start));
                } else if halt == Halt::Reached {
                    self.machine.unwind(&mut thread);
                    match longer
                        .iter()
                        .position(|(_, other)| other.at.place == end && self.machine.agree(other, &thread))
                    {
                        Some(same) if self.cost(&edit) < self.cost(&longer[same].0) => longer[same].0 = edit,
                        Some(_) => {}
                        None => longer.push((edit, self.machine.keep(&thread))),
                    }
                }
            }
        }
        longer
    }
}

/// The second, if it gets further than the first, by more than `margin` tokens.
fn further(first: Option<Ranked>, second: Option<Ranked>, margin: usize) -> Option<Ranked> {
    let beats = |second: &Ranked, first: &Ranked| {
        let is_clear =
            margin == 0 || second.reach >= Reach::FarEnough || second.stop.count > first.stop.count + margin;
        second.reach > first.reach && is_clear
    };
    second.filter(|second| first.as_ref().is_none_or(|first| beats(second, first))).or(first)
}
