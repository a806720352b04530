//! What errors and repairs need to know about a token that stands for indentation.

use super::contexts::Context;
use super::edit::{Edit, Slot};
use super::lines::Lines;
use super::nesting::Indentation;
use super::offside::Shift;
use super::position::Token;
use super::state::{LexState, Line};
use super::tokens::Source;
use crate::tables::Terminal;

impl Source<'_> {
    /// Whether the token is one that the layout has made out of no text.
    pub(crate) fn is_marginal(&self, token: Token) -> bool {
        self.tables.layout.is_some()
            && token.start == token.end
            && !token.is_supplied
            && token.kind != Terminal::END
    }

    /// The first token of the text from the slot on.
    pub(crate) fn first_in_text(&mut self, slot: &Slot) -> Token {
        let line = self.is_marginal(slot.token).then(|| self.line_at(slot)).flatten();
        line.map_or(slot.token, |(first, _)| first)
    }

    /// An edit that leaves out the slot's shift, and lets the next lines stand at the same depth too.
    pub(crate) fn excusing(&mut self, slot: &Slot) -> Option<Edit> {
        let (_, depth) = self.is_marginal(slot.token).then(|| self.line_at(slot))??;
        let state = self.store.nesting.excusing(slot.gap.state, depth?)?;
        Some(slot.removing_up_to(slot).resuming_in(state))
    }

    /// How many of some tokens have to be supplied before the slot, for no bracket to be open any more.
    pub(crate) fn length_that_unjoins(&mut self, slot: &Slot, tokens: &[Terminal]) -> Option<usize> {
        let (layout, mut state) = (self.tables.layout?, slot.gap.state);
        let last = tokens.iter().position(|&kind| {
            state = self.store.nesting.after_supplied(layout, state, kind);
            state.line != Line::Joined
        });
        Some(last? + 1)
    }

    /// Completes a slot whose token is lexed in `state`.
    pub(super) fn lay_out(&mut self, slot: &mut Slot, state: LexState) {
        if slot.token.kind == Terminal::END {
            slot.state = state.with_nest(state.nest(), Line::Ended);
        } else if !self.is_marginal(slot.token) {
            slot.state = self.store.nesting.after_dropped(state);
        } else if let Some((first, depth)) = self.line_at(slot) {
            let line = if first.kind == Terminal::END { Line::Ended } else { Line::Settled };
            slot.state = state.with_nest(state.nest(), line);
            if let Some((Shift::Wrong(flaw), _)) = depth.map(|depth| self.store.nesting.shift(state, depth)) {
                slot.flaw = Some(flaw);
            }
        }
    }

    fn line_at(&mut self, slot: &Slot) -> Option<(Token, Option<Indentation>)> {
        let lines =
            Lines { bytes: self.bytes, layout: self.tables.layout?, trivia: Terminal(self.tables.width) };
        let Self { lexer, contexts, store, .. } = self;
        let start = slot.gap.place.offset;
        let gap = lines.gap(start, (store, &mut { slot.gap.state }), &mut (), &mut |start, store, state| {
            lexer.lexeme(start, store, state, (contexts, Context::ALL)).0
        });
        self.count_reading(gap.first.end - start);
        Some((gap.first, lines.depth(&gap, self.store.ending)))
    }
}
