//! Rules out edits by the kinds of the tokens around them. Most fail at once, and so need no trial.

use super::search::Search;
use super::spelling::is_in_word;
use crate::machine::{Rehearsed, Thread};
use crate::source::Slot;
use crate::tables::Terminal;

/// The most tokens that are rehearsed. Edits that get further are left to the race, where they merge.
const LONGEST: usize = 5;

/// Whether each way to supply a token may get past the error.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub(super) as_insertion: bool,
    pub(super) as_replacement: bool,
}

impl Outlook {
    const OPEN: Self = Self { as_insertion: true, as_replacement: true };
    const HOPELESS: Self = Self { as_insertion: false, as_replacement: false };
}

impl Search<'_, '_> {
    /// Whether the error's token can never follow the one before it, so that an edit has to part or replace them.
    pub(super) fn is_illegal_pair(&self) -> bool {
        let Slot { gap, token, .. } = self.fault.slot;
        matches!(*self.scene.kinds_from(gap.count.wrapping_sub(1)), [previous, ..]
            if !self.machine.tables.may_follow(previous, token.kind))
    }

    /// Those at which an edit of one token, or a respelling, may help. They end with the error's.
    pub(super) fn worth_editing<'a>(&self, slots: &'a [Slot]) -> &'a [Slot] {
        let is_sign =
            |slot: &Slot| self.machine.source.bytes.get(slot.token.start).is_some_and(|it| !is_in_word(it));
        let count = match slots {
            _ if !self.is_illegal_pair() => slots.len(),
            // An operator of another language may have been cut in three.
            [.., a, b, _] if a.token.end == b.token.start && is_sign(a) && is_sign(b) => 3,
            _ => slots.len().min(2),
        };
        &slots[slots.len() - count..]
    }

    /// For a token that is supplied at this count. `base` is the state that such an edit leaves standing.
    pub(super) fn outlook(&mut self, base: &Thread, count: usize, supplied: Terminal) -> Outlook {
        if !self.machine.tables.has_plain_lexer() {
            return Outlook::OPEN;
        }
        let is_illegal_pair = self.is_illegal_pair();
        let (machine, error) = (&mut *self.machine, self.fault.slot.gap.count);
        let fits = |next| {
            self.scene.kinds_from(next).first().is_none_or(|&next| machine.tables.may_follow(supplied, next))
        };
        let (fits_before, fits_in_place) =
            ((count == error || !is_illegal_pair) && fits(count), fits(count + 1));
        if !fits_before && !fits_in_place {
            return Outlook::HOPELESS;
        }
        let before = self.scene.kinds_from(base.at.count).get(..count - base.at.count);
        let Some(before) = before.filter(|it| it.len() < LONGEST) else { return Outlook::OPEN };
        self.credit.spend(1);
        let (mut kinds, mut length) = ([supplied; 2 * LONGEST], before.len() + 1);
        kinds.iter_mut().zip(before).for_each(|(own, &kind)| *own = kind);
        let (mark, mut start) = (machine.frames.mark(), *base);
        match machine.rehearse(&mut start, &kinds[..length], length) {
            Rehearsed::Refused => return Outlook::HOPELESS,
            Rehearsed::Taken => {
                machine.unwind(&mut start);
                machine.keep(&start);
                length = 0;
            }
            Rehearsed::Undecided => start = *base,
        }
        let mut may_pass = |next: usize| {
            let rest = self.scene.kinds_from(next);
            let rest = &rest[..rest.len().min(LONGEST)];
            kinds[length..].iter_mut().zip(rest).for_each(|(own, &kind)| *own = kind);
            let kinds = &kinds[..length + rest.len()];
            let needed = kinds.len().min(length + error.saturating_sub(next) + 1);
            kinds.is_empty()
                || machine.may_take(&start, start.at.count, kinds[0])
                    && machine.rehearse(&mut { start }, kinds, needed) != Rehearsed::Refused
        };
        let outlook = Outlook {
            as_insertion: fits_before && may_pass(count),
            as_replacement: fits_in_place && may_pass(count + 1),
        };
        machine.frames.release(mark);
        outlook
    }
}
