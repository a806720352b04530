//! Finds the slots of an input, and makes edits at them.

use super::contexts::Context;
use super::edit::{Edit, Slot};
use super::modes::ModeStack;
use super::patches::{Change, Patch};
use super::position::{Place, Position, Token};
use super::tokens::Source;
use crate::lex::Lexeme;
use crate::tables::Terminal;

impl Source<'_> {
    /// The token after a position, with no edit on trial.
    pub(crate) fn slot(&mut self, at: &Position, wanted: Context) -> Slot {
        self.withdraw();
        let (next, gap) = (self.next(at, wanted), self.past_dropped(*at));
        let shown_at = match self.patches.previous(at) {
            _ if at.count == 0 => next.token.start,
            Some(&Patch { offset, change: Change::Supply { shown_at, .. }, .. })
                if offset == at.place.offset =>
            {
                shown_at
            }
            _ => at.place.offset,
        };
        let mut slot =
            Slot { token: next.token, flaw: None, gap, start: next.start, shown_at, modes: gap.modes };
        if !next.token.is_supplied {
            self.pass_trivia(gap.place.offset, next.token.start, &mut slot.modes, |_, _| {});
        }
        if next.token.kind == Terminal::ERROR {
            slot.flaw = self.in_any_context(next.token.start, &mut { slot.modes }).1;
        }
        slot
    }

    /// The same, as the lexer would find it without `#[contextual]`.
    pub(crate) fn unexpected_slot(&mut self, at: &Position, wanted: Context) -> Slot {
        let mut slot = self.slot(at, wanted);
        if !slot.token.is_supplied && wanted != Context::ALL && self.tables.sequels.words > 0 {
            (slot.token, slot.flaw) = self.in_any_context(slot.token.start, &mut { slot.modes });
        }
        slot
    }

    /// The token after one that is left out, and so has no effect on the modes.
    pub(crate) fn slot_after(&mut self, slot: &Slot) -> Slot {
        let place = Place { offset: slot.token.end, ..slot.gap.place };
        self.slot(&Position { place, modes: slot.modes, count: slot.gap.count + 1, ..slot.gap }, Context::ALL)
    }

    /// Makes an edit for good. Only parses that have passed so many answers of guards see it.
    pub(crate) fn make(&mut self, edit: &Edit, answers: usize) {
        let (mut slot, mut offset) = (edit.slot, edit.slot.gap.place.offset);
        while offset < edit.resume.0 {
            let keep = |source: &mut Self, trivia| source.dropped.push(trivia);
            self.pass_trivia(offset, slot.token.start, &mut { slot.gap.modes }, keep);
            self.dropped.extend(Some(slot.token).filter(|token| token.start < edit.resume.0));
            offset = slot.end();
            if offset < edit.resume.0 {
                slot = self.slot_after(&slot);
            }
        }
        self.patches.make(edit, answers);
    }

    /// No contextual token has won in this text, so none needs to be looked for.
    fn pass_trivia(
        &mut self,
        mut start: usize,
        end: usize,
        modes: &mut ModeStack,
        each: impl Fn(&mut Self, Token),
    ) {
        while start < end {
            let (Lexeme(kind, next), _) = self.lexeme(start, modes, Context::NONE);
            each(self, Token::new(kind, start, next));
            start = next;
        }
    }
}
