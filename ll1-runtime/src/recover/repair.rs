//! The search for a repair, which widens only while it has found nothing convincing.

use alloc::vec::Vec;

use super::edit::{Edit, MAX_RUN, Supplied};
use super::race::{Race, Ranked, Reach};
use super::restart_point;
use crate::lex::Stream;
use crate::machine::{Checkpoints, Fault, Halt, Machine, Thread};
use crate::tables::{Nonterminal, Terminal};

/// How many tokens before the error each round of single edits begins.
const NEAR: usize = 2;
const EARLIER: usize = 24;
const FAR: usize = 600;

/// The most tokens that one edit supplies to close what is open.
const MAX_CLOSERS: usize = 8;

/// A parse that fails again within this many tokens has probably been repaired in the wrong way.
const DOUBTFUL: usize = 12;

/// The credit that each step of the search needs before it is begun.
const CREDIT_FOR_NEAR: usize = 2_000;
const CREDIT_FOR_MORE: usize = 20_000;

pub(super) struct Search<'a, 'src> {
    pub(super) machine: &'a mut Machine,
    pub(super) stream: &'a mut Stream<'src>,
    pub(super) rule: Nonterminal,
    pub(super) checkpoints: &'a Checkpoints,
    pub(super) anchor: Option<Thread>,
    pub(super) floor: usize,
    pub(super) credit: &'a mut usize,
    pub(super) fault: &'a Fault,
}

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

/// The unedited parse, taken along the input one token at a time.
struct Cursor {
    thread: Thread,
    /// The latest state that an edit at the cursor leaves standing.
    base: Thread,
    /// Later states, which lookahead has made depend on tokens at or after the cursor.
    waiting: Vec<Thread>,
    alive: bool,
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
                let Ranked { edit, reach, .. } = self.place_by_layout(best);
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
        match best.map(|best| best.reach) {
            None => true,
            Some(Reach::FarEnough | Reach::End) => false,
            Some(Reach::Before(next)) => {
                let kind = self.stream.token(next).kind;
                next < self.fault.position + DOUBTFUL
                    || kind == Terminal::END
                    || self.machine.tables.terminal(kind).closes
            }
        }
    }

    /// Races every insertion, deletion and replacement of one token, from `window` tokens back.
    fn single_edits(&mut self, window: usize) -> Option<Ranked> {
        let mark = self.machine.frames.mark();
        let error = self.fault.position;
        let first = error.saturating_sub(window).max(self.floor);
        let mut race = Race::default();
        let mut cursor = self.cursor(first);
        for at in first..=error {
            let base = cursor.base;
            self.step(&mut cursor, at + 1);
            self.advance(&mut race, at + 1);
            self.enter_single_edits(&mut race, base, at);
            // At the error itself it is alive only by a guess at the guard that has refused.
            if cursor.alive && at < error {
                self.drop_like(&mut race, &cursor.thread);
            }
            if *self.credit == 0 && at < error {
                self.machine.frames.release(mark);
                return None;
            }
        }
        let best = self.finish(race, error + 1);
        self.machine.frames.release(mark);
        best
    }

    fn enter_single_edits(&mut self, race: &mut Race, base: Thread, at: usize) {
        let edit = |removed, supplied: &[Terminal]| Edit { at, removed, supplied: Supplied::few(supplied) };
        let found = self.stream.token(at).kind;
        if found != Terminal::END {
            self.enter(race, edit(1, &[]), base, at + 1);
        }
        for terminal in self.machine.tables.declared() {
            if !self.machine.may_take(&base, at, terminal) {
                continue;
            }
            let stopped = self.enter(race, edit(0, &[terminal]), base, at + 1);
            let was_refused = stopped.furthest() <= at && stopped.settled <= at + 1;
            if !was_refused && found != Terminal::END && (found != terminal || at == self.fault.position) {
                self.enter(race, edit(1, &[terminal]), base, at + 1);
            }
        }
    }

    /// Races the longer edits at the error: up to three tokens dropped and supplied in all, or several closers.
    fn runs(&mut self) -> Option<Ranked> {
        let mark = self.machine.frames.mark();
        let at = self.fault.position;
        let base = self.base(at);
        let left =
            (0..MAX_RUN).take_while(|ahead| self.stream.token(at + ahead).kind != Terminal::END).count();
        let line = at + (left + 1).min(MAX_RUN);
        let none = alloc::vec![(Edit { at, removed: 0, supplied: Supplied::few(&[]) }, base)];
        let one = self.lengthen(&none);
        let two = self.lengthen(&one);
        let mut race = Race::default();
        for (run, thread) in [none, one, two].into_iter().flatten() {
            for removed in 0..=left.min(MAX_RUN - run.supplied().len()) {
                self.enter(&mut race, Edit { removed, ..run.clone() }, thread, line);
            }
        }
        let closing = self.machine.completion(&self.fault.thread, MAX_CLOSERS);
        for length in MAX_RUN..=closing.len() {
            self.enter(
                &mut race,
                Edit { at, removed: 0, supplied: Supplied::Many(closing[..length].to_vec()) },
                base,
                line,
            );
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
                if *self.credit == 0 || !self.machine.may_take(start, run.moved(run.at), terminal) {
                    continue;
                }
                let edit =
                    Edit { supplied: Supplied::few(&[run.supplied(), &[terminal]].concat()), ..run.clone() };
                let (mut thread, end) = (*start, edit.moved(edit.at));
                let halt = self.try_out(&edit, &mut thread, end);
                if thread.settled > end && thread.furthest() >= end {
                    longer.push((edit, *start));
                } else if halt == Halt::Reached {
                    self.machine.unwind(&mut thread);
                    match longer
                        .iter()
                        .position(|(_, other)| other.position == end && self.machine.agree(other, &thread))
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

    /// The latest state that an edit at `position` leaves standing.
    pub(super) fn base(&mut self, position: usize) -> Thread {
        self.cursor(position).base
    }

    fn cursor(&mut self, position: usize) -> Cursor {
        let thread = restart_point(self.checkpoints, self.anchor, position);
        let mut cursor = Cursor { thread, base: thread, waiting: Vec::new(), alive: true };
        for next in thread.position + 1..=position {
            self.step(&mut cursor, next);
            if !cursor.alive && cursor.waiting.is_empty() {
                break;
            }
        }
        cursor
    }

    /// Moves the cursor on by one token, to `position`.
    fn step(&mut self, cursor: &mut Cursor, position: usize) {
        if cursor.alive {
            let unedited = Edit { at: position, removed: 0, supplied: Supplied::few(&[]) };
            cursor.alive = self.try_out(&unedited, &mut cursor.thread, position) == Halt::Reached;
        }
        if cursor.alive {
            self.machine.unwind(&mut cursor.thread);
            cursor.waiting.push(self.machine.keep(&cursor.thread));
        }
        let ready = cursor.waiting.partition_point(|thread| thread.settled <= position);
        cursor.base = cursor.waiting.drain(..ready).next_back().unwrap_or(cursor.base);
    }
}

/// The second, if it gets further than the first by more than `margin` tokens.
fn further(first: Option<Ranked>, second: Option<Ranked>, margin: usize) -> Option<Ranked> {
    let bar = first.as_ref().map(|first| match first.reach {
        Reach::Before(position) => Reach::Before(position + margin),
        clear => clear,
    });
    second.filter(|second| Some(second.reach) > bar).or(first)
}
