//! The search for a repair, which widens only while it has found nothing convincing.

use core::ops::Range;

use super::habits::Sample;
use super::lines::{EARLY, Effort, MAX_LINE};
use super::odds::{Candidate, Class, Slip, class};
use super::race::{Finalists, Race, Reach};
use super::runs::MAX_RUN;
use super::search::{Hope, Search};
use super::spelling::Likeness;
use super::verdict::{CONTEXT, Verdict};
use crate::error::Fix;
use crate::source::{Context, Edit};
use crate::tables::Terminal;

/// How many tokens before the error each round of single edits begins.
const NEAR: usize = 2;
const EARLIER: usize = 24;
const FAR: usize = 600;

/// A parse that fails again within this many tokens has probably been repaired in the wrong way.
const DOUBTFUL: usize = 12;

/// A repair with lower odds has rivals sought for it, even if it works.
const ODD: f64 = 0.02;

/// The share of all the odds that a repair needs to be advised.
const SURE: f64 = 0.85;

/// The credit that each step of the search needs before it is begun.
const CREDIT_FOR_NEAR: usize = 2_000;
const CREDIT_FOR_MORE: usize = 20_000;

pub(super) struct Repair {
    pub(super) edit: Edit,
    /// Whether a trial has parsed all the rest of the input with this edit.
    pub(super) finishes: bool,
    /// Only if it is sure.
    pub(super) fix: Option<Fix>,
    /// What it leaves out as not being code at all.
    pub(super) prose: Option<Range<usize>>,
}

impl From<Edit> for Repair {
    fn from(edit: Edit) -> Self {
        Self { edit, finishes: false, fix: None, prose: None }
    }
}

impl Search<'_, '_> {
    pub(super) fn best_repair(mut self) -> Option<Repair> {
        let credit = *self.credit;
        let repair = self.chosen_repair();
        if repair.is_some() || self.hope != Hope::Taken {
            return repair;
        }
        (*self.credit, self.hope) = (credit, Hope::None);
        self.chosen_repair()
    }

    /// Once hope is taken, this gives only a repair whose walk will put that to the test.
    fn chosen_repair(&mut self) -> Option<Repair> {
        let can_seek_rivals = self.credit.covers(CREDIT_FOR_MORE);
        let Some((finalists, Verdict { mut best, last_alike, share, .. })) = self.finalists() else {
            return (self.hope != Hope::Taken).then(|| self.skip_and_close())?.map(Repair::from);
        };
        let is_convincing = can_seek_rivals && !self.fails_soon(&finalists);
        let (mut reach, mut is_sure, mut opener) = (finalists.reach, share >= SURE, None);
        if let Some(aligned) = self.aligned(&last_alike, reach) {
            if self.hope == Hope::Taken && aligned.edit.slot.start != last_alike.slot.start {
                return None;
            }
            (best, reach, is_sure, opener) = (aligned.edit.into(), aligned.reach, true, Some(aligned.opener));
        }
        let fix = (is_convincing && is_sure).then(|| self.fix(&best, opener)).flatten();
        let prose =
            (best.slip == Slip::Prose).then_some(best.edit.slot.token.start..best.edit.resume.0.offset);
        Some(Repair { edit: best.edit, finishes: reach == Reach::End, fix, prose })
    }

    fn finalists(&mut self) -> Option<(Finalists, Verdict)> {
        if !self.credit.covers(CREDIT_FOR_NEAR) {
            return None;
        }
        match self.plain_endings().map(|best| self.judged(best)) {
            Some((best, verdict)) if verdict.odds >= ODD => Some((best, verdict)),
            _ if self.hope == Hope::Taken => None,
            plain => self.of_any_slip(plain.map(|(best, _)| best)),
        }
    }

    /// Most errors in an editor are a line that is still being typed, and a few tokens that close it are enough.
    fn plain_endings(&mut self) -> Option<Finalists> {
        let error = self.fault.slot;
        if !self.credit.covers(CREDIT_FOR_MORE) || !self.is_early_in_line(&error) {
            return None;
        }
        // So few runners cost a bounded amount. What they would pay depends on checkpoints, which leaps move.
        let (credit, slots) = (*self.credit, self.slots(EARLY));
        self.set_scene(&slots, 0);
        let (mark, mut race) = (self.machine.frames.mark(), Race::new());
        self.enter_closings(&mut race, &slots);
        self.enter_suspects(&mut race, &slots);
        self.finish_closings(&mut race, error.end());
        self.machine.frames.release(mark);
        self.credit.refund(credit);
        race.finalists(|_, reach, _| reach >= Reach::FarEnough)
    }

    /// `known` are the finalists of an earlier race.
    fn of_any_slip(&mut self, known: Option<Finalists>) -> Option<(Finalists, Verdict)> {
        self.sample = Sample::Full;
        let window =
            if self.is_illegal_pair() { MAX_LINE } else { self.tokens_to_suspect(FAR).max(MAX_LINE) };
        let near = self.slots(window);
        self.set_scene(&near, 0);
        let line = &near[near.len().saturating_sub(MAX_LINE + 1)..];
        let first = self.race(known.as_ref(), |search, race| {
            search.enter_single_edits(race, &near, NEAR);
            if search.credit.covers(CREDIT_FOR_MORE) {
                search.enter_closed_strings(race, line);
                search.enter_endings(race, line, Effort::Quick);
            }
        });
        let first = first.map(|best| self.judged(best));
        let is_odd = self.credit.covers(CREDIT_FOR_MORE) && first.as_ref().is_some_and(|it| it.1.odds < ODD);
        if !is_odd && !self.needs_more(first.as_ref().map(|it| &it.0)) {
            return first;
        }
        let mut best = first.map(|(best, _)| best);
        for window in [EARLIER, FAR] {
            let needs_more = self.needs_more(best.as_ref());
            if (needs_more || is_odd && window == EARLIER) && !self.is_illegal_pair() {
                let in_line = line.iter().rev().take_while(|slot| !self.is_at_line_end(slot)).count();
                let window = if needs_more { window } else { window.min(in_line.max(NEAR * 3)) };
                let far = (window == FAR).then(|| self.slots(FAR + CONTEXT));
                let slots = far.as_ref().inspect(|far| self.set_scene(far, 0)).unwrap_or(&near);
                let wider =
                    self.race(best.as_ref(), |search, race| search.enter_single_edits(race, slots, window));
                best = joined(best, wider, 0);
            }
        }
        let effort = if self.needs_more(best.as_ref()) { Effort::Thorough } else { Effort::Careful };
        if is_odd || effort == Effort::Thorough {
            let next_error = best.as_ref().map(|best| best.stop.count);
            let longer = self.race(best.as_ref(), |search, race| {
                search.enter_prose(race, line, next_error);
                if effort == Effort::Thorough {
                    search.enter_early_ends(race, FAR);
                    search.enter_runs(race);
                }
                search.enter_endings(race, line, effort);
            });
            // A longer edit covers more tokens by itself, which must not count in its favour.
            best = joined(best, longer, MAX_RUN);
        }
        best.map(|best| self.judged(best))
    }

    fn judged(&mut self, finalists: Finalists) -> (Finalists, Verdict) {
        let verdict = self.verdict(&finalists);
        (finalists, verdict)
    }

    /// `best` are those of the races before.
    fn race(
        &mut self,
        best: Option<&Finalists>,
        enter: impl FnOnce(&mut Self, &mut Race),
    ) -> Option<Finalists> {
        let (mark, mut race) = (self.machine.frames.mark(), Race::new());
        enter(self, &mut race);
        if let Some(best) = best.filter(|best| best.reach == Reach::End) {
            self.enter_pacer(&mut race, best.candidates[0].clone());
        }
        self.finish(&mut race, self.fault.slot.end());
        self.machine.frames.release(mark);
        let (tables, goal) = (self.machine.tables, self.fault.slot.gap.count + DOUBTFUL);
        let due = &self.due;
        // A keyword that nothing calls for may lead to where little can follow, so it has to prove itself.
        let is_bold = |Candidate { edit, slip }: &Candidate| {
            let is_new = |kind: &Terminal| class(tables, *kind) == Class::Keyword && !due.contains(kind);
            !matches!(slip, Slip::Misspelt(Likeness::Same | Likeness::Mistyped | Likeness::Synonym))
                && edit.supplied().iter().any(is_new)
        };
        race.finalists(|candidate, reach, stop| {
            reach >= Reach::FarEnough || stop.count >= goal || !is_bold(candidate)
        })
    }

    /// Whether the next error comes so soon, or at such a token, that this repair may be its cause.
    fn needs_more(&mut self, best: Option<&Finalists>) -> bool {
        self.credit.covers(CREDIT_FOR_MORE)
            && best.is_none_or(|best| {
                best.reach < Reach::FarEnough && {
                    let kind = self.machine.source.slot(&best.stop, Context::ALL).token.kind;
                    best.stop.count < self.fault.slot.gap.count + DOUBTFUL
                        || kind == Terminal::END
                        || self.machine.tables.terminal(kind).closes
                }
            })
    }

    fn fails_soon(&self, best: &Finalists) -> bool {
        best.reach < Reach::FarEnough && best.stop.count < self.fault.slot.gap.count + MAX_RUN
    }
}

/// The second, if it gets further than the first by more than `margin` tokens, and both if they get as far.
fn joined(first: Option<Finalists>, second: Option<Finalists>, margin: usize) -> Option<Finalists> {
    match (first, second) {
        (Some(mut first), Some(second)) if first.reach == second.reach => {
            first.extend(second);
            Some(first)
        }
        (Some(first), Some(second)) => {
            let is_clear = margin == 0
                || second.reach >= Reach::FarEnough
                || second.stop.count > first.stop.count + margin;
            Some(if second.reach > first.reach && is_clear { second } else { first })
        }
        (first, second) => first.or(second),
    }
}
