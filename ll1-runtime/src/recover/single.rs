//! Edits of one token.

use core::ops::Range;

use super::indentation::begins_line;
use super::odds::{Candidate, Slip};
use super::race::Race;
use super::runs::MAX_CLOSERS;
use super::search::Search;
use super::spelling::{Respelling, is_in_word, recurs};
use super::verdict::CONTEXT;
use crate::machine::{Limit, Thread};
use crate::source::{Edit, Line, Slot, Spot};
use crate::tables::Terminal;

/// How many bytes before an error are looked through for a misspelt keyword. Its lost block may end far on, and then
/// the error is at a closer.
const SUSPECT_BYTES: usize = 200;
const SUSPECT_BYTES_BEFORE_CLOSER: usize = 4000;

/// A shorter word is too often like a keyword.
const SHORTEST_SUSPECT: usize = 4;

/// Within so many tokens of the error, even a word that is used elsewhere may be misspelt.
const CLOSE_BY: usize = 8;

impl Search<'_, '_> {
    /// Enters every insertion, deletion and replacement of one token from `window` tokens back, and the respellings of
    /// suspects before that. The race is abandoned if the credit runs out.
    pub(super) fn enter_single_edits(&mut self, race: &mut Race, slots: &[Slot], window: usize) {
        let slots = self.worth_editing(slots);
        let near = slots.len().saturating_sub(window + 1);
        let first = slots[..near].iter().position(|slot| self.may_be_misspelt(slot)).unwrap_or(near);
        self.set_scene(&[self.fault.slot], self.fault.slot.gap.count + CONTEXT);
        let mut cursor = self.cursor(&slots[first]);
        for (index, slot) in slots.iter().enumerate().skip(first) {
            let (base, is_error) = (cursor.base, slot.start == self.fault.slot.start);
            self.step(&mut cursor, slot.keeping().place_of(slot.end()));
            self.advance(race, slot.end());
            if index >= near {
                self.enter_edits_at(race, base, slot);
            }
            if index >= near || self.may_be_misspelt(slot) {
                self.enter_respellings(race, base, slot, slot.end());
            }
            // At the error itself it is alive only by a guess at the guard that has refused.
            if let Some(unedited) = cursor.thread.filter(|_| !is_error) {
                self.drop_like(race, unedited);
            }
            if self.credit.is_spent() && !is_error {
                return *race = Race::new();
            }
        }
    }

    /// At most how many tokens back the first word lies that may be a misspelt keyword.
    pub(super) fn tokens_to_suspect(&mut self, most: usize) -> usize {
        let (bytes, error) = (self.machine.source.bytes, self.fault.slot.token.start);
        let closes = self.machine.tables.terminal(self.fault.slot.token.kind).closes;
        let reach = if closes { SUSPECT_BYTES_BEFORE_CLOSER } else { SUSPECT_BYTES };
        let mut start = error.saturating_sub(reach).max(self.floor.offset).min(error);
        for word in bytes[start..error].split(|byte| !is_in_word(byte)) {
            if word.len() >= SHORTEST_SUSPECT && self.is_suspect(start..start + word.len()) {
                return most.min(error - start);
            }
            start += word.len() + 1;
        }
        0
    }

    /// Enters only the respellings of the words that are very like keywords.
    pub(super) fn enter_suspects(&mut self, race: &mut Race, slots: &[Slot]) {
        for slot in self.worth_editing(slots) {
            if self.may_be_misspelt(slot) {
                let base = self.base(slot);
                self.enter_respellings(race, base, slot, self.fault.slot.end());
            }
        }
    }

    fn may_be_misspelt(&mut self, slot: &Slot) -> bool {
        match slot.gap.count + CLOSE_BY >= self.fault.slot.gap.count {
            true => self.literals.are_close_to(&self.machine.source.bytes[slot.token.span()]),
            false => self.is_suspect(slot.token.span()),
        }
    }

    /// Whether a word that is used only once is very like a keyword.
    #[inline]
    fn is_suspect(&mut self, span: Range<usize>) -> bool {
        let (bytes, word) = (self.machine.source.bytes, &self.machine.source.bytes[span.clone()]);
        self.literals.are_close_to(word)
            && self.habits().may_be_token(word, span.start)
            && !recurs(bytes, span)
    }

    fn enter_respellings(&mut self, race: &mut Race, base: Thread, slot: &Slot, line: Spot) {
        let (token, source) = (slot.token, &self.machine.source);
        if token.start == token.end {
            return;
        }
        for Respelling { meant, length, likeness } in self.literals.respellings(source.bytes, token.start) {
            let mut last = *slot;
            while last.token.end < token.start + length && last.token.kind != Terminal::END {
                last = self.machine.source.slot_after(&last);
            }
            let is_whole = last.token.end == token.start + length && last.token.kind != Terminal::END;
            if is_whole && (meant != token.kind || last.token != token) {
                let edit = slot.removing_up_to(&last).supplying(&[meant]);
                self.enter(race, Candidate { edit, slip: Slip::Misspelt(likeness) }, base, line);
            }
        }
    }

    fn enter_edits_at(&mut self, race: &mut Race, base: Thread, slot: &Slot) {
        let (found, line) = (slot.token.kind, slot.end());
        let (insertion, removal) =
            (slot.keeping(), (found != Terminal::END).then(|| slot.removing_up_to(slot)));
        if let Some(removal) = &removal {
            self.enter(race, removal.clone().into(), base, line);
        }
        if self.machine.tables.layout.is_some() {
            for edit in self.machine.source.excusing(slot).into_iter().chain(self.unjoining(slot, &base)) {
                self.enter(race, edit.into(), base, line);
            }
        }
        for terminal in self.machine.tables.declared() {
            if !self.machine.may_take(&base, slot.gap.count, terminal) {
                continue;
            }
            let (outlook, end) = (self.outlook(&base, slot.gap.count, terminal), insertion.end().after());
            let was_refused = outlook.as_insertion && {
                let stopped = self.enter(race, insertion.supplying(&[terminal]).into(), base, line);
                stopped.furthest().0.place < end && stopped.settled <= end
            };
            let is_change = found != terminal || slot.start == self.fault.slot.start;
            if let Some(removal) =
                removal.as_ref().filter(|_| is_change && outlook.as_replacement && !was_refused)
            {
                self.enter(race, removal.supplying(&[terminal]).into(), base, line);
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
}
