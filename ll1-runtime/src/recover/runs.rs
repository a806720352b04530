//! Edits of several tokens in a row.

use alloc::vec::Vec;

use super::odds::{Class, class};
use super::race::Race;
use super::search::Search;
use crate::machine::{Halt, Limit, Thread};
use crate::source::Edit;
use crate::tables::Terminal;

/// The most tokens that a run of edits drops and supplies in all.
pub(super) const MAX_RUN: usize = 3;

/// The most tokens that one edit supplies to close what is open.
pub(super) const MAX_CLOSERS: usize = 8;

/// An edit, with the latest state that does not depend on the tokens after it.
pub(super) type Run = (Edit, Thread);

/// How many patterns an edit supplies, and its odds.
type Rank = (usize, f64);

impl Search<'_, '_> {
    /// Enters the longer edits at the error: up to three tokens dropped and supplied in all, or several closers.
    pub(super) fn enter_runs(&mut self, race: &mut Race) {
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
        let lines = self.unpaired_lines();
        let line = lines.last().map_or(last.end(), |removal| removal.resume.0.max(last.end()));
        for (run, _) in [none, one, two].into_iter().flatten() {
            for removal in removals.iter().take(1 + MAX_RUN - run.supplied().len()).chain(&lines) {
                self.enter(race, removal.supplying(run.supplied()).into(), base, line);
            }
        }
        let closing = self.machine.completion(&self.fault.thread, MAX_CLOSERS);
        for length in MAX_RUN..=closing.len() {
            for removal in removals[..1].iter().chain(&lines) {
                self.enter(race, removal.supplying(&closing[..length]).into(), base, line);
            }
        }
    }

    /// The state at the end of a run, and the latest from which a longer one can go on.
    fn caught_up(&mut self, run: &Edit, start: &Thread) -> Option<(Thread, Thread)> {
        let mut end = *start;
        let is_there = end.at.count == run.count();
        if self.credit.is_spent()
            || !is_there && self.try_out(run, &mut end, Limit::count(run.count())) != Halt::Reached
        {
            return None;
        }
        self.machine.unwind(&mut end);
        Some((end, if end.precedes(run.end()) { self.machine.keep(&end) } else { *start }))
    }

    /// Adds a run with more and more of the fewest tokens that would then finish the input.
    pub(super) fn add_closings(&mut self, (run, start): &Run, most: usize, closings: &mut Vec<Run>) {
        let Some((end, start)) = self.caught_up(run, start) else { return };
        let all = [run.supplied(), &self.machine.completion(&end, most)].concat();
        closings.extend(
            (run.supplied().len() + 1..=all.len()).map(|length| (run.supplying(&all[..length]), start)),
        );
    }

    /// The runs that are one token longer, with only one of those that end in the same state: the likeliest
    /// that makes up no value.
    pub(super) fn lengthen(&mut self, runs: &[Run]) -> Vec<Run> {
        let (mut longer, mut ranks): (Vec<Run>, Vec<Option<Rank>>) = Default::default();
        for (run, start) in runs {
            let start = &self.caught_up(run, start).map_or(*start, |(_, start)| start);
            for terminal in self.machine.tables.declared() {
                if self.credit.is_spent() || !self.machine.may_take(start, run.count(), terminal) {
                    continue;
                }
                let edit = run.also_supplying(terminal);
                let (mut thread, end) = (*start, edit.end());
                let halt = self.try_out(&edit, &mut thread, Limit::place(end));
                if thread.settled > end && thread.furthest().0.place >= end {
                    longer.push((edit, *start));
                } else if halt == Halt::Reached {
                    self.machine.unwind(&mut thread);
                    let is_same =
                        |(_, other): &Run| other.at.place == end && self.machine.agree(other, &thread);
                    match longer.iter().position(is_same) {
                        Some(same) => {
                            ranks.resize(longer.len(), None);
                            let (old, new) =
                                (ranks[same].unwrap_or_else(|| self.rank(&longer[same].0)), self.rank(&edit));
                            ranks[same] = Some(if new > old { new } else { old });
                            if new > old {
                                longer[same].0 = edit;
                            }
                        }
                        None => longer.push((edit, self.machine.keep(&thread))),
                    }
                }
            }
        }
        longer
    }

    fn rank(&mut self, edit: &Edit) -> Rank {
        let judge = self.judge();
        let is_hole = |kind: &&Terminal| class(judge.source.tables, **kind) == Class::Pattern;
        (edit.supplied().iter().filter(is_hole).count(), judge.odds(&edit.clone().into()))
    }
}
