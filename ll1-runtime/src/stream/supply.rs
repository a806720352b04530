//! The text of one item, which may have to grow while values borrow from it.

use alloc::borrow::Cow;
use core::borrow::Borrow;
use core::ops::Range;
use std::io::Read;
use std::sync::OnceLock;

use super::intake::Buffered;
use super::progress::{Boundary, Buffer, Progress};
use crate::descent::{Failure, read_differently};
use crate::error::{Error, first_error};
use crate::language::Language;
use crate::machine::Scanned;
use crate::text::Sealed;

pub(super) struct Supply<'src, L: Language<Text: Buffered>> {
    pub(super) reader: &'src mut dyn Read,
    pub(super) progress: &'src mut Progress<L>,
    pub(super) text: &'src L::Text,
    /// Takes the longer copy of the text. One is enough, since it holds the whole item.
    pub(super) longer: &'src OnceLock<Buffer<L>>,
    /// Of the item's first token.
    pub(super) start: usize,
}

impl<L: Language<Text: Buffered>> Supply<'_, L> {
    /// Reads until the text has all that decides the item, and tells how far its choices look.
    #[cold]
    pub(super) fn complete(&mut self) -> Result<usize, Error> {
        let (mut text, mut scan, progress) = (Cow::Borrowed(self.text), None, &mut *self.progress);
        let outcome = loop {
            let mut machine = progress.machine(&text, progress.at);
            let scanned = machine.scan_item((progress.items.all, progress.items.repeat), &mut scan);
            progress.lexer.store = { machine }.source.store;
            match scanned {
                Scanned::Decided(seen) => break Ok(seen),
                Scanned::Waits(mut doubt) => {
                    if let Err(error) = progress.wait(self.reader, text.to_mut(), &mut doubt, self.start) {
                        break Err(error);
                    }
                }
            }
        };
        if let Cow::Owned(longer) = text {
            self.text = self.longer.get_or_init(|| longer).borrow();
        }
        outcome
    }

    /// Ends an item that has been parsed, unless it is too large.
    #[inline]
    pub(super) fn pass(&mut self, end: Boundary<L::Wanted>, seen: usize) -> Result<(), Error> {
        if end.offset.saturating_sub(self.start) > self.progress.max() {
            return Err(self.placed(Error::item_too_large(self.start, self.progress.max())));
        }
        self.progress.pass_item(end, seen);
        self.progress.is_over = false;
        Ok(())
    }

    pub(super) fn placed(&self, error: Error) -> Error {
        self.progress.origin.place(error, self.text.raw())
    }

    /// Why the parser has stopped at the token with this span.
    #[cold]
    pub(super) fn explain(&mut self, failure: Failure, span: Range<usize>) -> Error {
        match failure {
            Failure::Action(error) => self.progress.origin.locate(error, self.text.raw()),
            Failure::PastLimit(halt) => self.placed(Error::past_limit(halt, span, L::tables())),
            Failure::OutOfStack => self.placed(Error::out_of_stack(span)),
            Failure::Syntax | Failure::Hole => self.syntax_error(span),
        }
    }

    /// It names the text that is wrong, and so may have to read to the end of that. If it cannot, it names less.
    fn syntax_error(&mut self, span: Range<usize>) -> Error {
        let (mut text, progress) = (Cow::Borrowed(self.text), &mut *self.progress);
        loop {
            let mut machine = progress.machine(&text, progress.earliest());
            let error = first_error(&mut machine, progress.items.all);
            let error = error.unwrap_or_else(|| read_differently(text.raw(), span.clone()));
            progress.lexer.store = { machine }.source.store;
            let doubt = progress.lexer.store.take_doubt();
            if doubt.is_none_or(|mut doubt| {
                progress.wait(self.reader, text.to_mut(), &mut doubt, self.start).is_err()
            }) {
                return progress.origin.place(error, text.raw());
            }
        }
    }
}
