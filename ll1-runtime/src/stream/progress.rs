//! How far a stream has got. Offsets are in the text that it holds.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use core::borrow::Borrow;
use core::mem;
use std::io::Read;

use super::intake::{Arrival, Buffered, Intake};
use crate::descent::{Direct, Lengths, first_wanted};
use crate::error::{Error, Origin};
use crate::language::Language;
use crate::lex::{BYTE_ORDER_MARK, Bits, Doubt, Lexeme, content_start, is_line_break};
use crate::machine::Machine;
use crate::source::{LexState, Position, Source, Store, Token, fetch};
use crate::tables::Nonterminal;
use crate::text::Sealed;

/// Beside an item, so much may be read to tell where it ends.
const ROOM_TO_DECIDE: usize = 1 << 20;

/// So much is kept before an item, which then cannot be taken for the start of the input, even past a byte-order mark.
const CONTEXT: usize = BYTE_ORDER_MARK.len() + 1;

pub(super) type Buffer<L> = <<L as Language>::Text as alloc::borrow::ToOwned>::Owned;

/// What a stream reads.
#[derive(Clone, Copy)]
pub struct Items {
    /// The `R*`, and its loop.
    pub all: Nonterminal,
    pub repeat: Nonterminal,
    /// The most bytes in one.
    pub max: u64,
}

/// A place between two items, with all that the next token depends on.
#[derive(Clone, Copy)]
pub(super) struct Boundary<W> {
    pub(super) offset: usize,
    pub(super) state: LexState,
    pub(super) wanted: W,
}

pub(super) struct Progress<L: Language> {
    pub(super) items: Items,
    intake: Intake,
    pub(super) origin: Origin,
    /// Its state is that after `next`.
    pub(super) lexer: Direct,
    pub(super) at: Boundary<L::Wanted>,
    /// The token there, if it is known.
    pub(super) next: Option<Token>,
    /// The items that have looked at that token, each with how far it has looked. They have a say in what an error
    /// there expects.
    earlier: VecDeque<(Boundary<L::Wanted>, usize)>,
    pub(super) lengths: Lengths,
    pub(super) is_over: bool,
}

impl<L: Language<Text: Buffered>> Progress<L> {
    pub(super) fn new(items: Items) -> Self {
        let mut store = Store::new::<L>(items.all, None);
        store.is_partial = true;
        Self {
            items,
            intake: Intake::default(),
            origin: Origin::START,
            lexer: Direct::new(store),
            at: Boundary { offset: 0, state: LexState::default(), wanted: first_wanted::<L>(items.all) },
            next: None,
            earlier: VecDeque::new(),
            lengths: Lengths::new(),
            is_over: false,
        }
    }

    pub(super) fn max(&self) -> usize {
        usize::try_from(self.items.max).unwrap_or(usize::MAX)
    }

    /// Where a parse has to begin, to come to the same error as that of the whole input.
    pub(super) fn earliest(&self) -> Boundary<L::Wanted> {
        self.earlier.front().map_or(self.at, |&(boundary, _)| boundary)
    }

    /// Moves past an item that has looked as far as `seen`.
    #[inline]
    pub(super) fn pass_item(&mut self, end: Boundary<L::Wanted>, seen: usize) {
        while self.earlier.pop_front_if(|(_, seen)| *seen < end.offset).is_some() {}
        self.earlier.push_back((mem::replace(&mut self.at, end), seen));
    }

    /// The first token of the next item. This reads until it is certain.
    #[inline]
    pub(super) fn first_token(
        &mut self,
        reader: &mut dyn Read,
        buffer: &mut Buffer<L>,
    ) -> Result<Token, Error> {
        self.let_go(buffer);
        self.next.take().map_or_else(|| self.fetch_first(reader, buffer), Ok)
    }

    fn fetch_first(&mut self, reader: &mut dyn Read, buffer: &mut Buffer<L>) -> Result<Token, Error> {
        loop {
            let text: &L::Text = (*buffer).borrow();
            let is_at_start = self.origin.offset == 0 && self.at.offset == 0;
            let may_be_mark =
                text.raw().len() < BYTE_ORDER_MARK.len() && BYTE_ORDER_MARK.starts_with(text.raw());
            let mut doubt = Box::new(Doubt::AnyText);
            if !(is_at_start && may_be_mark && self.lexer.store.is_partial) {
                self.at.offset = if is_at_start { content_start(text.raw()) } else { self.at.offset };
                let Direct { store, state } = &mut self.lexer;
                *state = self.at.state;
                let token = fetch::fully::<L>(text, self.at.offset, (store, state), self.at.wanted, &mut ());
                let Some(found) = store.take_doubt() else { return Ok(token) };
                // An item that had looked at the token would have waited for it.
                self.earlier.clear();
                self.pass_trivia(text);
                self.let_go(buffer);
                doubt = found;
            }
            self.wait(reader, buffer, &mut doubt, self.at.offset)?;
        }
    }

    /// Passes what is certain of the trivia before an item. Where lines count, it passes only whole ones.
    fn pass_trivia(&mut self, text: &L::Text) {
        let (Boundary { offset: mut start, mut state, wanted }, store) = (self.at, &mut self.lexer.store);
        loop {
            let Lexeme(kind, end) = fetch::lexeme::<L>(text, start, (store, &mut state), wanted, &mut None);
            if store.take_doubt().is_some() || kind < L::FIRST_TRIVIA {
                return;
            }
            if L::LAYOUT.is_none() || kind == L::FIRST_TRIVIA && is_line_break(&text.raw()[end - 1]) {
                self.at = Boundary { offset: end, state, wanted };
            }
            start = end;
        }
    }

    /// Drops the text that is done with, once that is half of it.
    #[inline]
    fn let_go(&mut self, buffer: &mut Buffer<L>) {
        let (bytes, done) = ((*buffer).borrow().raw(), self.earliest().offset.saturating_sub(CONTEXT));
        if 2 * done <= bytes.len() {
            return;
        }
        let mut starts = (done.saturating_sub(char::MAX_LEN_UTF8 - 1)..=done).rev();
        let count = starts.find(|&start| bytes[start] & 0xC0 != 0x80).unwrap_or(done);
        self.origin.pass(bytes, count);
        L::Text::remove_first(buffer, count);
        self.lexer.store.forget_offsets();
        let token = self.next.iter_mut().flat_map(|token| [&mut token.start, &mut token.end]);
        let earlier = self.earlier.iter_mut().flat_map(|(boundary, seen)| [&mut boundary.offset, seen]);
        token.chain(earlier).chain([&mut self.at.offset]).for_each(|offset| *offset -= count);
    }

    /// Reads until a doubt may be over, or the input is. `start` is that of the item.
    pub(super) fn wait(
        &mut self,
        reader: &mut dyn Read,
        buffer: &mut Buffer<L>,
        doubt: &mut Doubt,
        start: usize,
    ) -> Result<(), Error> {
        let limit = start.saturating_add(self.max()).saturating_add(ROOM_TO_DECIDE);
        loop {
            let length = (*buffer).borrow().raw().len();
            if length >= limit {
                return Err(Error::item_too_large(start, self.max()));
            }
            if self.intake.read::<L::Text>(reader, buffer, limit - length)? == Arrival::End {
                self.lexer.store.is_partial = false;
                return Ok(());
            }
            if doubt.may_be_over((*buffer).borrow().raw(), length) {
                return Ok(());
            }
        }
    }

    /// It has the lexer's store, until that is put back.
    pub(super) fn machine<'src>(&mut self, text: &'src L::Text, from: Boundary<L::Wanted>) -> Machine<'src> {
        let source = Source::new::<L>(text, mem::take(&mut self.lexer.store));
        Machine::new(source.starting_at(Position::new(from.offset, from.state), from.wanted.words()))
    }
}
