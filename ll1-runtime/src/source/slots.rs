//! Finds the slots of an input, and makes edits at them.

use super::contexts::Context;
use super::edit::{Edit, Slot};
use super::patches::{Change, Dropped, Patch};
use super::position::{Fetched, Place, Position, Spot, Token};
use super::state::LexState;
use super::tokens::Source;
use crate::lex::Lexeme;
use crate::tables::Terminal;

impl Source<'_> {
    /// The token after a position, with no edit on trial.
    pub(crate) fn slot(&mut self, at: &Position, wanted: Context) -> Slot {
        self.withdraw();
        let next = self.next(at, wanted);
        self.slot_of(at, &next)
    }

    /// The same, where the token is at hand.
    #[inline]
    pub(crate) fn slot_of(&mut self, at: &Position, next: &Fetched) -> Slot {
        self.slot_and_state(at, next).0
    }

    /// The same, as the lexer would find it without `#[contextual]`.
    pub(crate) fn unexpected_slot(&mut self, at: &Position, wanted: Context) -> Slot {
        self.withdraw();
        let next = self.next(at, wanted);
        let (mut slot, mut state) = self.slot_and_state(at, &next);
        let may_differ = wanted != Context::ALL && self.tables.sequels.words > 0;
        if may_differ && !slot.token.is_supplied && !self.is_marginal(slot.token) {
            (slot.token, slot.flaw) = self.in_any_context(slot.token.start, &mut state);
        }
        slot
    }

    /// With the state in which its token is lexed.
    #[inline]
    fn slot_and_state(&mut self, at: &Position, next: &Fetched) -> (Slot, LexState) {
        self.withdraw();
        let gap = self.past_dropped(*at);
        let shown_at = match self.patches.previous(at) {
            _ if at.count == 0 => next.token.start,
            Some(&Patch { spot, change: Change::Supply { shown_at, .. }, .. }) if spot == at.place.spot() => {
                shown_at
            }
            _ => at.place.offset,
        };
        let mut state = gap.state;
        if !next.token.is_supplied && (self.has_tape() || !self.tables.has_plain_lexer()) {
            self.pass_trivia(gap.place.offset, next.token.start, &mut state, |_, _| {});
        }
        let mut slot = Slot { token: next.token, flaw: None, gap, start: next.start, shown_at, state };
        if next.token.kind == Terminal::ERROR && !self.is_marginal(next.token) {
            slot.flaw = self.in_any_context(next.token.start, &mut { state }).1;
        }
        if self.tables.layout.is_some() {
            self.lay_out(&mut slot, state);
        } else if self.has_tape() {
            slot.state = next.state;
        }
        (slot, state)
    }

    /// The token after one that is left out, and so opens and closes nothing.
    pub(crate) fn slot_after(&mut self, slot: &Slot) -> Slot {
        let place = slot.gap.place.moved_to(slot.end());
        self.slot(&Position { place, state: slot.state, count: slot.gap.count + 1, ..slot.gap }, Context::ALL)
    }

    /// The start of the slot's token, as far as that shows headway.
    pub(crate) fn culprit(&self, slot: &Slot) -> Spot {
        if slot.token.is_supplied { Spot::at(slot.token.start) } else { self.headway(slot.start) }
    }

    /// What the user's lexer has said of the slot's token, or what is wrong with its span.
    pub(crate) fn message_of(&self, slot: &Slot) -> Option<&str> {
        self.store.tape.as_ref()?.message_before(slot.state.entry())
    }

    /// Makes an edit for good. Only parses that have passed so many answers of guards see it.
    pub(crate) fn make(&mut self, edit: &Edit, answers: usize) {
        let (mut slot, from, (end, _)) = (edit.slot, edit.slot.gap.place, edit.resume);
        let (mut at, keep) =
            (from.spot(), |source: &mut Self, token| source.dropped.push(Dropped { from, token }));
        while at < end {
            self.pass_trivia(at.offset, slot.token.start, &mut { slot.gap.state }, keep);
            if slot.start.spot() < end {
                keep(self, slot.token);
            }
            at = slot.end();
            if at < end {
                slot = self.slot_after(&slot);
            }
        }
        self.patches.make(edit, answers);
    }

    /// The tokens and trivia that repairs have left out between two places, in order.
    pub(crate) fn dropped_between(&self, start: Place, end: Place) -> impl Iterator<Item = Token> {
        let first = self.dropped.partition_point(|dropped| dropped.from.patches < start.patches);
        let within =
            self.dropped[first..].iter().take_while(move |dropped| dropped.from.patches < end.patches);
        within.map(|dropped| dropped.token)
    }

    /// No contextual token has won in this text, so none needs to be looked for. A line end in it is no token.
    fn pass_trivia(
        &mut self,
        mut start: usize,
        end: usize,
        state: &mut LexState,
        each: impl Fn(&mut Self, Token),
    ) {
        while start < end {
            let (Lexeme(kind, next), _) = self.lexeme(start, state, Context::NONE);
            each(self, Token::new(kind.max(Terminal(self.tables.width)), start, next));
            start = next;
        }
    }
}
