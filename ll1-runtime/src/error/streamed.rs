//! The errors of a stream, which holds only a part of its input.

use alloc::format;
use alloc::sync::Arc;
use core::ops::Range;
use std::io;

use super::details::{Error, ErrorKind, Location};
use super::escape::escape;
use super::locate::Counter;

/// Where that part begins in the whole.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub(crate) offset: usize,
    location: Location,
}

impl Origin {
    pub(crate) const START: Self = Self { offset: 0, location: Location::START };

    /// Moves past the first so many of the bytes.
    pub(crate) fn pass(&mut self, bytes: &[u8], count: usize) {
        *self = Self { offset: self.offset.wrapping_add(count), location: self.location_of(bytes, count) };
    }

    /// For an error whose spans are in the part.
    pub(crate) fn place(self, mut error: Error, bytes: &[u8]) -> Error {
        let details = &mut *error.0;
        let remark = details.remark.as_mut().map(|remark| &mut remark.span);
        [Some(&mut details.span), details.opener.as_mut(), remark]
            .into_iter()
            .flatten()
            .for_each(|span| self.shift(span));
        self.locate(error, bytes)
    }

    /// For one whose spans are in the whole.
    pub(crate) fn locate(self, mut error: Error, bytes: &[u8]) -> Error {
        error.0.location = self.location_of(bytes, error.0.span.start.wrapping_sub(self.offset));
        #[cfg(feature = "miette")]
        {
            error.0.last_character = super::locate::last_character(bytes);
            self.shift(&mut error.0.last_character);
        }
        error
    }

    fn shift(self, span: &mut Range<usize>) {
        *span = span.start.wrapping_add(self.offset)..span.end.wrapping_add(self.offset);
    }

    fn location_of(self, bytes: &[u8], offset: usize) -> Location {
        let Self { location, .. } = self;
        if self.offset == 0 { Counter::new(bytes) } else { Counter { bytes, counted: 0, location } }
            .locate(offset)
    }
}

impl Error {
    pub(crate) fn of_reader(at: usize, cause: io::Error) -> Self {
        let message = format!("cannot read the input: {}", escape(format!("{cause}").as_bytes()));
        let mut error = Self::unlocated(ErrorKind::Io, at..at, message);
        error.0.cause = Some(Arc::new(cause));
        error
    }

    pub(crate) fn not_utf8(at: usize, bytes: &[u8]) -> Self {
        let message = format!("the input is not UTF-8: found `{}`", escape(bytes));
        Self::unlocated(ErrorKind::Syntax, at..at + bytes.len(), message)
    }

    pub(crate) fn item_too_large(at: usize, max: usize) -> Self {
        let message = format!("the item that begins here is too large: the limit is {max} bytes");
        Self::unlocated(ErrorKind::TooLarge, at..at, message)
    }
}
