//! Repairs of a whole line: one that is not code, and one that is not finished. A slip seldom reaches past its line.

use alloc::vec::Vec;

use super::habits::Gap;
use super::indentation::{begins_line, indentation};
use super::odds::{Candidate, Class, Slip, class, is_separator};
use super::race::Race;
use super::runs::{MAX_CLOSERS, MAX_RUN, Run};
use super::search::Search;
use crate::lex::{is_line_break, line_start};
use crate::machine::Thread;
use crate::source::{Edit, Slot};
use crate::tables::Terminal;

/// The most tokens of one line that are dropped, or looked through for its start.
pub(super) const MAX_LINE: usize = 40;

/// An unfinished line mostly shows within so many tokens, or bytes, of the next.
pub(super) const EARLY: usize = 10;
const EARLY_BYTES: usize = 80;

/// How many line ends before the error may each be that of an unfinished line.
const MAX_ENDS: usize = 2;

/// A line end that has less than this chance is odd.
const SELDOM: f64 = 0.2;

/// A second error within so many tokens of the first shows that a line is not code with two slips in it.
const AT_ONCE: usize = 4;

#[derive(Clone, Copy)]
struct LineEnd<'a> {
    /// The first after it.
    slot: &'a Slot,
    is_odd: bool,
    /// Whether it is odd, or right before the error.
    is_suspect: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// For rivals of a small repair that is likely.
    Quick,
    /// For rivals of one that works, and is not likely.
    Careful,
    Thorough,
}

impl Search<'_, '_> {
    /// Whether a line ends right before the slot's token, or with it.
    pub(super) fn is_at_line_end(&self, slot: &Slot) -> bool {
        let (bytes, token) = (self.machine.source.bytes, slot.token);
        let up_to_it = bytes.get(slot.gap.place.offset..token.end.min(token.start + 1)).unwrap_or_default();
        token.kind == Terminal::END
            || up_to_it.iter().any(is_line_break)
            || self.is_line_end(slot) && token.start == bytes.len()
    }

    pub(super) fn is_early_in_line(&self, slot: &Slot) -> bool {
        let start = slot.token.start;
        self.is_at_line_end(slot)
            || line_start(self.machine.source.bytes, start.saturating_sub(EARLY_BYTES)..start).is_some()
    }

    fn is_line_end(&self, slot: &Slot) -> bool {
        let text = &self.machine.source.bytes[slot.token.span()];
        self.machine.tables.layout.is_some_and(|layout| layout.newline == slot.token.kind)
            || text.first().is_some_and(is_line_break)
    }

    /// Whether the author seldom ends a line after such a token as the slot comes after.
    pub(super) fn ends_oddly(&mut self, slot: &Slot) -> bool {
        let (count, is_end) = (slot.gap.count, slot.token.kind == Terminal::END);
        let judge = self.judge();
        let ([_, previous], word) = (judge.scene.before(count), judge.scene.word(count));
        !is_end
            && word.gap == Gap::Line
            && judge.habits.of_gaps(previous.kind, word.kind, Some(Gap::Line))[Gap::Line as usize] < SELDOM
    }

    /// The ends of the last so many lines, of those that `slots` lead through to the error. The odd ones come first.
    fn line_ends<'a>(&mut self, slots: &'a [Slot], most: usize) -> Vec<LineEnd<'a>> {
        let slots = if self.is_illegal_pair() { &slots[slots.len() - 1..] } else { slots };
        let ends = slots.iter().rev().filter(|slot| slot.gap.count > 0 && self.is_at_line_end(slot));
        let ends: Vec<&Slot> = ends.take(most).collect();
        let judged = ends.into_iter().map(|slot| {
            let is_odd = self.ends_oddly(slot);
            LineEnd { slot, is_odd, is_suspect: is_odd || slot.start == self.fault.slot.start }
        });
        let (odd, usual): (Vec<_>, Vec<_>) = judged.partition(|end| end.is_odd);
        odd.into_iter().take(MAX_ENDS).chain(usual.into_iter().take(MAX_ENDS)).collect()
    }

    /// Enters the edits that only close a line. One that ends as lines do is tried if no other will serve.
    pub(super) fn enter_closings(&mut self, race: &mut Race, slots: &[Slot]) {
        let ends = self.line_ends(slots, MAX_ENDS);
        for is_suspect in [true, false] {
            for end in ends.iter().filter(|end| end.is_suspect == is_suspect) {
                self.enter_closings_at(race, end);
            }
            if !race.is_empty() {
                break;
            }
        }
    }

    fn enter_closings_at(&mut self, race: &mut Race, &LineEnd { slot, is_suspect, .. }: &LineEnd<'_>) {
        let (tables, start) = (self.machine.tables, (slot.keeping(), self.base(slot)));
        let closings = self.endings(&start, 0);
        // If it lacks no word, what it does lack may as well belong within the line.
        let is_word =
            |(edit, _): &Run| matches!(class(tables, edit.supplied()[0]), Class::Keyword | Class::Pattern);
        if !is_suspect && !closings.first().is_some_and(is_word) {
            return;
        }
        self.enter_last_tokens(race, &start, &closings);
        let separators: Vec<_> =
            tables.declared().filter(|&kind| is_separator(tables.terminal(kind))).collect();
        for (edit, base) in &closings {
            // A line that is an item of a list has lost its separator too.
            if !self.enter_unfinished(race, edit, base) && edit.supplied().len() <= MAX_RUN {
                for &separator in &separators {
                    self.enter_unfinished(race, &edit.also_supplying(separator), base);
                }
            }
        }
    }

    /// Enters the edits that finish a line before the error. `slots` lead up to that.
    pub(super) fn enter_endings(&mut self, race: &mut Race, slots: &[Slot], effort: Effort) {
        let most = if effort == Effort::Quick { MAX_ENDS } else { MAX_LINE };
        for LineEnd { slot, is_odd, is_suspect } in self.line_ends(slots, most) {
            let new_tokens = match effort {
                Effort::Quick if !is_suspect => continue,
                Effort::Quick => usize::from(is_odd),
                Effort::Careful if !is_suspect => 0,
                Effort::Careful | Effort::Thorough => 2,
            };
            let start = (slot.keeping(), self.base(slot));
            for (edit, base) in &self.endings(&start, new_tokens) {
                self.enter_unfinished(race, edit, base);
            }
        }
    }

    /// Whether the ending gets past the error.
    fn enter_unfinished(&mut self, race: &mut Race, edit: &Edit, base: &Thread) -> bool {
        let (entered, next) = (race.len(), edit.slot.token.kind);
        if edit.supplied().last().is_none_or(|&last| self.machine.tables.may_follow(last, next)) {
            let candidate = Candidate { edit: edit.clone(), slip: Slip::Unfinished };
            self.enter(race, candidate, *base, self.fault.slot.end());
        }
        race.len() > entered
    }

    /// Enters each token that a line may have lost by itself: the first that would close it, and any separator. The
    /// first may be one value among many, so then the patterns are its rivals.
    fn enter_last_tokens(&mut self, race: &mut Race, (edit, base): &Run, closings: &[Run]) {
        let tables = self.machine.tables;
        let due = closings.first().map(|(closing, _)| closing.supplied()[0]);
        let may_be_value =
            due.is_some_and(|due| matches!(class(tables, due), Class::Keyword | Class::Punctuation));
        for kind in tables.declared() {
            let ends = Some(kind) == due
                || is_separator(tables.terminal(kind))
                || may_be_value && class(tables, kind) == Class::Pattern;
            if ends
                && tables.may_follow(kind, edit.slot.token.kind)
                && self.machine.may_take(base, edit.slot.gap.count, kind)
            {
                self.enter(race, edit.supplying(&[kind]).into(), *base, self.fault.slot.end());
            }
        }
    }

    /// Enters the edits that drop the rest of the error's line, or of the line before. `next_error` is the count at
    /// which the best small repair fails.
    pub(super) fn enter_prose(&mut self, race: &mut Race, slots: &[Slot], next_error: Option<usize>) {
        let (error, mut slots) = (self.fault.slot, slots.to_vec());
        let mut last = error;
        while (last.start == error.start || !self.is_at_line_end(&last))
            && last.token.kind != Terminal::END
            && last.gap.count < error.gap.count + MAX_LINE
        {
            last = self.machine.source.slot_after(&last);
            slots.push(last);
        }
        let lines: Vec<&[Slot]> = slots.chunk_by(|_, next| !self.is_at_line_end(next)).collect();
        for line in lines.into_iter().rev().skip(1).take(2) {
            let line = &line[usize::from(self.is_line_end(&line[0]))..];
            let Some(last) =
                line.last().filter(|last| last.start < error.start || self.is_prose(line, next_error))
            else {
                continue;
            };
            for first in line.iter().take_while(|first| first.start <= error.start) {
                self.enter_drop(race, first, last.token.end);
            }
        }
    }

    /// Where the input could have ended at the error, enters the edits that drop what has brought it to that end: all
    /// from a line that is indented no more than the error's, and begins at most `window` tokens back.
    pub(super) fn enter_early_ends(&mut self, race: &mut Race, window: usize) {
        let (bytes, error) = (self.machine.source.bytes, self.fault.slot);
        if self.fault.expected.iter().any(|next| next.terminal == Terminal::END)
            && self.is_at_line_end(&error)
        {
            let (slots, depth) = (self.slots(window), indentation(bytes, error.token));
            self.set_scene(&slots, 0);
            let starts =
                slots.iter().rev().skip(1).filter(|slot| {
                    slot.gap.count == 0 || begins_line(bytes, slot.gap.place.offset, slot.token)
                });
            for first in starts.filter(|slot| indentation(bytes, slot.token) <= depth).take(MAX_ENDS) {
                self.enter_drop(race, first, error.gap.place.offset);
            }
        }
    }

    fn enter_drop(&mut self, race: &mut Race, first: &Slot, end: usize) {
        if let Some(edit) = self.removing_before(first, end) {
            let base = self.base(first);
            self.enter(race, Candidate { edit, slip: Slip::Prose }, base, self.fault.slot.end());
        }
    }

    /// Whether the error's line is mostly words, or else goes wrong again at once and has more lines after it.
    fn is_prose(&self, line: &[Slot], next_error: Option<usize>) -> bool {
        let (bytes, error) = (self.machine.source.bytes, self.fault.slot);
        let is_word = |slot: &&Slot| bytes.get(slot.token.start).is_some_and(u8::is_ascii_alphabetic);
        let is_last = line.last().is_none_or(|last| bytes[last.token.end..].trim_ascii_start().is_empty());
        line.iter().filter(is_word).count() * 3 >= line.len() * 2
            || !is_last && next_error.is_none_or(|count| count <= error.gap.count + AT_ONCE)
    }

    /// What a line may have lost: the rest of what it has begun, and perhaps so many tokens that begin more.
    fn endings(&mut self, start: &Run, new_tokens: usize) -> Vec<Run> {
        let (slot, mut endings) = (start.0.slot, Vec::new());
        self.add_closings(start, MAX_CLOSERS, &mut endings);
        if slot.token.kind != Terminal::END {
            let mut runs = alloc::vec![start.clone()];
            runs.extend(endings.iter().take(3).map(|(closing, _)| (closing.clone(), start.1)));
            for _ in 0..new_tokens {
                runs = self.lengthen(&runs);
                for run in &runs {
                    endings.push(run.clone());
                    self.add_closings(run, MAX_CLOSERS / 2, &mut endings);
                }
            }
        }
        endings
    }
}
